/* The mLIQSS update. A linearly implicit method knows only its own state's stiffness, so two states
 * that drive each other strongly keep flipping each other's slopes. Such a pair chooses both q at
 * once, by a backward Euler step of the longest h that keeps both within their quanta.
 *
 * A state that has partners tries this now and then, and keeps to it for as long as it pays. */
#include "kernel/internal.h"

enum { FIRST_WAIT = 1, CREDIT = 3, LONGEST_WAIT = 255, MOST_SEARCHES = 60 };

typedef struct {
  double v[2];
} Two;

/* x' = a q + u(t), and e[k] the derivative k + 1 that x would have if q were x itself. */
typedef struct {
  uint32_t states[2];
  double a[2][2], quanta[2];
  Two e[SAL_MAX_ORDER];
  int order;
} LocalModel;

static Two times(const double a[2][2], Two x) {
  return (Two){{a[0][0] * x.v[0] + a[0][1] * x.v[1], a[1][0] * x.v[0] + a[1][1] * x.v[1]}};
}

static Two plus(Two x, double factor, Two y) {
  return (Two){{x.v[0] + factor * y.v[0], x.v[1] + factor * y.v[1]}};
}

/* How the derivative of `reader` changes with the q of `state`, over one quantum. */
static double sensitivity(const SalKernel *k, uint32_t reader, uint32_t state) {
  double *memory = state_of(k, state, k->order), *q = memory + q_at(k->order) + 1;
  double before = *q, quantum = memory[quantum_at(k->order)];
  SalExpansion low, high;
  evaluate(k, &k->nodes[reader], k->now, &low);
  *q = before + quantum;
  evaluate(k, &k->nodes[reader], k->now, &high);
  *q = before;
  return (high.c[0] - low.c[0]) / quantum;
}

/* The partner that it is most strongly coupled to. Returns that rate, or 0. */
static double find_partner(const SalKernel *k, LocalModel *model) {
  uint32_t state = model->states[0];
  const uint32_t *range = &k->readers.starts[state_cell(state) + CELL_Q];
  double strongest = 0;
  for (uint32_t i = range[0]; i < range[1]; i++) {
    uint32_t other = k->readers.nodes[i];
    if (other >= k->state_count || !(k->nodes[other].flags & NODE_PAIRED) ||
        state_of(k, other, k->order)[q_at(k->order)] == k->now)
      continue;
    double there = sensitivity(k, other, state), back = sensitivity(k, state, other);
    if (fabs(there * back) > strongest) {
      strongest = fabs(there * back);
      model->states[1] = other;
      model->a[0][1] = back;
      model->a[1][0] = there;
    }
  }
  return sqrt(strongest);
}

static void linearize(const SalKernel *k, LocalModel *model) {
  int n = model->order;
  Two x[SAL_MAX_ORDER + 1], q[SAL_MAX_ORDER]; /* derivatives */
  for (int i = 0; i < 2; i++) {
    const Task *task = k->nodes[model->states[i]].task;
    const double *state = state_of(k, model->states[i], n);
    double own_x[SAL_MAX_ORDER + 1] = {0}, own_q[SAL_MAX_ORDER + 1] = {0}, factorial = 1;
    memcpy(own_x, state + 1, (size_t)(n + 1) * sizeof *state);
    memcpy(own_q, state + q_at(n) + 1, (size_t)n * sizeof *state);
    sal_shift(own_x, SAL_MAX_ORDER, k->now - state[0]);
    sal_shift(own_q, SAL_MAX_ORDER, k->now - state[q_at(n)]);
    for (int j = 0; j < SAL_MAX_ORDER; j++) {
      x[j].v[i] = own_x[j] * factorial;
      q[j].v[i] = own_q[j] * factorial;
      factorial *= j + 1;
    }
    model->a[i][i] = sensitivity(k, model->states[i], model->states[i]);
    model->quanta[i] = sal_max(task->dqmin, task->dqrel * fabs(own_x[0]));
  }
  const LocalModel *known = model;
  for (int j = 0; j < n; j++)
    model->e[j] = plus(x[j + 1], 1, times(known->a, plus(j ? model->e[j - 1] : x[0], -1, q[j])));
}

/* With p = x - q = p0 (1 - z s)^n, q has degree n - 1 if the sum of a^(n - k) p^(k) is e[n - 1].
 * Gives p0, and whether it is within the quanta. */
