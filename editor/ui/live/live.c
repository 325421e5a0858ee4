#include "ui/live/live.h"

#include "run/messages.h"
#include "ui/live/instruments.h"
#include "ui/window/private.h"

enum { MOST_INSTRUMENTS = 64 };

typedef struct {
  EdRunner *runner;
  GtkWidget *strip, *controls, *displays, *remark;
  GHashTable *shown; /* the displays, by path */
  int count;
  double median, most, overruns; /* of lateness, from the statistics */
} Live;

static void live_free(gpointer data) {
  g_hash_table_unref(((Live *)data)->shown);
  g_free(data);
}

static Live *live_of(GtkWidget *strip) { return g_object_get_data(G_OBJECT(strip), "live"); }

static void set_remark(const Live *live, const char *text) {
  g_object_set(live->remark, "label", text, "tooltip-text", text, NULL);
}

static void on_launching(GtkWidget *strip, GStrvBuilder *arguments) {
  Live *live = live_of(strip);
  if (ed_runner_get_status(live->runner)->mode == ED_RUN_ACCURACY)
    return;
  g_strv_builder_add_many(arguments, "--live", "--stats", NULL);
  g_hash_table_remove_all(live->shown);
  ed_empty_box(live->controls);
  ed_empty_box(live->displays);
  set_remark(live, NULL);
  live->count = 0;
}

static void add(Live *live, GtkWidget *box, GtkWidget *instrument) {
  gtk_box_append(GTK_BOX(box), instrument);
  gtk_widget_set_visible(live->strip, TRUE);
  live->count++;
}

static double number_of(const char *text) { return g_ascii_strtod(text, NULL); }

static bool hear_instrument(Live *live, const char *line) {
  g_auto(GStrv) fields = g_strsplit(line, "\t", -1);
  guint count = g_strv_length(fields);
  if (count < 3)
    return false;
  const char *kind = fields[0], *path = fields[1];
  bool has_room = live->count < MOST_INSTRUMENTS, latches = g_str_equal(kind, "switch");
  if (g_str_equal(kind, "display")) {
    GtkWidget *display = g_hash_table_lookup(live->shown, path);
    if (!display && has_room) {
      add(live, live->displays, display = ed_display_new(path));
      g_hash_table_insert(live->shown, g_strdup(path), display);
    }
    if (display)
      ed_display_show(display, (const char *const *)fields + 2);
  } else if (!has_room) {
    return false;
  } else if (g_str_equal(kind, "button") || latches) {
    add(live, live->controls, ed_push_button_new(live->runner, path, latches));
  } else if (g_str_equal(kind, "knob") && count >= 5 &&
             number_of(fields[3]) < number_of(fields[4])) {
    add(live, live->controls,
        ed_knob_new(live->runner, path, number_of(fields[2]), number_of(fields[3]),
                    number_of(fields[4])));
  } else {
    return false;
  }
  return true;
}

static char *dup_duration(double seconds) {
  return seconds < 1e-3 ? g_strdup_printf(_("%.3g µs"), 1e6 * seconds)
                        : g_strdup_printf(_("%.4g ms"), 1e3 * seconds);
}

static void show_timing(const Live *live, double drops) {
  g_autofree char *median = dup_duration(live->median), *most = dup_duration(live->most);
  g_autofree char *text =
      g_strdup_printf(_("Lateness: median %s, most %s\nOverruns: %.0f. Dropped messages: %.0f"),
                      median, most, live->overruns, drops);
  set_remark(live, text);
  gtk_widget_set_visible(live->strip, TRUE);
}

static bool hear_statistic(Live *live, const char *line) {
  if (!g_regex_match_simple("^(steps|events|seconds|paced|\\w+-lateness|overruns|interrupts|drops|"
                            "lost-writes): \\S+$",
                            line, 0, 0))
    return false;
  double value = number_of(strchr(line, ' '));
  if (g_str_has_prefix(line, "median"))
    live->median = value;
  else if (g_str_has_prefix(line, "max"))
    live->most = value;
  else if (g_str_has_prefix(line, "overruns"))
    live->overruns = value;
  else if (g_str_has_prefix(line, "drops"))
    show_timing(live, value);
  return true;
}

