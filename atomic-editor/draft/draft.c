#include "draft/draft.h"

#include "document/newer.h"
#include "document/xml_writer.h"
#include "machine/edits.h"
#include "machine/verify.h"
#include "store/saving.h"
#include "support/paths.h"
#include "support/text_file.h"

#include <glib/gi18n.h>
#include <unistd.h>

struct _AeDraft {
  GObject parent;
  char *path, *id;
  char *xml, *saved_xml;
  SalElement *root;
  SalBlockType *block;
  AeSource *source;
  char *saved_code;    /* NULL while there is no C file */
  GQueue past, future; /* of XML, the nearest first */
  char *run, *refusal;
  bool is_read_only;
};

G_DEFINE_FINAL_TYPE(AeDraft, ae_draft, G_TYPE_OBJECT)

static void ae_draft_finalize(GObject *object) {
  AeDraft *self = AE_DRAFT(object);
  char *texts[] = {self->path,       self->id,  self->xml,    self->saved_xml,
                   self->saved_code, self->run, self->refusal};
  for (size_t i = 0; i < G_N_ELEMENTS(texts); i++)
    g_free(texts[i]);
  sal_element_free(self->root);
  sal_block_type_free(self->block);
  ae_source_free(self->source);
  g_queue_clear_full(&self->past, g_free);
  g_queue_clear_full(&self->future, g_free);
  G_OBJECT_CLASS(ae_draft_parent_class)->finalize(object);
}

static void ae_draft_class_init(AeDraftClass *class) {
  G_OBJECT_CLASS(class)->finalize = ae_draft_finalize;
  static const char *const signals[] = {"changed", "replaced", "saved"};
  for (size_t i = 0; i < G_N_ELEMENTS(signals); i++)
    g_signal_new(signals[i], AE_TYPE_DRAFT, G_SIGNAL_RUN_LAST, 0, NULL, NULL, NULL, G_TYPE_NONE, 0);
}

static void ae_draft_init(AeDraft *self) {}

static void replace(char **text, const char *value) {
  g_autofree char *old = *text;
  *text = g_strdup(value);
}

/* The tree is read from the same text as the type, so that their lines agree. */
static void adopt(AeDraft *self, const char *xml, SalBlockType *block) {
  g_autoptr(SalDiagnostics) unheard = sal_diagnostics_new();
  replace(&self->xml, xml);
  sal_element_free(self->root);
  self->root = sal_xml_parse(self->xml, self->path, unheard);
  sal_block_type_free(self->block);
  self->block = block ? block : sal_block_type_parse(self->xml, self->path, self->id, unheard);
}

static void replace_code(AeDraft *self, const char *code) {
  ae_source_free(self->source);
  self->source = code ? ae_source_new(code) : NULL;
}

/* A C file that is not there yet is empty. */
static char *read_code(const SalBlockType *block, SalDiagnostics *diagnostics) {
  return block->source && g_file_test(block->source, G_FILE_TEST_EXISTS)
             ? sal_read_text_file(block->source, diagnostics)
             : g_strdup("");
}

static bool is_locked(const char *file) {
  return file && g_file_test(file, G_FILE_TEST_EXISTS) && access(file, W_OK) != 0;
}

bool ae_draft_reload(AeDraft *self, SalDiagnostics *diagnostics) {
  g_autofree char *xml = sal_read_text_file(self->path, diagnostics);
  g_autoptr(SalBlockType) block =
      xml ? sal_block_type_parse(xml, self->path, self->id, diagnostics) : NULL;
  g_autofree char *code = block ? read_code(block, diagnostics) : NULL;
  if (!code)
    return false;
  g_autofree char *library = sal_dup_path(SAL_PATH_LIBRARY);
  g_autofree char *standard = g_strconcat(library, "/", NULL);
  self->is_read_only = g_str_has_prefix(self->path, standard) || ed_is_example(self->path) ||
                       is_locked(self->path) || is_locked(block->source);
  g_queue_clear_full(&self->past, g_free);
  g_queue_clear_full(&self->future, g_free);
  replace(&self->run, NULL);
  replace(&self->saved_xml, xml);
  replace(&self->saved_code, code);
  replace_code(self, code);
  adopt(self, xml, g_steal_pointer(&block));
  g_signal_emit_by_name(self, "replaced");
  g_signal_emit_by_name(self, "changed");
  return true;
}

