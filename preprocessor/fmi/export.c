/* From a part of a model to an FMU's file. */
#include "fmi/export.h"

#include "build/build.h"
#include "build/compiler.h"
#include "check/check.h"
#include "emit/emit.h"
#include "fmi/block_type.h"
#include "support/paths.h"

#include <errno.h>
#include <glib/gstdio.h>
#include <string.h>

/* Those that engine/fmi_export/heap.c stands in for. */
static const char *const allocators[] = {"malloc", "calloc", "realloc", "aligned_alloc",
                                         "free",   "strdup", "strndup"};

/* Nothing calls the FMI functions, so the linker is asked for one from each of their files. */
static void make_shared(SalProject *project) {
  static const char *const wanted[] = {"Reset", "DoStep", "GetClock", "GetFloat64", "GetInt8"};
  g_autofree char *engine = sal_dup_path(SAL_PATH_ENGINE_SOURCES);
  g_autoptr(GString) flag = g_string_new("-Wl,--no-undefined");
  for (size_t i = 0; i < G_N_ELEMENTS(wanted); i++)
    g_string_append_printf(flag, ",--undefined=fmi3%s", wanted[i]);
  for (size_t i = 0; i < G_N_ELEMENTS(allocators); i++)
    g_string_append_printf(flag, ",--wrap=%s", allocators[i]);
  sal_project_add_link_flag(project, "-shared");
  sal_project_add_link_flag(project, flag->str);
  g_string_printf(flag, "--version-script=%s/fmi_export/exports.map", engine);
  g_ptr_array_add(project->link_flags, g_strdup("-Xlinker"));
  sal_project_add_link_flag(project, flag->str);
  sal_project_add_engine_part(project, "fmi");
  sal_project_add_engine_part(project, "fmi_export");
  for (guint i = 0; i < project->units->len; i++)
    ((SalUnit *)project->units->pdata[i])->is_shared = true;
  SalFile *entry = ((SalUnit *)project->units->pdata[0])->files->pdata[0];
  g_free(entry->text);
  entry->text = g_strdup("#include \"model.h\"\n\n"
                         "const SalProgram *const sal_fmu_program = &program;\n");
}

static char *dup_token(const SalProject *project) {
  g_autoptr(GChecksum) digest = g_checksum_new(G_CHECKSUM_SHA256);
  for (guint u = 0; u < project->units->len; u++) {
    const GPtrArray *files = ((const SalUnit *)project->units->pdata[u])->files;
    for (guint i = 0; i < files->len; i++)
      g_checksum_update(digest, (const guchar *)((const SalFile *)files->pdata[i])->text, -1);
  }
  return g_strndup(g_checksum_get_string(digest), 32);
}

/* The first unit is the model's tables and equations, which keep nothing. The solvers' memory is
 * allocated by a library of their own, and Scilab's is in another process. */
static bool find_capabilities(SalFace *face, const SalProject *project, const SalFlatModel *model) {
  g_autoptr(GPtrArray) objects = sal_build_objects(project, model->diagnostics);
  if (!objects)
    return false;
  g_ptr_array_remove_index(objects, 0);
  face->capabilities = sal_find_capabilities(objects);
  face->capabilities.keeps_all_in_memory &=
      !project->uses_solvers && !model->document->workspace_language;
  for (guint i = 1; i < model->blocks->len; i++) {
    const SalFmu *fmu = ((const SalInstance *)model->blocks->pdata[i])->type->fmu;
    face->capabilities.has_static_variables |=
        fmu && fmu->description->interfaces[fmu->is_exchange].is_unique;
  }
  return true;
}

static void write_source_set(SalXmlWriter *writer, const SalProject *project,
                             const GPtrArray *files, bool is_cxx) {
  sal_markup_open(writer, "SourceFileSet", "language", is_cxx ? "C++14" : "C11", "compiler", "gcc",
                  "compilerOptions", is_cxx ? SAL_CXX_FLAGS : "-ffp-contract=off -fno-math-errno",
                  NULL);
  for (guint i = 0; i < project->units->len; i++) {
    const SalUnit *unit = project->units->pdata[i];
    if (sal_unit_is_cxx(unit) == is_cxx)
      sal_markup_leaf(writer, "SourceFile", "name", sal_unit_name(unit), NULL);
  }
  for (guint i = 0; !is_cxx && i < files->len; i++)
    if (g_str_has_prefix(files->pdata[i], "engine/") && g_str_has_suffix(files->pdata[i], ".c"))
      sal_markup_leaf(writer, "SourceFile", "name", files->pdata[i], NULL);
  sal_markup_leaf(writer, "PreprocessorDefinition", "name", "_DEFAULT_SOURCE", NULL);
  sal_markup_leaf(writer, "PreprocessorDefinition", "name", "_XOPEN_SOURCE", "value", "700", NULL);
  for (size_t i = 0; !is_cxx && i < G_N_ELEMENTS(allocators); i++) {
    g_autofree char *wrapper = g_strconcat("__wrap_", allocators[i], NULL);
    sal_markup_leaf(writer, "PreprocessorDefinition", "name", allocators[i], "value", wrapper,
                    NULL);
  }
  sal_markup_leaf(writer, "IncludeDirectory", "name", "engine", NULL);
  sal_markup_leaf(writer, "IncludeDirectory", "name", "engine/include", NULL);
  if (is_cxx)
    sal_markup_leaf(writer, "IncludeDirectory", "name", "engine/powerdevs/include", NULL);
  sal_markup_close(writer, "SourceFileSet");
}

