#include "edit/model.h"

#include "document/model_file.h"
#include "edit/history.h"
#include "edit/names.h"

struct _EdModel {
  GObject parent;
  SalDocument *document;
  char *folder;
  char *xml, *saved_xml;
  EdHistory history;
  EdStep *open_edit;
  SalCatalog *catalog;
  EdMarks marks;

  SalScope *workspace;
  char *workspace_text; /* what `workspace` was made from */
  bool workspace_failed;
  SalWorkspaceError workspace_error;
  GHashTable *scopes; /* of coupled blocks, by path */
  GQueue scope_order; /* children first, as they must be freed */
};

G_DEFINE_FINAL_TYPE(EdModel, ed_model, G_TYPE_OBJECT)

static void forget_scopes(EdModel *self) {
  g_hash_table_remove_all(self->scopes);
  g_queue_clear_full(&self->scope_order, (GDestroyNotify)sal_scope_free);
}

static void run_workspace(EdModel *self) {
  const char *text = self->document->workspace ? self->document->workspace : "";
  forget_scopes(self);
  bool is_partial = self->document->workspace_language != NULL;
  if (g_strcmp0(text, self->workspace_text) == 0 &&
      is_partial == sal_scope_is_partial(self->workspace))
    return;
  g_free(self->workspace_text);
  self->workspace_text = g_strdup(text);
  g_clear_pointer(&self->workspace, sal_scope_free);
  self->workspace = sal_scope_new_root(0);
  sal_scope_set_partial(self->workspace, is_partial);
  self->workspace_failed =
      !sal_scope_run(self->workspace, text, NULL, 0, &self->workspace_error) && !is_partial;
}

/* Takes the text. */
static void announce(EdModel *self, char *xml) {
  g_free(self->xml);
  self->xml = xml;
  run_workspace(self);
  g_signal_emit_by_name(self, "changed");
}

static void ed_model_finalize(GObject *object) {
  EdModel *self = ED_MODEL(object);
  forget_scopes(self);
  g_hash_table_unref(self->scopes);
  sal_scope_free(self->workspace);
  g_free(self->workspace_text);
  ed_marks_clear(&self->marks);
  sal_catalog_free(self->catalog);
  g_clear_pointer(&self->open_edit, ed_step_free);
  ed_history_clear(&self->history);
  g_free(self->xml);
  g_free(self->saved_xml);
  g_free(self->folder);
  sal_document_free(self->document);
  G_OBJECT_CLASS(ed_model_parent_class)->finalize(object);
}

static void ed_model_class_init(EdModelClass *class) {
  static const char *const signals[] = {"changed", "settle", "marked", "probed"};
  G_OBJECT_CLASS(class)->finalize = ed_model_finalize;
  for (size_t i = 0; i < G_N_ELEMENTS(signals); i++)
    g_signal_new(signals[i], ED_TYPE_MODEL, G_SIGNAL_RUN_LAST, 0, NULL, NULL, NULL, G_TYPE_NONE, 0);
}

static void ed_model_init(EdModel *self) {
  self->scopes = g_hash_table_new_full(g_str_hash, g_str_equal, g_free, NULL);
  ed_marks_init(&self->marks);
}

EdModel *ed_model_new(SalDocument *document) {
  EdModel *self = g_object_new(ED_TYPE_MODEL, NULL);
  self->document = document;
  ed_model_set_saved(self, document->file);
  return self;
}

static void set_file(SalDocument *document, const char *file) {
  char *copy = g_strdup(file);
  g_free(document->file);
  document->file = copy;
}

void ed_model_replace(EdModel *self, SalDocument *document, const char *title) {
  ed_model_cancel(self);
  set_file(document, self->document->file);
  ed_history_record(&self->history, ed_step_new(self->document, title, NULL));
  self->document = document;
  ed_model_reload_catalog(self);
}

SalDocument *ed_model_get_document(EdModel *self) { return self->document; }

SalDiagram *ed_model_get_diagram(EdModel *self, const char *path) {
  if (!*path)
    return self->document->diagram;
  const SalNode *node = sal_document_find(self->document, path);
  return node ? node->diagram : NULL;
}

static SalScope *get_scope(EdModel *self, const char *path) {
  const SalNode *node = *path ? sal_document_find(self->document, path) : NULL;
  if (!node)
    return self->workspace;
  SalScope *scope = g_hash_table_lookup(self->scopes, path);
  if (scope)
    return scope;
  g_autofree char *parent = ed_path_dup_parent(path);
  scope = sal_scope_new(get_scope(self, parent));
  for (guint i = 0; i < node->params->len; i++) {
    const SalParam *param = node->params->pdata[i];
    SalValue value = {0};
    SalWorkspaceError error;
    if (sal_scope_evaluate(scope, param->value, param->name, &value, &error))
      sal_scope_set(scope, param->name, &value);
  }
  g_hash_table_insert(self->scopes, g_strdup(path), scope);
  g_queue_push_head(&self->scope_order, scope);
  return scope;
}

EdContext ed_model_get_context(EdModel *self, const char *path) {
  return (EdContext){self->catalog, get_scope(self, path), self->folder};
}

