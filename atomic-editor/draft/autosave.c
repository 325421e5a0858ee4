#include "draft/autosave.h"

/* A copy is a key file with the descriptor and the C. */
#define EXTENSION ".draft"
#define GROUP "Draft"

static bool is_modified(gpointer draft) { return ae_draft_is_modified(draft); }

static const char *get_file(gpointer draft) { return ae_draft_get_block(draft)->file; }

static char *dup_text(gpointer draft) {
  const AeSource *source = ae_draft_get_source(draft);
  g_autofree char *code = source ? ae_source_dup_text(source) : g_strdup("");
  g_autoptr(GKeyFile) keys = g_key_file_new();
  g_key_file_set_string(keys, GROUP, "descriptor", ae_draft_get_xml(draft));
  g_key_file_set_string(keys, GROUP, "code", code);
  return g_key_file_to_data(keys, NULL, NULL);
}

EdAutosave *ae_autosave_new(AeDraft *draft) {
  static const EdWorkKind kind = {EXTENSION, is_modified, get_file, dup_text};
  return ed_autosave_new_for(draft, &kind);
}

EdOrphan *ae_find_orphan(AeDraft *draft) {
  g_autoptr(GPtrArray) orphans = ed_find_left_copies(EXTENSION);
  for (guint i = 0; i < orphans->len; i++)
    if (g_str_equal(((EdOrphan *)orphans->pdata[i])->origin, get_file(draft)))
      return g_ptr_array_steal_index(orphans, i);
  return NULL;
}

const char *ae_recover_orphan(AeDraft *draft, const EdOrphan *orphan) {
  g_autofree char *path = g_strconcat(orphan->stem, EXTENSION, NULL);
  g_autoptr(GKeyFile) keys = g_key_file_new();
  g_key_file_load_from_file(keys, path, G_KEY_FILE_NONE, NULL);
  g_autofree char *xml = g_key_file_get_string(keys, GROUP, "descriptor", NULL);
  g_autofree char *code = g_key_file_get_string(keys, GROUP, "code", NULL);
  return xml && code ? ae_draft_restore(draft, xml, code) : _("The recovery copy cannot be read.");
}