/* A block's latest note is shown here too, since it may say what the run is waiting for. */
static gboolean on_heard(GtkWidget *strip, const char *line) {
  static const char mark[] = ": note: ";
  Live *live = live_of(strip);
  const char *note = strstr(line, ": note: block \"");
  g_autofree char *remark = note ? ed_dup_with_tags_translated(note + strlen(mark)) : NULL;
  if (remark)
    set_remark(live, remark);
  else if (g_str_has_prefix(line, "progress: ") &&
           ed_runner_get_status(live->runner)->state == ED_RUN_BUILDING)
    set_remark(live, NULL);
  return hear_instrument(live, line) || hear_statistic(live, line);
}

/* The strip stays while a run is being built, so that the diagram does not jump. */
static void on_run_changed(GtkWidget *strip) {
  const Live *live = live_of(strip);
  EdRunState state = ed_runner_get_status(live->runner)->state;
  gtk_widget_set_sensitive(live->controls, state != ED_RUN_IDLE);
  gtk_widget_set_visible(live->controls, gtk_widget_get_first_child(live->controls) != NULL);
  if (state == ED_RUN_IDLE && live->count == 0 && !*gtk_label_get_text(GTK_LABEL(live->remark)))
    gtk_widget_set_visible(strip, FALSE);
}

static Live *live_new(EdRunner *runner) {
  Live *live = g_new(Live, 1);
  *live = (Live){.runner = runner,
                 .strip = g_object_new(GTK_TYPE_BOX, "orientation", GTK_ORIENTATION_VERTICAL,
                                       "visible", FALSE, "name", "live", NULL),
                 .controls = ed_box_new(GTK_ORIENTATION_HORIZONTAL, 24, NULL),
                 .displays = ed_box_new(GTK_ORIENTATION_HORIZONTAL, 24, NULL),
                 .remark = ed_label_new(NULL, "caption dim-label numeric"),
                 .shown = g_hash_table_new_full(g_str_hash, g_str_equal, g_free, NULL)};
  g_object_set_data_full(G_OBJECT(live->strip), "live", live, live_free);
  g_object_set(live->remark, "hexpand", TRUE, "xalign", 1.0, "justify", GTK_JUSTIFY_RIGHT, "wrap",
               TRUE, "lines", 3, "ellipsize", PANGO_ELLIPSIZE_END, "width-chars", 24, NULL);
  GtkWidget *row = ed_box_new(GTK_ORIENTATION_HORIZONTAL, 24, "form");
  gtk_box_append(GTK_BOX(row), live->controls);
  gtk_box_append(GTK_BOX(row), live->displays);
  gtk_box_append(GTK_BOX(row), live->remark);
  gtk_box_append(GTK_BOX(live->strip), gtk_separator_new(GTK_ORIENTATION_HORIZONTAL));
  gtk_box_append(GTK_BOX(live->strip), g_object_new(GTK_TYPE_SCROLLED_WINDOW, "child", row,
                                                    "vscrollbar-policy", GTK_POLICY_NEVER, NULL));
  return live;
}

static bool is_realtime(EdWindow *window, const char *unused) {
  const char *speed = ed_model_get_document(window->model)->experiment.realtime;
  return speed && !g_str_equal(speed, "0");
}

static void toggle_realtime(EdWindow *window, const char *unused) {
  ed_model_set_text(window->model, _("Change Simulation"),
                    &ed_model_get_document(window->model)->experiment.realtime,
                    is_realtime(window, NULL) ? "" : "1");
}

static const EdAction actions[] = {
    {"realtime", N_("In Rea_l Time"), toggle_realtime, "<Control><Shift>F5", .is_on = is_realtime},
    {0},
};

void ed_add_live(EdWindow *window) {
  GtkWidget *strip = live_new(window->runner)->strip;
  gtk_box_append(GTK_BOX(gtk_widget_get_parent(GTK_WIDGET(window->tabs))), strip);
  ed_connect_to(window->runner, "launching", on_launching, strip);
  ed_connect_to(window->runner, "heard", on_heard, strip);
  ed_connect_to(window->runner, "changed", on_run_changed, strip);
  ed_window_add_actions(window, _("Real Time"), actions);
  ed_window_add_to_menu(window, ED_MENU_SIMULATE, "realtime");
}
