/* How many elements each wire carries. Widths start at 1 and spread along the wires, forwards from
 * vector parameters and backwards into outputs that take their receivers' width. */
#include "elaborate/context.h"

/* Only a loop that keeps widening itself is visited this often. */
enum { MAX_GROWTHS = 1000 };

static int arriving(const SalFlatPort *input) {
  int width = 1;
  for (guint i = 0; i < input->peers->len; i++)
    width = MAX(width, ((const SalFlatPort *)input->peers->pdata[i])->width);
  return width;
}

static const SalDeclaration *declaration_of(const SalFlatPort *port, const Block *block) {
  const Symbol *symbol = port->spec ? NULL : g_hash_table_lookup(block->symbols, port->name);
  return symbol ? symbol->declaration : NULL;
}

static bool is_open(const SalFlatPort *port, const Block *block) {
  const SalDeclaration *declaration = declaration_of(port, block);
  if (declaration)
    return declaration->rank && declaration->sizes[0]->kind == SAL_EXPR_COLON;
  return port->spec && g_strcmp0(port->spec->width, "*") == 0;
}

static int declared_width(const SalFlatPort *port, Block *block) {
  const SalDeclaration *declaration = declaration_of(port, block);
  const char *text = port->spec ? port->spec->width : NULL;
  if (!text && !(declaration && declaration->rank))
    return 1;
  g_autoptr(SalSyntax) syntax =
      text ? sal_parse_formula(text, (SalPlace){block->file, 0, block->block->path},
                               block->system->model->diagnostics)
           : NULL;
  block->failed |= text && !syntax;
  Run run = sal_block_run(block, 1);
  run.is_constant = true;
  sal_forget_sizes(block);
  int width = block->failed
                  ? 1
                  : sal_integer(&run, text ? syntax->formula : declaration->sizes[0], _("a width"));
  if (width < 1 || width > SAL_MAX_ELEMENTS)
    sal_refuse(&run, 0, "the width of port %s must be from 1 to the limit of %d, not %d",
               port->name, SAL_MAX_ELEMENTS, width);
  return block->failed ? 1 : width;
}

static int least_width(const SalInstance *block) {
  for (guint i = 0; i < block->params->len; i++) {
    SalFlatParam *param = block->params->pdata[i];
    if (g_str_equal(param->rule.name, "width") && !param->value.text &&
        sal_value_length(&param->value) == 1) {
      sal_pin(param, SAL_PIN_VALUES);
      return (int)CLAMP(param->value.numbers[0], 1, SAL_MAX_ELEMENTS);
    }
  }
  return 1;
}

/* The output that is declared as wide as this open input, as Shift's is; or NULL. */
static const SalFlatPort *echo_of(const SalFlatPort *input) {
  g_autofree char *width = g_strdup_printf("size(%s, 1)", input->name);
  for (guint i = 0; i < input->block->outputs->len; i++) {
    const SalFlatPort *output = input->block->outputs->pdata[i];
    if (output->spec && g_strcmp0(output->spec->width, width) == 0)
      return output;
  }
  return NULL;
}

/* The widest receiver, also beyond blocks that only pass a width on. */
static int taken(const SalFlatPort *output, const GPtrArray *blocks) {
  int width = least_width(output->block);
  g_autoptr(GHashTable) seen = g_hash_table_new(NULL, NULL);
  g_auto(GQueue) beyond = G_QUEUE_INIT;
  for (; output; output = g_queue_pop_head(&beyond))
    for (guint i = 0; i < output->peers->len; i++) {
      const SalFlatPort *input = output->peers->pdata[i], *echo = NULL;
      if (!is_open(input, blocks->pdata[input->block->number]))
        width = MAX(width, input->width);
      else if ((echo = echo_of(input)) && g_hash_table_add(seen, (gpointer)echo))
        g_queue_push_tail(&beyond, (gpointer)echo);
    }
  return width;
}

/* How many lanes a parameter asks for. */
static int lanes_of(const SalFlatParam *param) {
  const SalValue *value = &param->value;
  if (param->rule.optional && g_str_equal(param->rule.name, "width"))
    return (int)value->numbers[0];
  bool is_per_lane = param->rule.takes == SAL_TAKES_REALS ||
                     (param->rule.takes == SAL_TAKES_VECTORS && value->columns > 1);
  return is_per_lane ? value->rows : 1;
}

static void count_lanes(Block *block) {
  const SalInstance *instance = block->block;
  for (guint i = 0; i < instance->params->len; i++)
    block->lanes = MAX(block->lanes, lanes_of(instance->params->pdata[i]));
  for (guint i = 0; i < instance->inputs->len; i++)
    block->lanes = MAX(block->lanes, arriving(instance->inputs->pdata[i]));
  Run run = sal_block_run(block, 1);
  if (block->lanes > SAL_MAX_ELEMENTS)
    sal_refuse(&run, 0, "it has more elements than the limit of %d", SAL_MAX_ELEMENTS);
}

static void enqueue(GQueue *pending, Block *block) {
  if (block && !block->is_pending) {
    block->is_pending = true;
    g_queue_push_tail(pending, block);
  }
}

