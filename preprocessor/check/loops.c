/* Algebraic loops, found element by element: y[i] may well be computed from y[i - 1]. */
#include "check/reads.h"
#include "check/stages.h"

enum { UNSEEN, OPEN, DONE };
enum { MOST_NAMED = 12 };

typedef struct {
  const SalVariable *variable;
  int element, position;
  const SalDef *def;
  const GPtrArray *reads;
  guint next;
} Visit;

typedef struct {
  GArray *stack;
  GHashTable *reads;    /* by definition */
  GHashTable *progress; /* by variable, a byte for each element */
} Search;

static char *progress_of(Search *search, const SalVariable *variable) {
  char *progress = g_hash_table_lookup(search->progress, variable);
  if (!progress) {
    progress = g_new0(char, variable->count + 1);
    g_hash_table_insert(search->progress, (gpointer)variable, progress);
  }
  return progress;
}

static void enter(Search *search, const SalVariable *variable, int element) {
  Visit visit = {.variable = variable, .element = element, .def = sal_def_of(variable, element)};
  if (!visit.def)
    return;
  int count = 1;
  visit.position = sal_positions_in(visit.def, (SalAffine){element, 0}, &count).first;
  visit.reads = g_hash_table_lookup(search->reads, visit.def);
  if (!visit.reads) {
    visit.reads = sal_instant_reads(variable, visit.def);
    g_hash_table_insert(search->reads, (gpointer)visit.def, (gpointer)visit.reads);
  }
  progress_of(search, variable)[element] = OPEN;
  g_array_append_val(search->stack, visit);
}

static void add_once(GPtrArray *names, GHashTable *seen, const char *name) {
  if (name && g_hash_table_add(seen, (gpointer)name))
    g_ptr_array_add(names, g_strdup(name));
}

static char *dup_cycle_text(const GPtrArray *names) {
  GString *text = g_string_new(NULL);
  for (guint i = 0; i < MIN(names->len, MOST_NAMED); i++)
    g_string_append_printf(text, "%s -> ", (const char *)names->pdata[i]);
  if (names->len > MOST_NAMED)
    g_string_append_printf(text, _("(%u more) -> "), names->len - MOST_NAMED);
  g_string_append(text, names->len ? names->pdata[0] : _("a condition on itself"));
  return g_string_free(text, FALSE);
}

/* The stack goes against the wires, so the loop is read from its top. */
static void report(const SalSystem *system, const GArray *stack, const SalVariable *variable,
                   int element) {
  g_autoptr(GPtrArray) blocks = g_ptr_array_new_with_free_func(g_free);
  g_autoptr(GPtrArray) variables = g_ptr_array_new_with_free_func(g_free);
  g_autoptr(GHashTable) seen = g_hash_table_new(NULL, NULL);
  const SalInstance *block = variable->block;
  SalPlace place = block->place;
  add_once(blocks, seen, block->path);
  for (const Visit *visit = &g_array_index(stack, Visit, stack->len - 1);; visit--) {
    add_once(blocks, seen, visit->variable->block->path);
    add_once(variables, seen, visit->variable->name);
    if (visit->variable->block == block && visit->def->line &&
        sal_instance_is(block, SAL_ROLE_EQUATIONS))
      place.line = visit->def->line;
    if (visit->variable == variable && visit->element == element)
      break;
  }
  bool is_inside = blocks->len == 1 && sal_instance_is(block, SAL_ROLE_EQUATIONS);
  g_autofree char *cycle = dup_cycle_text(is_inside ? variables : blocks);
  SalDiagnostic *error = sal_error(
      system->model->diagnostics, place, "algebraic loop: %s; %s", cycle,
      is_inside ? _("break it with a state or pre(), or use solve()")
                : _("break it with an integrator or a delay, or use the implicit function block"));
  g_ptr_array_add(blocks, NULL);
  error->related = g_strdupv((char **)blocks->pdata);
}

static bool search_from(const SalSystem *system, Search *search, const SalVariable *root,
                        int root_element) {
  GArray *stack = search->stack;
  if (progress_of(search, root)[root_element] == UNSEEN)
    enter(search, root, root_element);
  while (stack->len > 0) {
    Visit *top = &g_array_index(stack, Visit, stack->len - 1);
    if (top->next == top->reads->len) {
      progress_of(search, top->variable)[top->element] = DONE;
      g_array_set_size(stack, stack->len - 1);
      continue;
    }
    const SalTerm *leaf = top->reads->pdata[top->next++];
    int element = leaf->first + top->position * leaf->stride;
    char progress = progress_of(search, leaf->object)[element];
    if (progress == OPEN) {
      report(system, stack, leaf->object, element);
      return false;
    }
    if (progress == UNSEEN)
      enter(search, leaf->object, element);
  }
  return true;
}

void sal_check_loops(SalSystem *system) {
  g_autoptr(GPtrArray) order = sal_evaluation_order(system);
  g_autoptr(GArray) stack = g_array_new(FALSE, FALSE, sizeof(Visit));
  g_autoptr(GHashTable) reads =
      g_hash_table_new_full(NULL, NULL, NULL, (GDestroyNotify)g_ptr_array_unref);
  g_autoptr(GHashTable) progress = g_hash_table_new_full(NULL, NULL, NULL, g_free);
  Search search = {stack, reads, progress};
  for (guint i = 0; i < order->len; i++) {
    const SalVariable *variable = order->pdata[i];
    for (int element = 0; variable->is_recurrent && element < variable->count; element++)
      if (!search_from(system, &search, variable, element))
        return;
  }
}