static bool fits(const LocalModel *model, double z, Two *p0) {
  Two columns[2] = {{{1, 0}}, {{0, 1}}}, r = model->e[model->order - 1];
  double factor = 1;
  for (int j = 0; j < model->order; j++) {
    factor *= -(model->order - j) * z;
    for (int c = 0; c < 2; c++) {
      columns[c] = times(model->a, columns[c]);
      columns[c].v[c] += factor;
    }
  }
  /* Elimination with a pivot: the matrix is nearly singular, and Cramer's rule would leave an
   * error along its stiff direction. */
  int top = fabs(columns[0].v[1]) > fabs(columns[0].v[0]), other = 1 - top;
  double ratio = columns[0].v[other] / columns[0].v[top];
  double rest = columns[1].v[other] - ratio * columns[1].v[top];
  p0->v[1] = (r.v[other] - ratio * r.v[top]) / rest;
  p0->v[0] = (r.v[top] - columns[1].v[top] * p0->v[1]) / columns[0].v[top];
  return fabs(rest) > 1e-13 * fabs(columns[1].v[other]) && fabs(p0->v[0]) <= model->quanta[0] &&
         fabs(p0->v[1]) <= model->quanta[1];
}

/* About the least z = 1 / h that fits, given one that does. */
static double least_rate(const LocalModel *model, double z) {
  Two p0;
  if (fits(model, 0, &p0))
    return 0;
  for (int i = 0; i < MOST_SEARCHES && fits(model, z / 4, &p0); i++)
    z /= 4;
  z /= fits(model, z / 2, &p0) ? 2 : 1;
  return z / (fits(model, z / 1.4, &p0) ? 1.4 : 1);
}

static void set_quantized(SalKernel *k, const LocalModel *model, double z) {
  int n = model->order;
  Two p0;
  fits(model, z, &p0);
  Two slope = plus(plus(model->e[0], -1, times(model->a, p0)), n * z, p0);
  Two bend = plus(plus(model->e[1], 1, times(model->a, plus(slope, -1, model->e[0]))),
                  -n * (n - 1) * z * z, p0);
  for (int i = 0; i < 2; i++) {
    uint32_t index = model->states[i];
    double *x = state_of(k, index, n) + 1, *q = x + q_at(n);
    sal_shift(x, n, k->now - x[-1]);
    x[-1] = q[-1] = k->now;
    const double chosen[] = {x[0] - p0.v[i], slope.v[i], bend.v[i] / 2};
    memcpy(q, chosen, (size_t)n * sizeof *q);
    q[n] = model->quanta[i];
    bool is_closing = z > 0 && fabs(p0.v[i]) > 0.3 * model->quanta[i];
    k->nodes[index].side = (signed char)(!is_closing ? 0 : p0.v[i] > 0 ? 2 : -2);
    k->nodes[index].steps_to_pairing = 1;
    k->nodes[index].flags |= NODE_MOVED;
    k->steps++;
    if (k->context->trace)
      sal_kernel_trace(k, &k->nodes[index], "requantized", x[0]);
    sal_set_step(&k->step_agenda, index, INFINITY);
    enqueue(k, index, false);
    notify_readers(k, state_cell(index) + CELL_Q, false);
  }
}

bool sal_step_pair(SalKernel *k, uint32_t state) {
  Pairing *pairing = &k->pairings[state];
  LocalModel model = {.states = {state}, .order = k->order};
  double last_step = k->now - state_of(k, state, k->order)[q_at(k->order)];
  double coupling = find_partner(k, &model), z = sal_min(coupling, 0.5 / last_step);
  /* It has stopped paying when the others that it reads cut its steps as short as before. */
  bool is_short = !(last_step * coupling > 2);
  if (pairing->credit > 0) {
    pairing->credit = is_short ? pairing->credit - 1 : CREDIT;
    z = pairing->credit > 0 ? coupling : 0;
    pairing->wait = is_short ? pairing->wait : 0;
  }
  Two p0;
  if (z > 0) {
    linearize(k, &model);
    if (fits(&model, z, &p0)) {
      set_quantized(k, &model, least_rate(&model, z));
      pairing->credit = pairing->credit ? pairing->credit : CREDIT;
      k->pairings[model.states[1]].credit = pairing->credit;
      return true;
    }
  }
  int wait = pairing->wait ? 2 * pairing->wait : FIRST_WAIT;
  *pairing = (Pairing){.wait = (unsigned char)(wait < LONGEST_WAIT ? wait : LONGEST_WAIT)};
  k->nodes[state].steps_to_pairing = pairing->wait;
  return false;
}
