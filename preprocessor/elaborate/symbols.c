/* The names that a block's equations can use. */
#include "elaborate/context.h"

static void symbol_free(gpointer data) {
  Symbol *symbol = data;
  sal_syntax_free(symbol->formula);
  g_free(symbol);
}

static Symbol *add_symbol(GHashTable *symbols, const char *name, SymbolKind kind) {
  Symbol *symbol = g_new0(Symbol, 1);
  symbol->name = sal_intern(name);
  symbol->kind = kind;
  g_hash_table_insert(symbols, (gpointer)symbol->name, symbol);
  return symbol;
}

static void bind_param(Block *block, Symbol *symbol, SalFlatParam *param) {
  const SalValue *value = &param->value;
  SalTakes takes = param->rule.takes;
  symbol->param = param;
  symbol->progress = RESOLVED;
  symbol->rank = takes == SAL_TAKES_MATRIX ? 2 : takes >= SAL_TAKES_VECTOR;
  symbol->per_lane =
      takes == SAL_TAKES_VECTORS ? value->columns > 1 : takes == SAL_TAKES_REALS && value->rows > 1;
  symbol->sizes[0] = symbol->per_lane ? value->columns : value->rows;
  symbol->sizes[1] = value->columns;
  if (takes == SAL_TAKES_INTEGER || takes == SAL_TAKES_BOOLEAN)
    symbol->type = takes == SAL_TAKES_INTEGER ? SAL_INTEGER : SAL_BOOLEAN;
  if (takes != SAL_TAKES_REAL && takes != SAL_TAKES_INTEGER && takes != SAL_TAKES_BOOLEAN)
    sal_pin(param, SAL_PIN_SIZE);
}

/* A workspace variable becomes a parameter of the block that uses it. */
static Symbol *borrow_from_workspace(Block *block, const char *name, bool per_lane) {
  SalInstance *instance = block->block;
  const SalValue *value = sal_scope_get(instance->parent->scope, name);
  if (!value)
    return NULL;
  SalTakes takes = value->rows > 1 && value->columns > 1 ? SAL_TAKES_MATRIX
                   : per_lane                            ? SAL_TAKES_REALS
                   : sal_value_length(value) == 1        ? SAL_TAKES_REAL
                                                         : SAL_TAKES_VECTOR;
  SalFlatParam *param = sal_borrow(block, sal_plain_rule(name, takes), name, 0);
  block->failed |= !param;
  if (!param)
    return NULL;
  Symbol *symbol = add_symbol(block->workspace_symbols, name, SYMBOL_PARAMETER);
  bind_param(block, symbol, param);
  return symbol;
}

/* A formula's vectors must be known before the widths are: they give the block its lanes. */
static void borrow_for_formula(Block *block, const SalExpr *expr, bool as_whole_array) {
  static const char *const reductions[] = {"sum", "product", "size", "interval", NULL};
  if (expr->kind == SAL_EXPR_NAME && !g_hash_table_contains(block->workspace_symbols, expr->name))
    borrow_from_workspace(block, expr->name,
                          block->is_element_wise && expr->count == 0 && !as_whole_array);
  for (int i = 0; i < expr->count; i++)
    borrow_for_formula(block, expr->operands[i],
                       expr->kind == SAL_EXPR_CALL && g_strv_contains(reductions, expr->name));
}

static void add_formula(Block *block, Symbol *symbol) {
  const SalInstance *instance = block->block;
  const SalParam *given = sal_node_find_param(instance->node, symbol->name);
  SalPlace place = instance->place;
  place.line = given && given->line ? given->line : place.line;
  symbol->kind = SYMBOL_FORMULA;
  symbol->formula = sal_parse_formula(given ? given->value : symbol->spec->fallback, place,
                                      block->system->model->diagnostics);
  block->failed |= !symbol->formula;
  if (symbol->formula)
    borrow_for_formula(block, symbol->formula->formula, false);
}

/* A block's parameters are in the order of its type's, so each search goes on from the last. */
static SalFlatParam *next_param(const SalInstance *instance, const char *name, guint *next) {
  while (!g_str_equal(((const SalFlatParam *)instance->params->pdata[*next])->rule.name, name))
    ++*next;
  return instance->params->pdata[*next];
}

