/* Unfused blocks take their turns at an instant in the order in which signals pass through them,
 * so that none acts on an input that is about to change. */
#include "fuse/fusion.h"

static void add_sources(const SalTask *task, GPtrArray *sources) {
  if (task->kind == SAL_DERIVATIVE || task->kind == SAL_REINIT || task->kind == SAL_HISTORY)
    return;
  g_autoptr(GPtrArray) subterms = sal_subterms(task->roots, 3);
  for (guint i = 0; i < subterms->len; i++) {
    const SalTerm *leaf = subterms->pdata[i];
    const SalStored *stored = leaf->op == SAL_OP_CELL ? leaf->object : NULL;
    if (stored && stored->source && leaf->detail == SAL_VALUE)
      g_ptr_array_add(sources, stored->source);
  }
}

/* Depth first. A kernel is on the stack once to be opened, and again to be given its stage. */
void sal_order_kernels(const SalPlan *plan) {
  enum { UNSEEN = 0, OPEN = -1 };
  int stage = (int)plan->system->model->blocks->len;
  g_autoptr(GPtrArray) stack = g_ptr_array_new();
  for (guint i = plan->kernels->len; i-- > 0;)
    g_ptr_array_add(stack, plan->kernels->pdata[i]);
  while (stack->len > 0) {
    SalKernelPlan *kernel = g_ptr_array_steal_index(stack, stack->len - 1);
    if (!kernel) {
      ((SalKernelPlan *)g_ptr_array_steal_index(stack, stack->len - 1))->stage = stage++;
    } else if (kernel->stage == UNSEEN) {
      kernel->stage = OPEN;
      g_ptr_array_add(stack, kernel);
      g_ptr_array_add(stack, NULL);
      for (guint i = 0; plan->kernels->len > 1 && i < kernel->tasks->len; i++)
        add_sources(&g_array_index(kernel->tasks, SalTask, i), stack);
    }
  }
}
