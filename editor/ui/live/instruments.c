#include "ui/live/instruments.h"

#include "ui/live/dial.h"

#include <math.h>

enum { MOST_SHOWN = 8, NUMBER_WIDTH = 9 };

static void set_path(gpointer object, const char *path) {
  g_object_set_data_full(object, "path", g_strdup(path), g_free);
}

static void send_value(EdRunner *runner, gpointer source, double value) {
  char number[G_ASCII_DTOSTR_BUF_SIZE];
  g_autofree char *line = g_strjoin("\t", g_object_get_data(source, "path"),
                                    g_ascii_dtostr(number, sizeof number, value), NULL);
  ed_runner_send_line(runner, line);
}

/* The body under the block's path. */
static GtkWidget *caption(const char *path, GtkWidget *body) {
  GtkWidget *column = ed_box_new(GTK_ORIENTATION_VERTICAL, 2, NULL);
  GtkWidget *label = ed_label_new(path, "caption dim-label");
  g_object_set(label, "max-width-chars", 20, "ellipsize", PANGO_ELLIPSIZE_START, NULL);
  gtk_widget_set_valign(column, GTK_ALIGN_CENTER);
  gtk_box_append(GTK_BOX(column), label);
  gtk_box_append(GTK_BOX(column), body);
  ed_set_accessible_name(body, path);
  return column;
}

static void name_widget(GtkWidget *widget, const char *kind, const char *path) {
  g_autofree char *name = g_strjoin(" ", kind, path, NULL);
  gtk_widget_set_name(widget, name);
}

static void on_turned(EdRunner *runner, GtkAdjustment *adjustment) {
  send_value(runner, adjustment, gtk_adjustment_get_value(adjustment));
}

/* All the digits that matter, so that passing through the field does not round the value. */
static gboolean show_number(GtkSpinButton *field) {
  g_autofree char *text = g_strdup_printf("%.10g", gtk_spin_button_get_value(field));
  if (!g_str_equal(text, gtk_editable_get_text(GTK_EDITABLE(field))))
    gtk_editable_set_text(GTK_EDITABLE(field), text);
  return TRUE;
}

/* GTK would take a mistyped number for the lowest. */
static int read_number(GtkSpinButton *field, double *value) {
  const char *text = gtk_editable_get_text(GTK_EDITABLE(field));
  char *end;
  *value = g_strtod(text, &end);
  if (end == text || *end || !isfinite(*value))
    *value = gtk_spin_button_get_value(field);
  return TRUE;
}

GtkWidget *ed_knob_new(EdRunner *runner, const char *path, double value, double lower,
                       double upper) {
  double step = pow(10, round(log10((upper - lower) / 100)));
  GtkAdjustment *adjustment = gtk_adjustment_new(value, lower, upper, step, 10 * step, 0);
  GtkWidget *field =
      g_object_new(GTK_TYPE_SPIN_BUTTON, "width-chars", 6, "max-width-chars", 6, NULL);
  g_signal_connect(field, "output", G_CALLBACK(show_number), NULL);
  g_signal_connect(field, "input", G_CALLBACK(read_number), NULL);
  gtk_spin_button_set_adjustment(GTK_SPIN_BUTTON(field), adjustment);
  set_path(adjustment, path);
  ed_connect_to(adjustment, "value-changed", on_turned, runner);
  GtkWidget *row = ed_box_new(GTK_ORIENTATION_HORIZONTAL, 8, NULL), *dial = ed_dial_new(adjustment);
  name_widget(dial, "dial", path);
  name_widget(field, "knob", path);
  gtk_box_append(GTK_BOX(row), dial);
  gtk_box_append(GTK_BOX(row), caption(path, field));
  return row;
}

/* A button has no signal for being held, by the pointer or by a key, but it has a state. */
static void on_button_state(EdRunner *runner, GtkStateFlags former, GtkWidget *button) {
  GtkStateFlags down =
      GTK_IS_TOGGLE_BUTTON(button) ? GTK_STATE_FLAG_CHECKED : GTK_STATE_FLAG_ACTIVE;
  GtkStateFlags present = gtk_widget_get_state_flags(button);
  if (!((present ^ former) & down))
    return;
  send_value(runner, button, present & down ? 1 : 0);
  if (GTK_IS_TOGGLE_BUTTON(button))
    gtk_button_set_label(GTK_BUTTON(button), present & down ? _("On") : _("Off"));
}

GtkWidget *ed_push_button_new(EdRunner *runner, const char *path, bool latches) {
  GtkWidget *button =
      latches ? gtk_toggle_button_new_with_label(_("Off")) : gtk_button_new_with_label(_("Press"));
  set_path(button, path);
  name_widget(button, "button", path);
  ed_connect_to(button, "state-flags-changed", on_button_state, runner);
  return caption(path, button);
}

GtkWidget *ed_display_new(const char *path) {
  GtkWidget *label = ed_label_new(NULL, "title-2 numeric");
  g_object_set(label, "ellipsize", PANGO_ELLIPSIZE_NONE, "height-request", 34, NULL);
  name_widget(label, "display", path);
  return caption(path, label);
}

void ed_display_show(GtkWidget *display, const char *const *numbers) {
  g_autoptr(GString) text = g_string_new(NULL);
  int count = 0;
  for (; numbers[count] && count < MOST_SHOWN; count++)
    g_string_append_printf(text, "%s%.6g", count ? "   " : "",
                           g_ascii_strtod(numbers[count], NULL));
  if (numbers[count])
    g_string_append(text, " …");
  g_object_set(gtk_widget_get_last_child(display), "label", text->str, "width-chars",
               NUMBER_WIDTH * count, NULL);
}