double ed_model_evaluate(EdModel *self, const char *expression) {
  SalValue value = {0};
  SalWorkspaceError error;
  sal_scope_evaluate(self->workspace, expression, "", &value, &error);
  double number = !value.text && sal_value_length(&value) == 1 ? value.numbers[0] : NAN;
  sal_value_clear(&value);
  return number;
}

const SalWorkspaceError *ed_model_get_workspace_error(EdModel *self) {
  return self->workspace_failed ? &self->workspace_error : NULL;
}

SalCatalog *ed_model_get_catalog(EdModel *self) { return self->catalog; }

void ed_model_reload_catalog(EdModel *self) {
  g_autoptr(SalCatalog) old = self->catalog; /* Scenes point into it until they hear of this. */
  self->catalog = sal_catalog_new(self->document);
  announce(self, sal_document_to_xml(self->document));
}

void ed_model_begin(EdModel *self, const char *title, const char *path) {
  if (!self->open_edit)
    self->open_edit = ed_step_new(sal_document_copy(self->document), title, path);
}

void ed_model_note_rename(EdModel *self, const char *path, const char *new_path) {
  EdStep *step = self->open_edit;
  if (step->renamed[0] || g_str_equal(path, new_path))
    return;
  step->renamed[0] = g_strdup(path);
  step->renamed[1] = g_strdup(new_path);
}

static void move_probes(EdModel *self, const EdStep *step, bool forward) {
  if (step->renamed[0])
    ed_marks_follow_rename(&self->marks, step->renamed[!forward], step->renamed[forward]);
}

void ed_model_commit(EdModel *self) {
  EdStep *step = g_steal_pointer(&self->open_edit);
  if (!step)
    return;
  move_probes(self, step, true);
  char *xml = sal_document_to_xml(self->document);
  if (g_str_equal(xml, self->xml))
    ed_step_free(step);
  else
    ed_history_record(&self->history, step);
  announce(self, xml);
}

void ed_model_cancel(EdModel *self) {
  EdStep *step = g_steal_pointer(&self->open_edit);
  if (!step)
    return;
  SalDocument *edited = self->document;
  self->document = step->document;
  step->document = edited;
  announce(self, g_strdup(self->xml));
  ed_step_free(step);
}

void ed_model_settle(EdModel *self) { g_signal_emit_by_name(self, "settle"); }

void ed_model_set_text(EdModel *self, const char *title, char **text, const char *value) {
  char *copy = *value ? g_strdup(value) : NULL;
  ed_model_begin(self, title, NULL);
  g_free(*text);
  *text = copy;
  ed_model_commit(self);
}

static const char *travel(EdModel *self, bool forward) {
  ed_model_cancel(self);
  const EdStep *step = ed_history_travel(&self->history, &self->document, forward);
  if (!step)
    return NULL;
  set_file(self->document, step->document->file);
  move_probes(self, step, forward);
  announce(self, sal_document_to_xml(self->document));
  return step->path;
}

const char *ed_model_undo(EdModel *self) { return travel(self, false); }

const char *ed_model_redo(EdModel *self) { return travel(self, true); }

const char *ed_model_get_step_title(EdModel *self, bool redo) {
  const EdStep *step = g_queue_peek_head(redo ? &self->history.future : &self->history.past);
  return step ? step->title : NULL;
}

static void add_version(gpointer step, gpointer versions) {
  g_ptr_array_add(versions, ((EdStep *)step)->document);
}

GPtrArray *ed_model_dup_versions(EdModel *self) {
  GPtrArray *versions = g_ptr_array_new();
  g_ptr_array_add(versions, self->document);
  g_queue_foreach(&self->history.past, add_version, versions);
  g_queue_foreach(&self->history.future, add_version, versions);
  return versions;
}

const char *ed_model_get_xml(EdModel *self) { return self->xml; }

bool ed_model_is_modified(EdModel *self) { return !g_str_equal(self->xml, self->saved_xml); }

void ed_model_set_saved(EdModel *self, const char *file) {
  set_file(self->document, file);
  g_clear_pointer(&self->folder, g_free);
  if (self->document->file) {
    g_autofree char *absolute = g_canonicalize_filename(self->document->file, NULL);
    self->folder = g_path_get_dirname(absolute);
  }
  g_free(self->saved_xml);
  self->saved_xml = sal_document_to_xml(self->document);
  ed_model_reload_catalog(self);
}

EdMarks *ed_model_get_marks(EdModel *self) { return &self->marks; }

void ed_model_notify_marks(EdModel *self) { g_signal_emit_by_name(self, "marked"); }

void ed_model_toggle_probe(EdModel *self, const char *output) {
  guint index;
  bool had = g_ptr_array_find_with_equal_func(self->marks.probes, output, g_str_equal, &index);
  if (had)
    g_ptr_array_remove_index(self->marks.probes, index);
  else
    g_ptr_array_add(self->marks.probes, g_strdup(output));
  ed_model_notify_marks(self);
  if (!had)
    g_signal_emit_by_name(self, "probed");
}
