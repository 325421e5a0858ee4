/* The test bench: its inputs on the left, and the block's transitions on the right. */
#include "bench/script.h"
#include "ui/private.h"

#include <math.h>

typedef struct AeBenchPane {
  GtkTextBuffer *script;
  GtkWidget *until, *classic, *stop, *rows, *messages, *message_area;
  bool is_edited; /* until then, the example follows the ports */
} AeBenchPane;

enum { COLUMNS = 6 };

/* The inputs are remembered for each block type, outside its folder. */
static char *dup_script_path(AeWindow *self) {
  g_autofree char *hash =
      g_compute_checksum_for_string(G_CHECKSUM_SHA1, ae_draft_get_block(self->draft)->file, -1);
  return g_build_filename(g_get_user_state_dir(), "saltus", "benches", hash, NULL);
}

static void remember(AeWindow *self, const char *script, const char *until) {
  g_autofree char *path = dup_script_path(self), *folder = g_path_get_dirname(path);
  g_autofree char *text = g_strjoin("\n", until, script, NULL);
  g_mkdir_with_parents(folder, 0700);
  g_file_set_contents(path, text, -1, NULL);
}

static void offer_example(AeWindow *self) {
  AeBenchPane *pane = self->bench_pane;
  if (pane->is_edited)
    return;
  g_autofree char *example = ae_script_dup_example(ae_draft_get_block(self->draft));
  gtk_text_buffer_set_text(pane->script, example, -1);
  pane->is_edited = false;
}

static void recall(AeWindow *self) {
  g_autofree char *path = dup_script_path(self), *text = NULL;
  char *script = g_file_get_contents(path, &text, NULL, NULL) && g_utf8_validate(text, -1, NULL)
                     ? strchr(text, '\n')
                     : NULL;
  if (script) {
    *script++ = '\0';
    gtk_editable_set_text(GTK_EDITABLE(self->bench_pane->until), text);
    gtk_text_buffer_set_text(self->bench_pane->script, script, -1);
  }
  offer_example(self);
}

static void on_script_typed(AeWindow *self) { self->bench_pane->is_edited = true; }

void ae_bench_pane_run(AeWindow *self) {
  AeBenchPane *pane = self->bench_pane;
  ed_pages_show(self->results, "bench");
  if (!ae_save(self))
    return;
  g_autofree char *script = NULL;
  const char *until = gtk_editable_get_text(GTK_EDITABLE(pane->until));
  g_object_get(pane->script, "text", &script, NULL);
  if (pane->is_edited)
    remember(self, script, until);
  ae_bench_run(self->bench, ae_draft_get_block(self->draft), script, until,
               gtk_check_button_get_active(GTK_CHECK_BUTTON(pane->classic)));
}

static GtkWidget *line_new(const char *const *texts, const char *classes) {
  static const int widths[COLUMNS] = {64, 88, 130, 130, 60, 84};
  GtkWidget *line = gtk_box_new(GTK_ORIENTATION_HORIZONTAL, 8);
  for (int i = 0; i < COLUMNS; i++) {
    GtkWidget *label = ed_label_new(texts[i], classes);
    g_object_set(label, "width-request", widths[i], "max-width-chars", 1, "hexpand", i == 4,
                 "tooltip-text", *texts[i] ? texts[i] : NULL, NULL);
    gtk_box_append(GTK_BOX(line), label);
  }
  return line;
}

static void on_bench_changed(AeWindow *self) {
  AeBenchPane *pane = self->bench_pane;
  const AeBenchStatus *status = ae_bench_get_status(self->bench);
  ed_empty_list(pane->rows);
  for (guint i = 0; i < status->rows->len; i++) {
    const AeBenchRow *row = status->rows->pdata[i];
    g_autofree char *time = g_strdup_printf("%.6g", row->time);
    g_autofree char *next = isfinite(row->next) ? g_strdup_printf("%.6g", row->next)
                                                : g_strdup(isnan(row->next) ? "" : "∞");
    gtk_list_box_append(
        GTK_LIST_BOX(pane->rows),
        line_new((const char *[]){time, g_dpgettext2(NULL, "transition", row->kind),
                                  row->received->str, row->sent->str, row->state->str, next},
                 "numeric"));
  }
  g_autofree char *text =
      g_strconcat(status->messages->str,
                  status->is_running     ? _("Running…")
                  : status->is_cut_short ? _("There is more, which is not shown.")
                                         : "",
                  NULL);
  gtk_label_set_text(GTK_LABEL(pane->messages), g_strchomp(text));
  gtk_widget_set_visible(pane->message_area, *text != '\0');
  ed_set_class(pane->messages, "error", status->has_failed);
  gtk_widget_set_sensitive(pane->stop, status->is_running);
}

