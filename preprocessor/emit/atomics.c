#include "emit/atomics.h"

#include "catalog/port_numbers.h"
#include "emit/c_text.h"
#include "emit/sources.h"
#include "fmi/block_type.h"
#include "machine/verify.h"
#include "powerdevs/foreign.h"

#include <string.h>

/* The functions that a file may define, as the engine calls them. */
static const struct {
  const char *name, *result, *state, *parameters, *arguments;
} functions[] = {
    {"time_advance", "double", "const void", "", ""},
    {"output", "void", "const void", ", SalOutput *out", ", out"},
    {"internal", "void", "void", "", ""},
    {"external", "void", "void", ", double elapsed, const SalBag *in", ", elapsed, in"},
    {"confluent", "void", "void", ", const SalBag *in", ", in"},
    {"finish", "void", "void", "", ""},
    {"inspect", "void", "const void", "", ""},
    {"derivatives", "void", "const void", ", double *dx", ", dx"},
    {"continuous_output", "void", "const void", ", SalSignals *out", ", out"},
    {"event_conditions", "void", "const void", ", double *g", ", g"},
    {"state_event", "void", "void", ", double elapsed, int condition", ", elapsed, condition"},
    {"step_completed", "void", "void", "", ""},
};

static const struct {
  const char *type, *read;
} members[] = {[SAL_PARAM_REAL] = {"double ", "values[%u].numbers[0]"},
               [SAL_PARAM_INTEGER] = {"int ", "(int)values[%u].numbers[0]"},
               [SAL_PARAM_BOOLEAN] = {"bool ", "values[%u].numbers[0] != 0"},
               [SAL_PARAM_VECTOR] = {"SalArray ", "sal_array_of(&values[%u])"},
               [SAL_PARAM_MATRIX] = {"SalArray ", "sal_array_of(&values[%u])"},
               [SAL_PARAM_CHOICE] = {"int ", "(int)values[%u].numbers[0]"},
               [SAL_PARAM_TEXT] = {"const char *", "values[%u].text"},
               [SAL_PARAM_FILE] = {"const char *", "values[%u].text"},
               [SAL_PARAM_FORMULA] = {"const char *", "values[%u].text"},
               [SAL_PARAM_CODE] = {"const char *", "values[%u].text"}};

/* Each port has two sizes, its count and its width. `format` takes a member's name and number. */
static void write_sizes(GString *out, const SalBlockType *type, const char *format) {
  for (guint i = 0; i < type->inputs->len + type->outputs->len; i++) {
    const SalPortSpec *spec = i < type->inputs->len ? type->inputs->pdata[i]
                                                    : type->outputs->pdata[i - type->inputs->len];
    if (spec->count)
      g_string_append_printf(out, format, spec->name, "count", 2 * i);
    if (spec->width)
      g_string_append_printf(out, format, spec->name, "width", 2 * i + 1);
  }
}

static void write_constant(GString *out, const char *family, const char *name, guint value) {
  g_autofree char *joined = g_strconcat(family, "_", name, NULL);
  g_autofree char *plain = sal_dup_c_name(joined);
  g_autofree char *upper = g_ascii_strup(plain, -1);
  g_string_append_printf(out, "enum { %s = %u };\n", upper, value);
}

char *sal_dup_atomic_prelude(const SalBlockType *type) {
  GString *out =
      g_string_new("#include <saltus/block.h>\n\ntypedef struct {\n  SalBlock *block;\n");
  for (guint i = 0; i < type->params->len; i++) {
    const SalParamSpec *spec = type->params->pdata[i];
    g_string_append_printf(out, "  %s%s;\n", members[spec->type].type, spec->name);
  }
  write_sizes(out, type, "  int %s_%s;\n");
  g_string_append(out, "} Params;\n\n");
  for (int outputs = 0; outputs <= 1; outputs++) {
    g_autoptr(GArray) ports = sal_numbered_ports(type, outputs);
    for (guint i = 0; i < ports->len; i++)
      write_constant(out, "port", g_array_index(ports, SalNumberedPort, i).name, i);
  }
  for (guint i = 0; i < type->params->len; i++) {
    const SalParamSpec *spec = type->params->pdata[i];
    for (guint c = 0; spec->type == SAL_PARAM_CHOICE && spec->choices[c]; c++)
      write_constant(out, spec->name, spec->choices[c], c);
  }
  return g_string_free(out, FALSE);
}

static void write_bind(GString *out, const SalBlockType *type) {
  g_string_append(out, "\nstatic void sal_bind(void *params, const SalValue *values, "
                       "const int *sizes) {\n  Params *p = params;\n");
  for (guint i = 0; i < type->params->len; i++) {
    const SalParamSpec *spec = type->params->pdata[i];
    g_string_append_printf(out, "  p->%s = ", spec->name);
    g_string_append_printf(out, members[spec->type].read, i);
    g_string_append(out, ";\n");
  }
  write_sizes(out, type, "  p->%s_%s = sizes[%u];\n");
  g_string_append(out, "  p->block = NULL;\n}\n");
}