static char *dup_stem(const char *path) {
  const char *dot = strrchr(path, '.');
  return dot && !strchr(dot, '/') ? g_strndup(path, dot - path) : g_strdup(path);
}

AeDraft *ae_draft_open(const char *path, SalDiagnostics *diagnostics) {
  g_autoptr(AeDraft) self = g_object_new(AE_TYPE_DRAFT, NULL);
  g_autofree char *absolute = g_canonicalize_filename(path, NULL);
  g_autofree char *stem = dup_stem(absolute);
  self->path =
      g_str_has_suffix(path, ".c") ? g_strconcat(stem, ".block", NULL) : g_strdup(absolute);
  self->id = g_path_get_basename(stem);
  return ae_draft_reload(self, diagnostics) ? g_steal_pointer(&self) : NULL;
}

const SalBlockType *ae_draft_get_block(AeDraft *self) { return self->block; }
const char *ae_draft_get_xml(AeDraft *self) { return self->xml; }
SalElement *ae_draft_get_root(AeDraft *self) { return self->root; }
const AeSource *ae_draft_get_source(AeDraft *self) {
  return self->block->source ? self->source : NULL;
}
bool ae_draft_is_read_only(AeDraft *self) { return self->is_read_only; }

/* NULL if there is nothing new to write. */
static char *dup_new_code(AeDraft *self) {
  g_autofree char *code = self->block->source ? ae_source_dup_text(self->source) : NULL;
  return g_strcmp0(code, self->saved_code) != 0 ? g_steal_pointer(&code) : NULL;
}

bool ae_draft_is_modified(AeDraft *self) {
  g_autofree char *code = dup_new_code(self);
  return code || !g_str_equal(self->xml, self->saved_xml);
}

static const char *refuse(AeDraft *self, const char *why) {
  replace(&self->refusal, why);
  adopt(self, self->xml, g_steal_pointer(&self->block));
  return self->refusal;
}

const char *ae_draft_commit(AeDraft *self, const char *run) {
  if (self->is_read_only)
    return refuse(self, _("This block is read-only. Make your own copy to change it."));
  g_autoptr(SalDiagnostics) faults = sal_diagnostics_new();
  g_autoptr(SalElement) before = sal_xml_parse(self->xml, self->path, faults);
  g_autofree char *old = sal_element_to_xml(before), *xml = sal_element_to_xml(self->root);
  if (g_str_equal(old, xml))
    return NULL;
  SalBlockType *block = sal_block_type_parse(xml, self->path, self->id, faults);
  if (!block)
    return refuse(self, ((const SalDiagnostic *)faults->items->pdata[0])->message);
  if (!run || g_strcmp0(run, self->run) != 0)
    g_queue_push_head(&self->past, g_strdup(self->xml));
  g_queue_clear_full(&self->future, g_free);
  replace(&self->run, run);
  adopt(self, xml, block);
  g_signal_emit_by_name(self, "changed");
  return NULL;
}

/* A summary or a help text is made when it is first given. */
static void put(AeDraft *self, const char *key, const char *value) {
  const char *attribute = strchr(key, '@');
  bool is_prose = g_str_equal(key, "summary") || g_str_equal(key, "help");
  SalElement *element = ae_element_find(self->root, key);
  if (!element && is_prose)
    element = ae_element_add(self->root, key);
  if (element && g_strcmp0(attribute, "@name") == 0)
    ae_machine_follow_name(self->root, element, value);
  if (element)
    ae_element_set(element, attribute ? attribute + 1 : NULL, value);
  if (is_prose && !*value)
    ae_element_remove(self->root, element);
}

const char *ae_draft_set(AeDraft *self, const char *key, const char *value) {
  put(self, key, value);
  return ae_draft_commit(self, NULL);
}

