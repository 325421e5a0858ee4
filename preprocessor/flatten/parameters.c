/* The experiment, the workspace and the blocks' parameters. */
#include "equations/syntax.h"
#include "flatten/stages.h"
#include "kernel/method.h"

SalRule sal_plain_rule(const char *name, SalTakes takes) {
  return (SalRule){.name = sal_intern(name), .takes = takes, .min = -INFINITY, .max = INFINITY};
}

void sal_flat_param_free(gpointer param) {
  SalFlatParam *flat = param;
  sal_value_clear(&flat->value);
  g_free(flat->expression);
  g_free(flat);
}

size_t sal_param_bytes(const SalFlatParam *param) {
  return sizeof *param + strlen(param->expression) +
         sizeof(double) * sal_value_length(&param->value);
}

SalFlatParam *sal_find_param(const SalInstance *block, const char *name) {
  for (guint i = 0; i < block->params->len; i++) {
    SalFlatParam *param = block->params->pdata[i];
    if (g_str_equal(param->rule.name, name))
      return param;
  }
  return NULL;
}

const SalInstance *sal_method_owner(const SalInstance *block) { return block->method_owner; }

const SalMethod *sal_method_of(const SalInstance *block) {
  return sal_method_find(sal_find_param(sal_method_owner(block), "method")->value.text);
}

static SalPlace place_at(const SalInstance *block, int line) {
  return (SalPlace){block->place.file, line ? line : block->place.line, block->path};
}

static bool lacks_interpreter(const SalFlatModel *model) {
  return model->document->workspace_language && !model->settings.host.interpreter;
}

SalFlatParam *sal_add_param(SalFlatModel *model, SalInstance *block, SalRule rule,
                            const char *expression, int line) {
  SalScope *scope = block->parent ? block->parent->scope : block->scope;
  bool is_set = rule.settable && sal_find_override(model->settings.overrides,
                                                   model->settings.override_count, rule.name);
  SalPlace place = place_at(block, line);
  SalValue value;
  SalWorkspaceError error;
  if (model->is_too_large)
    return NULL;
  if (!sal_evaluate_parameter(scope, &rule, is_set ? rule.name : expression, block->path, &value,
                              &error)) {
    if (lacks_interpreter(model))
      model->unevaluated++;
    else
      sal_error(model->diagnostics, place, block->parent ? N_("parameter %s") : N_("experiment %s"),
                error.message)
          ->topic = block->parent ? SAL_ABOUT_PARAMETER : SAL_ABOUT_EXPERIMENT;
    return NULL;
  }
  SalFlatParam *param = g_new0(SalFlatParam, 1);
  *param = (SalFlatParam){.block = block,
                          .rule = rule,
                          .expression = g_strdup(expression),
                          .line = block->place.line == block->model_line ? place.line
                                                                         : block->model_line,
                          .value = value};
  g_ptr_array_add(block->params, param);
  if (rule.optional && g_str_equal(rule.name, "method"))
    block->method_owner = block;
  return sal_tally(model, place, SAL_TALLY_BYTES, sal_param_bytes(param)) ? param : NULL;
}

static bool check_method(SalFlatModel *model, SalPlace place, const char *name) {
  if (sal_method_find(name))
    return true;
  g_autoptr(GString) known = g_string_new(sal_methods[0].name);
  for (const SalMethod *method = sal_methods + 1; method->name; method++)
    g_string_append_printf(known, ", %s", method->name);
  sal_error(model->diagnostics, place, "experiment method: \"%s\" is not one of %s", name,
            known->str)
      ->topic = SAL_ABOUT_EXPERIMENT;
  return false;
}

static SalRule bounded_rule(const char *name, SalTakes takes, double min, bool above_min) {
  SalRule rule = sal_plain_rule(name, takes);
  rule.min = min;
  rule.above_min = above_min;
  return rule;
}

