/* Mistakes that show only once every block has been read. */
#include "catalog/port_numbers.h"
#include "check/stages.h"

static bool is_used(const SalFlatModel *model, const char *name, GPtrArray *known) {
  bool used = sal_mentions(model->document->workspace, name);
  for (int i = 0; i < model->settings.override_count; i++)
    used |= sal_mentions(model->settings.overrides[i].expression, name);
  for (guint b = 0; !used && b < model->blocks->len; b++) {
    const GPtrArray *params = ((const SalInstance *)model->blocks->pdata[b])->params;
    for (guint p = 0; p < params->len; p++) {
      const SalFlatParam *param = params->pdata[p];
      if (param->rule.settable)
        g_ptr_array_add(known, (gpointer)param->rule.name);
      /* A PowerDEVS atomic evaluates its texts itself. */
      bool is_evaluated =
          param->rule.takes < SAL_TAKES_TEXT || (param->block->type && param->block->type->foreign);
      used |= is_evaluated && sal_mentions(param->expression, name);
    }
  }
  return used;
}

void sal_check_overrides(const SalFlatModel *model) {
  const SalScope *workspace = ((const SalInstance *)model->blocks->pdata[0])->scope;
  for (int i = 0; i < model->settings.override_count; i++) {
    const char *name = model->settings.overrides[i].name;
    g_autoptr(GPtrArray) known = g_ptr_array_new();
    if (is_used(model, name, known))
      continue;
    for (int v = 0; v < sal_scope_count(workspace); v++)
      if (!g_str_equal(sal_scope_name(workspace, v), name))
        g_ptr_array_add(known, (gpointer)sal_scope_name(workspace, v));
    g_autofree char *hint = sal_suggestion(name, (const char **)known->pdata, known->len);
    sal_error(model->diagnostics, (SalPlace){model->document->file, 0, NULL},
              "--set %s: the model has no such variable or parameter%s", name, hint);
  }
}

/* NULL if the statement may set that element. */
static const char *objection(const SalAction *action, int element) {
  const SalVariable *target = action->target;
  const SalDef *def = sal_def_of(target, element);
  bool is_state = def && def->kind == SAL_DEF_STATE;
  if (action->kind == SAL_REINIT && !is_state)
    return N_("\"%s\" is not a state, so reinit cannot set it; give it an equation for its der()");
  if (action->kind == SAL_START && !action->is_guess && !is_state && def &&
      def->kind != SAL_DEF_HELD && !(target->remembers && !target->is_continuous))
    return N_("\"%s\" follows from its equation, so an initial equation cannot set it");
  return NULL;
}

static bool is_defined(const SalVariable *variable, const SalTerm *leaf, int count) {
  for (int p = 0; p < (variable->owners && leaf->stride ? count : 1); p++)
    if (!sal_def_of(variable, leaf->first + p * leaf->stride))
      return false;
  return true;
}

/* Every other variable is known to have its equations. */
static void check_derivatives(const SalSystem *system, const SalTerm *const *roots, int count,
                              GHashTable *blamed) {
  g_autoptr(GPtrArray) subterms = sal_subterms(roots, 2);
  for (guint i = 0; i < subterms->len; i++) {
    const SalTerm *leaf = subterms->pdata[i];
    const SalVariable *read = leaf->op == SAL_OP_VARIABLE ? leaf->object : NULL;
    if (read && !is_defined(read, leaf, count) && g_hash_table_add(blamed, (gpointer)read))
      sal_error(system->model->diagnostics, read->block->place,
                "%s is used, but no equation gives it: only a state has a derivative",
                read->name ? read->name : _("a value"));
  }
}

void sal_check_statements(const SalSystem *system) {
  g_autoptr(GHashTable) blamed = g_hash_table_new(NULL, NULL);
  for (guint i = 0; i < system->actions->len; i++) {
    const SalAction *action = &g_array_index(system->actions, SalAction, i);
    const char *why = NULL;
    for (int p = 0; action->target && !why && p < action->count; p++)
      why = objection(action, action->elements.first + p * action->elements.stride);
    if (why)
      sal_error(system->model->diagnostics, action->place, why, action->target->name);
    check_derivatives(system, (const SalTerm *[]){action->condition, action->value}, action->count,
                      blamed);
  }
  for (guint i = 0; i < system->variables->len; i++) {
    const GPtrArray *defs = ((const SalVariable *)system->variables->pdata[i])->defs;
    for (guint d = 0; d < defs->len; d++) {
      const SalDef *def = defs->pdata[d];
      check_derivatives(system, def->terms, def->count, blamed);
    }
  }
}

/* Events from several wires take turns; two continuous signals cannot. */
static void check_fan_in(const SalSystem *system, const SalFlatPort *input) {
  for (guint i = 0; input->peers->len > 1 && i < input->peers->len; i++) {
    const SalFlatPort *source = input->peers->pdata[i];
    if (source->variable && source->variable->is_continuous) {
      sal_error(system->model->diagnostics, input->block->place,
                "input %s has %u wires, and that from %s is continuous; join them with a sum or a "
                "switch",
                input->name, input->peers->len, source->block->path);
      return;
    }
  }
}

void sal_check_ports(const SalSystem *system) {
  const GPtrArray *blocks = system->model->blocks;
  for (guint i = 0; i < blocks->len; i++) {
    const SalInstance *block = blocks->pdata[i];
    if (sal_is_atomic(block) && !sal_ports_can_be_numbered(block->type))
      sal_error(system->model->diagnostics, block->place,
                "%s has two groups of ports in one direction; a block in C may have one",
                block->type->id);
    for (guint p = 0; !sal_is_atomic(block) && p < block->inputs->len; p++)
      check_fan_in(system, block->inputs->pdata[p]);
  }
}