static bool update_ports(Block *block, const GPtrArray *blocks, bool outputs, GQueue *pending) {
  const GPtrArray *ports = outputs ? block->block->outputs : block->block->inputs;
  bool changed = false;
  for (guint i = 0; i < ports->len; i++) {
    SalFlatPort *port = ports->pdata[i];
    int width = block->is_element_wise  ? block->lanes
                : !is_open(port, block) ? declared_width(port, block)
                : outputs               ? taken(port, blocks)
                                        : arriving(port);
    for (guint p = 0; width != port->width && p < port->peers->len; p++)
      enqueue(pending, blocks->pdata[((SalFlatPort *)port->peers->pdata[p])->block->number]);
    changed |= width != port->width;
    port->width = width;
  }
  return changed;
}

static void check_widths(Block *block) {
  const SalInstance *instance = block->block;
  Run run = sal_block_run(block, 1);
  for (guint i = 0; i < instance->inputs->len; i++) {
    const SalFlatPort *input = instance->inputs->pdata[i];
    for (guint p = 0; p < input->peers->len; p++) {
      const SalFlatPort *source = input->peers->pdata[p];
      if (source->width != input->width && source->width != 1)
        sal_refuse(&run, 0,
                   ngettext("input %s takes %d element, but %s.%s gives %d",
                            "input %s takes %d elements, but %s.%s gives %d", input->width),
                   input->name, input->width, source->block->path, source->name, source->width);
    }
  }
  for (guint i = 0; block->is_element_wise && i < instance->params->len; i++) {
    SalFlatParam *param = instance->params->pdata[i];
    bool is_width = param->rule.optional && g_str_equal(param->rule.name, "width");
    if (is_width)
      sal_pin(param, SAL_PIN_VALUES);
    if (lanes_of(param) != block->lanes && (lanes_of(param) != 1 || is_width))
      sal_refuse(&run, 0,
                 ngettext("parameter %s is for %d element, but the block has %d",
                          "parameter %s is for %d elements, but the block has %d", lanes_of(param)),
                 param->rule.name, lanes_of(param), block->lanes);
  }
  sal_forget_sizes(block);
}

/* A block such as Shift that the output reaches with only one element, or NULL. */
static const SalInstance *find_starved(const SalFlatPort *output, const GPtrArray *blocks) {
  g_autoptr(GHashTable) seen = g_hash_table_new(NULL, NULL);
  g_auto(GQueue) beyond = G_QUEUE_INIT;
  for (; output; output = g_queue_pop_head(&beyond))
    for (guint i = 0; i < output->peers->len; i++) {
      const SalFlatPort *input = output->peers->pdata[i];
      const Block *receiver = blocks->pdata[input->block->number];
      if (input->width > 1 || !g_hash_table_add(seen, (gpointer)input))
        continue;
      if (is_open(input, receiver) && echo_of(input))
        return input->block;
      for (guint k = 0; receiver->is_element_wise && k < input->block->outputs->len; k++)
        g_queue_push_tail(&beyond, input->block->outputs->pdata[k]);
    }
  return NULL;
}

static void warn_of_unknown_width(const Block *block, const GPtrArray *blocks) {
  const SalInstance *instance = block->block;
  for (guint i = 0; i < instance->outputs->len; i++) {
    const SalFlatPort *output = instance->outputs->pdata[i];
    const SalInstance *starved =
        output->width == 1 && is_open(output, block) ? find_starved(output, blocks) : NULL;
    if (starved)
      sal_warning(block->system->model->diagnostics, instance->place,
                  "nothing says how wide %s is, so \"%s\" gets only one element; set the parameter "
                  "width",
                  output->name, starved->path);
  }
}

static bool has_open_output(const Block *block) {
  for (guint i = 0; i < block->block->outputs->len; i++)
    if (is_open(block->block->outputs->pdata[i], block))
      return true;
  return false;
}

/* Returns whether any output has changed. */
static bool settle(GQueue *pending, const GPtrArray *blocks, int *growths) {
  bool changed = false;
  for (Block *block; (block = g_queue_pop_head(pending));) {
    if (block->system->model->diagnostics->error_count > 0)
      return false;
    block->is_pending = false;
    if (block->is_element_wise)
      count_lanes(block);
    update_ports(block, blocks, false, pending);
    if (!update_ports(block, blocks, true, pending))
      continue;
    changed = true;
    if (++growths[block->block->number] > MAX_GROWTHS) {
      Run run = sal_block_run(block, 1);
      sal_refuse(&run, 0, "it is in a loop that makes its width grow without end");
    }
  }
  return changed;
}

void sal_find_widths(SalSystem *system, GPtrArray *blocks) {
  const SalDiagnostics *diagnostics = system->model->diagnostics;
  g_auto(GQueue) pending = G_QUEUE_INIT;
  g_autofree int *growths = g_new0(int, blocks->len);
  for (guint i = 0; i < blocks->len; i++)
    enqueue(&pending, blocks->pdata[i]);
  /* An open output also depends on receivers that are not its neighbours. */
  for (bool is_first = true; settle(&pending, blocks, growths) || is_first; is_first = false)
    for (guint i = 0; i < blocks->len; i++)
      if (blocks->pdata[i] && has_open_output(blocks->pdata[i]))
        enqueue(&pending, blocks->pdata[i]);
  bool settled = diagnostics->error_count == 0;
  for (guint i = 0; settled && i < blocks->len; i++)
    if (blocks->pdata[i]) {
      check_widths(blocks->pdata[i]);
      warn_of_unknown_width(blocks->pdata[i], blocks);
    }
}
