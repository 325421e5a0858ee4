#include "build/build.h"

#include "build/cache.h"
#include "build/compiler.h"
#include "build/inputs.h"
#include "emit/c_text.h"
#include "support/text_file.h"

#include <glib/gstdio.h>
#include <string.h>

typedef struct {
  SalCompiler *compiler;
  SalCache *cache;
  SalDiagnostics *diagnostics;
} Builder;

typedef struct {
  GSubprocess *process;
  const SalUnit *unit;
  char *folder;     /* its sources are in it, and what the compiler makes beside it */
  gpointer *object; /* takes the path in the cache */
} Job;

/* How the paths of the unit's entries in the cache begin. */
static char *dup_stem(const Builder *b, const SalUnit *unit) {
  g_autoptr(GChecksum) digest = g_checksum_new(G_CHECKSUM_SHA256);
  sal_digest_text(digest, b->compiler->identity);
  sal_digest_text(digest, sal_optimisation_of(unit));
  sal_digest_text(digest, unit->is_shared ? "shared" : "");
  for (guint i = 0; i < unit->files->len; i++) {
    const SalFile *file = unit->files->pdata[i];
    sal_digest_text(digest, file->name);
    sal_digest_text(digest, file->text);
  }
  return sal_cache_dup_path(b->cache, g_checksum_get_string(digest));
}

static char *dup_object_path(const char *stem, const char *stamps) {
  g_autofree char *digest = g_compute_checksum_for_string(G_CHECKSUM_SHA256, stamps, -1);
  return g_strconcat(stem, *stamps ? "-" : "", *stamps ? digest : "", ".o", NULL);
}

/* STEM.headers lists those from outside that the unit's latest compilation read, if it read any. */
static char *dup_expected_object(const Builder *b, const SalUnit *unit) {
  g_autofree char *stem = dup_stem(b, unit), *headers = NULL;
  g_autofree char *list = g_strconcat(stem, ".headers", NULL);
  if (sal_cache_has(list))
    g_file_get_contents(list, &headers, NULL, NULL);
  g_autofree char *stamps = sal_dup_stamps(headers ? headers : "");
  return dup_object_path(stem, stamps);
}

static char *dup_program_path(const Builder *b, const GPtrArray *objects, const GPtrArray *flags) {
  g_autoptr(GChecksum) digest = g_checksum_new(G_CHECKSUM_SHA256);
  for (guint i = 0; i < objects->len + flags->len; i++)
    sal_digest_text(digest, i < objects->len ? objects->pdata[i] : flags->pdata[i - objects->len]);
  g_autofree char *linked = sal_dup_linked_files(flags), *stamps = sal_dup_stamps(linked);
  sal_digest_text(digest, stamps);
  return sal_cache_dup_path(b->cache, g_checksum_get_string(digest));
}

/* A copy says where it came from, so that messages point at the user's file. */
static bool lay_out(const Builder *b, const char *folder, const SalFile *file) {
  g_autofree char *path = g_build_filename(folder, file->name, NULL);
  g_autofree char *parent = g_path_get_dirname(path);
  g_autoptr(GString) text = g_string_new(NULL);
  g_autoptr(GError) error = NULL;
  if (file->origin) {
    g_autofree char *origin = g_strdelimit(g_strdup(file->origin), "\n", ' ');
    sal_write_c_string(g_string_append(text, "#line 1 "), origin);
    g_string_append_c(text, '\n');
  }
  g_string_append(text, file->text);
  g_mkdir_with_parents(parent, 0700);
  if (!g_file_set_contents_full(path, text->str, (gssize)text->len, G_FILE_SET_CONTENTS_NONE, 0600,
                                &error))
    sal_error(b->diagnostics, (SalPlace){0}, "cannot build: %s", error->message);
  return !error;
}

/* NULL after an error. */
static Job *start_job(const Builder *b, const SalUnit *unit, guint number, gpointer *object) {
  const char *workshop = sal_cache_get_workshop(b->cache, b->diagnostics);
  if (!workshop)
    return NULL;
  g_autofree char *folder = g_strdup_printf("%s/%u", workshop, number);
  g_autofree char *made = g_strconcat(folder, ".o", NULL);
  for (guint i = 0; i < unit->files->len; i++)
    if (!lay_out(b, folder, unit->files->pdata[i]))
      return NULL;
  GSubprocess *process = sal_start_compiling(b->compiler, folder, unit, made, b->diagnostics);
  if (!process)
    return NULL;
  Job *job = g_new(Job, 1);
  *job = (Job){process, unit, g_steal_pointer(&folder), object};
  return job;
}

/* If a header has changed while it was compiled, the object gets a name that no later build
 * expects. */