static bool has_function(const GPtrArray *files, const char *name) {
  for (guint i = 0; i < files->len; i++) {
    const SalFile *file = files->pdata[i];
    if ((i == 0 || !g_str_has_suffix(file->name, ".c")) && sal_defines_function(file->text, name))
      return true;
  }
  return false;
}

static void write_definition(GString *out, const SalBlockType *type, const char *symbol,
                             const GPtrArray *files) {
  g_autoptr(GString) table = g_string_new(NULL);
  g_string_append_printf(out,
                         "\nstatic void sal_call_init(SalBlock *block, void *state, void *params) "
                         "{\n  ((Params *)params)->block = block;\n%s}\n",
                         has_function(files, "init") ? "  init(state, params);\n" : "");
  for (size_t i = 0; i < G_N_ELEMENTS(functions); i++) {
    const char *name = functions[i].name;
    if (!has_function(files, name))
      continue;
    g_string_append_printf(
        out,
        "\nstatic %s sal_call_%s(%s *state, const void *params%s) {\n  %s%s(state, params%s);\n}\n",
        functions[i].result, name, functions[i].state, functions[i].parameters,
        g_str_equal(functions[i].result, "void") ? "" : "return ", name, functions[i].arguments);
    g_string_append_printf(table, "    .%s = sal_call_%s,\n", name, name);
  }
  g_string_append_printf(out,
                         "\nconst SalAtomicDefinition %s = {\n  .type = {\n    .name = ", symbol);
  sal_write_c_string(out, type->id);
  g_string_append_printf(out,
                         ",\n    .state_size = sizeof(State),\n    .init = sal_call_init,\n%s  },\n"
                         "  .params_size = sizeof(Params),\n  .bind = sal_bind,\n};\n",
                         table->str);
}

/* The file that is compiled has a plain name, whatever the user's is. */
static void add_unit(SalProject *project, const char *name, const char *text,
                     const GPtrArray *sources) {
  SalUnit *unit = sal_project_add_unit(project);
  sal_add_file(unit->files, name, text, NULL);
  for (guint i = 0; i < sources->len; i++) {
    const SalFile *source = sources->pdata[i];
    sal_add_file(unit->files, source->name, source->text, source->origin);
  }
}

static const char *included_name(const GPtrArray *sources, guint index) {
  return ((const SalFile *)sources->pdata[index])->name + strlen("blocks/");
}

static bool gather(GPtrArray *sources, const char *folder, const SalBlockType *type,
                   SalDiagnostics *diagnostics) {
  if (!type->source) {
    g_autofree char *name = g_strconcat(folder, "/generated.c", NULL);
    g_autofree char *code = type->machine ? sal_machine_to_c(type) : g_strdup(type->foreign->code);
    if (code)
      sal_add_file(sources, name, code, NULL);
    return code || sal_machine_verify(type, diagnostics);
  }
  g_autoptr(GStrvBuilder) builder = g_strv_builder_new();
  g_strv_builder_add(builder, type->source);
  g_strv_builder_addv(builder, (const char **)type->extra_sources);
  g_auto(GStrv) paths = g_strv_builder_end(builder);
  return sal_gather_sources(sources, folder, (const char *const *)paths, diagnostics);
}

bool sal_emit_atomic(SalProject *project, const SalBlockType *type, const char *symbol,
                     SalDiagnostics *diagnostics) {
  if (type->fmu)
    return sal_fmu_emit(project, type, symbol, diagnostics);
  g_autoptr(GPtrArray) sources = sal_file_list_new();
  g_autofree char *folder = g_strconcat("blocks/", symbol, NULL);
  if (!gather(sources, folder, type, diagnostics))
    return false;
  if (type->foreign)
    sal_foreign_emit(type->foreign, project);

  g_autofree char *prelude = sal_dup_atomic_prelude(type), *name = g_strconcat(folder, ".c", NULL);
  g_autoptr(GString) text = g_string_new(NULL);
  sal_write_c_comment(text, "Generated by Saltus for the block type %s.", type->id);
  g_string_append_printf(text, "\n%s\n#include \"%s\"\n\n#include <program/definition.h>\n",
                         prelude, included_name(sources, 0));
  write_bind(text, type);
  project->uses_solvers |= has_function(sources, "derivatives") ||
                           has_function(sources, "continuous_output") ||
                           has_function(sources, "event_conditions");
  write_definition(text, type, symbol, sources);
  add_unit(project, name, text->str, sources);

  for (guint i = 1; i < sources->len; i++) {
    const char *origin = ((const SalFile *)sources->pdata[i])->origin;
    if (!g_str_has_suffix(origin, ".c") ||
        !g_strv_contains((const char *const *)type->extra_sources, origin))
      continue;
    g_autofree char *extra_name = g_strdup_printf("%s-%u.c", folder, i);
    g_string_printf(text, "#include \"%s\"\n", included_name(sources, i));
    add_unit(project, extra_name, text->str, sources);
  }
  sal_project_add_link_flags(project, type->link_flags);
  return true;
}