static char *dup_build_description(const SalFace *face, const SalProject *project,
                                   const char *sources) {
  g_autoptr(GPtrArray) files = sal_list_files(sources);
  g_auto(GStrv) solvers =
      g_strsplit(project->uses_solvers ? SAL_ODE_LIBRARIES " -lm" : "-lm", " ", -1);
  SalXmlWriter writer = sal_markup_begin();
  sal_markup_open(&writer, "fmiBuildDescription", "fmiVersion", "3.0", NULL);
  sal_markup_open(&writer, "BuildConfiguration", "modelIdentifier", face->identifier, NULL);
  write_source_set(&writer, project, files, false);
  if (sal_project_has_cxx(project))
    write_source_set(&writer, project, files, true);
  for (guint i = 0; i < project->link_flags->len + g_strv_length(solvers); i++) {
    const char *flag = i < project->link_flags->len ? project->link_flags->pdata[i]
                                                    : solvers[i - project->link_flags->len];
    if (g_str_has_prefix(flag, "-l"))
      sal_markup_leaf(&writer, "Library", "name", flag + strlen("-l"), "external", "true", NULL);
  }
  sal_markup_close(&writer, "BuildConfiguration");
  sal_markup_close(&writer, "fmiBuildDescription");
  return g_string_free(writer.out, FALSE);
}

/* Nothing need be there. */
static bool move_within(const char *folder, const char *from, const char *to,
                        SalDiagnostics *diagnostics) {
  g_autofree char *source = g_build_filename(folder, from, NULL);
  g_autofree char *target = g_build_filename(folder, to, NULL);
  g_autofree char *parent = g_path_get_dirname(target);
  if (!g_file_test(source, G_FILE_TEST_EXISTS) ||
      (g_mkdir_with_parents(parent, 0700) == 0 && g_rename(source, target) == 0))
    return true;
  sal_error(diagnostics, (SalPlace){.file = target}, "cannot write it: %s", g_strerror(errno));
  return false;
}

/* The folder of `saltus build`, rearranged. */
static bool lay_out(const char *folder, const SalFace *face, const SalProject *project,
                    const char *library, SalDiagnostics *diagnostics) {
  g_autofree char *sources = g_build_filename(folder, "sources", NULL);
  g_autofree char *makefile = g_build_filename(sources, "Makefile", NULL);
  g_autofree char *binary =
      g_strdup_printf("binaries/" SAL_FMI_PLATFORM "/%s.so", face->identifier);
  if (!sal_export_project(project, library, sources, diagnostics))
    return false;
  g_remove(makefile);
  g_autofree char *description = sal_face_dup_description(face);
  g_autofree char *recipe = dup_build_description(face, project, sources);
  return move_within(folder, "sources/model", binary, diagnostics) &&
         move_within(folder, "sources/data", "resources/data", diagnostics) &&
         sal_write_within(folder, "modelDescription.xml", description, diagnostics) &&
         sal_write_within(sources, "buildDescription.xml", recipe, diagnostics) &&
         (!project->uses_solvers ||
          sal_write_within(folder, "documentation/externalDependencies.txt",
                           "This FMU needs the shared libraries of SUNDIALS 6: CVODE, ARKODE and "
                           "the KLU solver.\n",
                           diagnostics));
}

static bool write_fmu(SalFace *face, SalProject *project, const SalFlatModel *model,
                      const char *path) {
  SalDiagnostics *diagnostics = model->diagnostics;
  make_shared(project);
  face->token = dup_token(project);
  if (!find_capabilities(face, project, model))
    return false;
  g_autofree char *tables = sal_face_dup_tables(face);
  SalUnit *unit = sal_project_add_unit(project);
  unit->is_shared = true;
  sal_add_file(unit->files, "variables.c", tables, NULL);
  g_autofree char *library = sal_build_program(project, diagnostics);
  g_autoptr(SalStaging) folder = library ? sal_staging_new(diagnostics) : NULL;
  return folder && lay_out(folder, face, project, library, diagnostics) &&
         sal_archive_pack(folder, path, diagnostics);
}

SalFace *sal_export_fmu(const SalFmuJob *job, const SalPart *part, const char *path) {
  g_autoptr(SalCatalog) catalog = sal_part_catalog_new(part);
  g_autoptr(SalFlatModel) model =
      sal_flatten(part->document, catalog, job->whole->model->settings, job->diagnostics);
  g_autoptr(SalSystem) system = sal_check_model(model);
  g_autoptr(SalProject) project =
      system ? sal_emit_fixed(system, job->options, job->arguments) : NULL;
  if (!project)
    return NULL;
  g_autoptr(SalFace) face = sal_face_new(part, system, job->options);
  return write_fmu(face, project, model, path) ? g_steal_pointer(&face) : NULL;
}
