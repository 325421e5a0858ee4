/* Follows wires through inports and outports to the blocks that compute. A way may pass any number
 * of ports, so nothing here recurses. */
#include "flatten/stages.h"

typedef struct {
  SalFlatPort *through;
  guint next; /* among its feeds */
} Visit;

/* What holds the wires that reach an output of a coupled block or of an inport. */
static SalFlatPort *behind(SalFlatPort *output) {
  return output->block->outer ? output->block->outer : output;
}

static bool enter(SalFlatModel *model, GArray *stack, SalFlatPort *through) {
  if (through->visiting) {
    sal_error(model->diagnostics, through->block->place,
              "the wires through port \"%s\" form a loop with no block in it", through->name);
    return false;
  }
  through->visiting = true;
  g_array_append_val(stack, ((Visit){through, 0}));
  return true;
}

static Visit *top_of(GArray *stack) { return &g_array_index(stack, Visit, stack->len - 1); }

static SalFlatPort *leave(GArray *stack) {
  SalFlatPort *through = top_of(stack)->through;
  through->visiting = false;
  g_array_set_size(stack, stack->len - 1);
  return through;
}

/* A port with a single wire remembers where that leads, so that a signal that is handed on from
 * block to block is followed only once. */
static void remember_origin(SalFlatPort *through) {
  SalFlatPort *source = through->feeds->len == 1 ? through->feeds->pdata[0] : NULL;
  if (!source)
    return;
  const SalFlatPort *further = sal_is_leaf(source->block) ? NULL : behind(source);
  const bool goes_on = further && further->origin;
  through->origin = goes_on ? further->origin : source;
  through->origin_label = goes_on && !source->label ? further->origin_label : source->label;
}

static void take_label(SalFlatPort *input, const char *label) {
  input->label = input->label ? input->label : label;
}

static void follow(SalFlatModel *model, GArray *stack, SalFlatPort *input, SalFlatPort *source) {
  take_label(input, source->label);
  if (!sal_is_leaf(source->block) && behind(source)->origin) {
    take_label(input, behind(source)->origin_label);
    source = behind(source)->origin;
  }
  if (sal_is_leaf(source->block)) {
    g_ptr_array_add(input->peers, source);
    g_ptr_array_add(source->peers, input);
  } else {
    enter(model, stack, behind(source));
  }
  sal_tally(model, input->block->place, SAL_TALLY_WIRES, 1);
}

static void collect_sources(SalFlatModel *model, GArray *stack, SalFlatPort *input) {
  enter(model, stack, input);
  while (stack->len > 0) {
    Visit *top = top_of(stack);
    if (model->diagnostics->error_count > 0)
      leave(stack);
    else if (top->next == top->through->feeds->len)
      remember_origin(leave(stack));
    else
      follow(model, stack, input, top->through->feeds->pdata[top->next++]);
  }
}

void sal_resolve_wires(SalFlatModel *model) {
  g_autoptr(GArray) stack = g_array_new(FALSE, FALSE, sizeof(Visit));
  for (guint i = 0; i < model->blocks->len && model->diagnostics->error_count == 0; i++) {
    const SalInstance *block = model->blocks->pdata[i];
    for (guint p = 0; sal_is_leaf(block) && p < block->inputs->len; p++) {
      SalFlatPort *input = block->inputs->pdata[p];
      collect_sources(model, stack, input);
      if (input->peers->len == 0 && !(input->spec && input->spec->optional) &&
          model->diagnostics->error_count == 0)
        sal_warning(model->diagnostics, block->place,
                    sal_is_atomic(block) ? N_("input %s is not connected")
                                         : N_("input %s is not connected, so it is 0"),
                    input->name)
            ->topic = SAL_ABOUT_LOOSE_INPUT;
    }
  }
}

static SalFlatPort *holder_of_width(SalFlatPort *output) {
  return sal_is_leaf(output->block) ? output : behind(output);
}

int sal_output_width(SalFlatPort *output) {
  g_autoptr(GArray) stack = g_array_new(FALSE, FALSE, sizeof(Visit));
  g_array_append_val(stack, ((Visit){holder_of_width(output), 0}));
  while (stack->len > 0) {
    Visit *top = top_of(stack);
    if (top->next == top->through->feeds->len || (top->through->is_measured && top->next == 0)) {
      const int width = leave(stack)->width;
      if (stack->len > 0)
        top_of(stack)->through->width = MAX(top_of(stack)->through->width, width);
      continue;
    }
    top->through->is_measured = true;
    Visit inner = {holder_of_width(top->through->feeds->pdata[top->next++]), 0};
    g_array_append_val(stack, inner);
  }
  return holder_of_width(output)->width;
}