void ae_draft_type(AeDraft *self, const char *key, const char *value) {
  put(self, key, value);
  ae_draft_commit(self, key);
}

void ae_draft_undo(AeDraft *self, bool redo) {
  g_autofree char *xml = g_queue_pop_head(redo ? &self->future : &self->past);
  if (!xml)
    return;
  g_queue_push_head(redo ? &self->past : &self->future, g_strdup(self->xml));
  replace(&self->run, NULL);
  adopt(self, xml, NULL);
  g_signal_emit_by_name(self, "changed");
}

void ae_draft_set_code(AeDraft *self, int pane, const char *text) {
  if (self->is_read_only || !self->block->source)
    return;
  ae_source_set(self->source, pane, text);
  g_signal_emit_by_name(self, "changed");
}

const char *ae_draft_restore(AeDraft *self, const char *xml, const char *code) {
  g_autoptr(SalDiagnostics) faults = sal_diagnostics_new();
  SalBlockType *block = sal_block_type_parse(xml, self->path, self->id, faults);
  if (!block)
    return refuse(self, ((const SalDiagnostic *)faults->items->pdata[0])->message);
  g_queue_clear_full(&self->past, g_free);
  g_queue_clear_full(&self->future, g_free);
  replace_code(self, code);
  adopt(self, xml, block);
  g_signal_emit_by_name(self, "replaced");
  g_signal_emit_by_name(self, "changed");
  return NULL;
}

const char *ae_draft_take_over(AeDraft *self) {
  g_autofree char *code = self->block->machine ? sal_machine_to_c(self->block) : NULL;
  if (!code || self->is_read_only)
    return _("Mend the state machine’s errors first.");
  g_autofree char *stem = dup_stem(self->path), *path = g_strconcat(stem, ".c", NULL);
  for (int number = 2; g_file_test(path, G_FILE_TEST_EXISTS); number++) {
    g_free(path);
    path = g_strdup_printf("%s-%d.c", stem, number);
  }
  g_autofree char *name = g_path_get_basename(path);
  ae_element_remove(self->root, ae_element_find(self->root, "machine"));
  ae_element_set(ae_element_add(self->root, "atomic"), "file", name);
  replace(&self->saved_code, "");
  replace_code(self, code);
  const char *refusal = ae_draft_commit(self, NULL);
  g_signal_emit_by_name(self, "replaced");
  return refusal;
}

/* A file that came with Windows line ends keeps them. */
static bool write_file(const char *path, const char *text, SalDiagnostics *diagnostics) {
  g_autofree char *old = NULL;
  g_autoptr(GString) bytes = g_string_new(text);
  if (g_file_get_contents(path, &old, NULL, NULL) && strstr(old, "\r\n")) {
    g_string_replace(bytes, "\r\n", "\n", 0);
    g_string_replace(bytes, "\n", "\r\n", 0);
  }
  return sal_write_text_file(path, bytes->str, diagnostics);
}

bool ae_draft_save(AeDraft *self, SalDiagnostics *diagnostics) {
  g_autofree char *code = dup_new_code(self);
  if (!ae_draft_is_modified(self))
    return true;
  if (sal_refuse_newer_file(self->path, diagnostics))
    return false;
  if (code && !write_file(self->block->source, code, diagnostics))
    return false;
  if (code)
    replace(&self->saved_code, code);
  if (!g_str_equal(self->xml, self->saved_xml) && !write_file(self->path, self->xml, diagnostics))
    return false;
  replace(&self->saved_xml, self->xml);
  replace(&self->run, NULL);
  g_signal_emit_by_name(self, "saved");
  g_signal_emit_by_name(self, "changed");
  return true;
}

bool ae_draft_is_stale(AeDraft *self) {
  g_autoptr(SalDiagnostics) unheard = sal_diagnostics_new();
  g_autofree char *xml = sal_read_text_file(self->path, unheard);
  g_autofree char *code = read_code(self->block, unheard);
  return (xml && !g_str_equal(xml, self->saved_xml)) ||
         (code && self->block->source && !g_str_equal(code, self->saved_code));
}