static void add_descriptor_params(Block *block) {
  const GPtrArray *specs = block->block->type->params;
  guint next = 0;
  for (guint i = 0; i < specs->len; i++) {
    const SalParamSpec *spec = specs->pdata[i];
    if (spec->standard || (spec->type > SAL_PARAM_CHOICE && spec->type != SAL_PARAM_FORMULA) ||
        (spec->type == SAL_PARAM_FORMULA && !sal_has_equations(block->block)))
      continue;
    Symbol *symbol = add_symbol(block->symbols, spec->name, SYMBOL_PARAMETER);
    symbol->spec = spec;
    symbol->progress = RESOLVED;
    if (spec->type == SAL_PARAM_FORMULA)
      add_formula(block, symbol);
    else
      bind_param(block, symbol, next_param(block->block, spec->name, &next));
    block->has_lane_parameters |= symbol->per_lane;
    if (spec->type == SAL_PARAM_CHOICE)
      symbol->kind = SYMBOL_CHOICE;
  }
}

static void add_descriptor_ports(Block *block, const GPtrArray *specs, const GPtrArray *ports,
                                 SymbolKind kind) {
  for (guint i = 0, next = 0; i < specs->len; i++) {
    const SalPortSpec *spec = specs->pdata[i];
    Symbol *symbol = add_symbol(block->symbols, spec->name, kind);
    symbol->is_group = spec->count != NULL;
    symbol->rank = symbol->is_group || spec->width;
    for (; next < ports->len && ((const SalFlatPort *)ports->pdata[next])->spec == spec; next++)
      symbol->ports = symbol->port_count++ ? symbol->ports : (SalFlatPort **)&ports->pdata[next];
  }
}

/* Numbers and arrays of them, in the workspace's notation. */
static bool write_literal(GString *text, const SalExpr *expr) {
  char number[G_ASCII_DTOSTR_BUF_SIZE];
  if (expr->kind == SAL_EXPR_NUMBER || expr->kind == SAL_EXPR_BOOLEAN) {
    g_ascii_formatd(number, sizeof number, "%.15g", expr->number);
    if (g_ascii_strtod(number, NULL) != expr->number)
      g_ascii_dtostr(number, sizeof number, expr->number);
    g_string_append(text, number);
    return true;
  }
  if (sal_expr_is(expr, "-") && expr->count == 1)
    return expr->operands[0]->kind == SAL_EXPR_NUMBER &&
           write_literal(g_string_append_c(text, '-'), expr->operands[0]);
  if (expr->kind != SAL_EXPR_ARRAY)
    return false;
  g_string_append_c(text, '[');
  for (int i = 0; i < expr->count; i++) {
    g_string_append(text, i == 0 ? "" : expr->operands[i]->kind == SAL_EXPR_ARRAY ? "; " : ", ");
    if (!write_literal(text, expr->operands[i]))
      return false;
  }
  g_string_append_c(text, ']');
  return true;
}

static double literal_or(const SalExpr *expr, double fallback) {
  g_autoptr(GString) text = g_string_new(NULL);
  return expr && expr->kind != SAL_EXPR_ARRAY && write_literal(text, expr)
             ? g_ascii_strtod(text->str, NULL)
             : fallback;
}

/* A literal value is data, which --set can replace; with no value, the workspace gives it. */
static void declare_parameter(Block *block, Symbol *symbol) {
  const SalDeclaration *d = symbol->declaration;
  SalFlatModel *model = block->system->model;
  static const SalTakes scalars[] = {SAL_TAKES_REAL, SAL_TAKES_INTEGER, SAL_TAKES_BOOLEAN};
  SalRule rule = sal_plain_rule(d->name, d->rank == 2   ? SAL_TAKES_MATRIX
                                         : d->rank == 1 ? SAL_TAKES_VECTOR
                                                        : scalars[d->type]);
  rule.settable = sal_instance_is(block->block, SAL_ROLE_EQUATIONS);
  rule.min = literal_or(d->min, -INFINITY);
  rule.max = literal_or(d->max, INFINITY);
  bool is_set = rule.settable && sal_find_override(model->settings.overrides,
                                                   model->settings.override_count, d->name);
  const SalExpr *value = d->binding ? d->binding : d->start;
  g_autoptr(GString) text = g_string_new(NULL);
  if (value && !write_literal(text, value) && !is_set) {
    symbol->kind = SYMBOL_CONSTANT;
    return;
  }
  if (!value || is_set)
    g_string_assign(text, d->name);
  SalFlatParam *param =
      sal_borrow(block, rule, text->str, rule.settable && block->file ? d->line : 0);
  block->failed |= !param;
  if (param)
    bind_param(block, symbol, param);
  symbol->progress = param && d->rank ? UNRESOLVED : RESOLVED;
}

