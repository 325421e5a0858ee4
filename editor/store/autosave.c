#include "store/autosave.h"

#include "document/model_file.h"
#include "document/newer.h"
#include "support/replace.h"
#include "support/text_file.h"

#include <errno.h>
#include <fcntl.h>
#include <glib/gstdio.h>
#include <sys/file.h>
#include <unistd.h>

enum { DELAY_MS = 1000 };

/* STEM.EXTENSION is the copy. STEM.lock is the locked file, and holds the work's path. */
struct EdAutosave {
  gpointer work;
  const EdWorkKind *kind;
  char *stem;
  int lock;
  guint timer;
  bool has_failed;
  EdAutosaveNews *tell;
  gpointer listener;
};

static char *dup_folder(void) {
  return g_build_filename(g_get_user_state_dir(), "saltus", "recovery", NULL);
}

static int take_lock(const char *stem, int flags) {
  g_autofree char *path = g_strconcat(stem, ".lock", NULL);
  int lock = open(path, O_RDWR | O_CLOEXEC | flags, 0600);
  if (lock >= 0 && flock(lock, LOCK_EX | LOCK_NB) != 0) {
    close(lock);
    return -1;
  }
  return lock;
}

static void remove_files(const char *stem, const char *extension) {
  g_autofree char *copy = g_strconcat(stem, extension, NULL);
  g_autofree char *lock = g_strconcat(stem, ".lock", NULL);
  g_unlink(copy);
  g_unlink(lock);
}

static void drop_copy(EdAutosave *autosave) {
  if (autosave->lock < 0)
    return;
  remove_files(autosave->stem, autosave->kind->extension);
  close(autosave->lock);
  autosave->lock = -1;
}

/* The path is written over the old one, which a full disk does not hinder. */
static bool write_copy(EdAutosave *autosave, GError **error) {
  const char *file = autosave->kind->get_file(autosave->work);
  g_autofree char *origin = file ? g_canonicalize_filename(file, NULL) : g_strdup("");
  g_autofree char *folder = dup_folder();
  g_autofree char *copy = g_strconcat(autosave->stem, autosave->kind->extension, NULL);
  if (autosave->lock < 0 && g_mkdir_with_parents(folder, 0700) == 0)
    autosave->lock = take_lock(autosave->stem, O_CREAT);
  gssize length = (gssize)strlen(origin);
  g_autofree char *text = autosave->kind->dup_text(autosave->work);
  if (autosave->lock >= 0 && pwrite(autosave->lock, origin, length, 0) == length &&
      ftruncate(autosave->lock, length) == 0)
    return sal_replace_file(copy, text, strlen(text), error);
  g_set_error_literal(error, G_FILE_ERROR, G_FILE_ERROR_FAILED, g_strerror(errno));
  return false;
}

bool ed_autosave_flush(EdAutosave *autosave) {
  g_clear_handle_id(&autosave->timer, g_source_remove);
  g_autoptr(GError) error = NULL;
  if (autosave->kind->is_modified(autosave->work))
    write_copy(autosave, &error);
  else
    drop_copy(autosave);
  if (autosave->tell && autosave->has_failed != (error != NULL))
    autosave->tell(autosave->listener, error ? error->message : NULL);
  autosave->has_failed = error != NULL;
  return !error;
}

void ed_autosave_listen(EdAutosave *autosave, EdAutosaveNews *tell, gpointer listener) {
  autosave->tell = tell;
  autosave->listener = listener;
}

static void on_timer(gpointer data) {
  EdAutosave *autosave = data;
  autosave->timer = 0;
  ed_autosave_flush(autosave);
}

static void on_changed(EdAutosave *autosave) {
  if (!autosave->kind->is_modified(autosave->work))
    ed_autosave_flush(autosave);
  else if (!autosave->timer)
    autosave->timer = g_timeout_add_once(DELAY_MS, on_timer, autosave);
}

EdAutosave *ed_autosave_new_for(gpointer work, const EdWorkKind *kind) {
  g_autofree char *folder = dup_folder();
  g_autofree char *name = g_uuid_string_random();
  EdAutosave *autosave = g_new(EdAutosave, 1);
  *autosave = (EdAutosave){.work = g_object_ref(work),
                           .kind = kind,
                           .stem = g_build_filename(folder, name, NULL),
                           .lock = -1};
  g_signal_connect_swapped(work, "changed", G_CALLBACK(on_changed), autosave);
  return autosave;
}

static bool is_model_modified(gpointer model) { return ed_model_is_modified(model); }
static const char *get_model_file(gpointer model) { return ed_model_get_document(model)->file; }
static char *dup_model_text(gpointer model) { return g_strdup(ed_model_get_xml(model)); }
static const EdWorkKind models = {".saltus", is_model_modified, get_model_file, dup_model_text};

EdAutosave *ed_autosave_new(EdModel *model) { return ed_autosave_new_for(model, &models); }

void ed_autosave_free(EdAutosave *autosave) {
  g_clear_handle_id(&autosave->timer, g_source_remove);
  g_signal_handlers_disconnect_by_data(autosave->work, autosave);
  drop_copy(autosave);
  g_object_unref(autosave->work);
  g_free(autosave->stem);
  g_free(autosave);
}

void ed_orphan_free(EdOrphan *orphan) {
  if (orphan->lock >= 0)
    close(orphan->lock);
  g_clear_pointer(&orphan->document, sal_document_free);
  g_free(orphan->stem);
  g_free(orphan->origin);
  g_free(orphan);
}

void ed_orphan_remove_files(const EdOrphan *orphan) {
  remove_files(orphan->stem, orphan->extension);
}

static SalDocument *read_copy(const EdOrphan *orphan, SalDiagnostics *newer) {
  g_autoptr(SalDiagnostics) diagnostics = sal_diagnostics_new();
  g_autofree char *copy = g_strconcat(orphan->stem, orphan->extension, NULL);
  g_autofree char *xml =
      sal_refuse_newer_file(copy, newer) ? NULL : sal_read_text_file(copy, diagnostics);
  return xml ? sal_document_parse(xml, *orphan->origin ? orphan->origin : NULL, diagnostics) : NULL;
}

GPtrArray *ed_find_left_copies(const char *extension) {
  GPtrArray *orphans = g_ptr_array_new_with_free_func((GDestroyNotify)ed_orphan_free);
  g_autofree char *folder = dup_folder();
  g_autoptr(GDir) listing = g_dir_open(folder, 0, NULL);
  for (const char *name; listing && (name = g_dir_read_name(listing));) {
    if (!g_str_has_suffix(name, extension))
      continue;
    EdOrphan *orphan = g_new0(EdOrphan, 1);
    orphan->stem = g_strdup_printf("%s/%.*s", folder, (int)(strrchr(name, '.') - name), name);
    orphan->extension = extension;
    orphan->lock = take_lock(orphan->stem, 0);
    g_autofree char *lock = g_strconcat(orphan->stem, ".lock", NULL);
    if (orphan->lock >= 0 && g_file_get_contents(lock, &orphan->origin, NULL, NULL))
      g_ptr_array_add(orphans, orphan);
    else
      ed_orphan_free(orphan);
  }
  return orphans;
}

GPtrArray *ed_find_orphans(SalDiagnostics *newer) {
  GPtrArray *orphans = ed_find_left_copies(models.extension);
  for (guint i = orphans->len; i-- > 0;) {
    EdOrphan *orphan = orphans->pdata[i];
    orphan->document = read_copy(orphan, newer);
    if (!orphan->document)
      g_ptr_array_remove_index(orphans, i);
  }
  return orphans;
}
