/* Cutting an equation's positions into runs along which it keeps one form. */
#include "elaborate/context.h"

Run sal_block_run(Block *block, int lanes) {
  return (Run){.block = block, .count = lanes, .lane = {0, lanes > 1}, .turns = 1};
}

static SalAffine part_of(SalAffine whole, int offset, int count) {
  return (SalAffine){whole.first + offset * whole.stride, count > 1 ? whole.stride : 0};
}

static Run part_of_run(const Run *run, int offset, int count) {
  Run part = *run;
  part.count = count;
  part.lane = part_of(run->lane, offset, count);
  part.element = part_of(run->element, offset, count);
  part.trigger_elements = part_of(run->trigger_elements, offset, count);
  for (int i = 0; i < run->depth; i++)
    part.iterators[i].value = part_of(run->iterators[i].value, offset, count);
  return part;
}

typedef struct {
  RunReader *read;
  const void *data;
} Reading;

/* Returns the length of the part, which is at most `count`. */
static int read_part(const Run *run, int offset, int count, const Reading *reading) {
  enum { STEPS_A_PART = 8, POSITIONS_A_STEP = 32 };
  if (count > 1) {
    Run trial = part_of_run(run, offset, count);
    trial.is_trial = true;
    reading->read(&trial, offset, reading->data);
    count = trial.count;
  }
  Run part = part_of_run(run, offset, count);
  reading->read(&part, offset, reading->data);
  sal_spend(run, STEPS_A_PART + count / POSITIONS_A_STEP);
  return count;
}

static int sample_parts(const Run *run, int offset, int end, const void *reading) {
  enum { PARTS = 4, LONGEST = 4096 };
  int done = 0;
  for (int parts = 0; parts < PARTS && offset + done < end; parts++)
    done += read_part(run, offset + done, MIN(end - offset - done, LONGEST), reading);
  return done;
}

/* Where the runs keep coming out short, looking far ahead for each would take quadratic time. */
void sal_for_each_part(const Run *run, RunReader *read, const void *data) {
  enum { PATIENCE = 16, WORTH_SAMPLING = 100 };
  const Reading reading = {read, data};
  for (int offset = 0, parts = 0, count = 0; offset < run->count && !run->block->failed;
       offset += count, parts++) {
    if (run->probe && parts == PATIENCE && run->count - offset > WORTH_SAMPLING) {
      sal_sample(run, offset, run->count, sample_parts, &reading);
      return;
    }
    if (!run->probe && parts == LONG_LOOP)
      sal_foresee_rest(run, offset, run->count, sample_parts, &reading);
    count = read_part(run, offset,
                      MIN(run->count - offset, parts < PATIENCE ? G_MAXINT : 8 * count), &reading);
    if (!run->probe)
      sal_foresee_equations(run->block);
  }
}

const SalTerm *sal_refuse(const Run *run, int line, const char *format, ...) {
  Block *block = run->block;
  if (!block->failed && !run->probe) {
    va_list arguments;
    va_start(arguments, format);
    g_autofree char *message = g_strdup_vprintf(sal_translate(format), arguments);
    va_end(arguments);
    SalPlace place = block->block->place;
    if (run->line || (block->file && line > 0))
      place = (SalPlace){run->line ? place.file : block->file, run->line ? run->line : line,
                         place.block};
    sal_error(block->system->model->diagnostics, place, "%s", message);
  }
  block->failed = true;
  return sal_number(terms_of(run), 1);
}

bool sal_spend(const Run *run, int steps) {
  Block *block = run->block;
  block->failed |= run->probe ? !sal_probe_spend(run->probe, steps)
                              : !sal_tally(block->system->model, block->block->place,
                                           SAL_TALLY_STEPS, (size_t)steps);
  return !block->failed;
}

bool sal_check_chain(const Run *run, int line, guint length) {
  if (length > SAL_MAX_EQUATION_CHAIN)
    sal_refuse(run, line, "this has more branches or conditions than the limit of %d",
               SAL_MAX_EQUATION_CHAIN);
  return length <= SAL_MAX_EQUATION_CHAIN;
}

bool sal_push_iterator(Run *run, int line, const char *name, SalAffine value) {
  if (run->depth == SAL_MAX_LOOP_NESTING) {
    sal_refuse(run, line, "loops are nested deeper than the limit of %d levels",
               SAL_MAX_LOOP_NESTING);
    return false;
  }
  run->iterators[run->depth].name = name;
  run->iterators[run->depth++].value = value;
  return true;
}

bool sal_decide(Run *run, const SalTerm *condition) {
  bool holds = sal_value_at(condition, 0) != 0;
  run->block->failed |= run->probe && run->probe->has_guessed;
  sal_pin_term(condition);
  for (int p = 1; condition->varies && p < run->count; p++)
    if ((sal_value_at(condition, p) != 0) != holds)
      run->count = p;
  return holds;
}

static bool is_affine(const SalTerm *term) {
  const SalTerm *a = term->operands[0], *b = term->operands[1];
  if (!term->varies || term->op == SAL_OP_INDEX)
    return true;
  if (term->op == SAL_OP_ADD || term->op == SAL_OP_SUBTRACT)
    return is_affine(a) && is_affine(b);
  if (term->op == SAL_OP_MULTIPLY)
    return !(a->varies && b->varies) && is_affine(a) && is_affine(b);
  return term->op == SAL_OP_NEGATE && is_affine(a);
}

static bool is_whole(double value) { return value == floor(value) && fabs(value) <= 1e9; }

SalAffine sal_integers(Run *run, const SalTerm *term, int line, const char *what) {
  if (term->known > SAL_KNOWN_AT_START) {
    sal_refuse(run, line, "%s must follow from parameters alone", what);
    return (SalAffine){1, 0};
  }
  sal_pin_term(term);
  double first = sal_value_at(term, 0);
  if (!is_whole(first)) {
    sal_refuse(run, line, "%s must be a whole number of a sensible size, not %g", what, first);
    return (SalAffine){1, 0};
  }
  double stride = term->varies && run->count > 1 ? sal_value_at(term, 1) - first : 0;
  if (!is_whole(stride) || !is_whole(stride * run->count))
    run->count = 1;
  for (int p = 2; p < run->count && (p > 2 || !is_affine(term)); p++)
    if (sal_value_at(term, p) != first + p * stride)
      run->count = p;
  return (SalAffine){(int)first, run->count > 1 ? (int)stride : 0};
}

int sal_integer(Run *run, const SalExpr *expr, const char *what) {
  SalAffine value = sal_integers(run, sal_read_scalar(run, expr), expr->line, what);
  if (value.stride != 0)
    run->count = 1;
  return value.first;
}

const SalTerm *sal_introduce(Run *run, SalDefKind kind, const SalTerm *a, const SalTerm *b,
                             const SalTerm *c) {
  SalSystem *system = run->block->system;
  /* A history is played back by one delay alone. */
  bool varies = a->varies || (b && b->varies) || (c && c->varies) || kind == SAL_DEF_HISTORY;
  SalAffine elements = {0, varies && run->count > 1};
  if (makes_nothing(run))
    return kind == SAL_DEF_CONSTANT
               ? a
               : sal_leaf(system->terms, (SalTerm){.op = SAL_OP_VARIABLE,
                                                   .stride = elements.stride,
                                                   .known = SAL_KNOWN_CONTINUOUS});
  SalVariable *variable =
      sal_variable_new(system, run->block->block, NULL, varies ? run->count : 1);
  sal_define(variable, (SalDef){kind, elements, variable->count, {a, b, c}, 0});
  return sal_variable_leaf(system, variable, elements);
}