static void declare(Block *block, const SalDeclaration *d) {
  Run run = sal_block_run(block, 1);
  bool has_own_ports = sal_instance_is(block->block, SAL_ROLE_EQUATIONS);
  if (g_hash_table_contains(block->symbols, d->name) || g_str_equal(d->name, "time")) {
    sal_refuse(&run, d->line, "\"%s\" is declared already", d->name);
    return;
  }
  if ((d->is_input || d->is_output) && !has_own_ports)
    sal_refuse(&run, d->line, "ports are declared by <input> and <output>, not in the equations");
  SymbolKind kind = d->is_input ? SYMBOL_INPUT : d->is_output ? SYMBOL_OUTPUT : SYMBOL_VARIABLE;
  Symbol *symbol = add_symbol(block->symbols, d->name, d->is_parameter ? SYMBOL_PARAMETER : kind);
  symbol->declaration = d;
  symbol->type = d->type;
  symbol->rank = d->rank;
  if (d->is_parameter && kind != SYMBOL_VARIABLE)
    sal_refuse(&run, d->line, "the parameter \"%s\" cannot be an input or an output", d->name);
  else if (d->is_parameter)
    declare_parameter(block, symbol);
  else if (kind != SYMBOL_VARIABLE)
    symbol->ports = sal_find_port(block->block, d->name, !d->is_input);
  symbol->port_count = symbol->ports != NULL;
  block->is_element_wise &= kind == SYMBOL_VARIABLE || d->rank == 0;
}

Block *sal_block_new(SalSystem *system, SalInstance *instance, const SalSyntax *syntax) {
  Block *block = g_new(Block, 1);
  const SalBlockType *type = instance->type;
  bool is_inline = sal_instance_is(instance, SAL_ROLE_EQUATIONS);
  const SalParam *text = is_inline ? sal_node_find_param(instance->node, "equations") : NULL;
  *block = (Block){.system = system,
                   .block = instance,
                   .syntax = syntax,
                   .file = !is_inline           ? type->file
                           : text && text->line ? instance->place.file
                                                : NULL,
                   .symbols = g_hash_table_new_full(g_str_hash, g_str_equal, NULL, symbol_free),
                   .workspace_symbols = g_hash_table_new_full(NULL, NULL, NULL, symbol_free),
                   .derivatives = g_hash_table_new(NULL, NULL),
                   .resolved = g_ptr_array_new(),
                   .is_element_wise = is_inline || (syntax && sal_block_type_is_element_wise(type)),
                   .lanes = 1};
  add_descriptor_ports(block, type->inputs, instance->inputs, SYMBOL_INPUT);
  add_descriptor_ports(block, type->outputs, instance->outputs, SYMBOL_OUTPUT);
  add_descriptor_params(block);
  for (guint i = 0; syntax && i < syntax->declarations->len && !block->failed; i++)
    declare(block, syntax->declarations->pdata[i]);
  return block;
}

void sal_block_free(gpointer data) {
  Block *block = data;
  if (!block)
    return;
  g_hash_table_unref(block->symbols);
  g_hash_table_unref(block->workspace_symbols);
  g_hash_table_unref(block->derivatives);
  g_ptr_array_unref(block->resolved);
  g_free(block);
}

void sal_forget_sizes(Block *block) {
  for (guint i = 0; i < block->resolved->len; i++)
    ((Symbol *)block->resolved->pdata[i])->progress = UNRESOLVED;
  g_ptr_array_set_size(block->resolved, 0);
}

static void resolve_sizes(Block *block, Symbol *symbol) {
  const SalDeclaration *d = symbol->declaration;
  Run run = sal_block_run(block, 1);
  for (int i = 0; d && i < d->rank; i++) {
    bool is_open = d->sizes[i]->kind == SAL_EXPR_COLON;
    if (is_open && (symbol->param || symbol->ports))
      continue;
    int size = !is_open     ? sal_integer(&run, d->sizes[i], _("a size"))
               : d->binding ? sal_length_of(&run, d->binding)
                            : -1;
    if (size < 0)
      sal_refuse(&run, d->line, "the size of \"%s\" must be from 0 to %d", d->name,
                 SAL_MAX_ELEMENTS / block->lanes);
    else if (size > SAL_MAX_ELEMENTS / block->lanes)
      sal_refuse(&run, d->line, "\"%s\" would have %.0f elements, and the limit is %d", d->name,
                 (double)size * block->lanes, SAL_MAX_ELEMENTS);
    else if (symbol->param && symbol->sizes[i] != size)
      sal_refuse(&run, d->line, "\"%s\" has the size %d, but its value has %d", d->name, size,
                 symbol->sizes[i]);
    symbol->sizes[i] = block->failed ? 1 : size;
  }
}

