/* Makes the kernels, their memory and the links between them and the atomics. */
#include "catalog/port_numbers.h"
#include "fuse/fusion.h"

static guint demand_hash(gconstpointer key) {
  const Demand *d = key;
  return ((guint)d->variable->number * 8 + d->form + g_direct_hash(d->def)) * 31 +
         (guint)d->kernel->number;
}

static gboolean demand_equal(gconstpointer key_a, gconstpointer key_b) {
  const Demand *a = key_a, *b = key_b;
  return a->kernel == b->kernel && a->variable == b->variable && a->def == b->def &&
         a->form == b->form;
}

static void kernel_free(gpointer data) {
  SalKernelPlan *kernel = data;
  g_ptr_array_unref(kernel->stored);
  g_array_unref(kernel->tasks);
  g_free(kernel);
}

void sal_plan_free(SalPlan *plan) {
  if (!plan)
    return;
  g_ptr_array_unref(plan->kernels);
  g_array_unref(plan->links);
  g_free(plan);
}

/* What a part inherits is not known until it is created. */
static int method_group_of(const SalFlatModel *model, const SalInstance *block) {
  return model->is_part && !sal_method_owner(block)->parent
             ? SAL_METHOD_GROUPS
             : sal_method_group(sal_method_of(block));
}

static int group_of(const Fusion *f, const SalInstance *block) {
  return f->no_fuse          ? block->number
         : f->has_one_method ? 0
                             : method_group_of(f->plan->system->model, block);
}

/* A fused kernel computes for itself whatever has no memory, whichever block it is from. */
bool sal_is_foreign(Fusion *f, const SalKernelPlan *kernel, const SalVariable *variable) {
  if (group_of(f, variable->block) == group_of(f, kernel->leader))
    return false;
  bool has_owner = f->no_fuse || variable->remembers;
  for (guint i = 0; i < variable->defs->len && !has_owner; i++) {
    SalDefKind kind = ((const SalDef *)variable->defs->pdata[i])->kind;
    has_owner = kind == SAL_DEF_STATE || kind == SAL_DEF_HELD;
  }
  return has_owner;
}

SalKernelPlan *sal_kernel_for(Fusion *f, const SalInstance *block) {
  SalKernelPlan **kernel = &f->kernel_of[group_of(f, block)];
  if (!*kernel) {
    *kernel = g_new(SalKernelPlan, 1);
    **kernel = (SalKernelPlan){.number = (int)f->plan->kernels->len,
                               .block = f->no_fuse ? block : NULL,
                               .leader = block,
                               .stored = g_ptr_array_new_with_free_func(g_free),
                               .tasks = g_array_new(FALSE, FALSE, sizeof(SalTask))};
    g_ptr_array_add(f->plan->kernels, *kernel);
  }
  return *kernel;
}

SalStored *sal_add_stored(SalKernelPlan *kernel, SalStored stored) {
  stored.number = (int)kernel->stored->len;
  g_ptr_array_add(kernel->stored, g_memdup2(&stored, sizeof stored));
  return kernel->stored->pdata[stored.number];
}

typedef struct {
  int component, port;
} End;

static void add_link(Fusion *f, End from, End to) {
  SalLink link = {from.component, from.port, to.component, to.port};
  g_array_append_val(f->plan->links, link);
}

static End atomic_end(const SalFlatPort *port, bool outputs) {
  const SalInstance *block = port->block;
  return (End){block->number, sal_port_number(block->type, port->spec, outputs) + port->member};
}

static End outlet_of(Fusion *f, const SalVariable *variable) {
  SalKernelPlan *kernel = sal_kernel_for(f, variable->block);
  return (End){-1 - kernel->number,
               sal_demand(f, (Demand){kernel, variable, NULL, AS_OUTLET})->number};
}

static void link_sources(Fusion *f, const SalFlatPort *input, End to) {
  for (guint i = 0; i < input->peers->len; i++) {
    const SalFlatPort *source = input->peers->pdata[i];
    add_link(f, source->variable ? outlet_of(f, source->variable) : atomic_end(source, true), to);
    if (sal_is_atomic(input->block) && input->spec->back && !source->variable && source->spec->back)
      add_link(f, atomic_end(input, true), atomic_end(source, false));
  }
}

static void connect_input(Fusion *f, SalKernelPlan *kernel, const SalVariable *variable,
                          SalStored *input) {
  End to = {-1 - kernel->number, input->number};
  input->is_sent = true;
  if (variable->input) {
    input->kind = SAL_SLOT_INPUT;
    link_sources(f, variable->input, to);
  } else {
    /* What a classic solver sends is of a higher degree than q. */
    input->kind = f->has_one_method ? SAL_SLOT_Q : SAL_SLOT_INPUT;
    input->block = kernel->block ? kernel->block : variable->block;
    input->name = kernel->block ? g_intern_string("input") : NULL;
    for (guint i = 0; kernel->block && i < kernel->block->inputs->len; i++)
      if (((const SalFlatPort *)kernel->block->inputs->pdata[i])->variable == variable)
        input->name = ((const SalFlatPort *)kernel->block->inputs->pdata[i])->name;
    input->source = sal_kernel_for(f, variable->block);
    add_link(f, outlet_of(f, variable), to);
  }
}

