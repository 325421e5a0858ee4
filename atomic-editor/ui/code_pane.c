#include "ui/code_pane.h"

#include "emit/atomics.h"
#include "machine/verify.h"
#include "ui/widgets/source_view.h"

#define MESSAGE "message"

struct _AeCodePane {
  GtkBox parent;
  AeDraft *draft;
  int pane;
  GtkWidget *view, *help;
  GtkTextBuffer *buffer;
  bool is_busy; /* the buffer and the draft are being brought into step */
  bool was_absent;
};

G_DEFINE_FINAL_TYPE(AeCodePane, ae_code_pane, GTK_TYPE_BOX)

static const struct {
  const char *category, *icon;
  GdkRGBA color;
} marks[] = {
    [SAL_SEVERITY_WARNING] = {"warning", "dialog-warning-symbolic", {0.9F, 0.65F, 0.04F, 0.22F}},
    [SAL_SEVERITY_ERROR] = {"error", "dialog-error-symbolic", {0.88F, 0.11F, 0.14F, 0.2F}},
};

static void ae_code_pane_finalize(GObject *object) {
  g_object_unref(AE_CODE_PANE(object)->draft);
  G_OBJECT_CLASS(ae_code_pane_parent_class)->finalize(object);
}

static gboolean grab_focus(GtkWidget *widget) {
  return gtk_widget_grab_focus(AE_CODE_PANE(widget)->view);
}

static void ae_code_pane_class_init(AeCodePaneClass *class) {
  G_OBJECT_CLASS(class)->finalize = ae_code_pane_finalize;
  GTK_WIDGET_CLASS(class)->grab_focus = grab_focus;
}

static void ae_code_pane_init(AeCodePane *self) {}

static char *dup_typed(AeCodePane *self) {
  char *text = NULL;
  g_object_get(self->buffer, "text", &text, NULL);
  return text;
}

static char *dup_whole_file(AeDraft *draft) {
  const SalBlockType *block = ae_draft_get_block(draft);
  const AeSource *source = ae_draft_get_source(draft);
  g_autofree char *code = source           ? ae_source_dup_text(source)
                          : block->machine ? sal_machine_to_c(block)
                                           : NULL;
  g_autofree char *prelude = code ? sal_dup_atomic_prelude(block) : NULL;
  return code ? g_strdup_printf(_("/* What Saltus declares: */\n%s\n/* The block’s file: */\n%s"),
                                prelude, code)
              : g_strdup(_("/* There is no C while the state machine has errors. */"));
}

static char *dup_shown(AeCodePane *self) {
  const AeSource *source = ae_draft_get_source(self->draft);
  if (self->pane == AE_WHOLE_FILE)
    return dup_whole_file(self->draft);
  if (self->pane == AE_IN_EQUATIONS)
    return g_strconcat("", ae_draft_get_block(self->draft)->equations, NULL);
  const char *text = source ? ae_source_get(source, self->pane) : NULL;
  self->was_absent = !text;
  return g_strdup(text ? text : ae_panes[self->pane].skeleton);
}

static void show_help(AeCodePane *self) {
  const AeSource *source = ae_draft_get_source(self->draft);
  const char *help =
      self->pane >= 0 ? _(ae_panes[self->pane].help)
      : self->pane == AE_WHOLE_FILE
          ? _("All the C that is compiled for this block, to be read.")
          : _("Local declarations, then equations. Ports and parameters are already declared.");
  bool is_absent = self->pane >= AE_FIRST_FUNCTION && source && !ae_source_get(source, self->pane);
  g_autofree char *text = g_strjoin(
      "  ", help, is_absent ? _("It is not in the file until you change it.") : NULL, NULL);
  gtk_label_set_text(GTK_LABEL(self->help), text);
}

static void load(AeCodePane *self) {
  g_autofree char *shown = dup_shown(self), *typed = dup_typed(self);
  gtk_text_view_set_editable(GTK_TEXT_VIEW(self->view),
                             self->pane != AE_WHOLE_FILE && !ae_draft_is_read_only(self->draft));
  show_help(self);
  if (g_str_equal(shown, typed))
    return;
  GtkTextIter place;
  self->is_busy = true;
  ed_source_view_load(self->view, shown);
  self->is_busy = false;
  /* In a skeleton, the cursor waits where the code goes. */
  const char *blank = strstr(shown, "{\n  \n");
  gtk_text_buffer_get_iter_at_offset(self->buffer, &place,
                                     self->was_absent && blank ? (int)(blank - shown) + 4 : 0);
  gtk_text_buffer_place_cursor(self->buffer, &place);
}