static void resolve(Block *block, Symbol *symbol) {
  symbol->progress = RESOLVING;
  if (symbol->kind >= SYMBOL_CONSTANT)
    g_ptr_array_add(block->resolved, symbol);
  if (symbol->kind >= SYMBOL_INPUT)
    symbol->sizes[0] =
        symbol->is_group || !symbol->ports ? symbol->port_count : symbol->ports[0]->width;
  resolve_sizes(block, symbol);
  int length = symbol->rank ? symbol->sizes[0] : 1;
  if (symbol->kind == SYMBOL_CONSTANT) {
    symbol->per_lane = block->has_lane_parameters;
    int lanes = symbol->per_lane ? block->lanes : 1;
    symbol->variable = sal_variable_new(block->system, block->block, NULL, length * lanes);
    sal_foresee_declarations(block);
    sal_read_constant(block, symbol, lanes);
  } else if (symbol->kind == SYMBOL_VARIABLE || (symbol->kind == SYMBOL_OUTPUT && !symbol->ports)) {
    symbol->variable = sal_variable_new(block->system, block->block, symbol->name,
                                        (symbol->rank ? length : 1) * block->lanes);
  }
  symbol->progress = RESOLVED;
}

/* This and later stages recurse through a chain of symbols, and through each declaration. */
static int weight_of(const SalDeclaration *d) {
  enum { LEVELS_A_LINK = 4 };
  const SalExpr *parts[] = {d->binding, d->start, d->sizes[0], d->sizes[1]};
  int depth = 0;
  for (size_t i = 0; i < G_N_ELEMENTS(parts); i++)
    depth = MAX(depth, parts[i] ? parts[i]->depth : 0);
  return 1 + depth / LEVELS_A_LINK;
}

static void resolve_within_limit(const Run *run, Symbol *symbol) {
  Block *block = run->block;
  const SalDeclaration *d = symbol->declaration;
  const int weight = d ? weight_of(d) : 0;
  const int outer_chain = block->longest_chain;
  block->longest_chain = 0;
  block->resolving += weight;
  if (block->resolving <= SAL_MAX_EQUATION_CHAIN)
    resolve(block, symbol);
  symbol->chain = weight + block->longest_chain;
  if (MAX(symbol->chain, block->resolving) > SAL_MAX_EQUATION_CHAIN)
    sal_refuse(run, d ? d->line : 0,
               "parameters are computed from each other in a chain longer than the limit of %d; "
               "compute them in the workspace",
               SAL_MAX_EQUATION_CHAIN);
  block->resolving -= weight;
  block->longest_chain = outer_chain;
}

static bool is_worth_a_search(const Block *block) {
  size_t count = g_hash_table_size(block->symbols);
  for (const SalInstance *around = block->block->parent; around; around = around->parent)
    count += (size_t)sal_scope_count(around->scope);
  return !block->failed && sal_may_suggest(block->system->model->diagnostics, count);
}

static char *dup_hint(const Run *run, const char *name) {
  const Block *block = run->block;
  if (!is_worth_a_search(block))
    return g_strdup("");
  g_autoptr(GPtrArray) names = g_ptr_array_new();
  g_ptr_array_add(names, "time");
  for (guint i = 0; i < block->block->inputs->len; i++)
    g_ptr_array_add(names, ((SalFlatPort *)block->block->inputs->pdata[i])->name);
  for (guint i = 0; !run->in_formula && block->syntax && i < block->syntax->declarations->len; i++)
    g_ptr_array_add(names,
                    (gpointer)((SalDeclaration *)block->syntax->declarations->pdata[i])->name);
  for (const SalInstance *around = block->block->parent; around; around = around->parent)
    for (int i = 0; i < sal_scope_count(around->scope); i++)
      g_ptr_array_add(names, (gpointer)sal_scope_name(around->scope, i));
  return sal_suggestion(name, (const char **)names->pdata, names->len);
}

static void report_unknown(const Run *run, const char *name, int line) {
  g_autofree char *hint = dup_hint(run, name);
  sal_refuse(run, line, "\"%s\" is not defined%s", name, hint);
}

Symbol *sal_find_symbol(Run *run, const char *name, int line) {
  Block *block = run->block;
  Symbol *symbol = g_hash_table_lookup(block->symbols, name);
  if (symbol && run->in_formula && symbol->kind < SYMBOL_INPUT)
    symbol = NULL;
  if (!symbol && (run->in_formula || sal_instance_is(block->block, SAL_ROLE_EQUATIONS))) {
    symbol = g_hash_table_lookup(block->workspace_symbols, name);
    symbol = symbol || block->failed ? symbol : borrow_from_workspace(block, name, false);
  }
  if (!symbol && line >= 0)
    report_unknown(run, name, line);
  if (symbol && symbol->progress == RESOLVING)
    sal_refuse(run, symbol->declaration->line, "\"%s\" is defined in terms of itself", name);
  if (symbol && symbol->progress == UNRESOLVED && !block->failed)
    resolve_within_limit(run, symbol);
  if (symbol)
    block->longest_chain = MAX(block->longest_chain, symbol->chain);
  return block->failed ? NULL : symbol;
}