static SalStorage storage_of(const SalVariable *variable, Form form) {
  switch (form) {
  case AS_STATE: return SAL_STATE;
  case AS_CONSTANT: return SAL_CONSTANT;
  case AS_DISCRETE: return SAL_DISCRETE;
  default: return variable->is_continuous ? SAL_SIGNAL : SAL_DISCRETE;
  }
}

const SalStored *sal_stored_for(Fusion *f, SalKernelPlan *kernel, const SalVariable *variable,
                                Form form) {
  Demand key = {kernel, variable, NULL, form};
  SalStored *stored = g_hash_table_lookup(f->stored, &key);
  if (stored)
    return stored;
  stored = sal_add_stored(kernel, (SalStored){.storage = storage_of(variable, form),
                                              .count = variable->count,
                                              .block = variable->block,
                                              .name = variable->name,
                                              .kind = form == AS_X_SIGNAL ? SAL_SLOT_X : SAL_SLOT_Q,
                                              .is_sent = variable->is_sent && form == AS_DISCRETE});
  g_hash_table_insert(f->stored, g_memdup2(&key, sizeof key), stored);
  if (form == AS_INPUT)
    connect_input(f, kernel, variable, stored);
  return stored;
}

/* Constants are computed in the order of their tasks, so theirs cannot wait. */
const SalStored *sal_demand(Fusion *f, Demand demand) {
  const SalStored *stored = sal_stored_for(f, demand.kernel, demand.variable, demand.form);
  if (g_hash_table_contains(f->demanded, &demand))
    return stored;
  g_hash_table_add(f->demanded, g_memdup2(&demand, sizeof demand));
  if (demand.form != AS_CONSTANT) {
    g_array_append_val(f->pending, demand);
    return stored;
  }
  sal_meet_demand(f, demand);
  /* A lookup may reach any element. */
  for (guint i = 0; i < demand.variable->defs->len; i++) {
    demand.def = demand.variable->defs->pdata[i];
    if (g_hash_table_add(f->demanded, g_memdup2(&demand, sizeof demand)))
      sal_meet_demand(f, demand);
  }
  return stored;
}

static void add_states(Fusion *f, const GPtrArray *variables) {
  for (guint i = 0; i < variables->len; i++) {
    const SalVariable *variable = variables->pdata[i];
    for (guint d = 0; d < variable->defs->len; d++) {
      const SalDef *def = variable->defs->pdata[d];
      if (def->kind == SAL_DEF_STATE)
        sal_demand(f, (Demand){sal_kernel_for(f, variable->block), variable, def, AS_STATE});
    }
  }
}

static void add_everything(Fusion *f) {
  const SalSystem *system = f->plan->system;
  add_states(f, system->variables);
  for (guint i = 0; i < system->actions->len; i++)
    sal_add_action(f, &g_array_index(system->actions, SalAction, i));
  for (guint i = 0, signal = 0; i < system->recorded->len; i++) {
    const SalFlatPort *input = system->recorded->pdata[i];
    sal_add_probe(f, input, (int)signal);
    signal += (guint)input->width;
  }
  for (guint i = 0; i < system->model->blocks->len; i++) {
    const SalInstance *block = system->model->blocks->pdata[i];
    for (guint p = 0; sal_is_atomic(block) && p < block->inputs->len; p++)
      link_sources(f, block->inputs->pdata[p], atomic_end(block->inputs->pdata[p], false));
  }
  for (guint i = 0; i < f->pending->len; i++)
    sal_meet_demand(f, g_array_index(f->pending, Demand, i));
}

static bool mixes_methods(const SalFlatModel *model) {
  for (guint i = 1; i < model->blocks->len; i++)
    if (method_group_of(model, model->blocks->pdata[i]) !=
        method_group_of(model, model->blocks->pdata[0]))
      return true;
  return false;
}

SalPlan *sal_fuse(SalSystem *system, bool no_fuse, const SalMethod *method) {
  SalPlan *plan = g_new(SalPlan, 1);
  *plan = (SalPlan){system, g_ptr_array_new_with_free_func(kernel_free),
                    g_array_new(FALSE, FALSE, sizeof(SalLink))};
  g_autofree SalKernelPlan **kernel_of =
      g_new0(SalKernelPlan *, system->model->blocks->len + SAL_METHOD_GROUPS);
  g_autoptr(GHashTable) stored = g_hash_table_new_full(demand_hash, demand_equal, g_free, NULL);
  g_autoptr(GHashTable) demanded = g_hash_table_new_full(demand_hash, demand_equal, g_free, NULL);
  g_autoptr(GHashTable) fused = sal_fused_table_new();
  g_autoptr(GHashTable) hoisted = g_hash_table_new(NULL, NULL);
  g_autoptr(GArray) pending = g_array_new(FALSE, FALSE, sizeof(Demand));
  sal_choose_kept(system);
  add_everything(&(Fusion){plan, system->terms, kernel_of, no_fuse,
                           method || !mixes_methods(system->model), stored, demanded, fused,
                           hoisted, pending});
  sal_order_kernels(plan);
  return plan;
}