/* The seed comes before the workspace, whose `rand` it decides. */
static bool open_workspace(SalFlatModel *model, SalInstance *root, SalRule seed_rule,
                           const char *seed_text) {
  const SalDocument *document = model->document;
  root->scope = sal_scope_new_root(0);
  const SalFlatParam *seed = sal_add_param(model, root, seed_rule, seed_text, 0);
  g_clear_pointer(&root->scope, sal_scope_free);
  if (!seed)
    return false;
  SalWorkspaceError error;
  root->scope = sal_host_open(model->settings.host, document->workspace,
                              model->settings.has_seed ? model->settings.seed
                                                       : (uint64_t)seed->value.numbers[0],
                              model->settings.overrides, model->settings.override_count, &error);
  model->settings.host.is_prepared = true; /* for the parts that are flattened later */
  g_ptr_array_set_size(root->params, 0);
  if (!root->scope && lacks_interpreter(model)) {
    root->scope = sal_scope_new_root(0);
    model->unevaluated++;
  } else if (!root->scope) {
    int line =
        error.line && document->workspace_line ? document->workspace_line + error.line - 1 : 0;
    sal_error(model->diagnostics, (SalPlace){document->file, line, NULL},
              error.line ? N_("workspace: %s") : "%s", error.message);
  }
  return root->scope != NULL;
}

/* In the order of SAL_EXPERIMENT_FROM and the rest. */
bool sal_evaluate_experiment(SalFlatModel *model, SalInstance *root) {
  const SalExperiment *e = &model->document->experiment;
  const struct {
    SalRule rule;
    const char *text, *fallback;
  } settings[] = {
      {sal_plain_rule("from", SAL_TAKES_REAL), e->from, "0"},
      {sal_plain_rule("until", SAL_TAKES_REAL), e->until, SAL_DEFAULT_UNTIL},
      {sal_plain_rule("method", SAL_TAKES_TEXT), e->method, SAL_DEFAULT_METHOD},
      {bounded_rule("dqrel", SAL_TAKES_REAL, 0, false), e->dqrel, SAL_DEFAULT_DQREL},
      {bounded_rule("dqmin", SAL_TAKES_REAL, 0, true), e->dqmin, SAL_DEFAULT_DQMIN},
      {sal_plain_rule("semantics", SAL_TAKES_TEXT), e->semantics, "parallel"},
      {bounded_rule("max-events", SAL_TAKES_INTEGER, 1, false), e->max_events, "100000"},
      {bounded_rule("realtime", SAL_TAKES_REAL, 0, false), e->realtime, "0"},
      {bounded_rule("seed", SAL_TAKES_INTEGER, 0, false), e->seed, "1"},
  };
  if (!open_workspace(model, root, settings[G_N_ELEMENTS(settings) - 1].rule,
                      e->seed ? e->seed : "1"))
    return false;
  for (size_t i = 0; i < G_N_ELEMENTS(settings); i++)
    sal_add_param(model, root, settings[i].rule,
                  settings[i].text ? settings[i].text : settings[i].fallback, 0);
  if (e->method)
    check_method(model, root->place, e->method);
  return true;
}

static SalRule rule_of(const SalBlockType *type, const SalParamSpec *spec) {
  bool per_element =
      type->definition == SAL_ROLE_EQUATIONS ||
      (type->definition == SAL_DEFINED_BY_EQUATIONS && sal_block_type_is_element_wise(type));
  bool is_passed_on = type->definition == SAL_DEFINED_BY_DIAGRAM;
  SalRule rule = {.name = sal_intern(spec->name),
                  .takes = SAL_TAKES_TEXT,
                  .min = spec->min,
                  .max = spec->max,
                  .above_min = spec->above_min,
                  .optional = spec->standard};
  switch (spec->type) {
  case SAL_PARAM_REAL:
    rule.takes = per_element || is_passed_on || spec->standard ? SAL_TAKES_REALS : SAL_TAKES_REAL;
    break;
  case SAL_PARAM_INTEGER: rule.takes = SAL_TAKES_INTEGER; break;
  case SAL_PARAM_BOOLEAN: rule.takes = SAL_TAKES_BOOLEAN; break;
  case SAL_PARAM_VECTOR: rule.takes = per_element ? SAL_TAKES_VECTORS : SAL_TAKES_VECTOR; break;
  case SAL_PARAM_MATRIX: rule.takes = SAL_TAKES_MATRIX; break;
  case SAL_PARAM_CHOICE: rule.takes = spec->standard ? SAL_TAKES_TEXT : SAL_TAKES_INTEGER; break;
  case SAL_PARAM_FILE: rule.takes = spec->is_written ? SAL_TAKES_TEXT : SAL_TAKES_FILE; break;
  default: break;
  }
  return rule;
}

