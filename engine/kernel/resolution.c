/* Late in a run, a fast state may need steps shorter than a double can add to the time. */
#include "devs/translate.h"
#include "kernel/internal.h"

enum { MOST_NEWTON_STEPS = 50 };

/* A wider quantum makes the step longer. One as wide as the state itself would make it nonsense. */
double sal_widened_quantum(SalKernel *k, const Node *node, double quantum, double previous) {
  char name[NAME_SIZE];
  if (previous > 100 * quantum && previous > 0.3 * fabs(k->m[node->target + 1])) {
    sal_kernel_fail(k, node,
                    "%s needs steps shorter than time can resolve: it grows without bound, or is "
                    "too stiff for its method this late in the run",
                    sal_node_name(k, node, name));
  } else if (previous > 1000 * quantum && !k->warned_of_resolution) {
    k->warned_of_resolution = true;
    sal_log(k->block,
            sal_translate(
                "%s of \"%s\" needs steps shorter than time can resolve, so its quantum is widened "
                "there and the result is less accurate"),
            sal_node_name(k, node, name), k->context->paths[node->task->row->block]);
  }
  return sal_max(quantum, 2 * previous);
}

/* A transient that is over within the resolution of time is a jump. */
void sal_jump_to_rest(SalKernel *k, uint32_t state) {
  const Node *node = &k->nodes[state];
  double *memory = state_of(k, state, k->order), *q = memory + q_at(k->order) + 1;
  double quantum = memory[quantum_at(k->order)];
  memset(q, 0, (size_t)k->order * sizeof *q);
  q[0] = memory[1];
  for (int i = 0; i < MOST_NEWTON_STEPS; i++) {
    SalExpansion f;
    evaluate(k, node, k->now, &f);
    if (!(f.diagonal < 0 && fabs(f.c[0]) > -1e-3 * quantum * f.diagonal))
      break;
    q[0] -= f.c[0] / f.diagonal;
  }
  memset(memory + 2, 0, (size_t)k->order * sizeof *q);
  bool has_moved = fabs(q[0] - memory[1]) > quantum;
  sal_reinitialize(k, state, q[0], has_moved);
}
