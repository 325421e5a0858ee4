#include "editor/driver.h"

#include <gdk/x11/gdkx.h>

/* Only there to catch a hang. */
enum { PATIENCE_SECONDS = 60, DRAG_STEPS = 3 };

/* GTK has so many quarks that GLib drops its first table of them, and GLib has no frame pointers by
 * which to suppress that one leak. AddressSanitizer still checks every access. */
int __lsan_is_turned_off(void);
int __lsan_is_turned_off(void) { return 1; }

void drive_prepare(void) {
  g_setenv("GSK_RENDERER", "cairo", TRUE);
  g_setenv("GIO_USE_VFS", "local", TRUE);
  g_setenv("DBUS_SESSION_BUS_ADDRESS", "disabled:", TRUE);
  g_log_set_always_fatal(G_LOG_LEVEL_WARNING | G_LOG_LEVEL_CRITICAL);
}

static void calm_down(void) {
  g_object_set(gtk_settings_get_default(), "gtk-enable-animations", FALSE, "gtk-cursor-blink",
               FALSE, NULL);
  /* A key whose release a busy machine delays must not repeat. */
  XAutoRepeatOff(gdk_x11_display_get_xdisplay(gdk_display_get_default()));
  drive("mouseup 1");
}

static GApplication *application;

gpointer drive_start(GApplication *(*application_new)(void), const char *path) {
  drive_prepare();
  application = application_new();
  ck_assert(g_application_register(application, NULL, NULL));
  calm_down();
  g_autoptr(GFile) file = path ? g_file_new_for_path(path) : NULL;
  if (file)
    g_application_open(application, &file, 1, "");
  else
    g_application_activate(application);
  drive_focus(drive_get_window());
  return drive_get_window();
}

gpointer drive_get_window(void) {
  GList *windows = gtk_application_get_windows(GTK_APPLICATION(application));
  return windows ? windows->data : NULL;
}

void drive_finish(void) {
  while (drive_get_window())
    gtk_window_destroy(drive_get_window());
  while (g_main_context_iteration(NULL, FALSE))
    continue;
}

gint64 drive_deadline(void) {
  return g_get_monotonic_time() + (gint64)PATIENCE_SECONDS * G_USEC_PER_SEC;
}

void drive_work(void) {
  if (!g_main_context_iteration(NULL, FALSE))
    g_usleep(4000);
}

static void take_in_events(void) {
  if (gdk_display_get_default())
    gdk_display_sync(gdk_display_get_default());
  for (int i = 0; i < 200 && g_main_context_iteration(NULL, FALSE); i++)
    continue;
}

void drive(const char *arguments, ...) {
  va_list list;
  va_start(list, arguments);
  g_autofree char *text = g_strdup_vprintf(arguments, list);
  va_end(list);
  g_autofree char *command = g_strconcat("xdotool ", text, NULL);
  int status = 0;
  ck_assert_msg(g_spawn_command_line_sync(command, NULL, NULL, &status, NULL) && status == 0,
                "%s failed", command);
  take_in_events();
}

static Window get_xid(gpointer widget) {
  return gdk_x11_surface_get_xid(gtk_native_get_surface(gtk_widget_get_native(widget)));
}

static void note_frame(bool *has_come) { *has_come = true; }

/* Pointer motion is delivered, and widgets are laid out, with a frame. */
static void await_frame(gpointer widget) {
  g_autoptr(GdkFrameClock) clock = g_object_ref(gtk_widget_get_frame_clock(widget));
  bool has_come = false;
  gulong handler =
      g_signal_connect_swapped(clock, "after-paint", G_CALLBACK(note_frame), &has_come);
  gdk_frame_clock_request_phase(clock, GDK_FRAME_CLOCK_PHASE_AFTER_PAINT);
  drive_until(has_come);
  g_signal_handler_disconnect(clock, handler);
}

void drive_focus(gpointer window) {
  drive_until(gtk_widget_get_mapped(window));
  await_frame(window);
  drive("windowfocus %lu", get_xid(window));
  drive_until(gtk_window_is_active(window));
}