/* A choice becomes its number; a file to read, its absolute path. NULL after an error. */
static char *expression_of(SalFlatModel *model, SalPlace place, const SalParamSpec *spec,
                           const char *text) {
  if (spec->type == SAL_PARAM_CHOICE && !(spec->standard && !*text)) {
    for (int i = 0; spec->choices[i]; i++)
      if (g_str_equal(spec->choices[i], text))
        return spec->standard ? g_strdup(text) : g_strdup_printf("%d", i);
    g_autofree char *choices = g_strjoinv(", ", spec->choices);
    sal_error(model->diagnostics, place, "parameter %s: \"%s\" is not one of %s", spec->name, text,
              choices);
    return NULL;
  }
  if (spec->type != SAL_PARAM_FILE || spec->is_written || !*text)
    return g_strdup(text);
  g_autofree char *holder = g_canonicalize_filename(place.file ? place.file : "model", NULL);
  g_autofree char *folder = g_path_get_dirname(holder);
  return g_canonicalize_filename(text, folder);
}

bool sal_add_declared_param(SalFlatModel *model, SalInstance *block, const SalParamSpec *spec,
                            const SalParam *given) {
  const char *text = given ? given->value : spec->fallback;
  int line = given ? given->line : 0;
  /* Equations and formulas are compiled, and an absent override needs no row. */
  if ((sal_has_equations(block) && spec->type >= SAL_PARAM_FORMULA) || (spec->standard && !*text))
    return true;
  g_autofree char *expression = expression_of(model, place_at(block, line), spec, text);
  return expression && sal_add_param(model, block, rule_of(block->type, spec), expression, line);
}

static void report_unknown(SalFlatModel *model, const SalInstance *block, const SalParam *param) {
  g_autoptr(GPtrArray) names = g_ptr_array_new();
  const GPtrArray *specs = block->type->params;
  for (guint i = 0; i < specs->len && sal_may_suggest(model->diagnostics, specs->len); i++)
    g_ptr_array_add(names, ((SalParamSpec *)specs->pdata[i])->name);
  g_autofree char *hint = sal_suggestion(param->name, (const char **)names->pdata, names->len);
  sal_error(model->diagnostics, place_at(block, param->line), "%s has no parameter \"%s\"%s",
            block->type->id, param->name, hint);
}

bool sal_evaluate_params(SalFlatModel *model, SalInstance *block) {
  int errors = model->diagnostics->error_count + model->unevaluated;
  const GPtrArray *given = block->node->params;
  g_autoptr(GHashTable) unclaimed = g_hash_table_new(g_str_hash, g_str_equal);
  for (guint i = given->len; i-- > 0;)
    g_hash_table_insert(unclaimed, ((SalParam *)given->pdata[i])->name, given->pdata[i]);
  for (guint i = 0; i < block->type->params->len; i++) {
    const SalParamSpec *spec = block->type->params->pdata[i];
    sal_add_declared_param(model, block, spec, g_hash_table_lookup(unclaimed, spec->name));
    g_hash_table_remove(unclaimed, spec->name);
  }
  for (guint i = 0; i < given->len; i++) {
    const SalParam *param = given->pdata[i];
    if (!g_hash_table_contains(unclaimed, param->name))
      continue;
    if (sal_instance_is(block, SAL_ROLE_COUPLED))
      sal_add_param(model, block, sal_plain_rule(param->name, SAL_TAKES_ANYTHING), param->value,
                    param->line);
    else
      report_unknown(model, block, param);
  }
  return model->diagnostics->error_count + model->unevaluated == errors;
}