static bool keep_object(const Builder *b, const Job *job) {
  g_autofree char *made = g_strconcat(job->folder, ".o", NULL);
  g_autofree char *rule = g_strconcat(job->folder, ".d", NULL);
  g_autofree char *source = g_build_filename(job->folder, sal_unit_name(job->unit), NULL);
  g_autofree char *headers = sal_dup_outside_headers(rule, b->compiler->engine_sources);
  g_autofree char *stamps = sal_dup_stamps(headers), *stem = dup_stem(b, job->unit);
  g_autofree char *list = g_strconcat(stem, ".headers", NULL);
  g_free(*job->object);
  *job->object = dup_object_path(stem, sal_are_older(headers, source) ? stamps : job->folder);
  if (!*headers)
    g_unlink(list);
  return (!*headers || sal_write_text_file(list, headers, b->diagnostics)) &&
         sal_cache_keep(made, *job->object, b->diagnostics);
}

static bool finish_job(const Builder *b, Job *job) {
  bool done = sal_finish_compiler(job->process, b->diagnostics) && keep_object(b, job);
  g_object_unref(job->process);
  g_free(job->folder);
  g_free(job);
  return done;
}

/* The paths of the objects that it makes may turn out otherwise than expected. */
static bool compile_missing(const Builder *b, const GPtrArray *units, GPtrArray *objects) {
  g_auto(GQueue) running = G_QUEUE_INIT;
  bool ok = true;
  for (guint i = 0; ok && i < units->len; i++) {
    if (sal_cache_has(objects->pdata[i]))
      continue;
    Job *job = start_job(b, units->pdata[i], i, &objects->pdata[i]);
    ok = job != NULL;
    if (job)
      g_queue_push_tail(&running, job);
    if (running.length > g_get_num_processors())
      ok &= finish_job(b, g_queue_pop_nth(&running, 1));
  }
  while (running.length > 0)
    ok &= finish_job(b, g_queue_pop_head(&running));
  return ok;
}

static bool link_program(const Builder *b, const GPtrArray *objects, const GPtrArray *flags,
                         const char *program) {
  const char *workshop = sal_cache_get_workshop(b->cache, b->diagnostics);
  if (!workshop)
    return false;
  g_autofree char *made = g_build_filename(workshop, "model", NULL);
  g_autoptr(GSubprocess) process =
      sal_start_linking(b->compiler, workshop, objects, flags, made, b->diagnostics);
  return process && sal_finish_compiler(process, b->diagnostics) &&
         sal_cache_keep(made, program, b->diagnostics);
}

static GPtrArray *dup_expected_objects(const Builder *b, const SalProject *project) {
  GPtrArray *objects = g_ptr_array_new_with_free_func(g_free);
  for (guint i = 0; i < project->units->len; i++)
    g_ptr_array_add(objects, dup_expected_object(b, project->units->pdata[i]));
  return objects;
}

GPtrArray *sal_build_objects(const SalProject *project, SalDiagnostics *diagnostics) {
  g_autoptr(SalCompiler) compiler = sal_compiler_find(diagnostics);
  g_autoptr(SalCache) cache = compiler ? sal_cache_open(diagnostics) : NULL;
  const Builder builder = {compiler, cache, diagnostics};
  g_autoptr(GPtrArray) objects = cache ? dup_expected_objects(&builder, project) : NULL;
  return objects && compile_missing(&builder, project->units, objects) ? g_steal_pointer(&objects)
                                                                       : NULL;
}

static bool link_statically(const Builder *b, const GPtrArray *objects, const char *program) {
  g_autoptr(SalDiagnostics) ignored = sal_diagnostics_new();
  g_autoptr(GPtrArray) flags = g_ptr_array_new();
  g_ptr_array_add(flags, SAL_STATIC_FLAG);
  g_ptr_array_add(flags, SAL_STRICT_FLAG);
  return link_program(&(Builder){b->compiler, b->cache, ignored}, objects, flags, program);
}

char *sal_build_program(const SalProject *project, SalDiagnostics *diagnostics) {
  g_autoptr(SalCompiler) compiler = sal_compiler_find(diagnostics);
  g_autoptr(SalCache) cache = compiler ? sal_cache_open(diagnostics) : NULL;
  g_autoptr(GPtrArray) flags = cache ? sal_dup_link_flags(project, diagnostics) : NULL;
  if (!flags)
    return NULL;
  const Builder builder = {compiler, cache, diagnostics};
  g_autoptr(GPtrArray) objects = dup_expected_objects(&builder, project);
  g_autofree char *program = dup_program_path(&builder, objects, flags);
  if (sal_cache_has(program))
    return g_steal_pointer(&program);
  if (!compile_missing(&builder, project->units, objects))
    return NULL;
  g_free(program);
  program = dup_program_path(&builder, objects, flags);
  bool is_built = (sal_prefers_static(project) && link_statically(&builder, objects, program)) ||
                  link_program(&builder, objects, flags, program);
  return is_built ? g_steal_pointer(&program) : NULL;
}