static void on_draft_changed(AeCodePane *self) {
  if (!self->is_busy && (self->pane == AE_IN_EQUATIONS ||
                         (self->pane == AE_WHOLE_FILE && gtk_widget_get_mapped(GTK_WIDGET(self)))))
    load(self);
}

static void on_typed(AeCodePane *self) {
  if (self->is_busy)
    return;
  g_autofree char *text = dup_typed(self);
  self->is_busy = true;
  if (self->pane == AE_IN_EQUATIONS)
    ae_draft_type(self->draft, "equations", text);
  else if (self->pane >= 0)
    ae_draft_set_code(self->draft, self->pane,
                      self->was_absent && g_str_equal(text, ae_panes[self->pane].skeleton) ? ""
                                                                                           : text);
  self->is_busy = false;
  show_help(self);
}

static char *dup_tooltip(GtkSourceMarkAttributes *attributes, GObject *mark) {
  return g_strdup(g_object_get_data(mark, MESSAGE));
}

static GtkWidget *view_new(AeCodePane *self) {
  GtkSourceView *view = GTK_SOURCE_VIEW(ed_source_view_new());
  g_object_set(view, "show-line-marks", TRUE, "smart-backspace", TRUE, "smart-home-end",
               GTK_SOURCE_SMART_HOME_END_BEFORE, NULL);
  for (int i = 0; i < (int)G_N_ELEMENTS(marks); i++) {
    g_autoptr(GtkSourceMarkAttributes) attributes = gtk_source_mark_attributes_new();
    gtk_source_mark_attributes_set_background(attributes, &marks[i].color);
    gtk_source_mark_attributes_set_icon_name(attributes, marks[i].icon);
    g_signal_connect(attributes, "query-tooltip-text", G_CALLBACK(dup_tooltip), NULL);
    gtk_source_view_set_mark_attributes(view, marks[i].category, attributes, i);
  }
  g_autoptr(GtkSourceCompletionProvider) provider = ae_completion_new(self->draft);
  GtkSourceCompletion *completion = gtk_source_view_get_completion(view);
  g_object_set(completion, "select-on-show", TRUE, "show-icons", FALSE, "page-size", 8, NULL);
  gtk_source_completion_add_provider(completion, provider);
  return GTK_WIDGET(view);
}

GtkWidget *ae_code_pane_new(AeDraft *draft, int pane) {
  AeCodePane *self = g_object_new(AE_TYPE_CODE_PANE, "orientation", GTK_ORIENTATION_VERTICAL, NULL);
  self->draft = g_object_ref(draft);
  self->pane = pane;
  self->help = ed_paragraph_new(NULL, "pane-help dim-label");
  self->view = view_new(self);
  self->buffer = gtk_text_view_get_buffer(GTK_TEXT_VIEW(self->view));
  ed_source_view_set_language(self->view, pane == AE_IN_EQUATIONS ? "modelica" : "c");
  ed_set_accessible_name(self->view, pane >= 0 ? _(ae_panes[pane].title) : _("Definition"));
  gtk_box_append(GTK_BOX(self), self->help);
  gtk_box_append(GTK_BOX(self), g_object_new(GTK_TYPE_SCROLLED_WINDOW, "child", self->view,
                                             "vexpand", TRUE, "hexpand", TRUE, NULL));
  ed_connect_to(self->buffer, "changed", on_typed, self);
  ed_connect_to(draft, "replaced", load, self);
  ed_connect_to(draft, "changed", on_draft_changed, self);
  g_signal_connect(self, "map", G_CALLBACK(on_draft_changed), NULL);
  load(self);
  return GTK_WIDGET(self);
}

GtkTextView *ae_code_pane_get_view(AeCodePane *self) { return GTK_TEXT_VIEW(self->view); }

void ae_code_pane_mark(AeCodePane *self, const GArray *problems) {
  GtkSourceBuffer *buffer = GTK_SOURCE_BUFFER(self->buffer);
  GtkTextIter start, end;
  gtk_text_buffer_get_bounds(self->buffer, &start, &end);
  gtk_source_buffer_remove_source_marks(buffer, &start, &end, NULL);
  for (guint i = 0; i < problems->len; i++) {
    const AeProblem *problem = &g_array_index(problems, AeProblem, i);
    if (problem->pane != self->pane)
      continue;
    GtkTextIter place = ed_source_view_locate(self->view, problem->line, 1);
    GtkSourceMark *mark = gtk_source_buffer_create_source_mark(
        buffer, NULL, marks[problem->severity].category, &place);
    g_object_set_data_full(G_OBJECT(mark), MESSAGE, g_strdup(problem->message), g_free);
  }
}

void ae_code_pane_focus(AeCodePane *self, int line, int column) {
  ed_source_view_focus(self->view, line, column);
}
