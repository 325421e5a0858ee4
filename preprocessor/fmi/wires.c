#include "fmi/wires.h"

#include "check/reads.h"
#include "fmi/block_type.h"

static bool is_models_inport(const SalInstance *block) {
  return sal_instance_is(block, SAL_ROLE_INPORT) && !block->outer;
}

/* `seen` guards against a loop of wires, which the check finds only where a block reads it. */
static void add_sources(GPtrArray *sources, const SalFlatPort *port, const SalInstance *boundary,
                        GHashTable *seen) {
  if (!g_hash_table_add(seen, (gpointer)port))
    return;
  for (guint i = 0; i < port->feeds->len; i++) {
    SalFlatPort *source = port->feeds->pdata[i];
    const SalInstance *block = source->block;
    if (sal_is_leaf(block) || is_models_inport(block) ||
        (block->outer && block->parent == boundary))
      g_ptr_array_add(sources, source);
    else
      add_sources(sources, block->outer ? block->outer : source, boundary, seen);
  }
  g_hash_table_remove(seen, port);
}

void sal_add_sources(GPtrArray *sources, const SalFlatPort *port, const SalInstance *boundary) {
  g_autoptr(GHashTable) seen = g_hash_table_new(NULL, NULL);
  add_sources(sources, port, boundary, seen);
}

static bool is_output(const SalFlatPort *port) {
  return g_ptr_array_find(port->block->outputs, port, NULL);
}

/* An FMU's description says so. A hybrid atomic's code does, by sal_set or sal_input. */
static bool is_atomics_signal(const SalFlatPort *port) {
  const SalBlockType *type = port->block->type;
  const bool gives = is_output(port);
  guint number = 0;
  if (type->fmu && g_ptr_array_find(gives ? type->outputs : type->inputs, port->spec, &number)) {
    const SalFmiVariable *variable =
        (gives ? type->fmu->outputs : type->fmu->inputs)->pdata[number];
    return variable->type < SAL_FMI_STRING && variable->clocks->len == 0;
  }
  g_autofree char *code = NULL, *name = g_ascii_strup(port->spec->name, -1);
  g_autofree char *pattern = g_strdup_printf("\\bsal_%s(_element)?\\s*\\([^,;]*,\\s*PORT_%s\\b",
                                             gives ? "set" : "input", name);
  return type->source && g_file_get_contents(type->source, &code, NULL, NULL) &&
         g_regex_match_simple(pattern, code, G_REGEX_RAW, 0);
}

static bool wants_events(const SalFlatPort *input) {
  return sal_is_atomic(input->block) && !is_atomics_signal(input);
}

static bool is_struct(const SalFlatPort *port) {
  static const char *const numbers[] = {"real", "integer", "boolean", "event", NULL};
  return port->spec && port->spec->type && !g_strv_contains(numbers, port->spec->type);
}

/* An input that nothing drives takes what the blocks behind it take. */
static SalTraffic traffic_wanted(const SalFlatModel *model, const SalFlatPort *port) {
  SalTraffic traffic = {SAL_CARRIES_SIGNAL, 1};
  g_autoptr(GPtrArray) sources = g_ptr_array_new();
  for (guint b = 0; b < model->blocks->len; b++) {
    const SalInstance *block = model->blocks->pdata[b];
    for (guint p = 0; sal_is_leaf(block) && p < block->inputs->len; p++) {
      const SalFlatPort *input = block->inputs->pdata[p];
      bool is_reached = input == port;
      g_ptr_array_set_size(sources, 0);
      sal_add_sources(sources, input, port->block);
      for (guint i = 0; i < sources->len; i++) {
        const SalFlatPort *source = sources->pdata[i];
        is_reached |= source == port || source->block->outer == port;
      }
      if (is_reached)
        traffic = (SalTraffic){wants_events(input) ? SAL_CARRIES_EVENTS : traffic.cargo,
                               MAX(traffic.width, input->width)};
    }
  }
  return traffic;
}

/* A discrete value is a signal unless the instants at which it is sent may matter. */
static SalTraffic traffic_from(const SalFlatModel *model, const SalFlatPort *source) {
  const SalVariable *variable = source->variable;
  if (!sal_is_leaf(source->block))
    return traffic_wanted(model, source);
  SalTraffic traffic = {SAL_CARRIES_EVENTS, source->width};
  if (variable ? variable->is_continuous : is_atomics_signal(source))
    traffic.cargo = SAL_CARRIES_SIGNAL;
  else if (is_struct(source))
    traffic.cargo = SAL_CARRIES_STRUCTS;
  else if (variable && !variable->is_sent)
    traffic.cargo = SAL_CARRIES_STEPS;
  for (guint i = 0; traffic.cargo == SAL_CARRIES_STEPS && i < source->peers->len; i++)
    if (wants_events(source->peers->pdata[i]))
      traffic.cargo = SAL_CARRIES_EVENTS;
  return traffic;
}

SalTraffic sal_traffic_at(const SalFlatModel *model, const SalFlatPort *port) {
  if (is_output(port) && (sal_is_leaf(port->block) || is_models_inport(port->block)))
    return traffic_from(model, port);
  g_autoptr(GPtrArray) sources = g_ptr_array_new();
  sal_add_sources(sources, port, NULL);
  if (sources->len == 0)
    return traffic_wanted(model, port);
  SalTraffic traffic = traffic_from(model, sources->pdata[0]);
  for (guint i = 1; i < sources->len; i++) {
    const SalTraffic other = traffic_from(model, sources->pdata[i]);
    traffic.width = MAX(traffic.width, other.width);
    if (traffic.cargo != SAL_CARRIES_STRUCTS || other.cargo != SAL_CARRIES_STRUCTS)
      traffic.cargo = SAL_CARRIES_EVENTS;
  }
  return traffic;
}

/* A value that statements set is taken to follow them. */
bool sal_follows_events(const SalFlatPort *recorded) {
  g_autoptr(GHashTable) seen = g_hash_table_new(NULL, NULL);
  g_autoptr(GPtrArray) pending = g_ptr_array_new();
  g_ptr_array_add(pending, recorded->variable);
  for (guint v = 0; v < pending->len; v++) {
    const SalVariable *variable = pending->pdata[v];
    if (!variable || !g_hash_table_add(seen, (gpointer)variable))
      continue;
    for (guint d = 0; d < variable->defs->len; d++) {
      const SalDef *def = variable->defs->pdata[d];
      if (def->kind == SAL_DEF_RECEIVED || def->kind == SAL_DEF_HELD)
        return true;
      g_autoptr(GPtrArray) leaves = sal_instant_reads(variable, def);
      for (guint i = 0; i < leaves->len; i++)
        g_ptr_array_add(pending, (gpointer)((const SalTerm *)leaves->pdata[i])->object);
    }
  }
  return false;
}