static void on_row_selected(AeWindow *self, GtkListBoxRow *selected) {
  if (!self->bench)
    return;
  const GPtrArray *rows = ae_bench_get_status(self->bench)->rows;
  guint index = selected ? (guint)gtk_list_box_row_get_index(selected) : rows->len;
  const AeBenchRow *row = index < rows->len ? rows->pdata[index] : NULL;
  ae_window_light(self, row ? row->phase : 0, row ? row->transition : 0);
}

static GtkWidget *tools_new(AeWindow *self) {
  AeBenchPane *pane = self->bench_pane;
  GtkWidget *tools = gtk_box_new(GTK_ORIENTATION_HORIZONTAL, 6);
  pane->classic = gtk_check_button_new_with_label(_("Classic DEVS"));
  pane->until =
      g_object_new(GTK_TYPE_ENTRY, "text", "10", "width-chars", 6, "max-width-chars", 6, NULL);
  pane->stop = ed_button_new("media-playback-stop-symbolic", _("Stop"), NULL, NULL);
  ed_set_accessible_name(pane->until, _("Until"));
  ed_connect_to(pane->until, "activate", ae_bench_pane_run, self);
  ed_connect_to(pane->stop, "clicked", ae_bench_stop, self->bench);
  gtk_box_append(GTK_BOX(tools), pane->classic);
  gtk_box_append(GTK_BOX(tools), ed_label_new(_("Until"), NULL));
  gtk_box_append(GTK_BOX(tools), pane->until);
  gtk_box_append(GTK_BOX(tools),
                 ed_button_new("media-playback-start-symbolic",
                               _("Save, and run the test bench (F5)"), "win.test", NULL));
  gtk_box_append(GTK_BOX(tools), pane->stop);
  return tools;
}

static GtkWidget *results_new(AeWindow *self) {
  AeBenchPane *pane = self->bench_pane;
  GtkWidget *results =
      g_object_new(GTK_TYPE_BOX, "orientation", GTK_ORIENTATION_VERTICAL, "hexpand", TRUE, NULL);
  GtkWidget *titles = line_new((const char *[]){_("Time"), _("Transition"), _("Received"),
                                                _("Sent"), _("State after it"), _("Next event")},
                               "caption-heading");
  pane->rows = g_object_new(GTK_TYPE_LIST_BOX, "name", "bench-rows", NULL);
  pane->messages = ed_paragraph_new(NULL, "run-output");
  pane->message_area = g_object_new(
      GTK_TYPE_SCROLLED_WINDOW, "child", pane->messages, "hscrollbar-policy", GTK_POLICY_NEVER,
      "propagate-natural-height", TRUE, "max-content-height", 80, NULL);
  gtk_label_set_selectable(GTK_LABEL(pane->messages), TRUE);
  gtk_widget_add_css_class(titles, "bench-titles");
  gtk_widget_add_css_class(pane->rows, "bench-rows");
  gtk_list_box_set_placeholder(
      GTK_LIST_BOX(pane->rows),
      ed_label_new(_("Press F5 to send the inputs on the left to the block."),
                   "dim-label empty-list"));
  gtk_box_append(GTK_BOX(results), titles);
  gtk_box_append(GTK_BOX(results), ed_scroller_new(pane->rows));
  gtk_box_append(GTK_BOX(results), pane->message_area);
  ed_connect_to(pane->rows, "row-selected", on_row_selected, self);
  return results;
}

void ae_add_bench_pane(AeWindow *self) {
  AeBenchPane *pane = self->bench_pane = g_new0(AeBenchPane, 1);
  g_object_set_data_full(G_OBJECT(self), "bench-pane", pane, g_free);
  GtkWidget *view = g_object_new(GTK_TYPE_TEXT_VIEW, "name", "bench-inputs", "monospace", TRUE,
                                 "accepts-tab", FALSE, "left-margin", 8, "top-margin", 6, NULL);
  GtkWidget *inputs =
      g_object_new(GTK_TYPE_SCROLLED_WINDOW, "child", view, "width-request", 220, NULL);
  pane->script = gtk_text_view_get_buffer(GTK_TEXT_VIEW(view));
  ed_set_accessible_name(view, _("Inputs"));
  ed_pages_add(self->results, "bench", _("Test Bench"),
               g_object_new(GTK_TYPE_PANED, "start-child", inputs, "end-child", results_new(self),
                            "resize-start-child", FALSE, "shrink-start-child", FALSE,
                            "shrink-end-child", FALSE, NULL),
               tools_new(self));
  ed_connect_to(pane->script, "changed", on_script_typed, self);
  ed_connect_to(self->bench, "changed", on_bench_changed, self);
  ed_connect_to(self->draft, "changed", offer_example, self);
  recall(self);
  on_bench_changed(self);
}