void drive_focus_other(const char *title) {
  g_autofree char *search = g_strdup_printf("xdotool search --onlyvisible --name '%s'", title);
  g_autofree char *id = NULL;
  for (gint64 deadline = drive_deadline(); !id || !*id;) {
    ck_assert_msg(g_get_monotonic_time() < deadline, "no window is called %s", title);
    g_clear_pointer(&id, g_free);
    for (int i = 0; i < 100; i++)
      drive_work();
    ck_assert(g_spawn_command_line_sync(search, &id, NULL, NULL, NULL));
  }
  drive("windowfocus --sync %s", g_strchomp(id));
}

void drive_type(const char *text) {
  g_autofree char *quoted = g_strdelimit(g_shell_quote(text), "\n", '\r');
  drive("type --delay 0 -- %s", quoted);
}

void drive_move(DrivePoint point) { drive("mousemove %d %d", point.x, point.y); }
void drive_click(DrivePoint point) { drive("mousemove %d %d click --delay 0 1", point.x, point.y); }

void drive_double_click(DrivePoint point) {
  drive("mousemove %d %d click --repeat 2 --delay 0 1", point.x, point.y);
}

static GtkWidget *get_active_window(void) {
  g_autoptr(GList) windows = gtk_window_list_toplevels();
  for (GList *item = windows; item; item = item->next)
    if (gtk_widget_get_mapped(item->data) && gtk_window_is_active(item->data))
      return item->data;
  return NULL;
}

void drive_hold(DrivePoint from, DrivePoint to) {
  GtkWidget *window = get_active_window();
  drive("mousemove %d %d mousedown 1", from.x, from.y);
  for (int i = 1; i <= DRAG_STEPS; i++) {
    drive_move((DrivePoint){from.x + (to.x - from.x) * i / DRAG_STEPS,
                            from.y + (to.y - from.y) * i / DRAG_STEPS});
    if (window)
      await_frame(window);
  }
}

void drive_release(void) { drive("mouseup 1"); }

void drive_drag(DrivePoint from, DrivePoint to) {
  drive_hold(from, to);
  drive_release();
}

static GtkWidget *find_within(GtkWidget *widget, const char *key) {
  if (!gtk_widget_get_mapped(widget))
    return NULL;
  if (g_str_equal(gtk_widget_get_name(widget), key) ||
      (GTK_IS_LABEL(widget) && g_str_has_prefix(gtk_label_get_text(GTK_LABEL(widget)), key)))
    return widget;
  GtkWidget *found = NULL;
  for (GtkWidget *child = gtk_widget_get_first_child(widget); child && !found;
       child = gtk_widget_get_next_sibling(child))
    found = find_within(child, key);
  return found;
}

/* Dialogs first, since they cover their windows. */
GtkWidget *drive_find(const char *key) {
  g_autoptr(GList) windows = gtk_window_list_toplevels();
  GtkWidget *found = NULL;
  for (int modal = 1; modal >= 0; modal--)
    for (GList *item = windows; item && !found; item = item->next)
      if (gtk_window_get_modal(item->data) == modal)
        found = find_within(item->data, key);
  return found;
}

GtkWidget *drive_await(const char *key) {
  for (gint64 deadline = drive_deadline();; drive_work()) {
    GtkWidget *widget = drive_find(key);
    if (widget) {
      await_frame(widget);
      widget = drive_find(key);
    }
    if (widget && gtk_widget_get_width(widget) > 0)
      return widget;
    ck_assert_msg(g_get_monotonic_time() < deadline, "\"%s\" never appeared", key);
  }
}

DrivePoint drive_point_in(gpointer widget, double x, double y) {
  GtkNative *native = gtk_widget_get_native(widget);
  Display *display = gdk_x11_display_get_xdisplay(gdk_display_get_default());
  double inset_x, inset_y;
  DrivePoint point;
  Window child;
  await_frame(widget);
  gtk_widget_translate_coordinates(widget, GTK_WIDGET(native), x, y, &x, &y);
  gtk_native_get_surface_transform(native, &inset_x, &inset_y);
  XTranslateCoordinates(display, get_xid(widget), DefaultRootWindow(display),
                        (int)lround(x + inset_x), (int)lround(y + inset_y), &point.x, &point.y,
                        &child);
  return point;
}

DrivePoint drive_center_of(const char *key) {
  GtkWidget *widget = drive_await(key);
  return drive_point_in(widget, gtk_widget_get_width(widget) / 2.0,
                        gtk_widget_get_height(widget) / 2.0);
}
