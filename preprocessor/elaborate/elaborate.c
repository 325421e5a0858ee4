/* The order of elaboration, and the variables that wires stand for. */
#include "elaborate/context.h"

/* A type's equations are parsed once for all its blocks. */
static const SalSyntax *parse(SalFlatModel *model, const SalInstance *block, GHashTable *parsed) {
  const SalBlockType *type = block->type;
  bool is_inline = type->definition == SAL_ROLE_EQUATIONS;
  gpointer key = is_inline ? (gpointer)block : (gpointer)type, syntax = NULL;
  if (g_hash_table_lookup_extended(parsed, key, NULL, &syntax))
    return syntax;
  if (is_inline) {
    const SalParam *text = sal_node_find_param(block->node, "equations");
    syntax = sal_parse_model(sal_node_param_text(block->node, type, "equations"),
                             (SalPlace){block->place.file, text ? text->line : 0, block->path},
                             model->diagnostics);
  } else {
    syntax =
        sal_parse_body(type->equations, (SalPlace){type->file, type->equations_line, block->path},
                       model->diagnostics);
  }
  g_hash_table_insert(parsed, key, syntax);
  return syntax;
}

/* One wire from an equation is that equation's variable; anything else arrives as events. */
static void connect_input(SalSystem *system, SalFlatPort *input) {
  const SalFlatPort *first = input->peers->len ? input->peers->pdata[0] : NULL;
  if (!first || (input->peers->len == 1 && first->variable)) {
    input->variable = first ? first->variable : NULL;
    return;
  }
  int width = 1;
  for (guint i = 0; i < input->peers->len; i++)
    width = MAX(width, ((const SalFlatPort *)input->peers->pdata[i])->width);
  input->variable = sal_variable_new(system, input->block, input->name, width);
  input->variable->input = input;
  input->variable->is_sent = true;
  sal_define(input->variable,
             (SalDef){.kind = SAL_DEF_RECEIVED, .elements = {0, 1}, .count = width});
}

static void make_port_variables(SalSystem *system) {
  const GPtrArray *blocks = system->model->blocks;
  for (guint i = 0; i < blocks->len; i++) {
    SalInstance *block = blocks->pdata[i];
    for (guint p = 0; sal_has_equations(block) && p < block->outputs->len; p++) {
      SalFlatPort *output = block->outputs->pdata[p];
      output->variable = sal_variable_new(system, block, output->name, output->width);
    }
  }
  for (guint i = 0; i < blocks->len; i++) {
    const SalInstance *block = blocks->pdata[i];
    for (guint p = 0; (sal_has_equations(block) || sal_is_sink(block)) && p < block->inputs->len;
         p++) {
      connect_input(system, block->inputs->pdata[p]);
      if (sal_is_sink(block))
        g_ptr_array_add(system->recorded, block->inputs->pdata[p]);
    }
  }
}

/* A discrete variable that nothing sets keeps its first value; any other needs an equation. */
static void check_defined(Block *block, SalVariable *variable, const SalDeclaration *declaration) {
  Run run = sal_block_run(block, 1);
  bool may_rest = declaration && declaration->is_discrete;
  int count = variable->owners || !variable->defs->len ? variable->count : 0;
  for (int element = 0; element < count && !block->failed; element++) {
    int line = declaration ? declaration->line : 0, length = 1;
    if (sal_def_of(variable, element))
      continue;
    while (may_rest && element + length < count && !sal_def_of(variable, element + length))
      length++;
    if (may_rest)
      sal_define(variable, (SalDef){SAL_DEF_HELD, {element, 1}, length, {0}, line});
    else if (variable->count > block->lanes)
      sal_refuse(&run, line, "%s[%d] has no equation", variable->name, element / block->lanes + 1);
    else
      sal_refuse(&run, line, "\"%s\" has no equation", variable->name);
  }
}

static void check_declared(Block *block) {
  Run run = sal_block_run(block, 1);
  const GPtrArray *declarations = block->syntax->declarations, *outputs = block->block->outputs;
  for (guint i = 0; i < declarations->len; i++) {
    const SalDeclaration *d = declarations->pdata[i];
    const Symbol *symbol = sal_find_symbol(&run, d->name, d->line);
    if (symbol && (symbol->kind == SYMBOL_VARIABLE || symbol->kind == SYMBOL_OUTPUT))
      check_defined(block, symbol->ports ? symbol->ports[0]->variable : symbol->variable, d);
  }
  for (guint i = 0; i < outputs->len; i++)
    check_defined(block, ((SalFlatPort *)outputs->pdata[i])->variable, NULL);
}

static void read_blocks(const SalFlatModel *model, const GPtrArray *blocks) {
  Progress progress = {.blocks = blocks};
  for (guint i = 0; i < blocks->len; i++)
    if (blocks->pdata[i])
      ((Block *)blocks->pdata[i])->progress = &progress;
  for (; progress.next < blocks->len; progress.next++) {
    Block *block = blocks->pdata[progress.next];
    if (!block || !block->syntax)
      continue;
    Run run = sal_block_run(block, block->lanes);
    progress.before = sal_work_so_far(model);
    sal_read_equations(&run);
    check_declared(block);
  }
}

static bool is_blameless(const SalSystem *system) {
  return system->model->diagnostics->error_count == 0;
}

SalSystem *sal_elaborate(SalFlatModel *model) {
  SalSystem *system = sal_system_new(model);
  g_autoptr(GHashTable) parsed =
      g_hash_table_new_full(NULL, NULL, NULL, (GDestroyNotify)sal_syntax_free);
  g_autoptr(GPtrArray) blocks = g_ptr_array_new_with_free_func(sal_block_free);
  for (guint i = 0; i < model->blocks->len; i++) {
    SalInstance *instance = model->blocks->pdata[i];
    const SalSyntax *syntax = sal_has_equations(instance) ? parse(model, instance, parsed) : NULL;
    g_ptr_array_add(blocks, sal_is_leaf(instance) ? sal_block_new(system, instance, syntax) : NULL);
  }
  if (is_blameless(system))
    sal_find_widths(system, blocks);
  if (!is_blameless(system))
    return system;
  make_port_variables(system);
  read_blocks(model, blocks);
  return system;
}
