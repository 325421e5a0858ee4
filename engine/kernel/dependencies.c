/* Who reads what, and in which order nodes are evaluated. */
#include "kernel/internal.h"
#include "kernel/pages.h"

#include <stdlib.h>

#define NO_CELL UINT32_MAX
/* Beyond this many readers, a state is not searched for a partner. */
enum { MAX_PAIR_READERS = 16 };

typedef enum { FOR_ORDER, FOR_UPDATES } Purpose;

static uint32_t cell_read(const SalKernel *k, const Node *node, int index, Purpose purpose) {
  const Task *task = node->task;
  const SalSlotRow *slot = &k->row->slots[task->row->first_slot + index];
  uint32_t at = k->slots[node->slots + index];
  if (slot->view == SAL_INITIAL)
    return at == INITIAL_AT && !slot->passive ? CELL_VALUE : NO_CELL;
  if (slot->view >= SAL_PARAMETER || (purpose == FOR_UPDATES && slot->passive))
    return NO_CELL;
  if (k->row->variables[slot->variable].storage == SAL_CONSTANT)
    return NO_CELL;
  uint32_t cell =
      sal_kernel_place(k, slot->variable, sal_kernel_element(k, slot->variable, at)).cell;
  if (cell == node->cell && task->reads_itself && (slot->view == SAL_Q || slot->view == SAL_VALUE))
    return NO_CELL;
  if (purpose == FOR_ORDER)
    return slot->view == SAL_PRE ? NO_CELL : cell;
  if (slot->view == SAL_X && task->shape_flags & SAL_SHAPE_THRESHOLD)
    return cell + CELL_LEVEL;
  static const unsigned char parts[] = {[SAL_X] = CELL_X,
                                        [SAL_Q] = CELL_Q,
                                        [SAL_VALUE] = CELL_VALUE,
                                        [SAL_PRE] = CELL_PRE,
                                        [SAL_TICK] = CELL_TICK};
  return cell + parts[slot->view];
}

static bool takes_part(const SalKernel *k, const Node *node, Purpose purpose) {
  if (!node->task)
    return false;
  if (purpose == FOR_ORDER)
    return node->task->kind != SAL_DERIVATIVE;
  return node->task->kind != SAL_PROBE || k->context->follow;
}

/* A counting sort: one round to count each cell's readers, one to list them. */
static bool list_readers(const SalKernel *k, Purpose purpose, Readers *readers) {
  uint32_t *starts = readers->starts = sal_hot_array((size_t)k->cell_count + 2, sizeof *starts);
  for (int listing = 0; starts && listing <= 1; listing++) {
    for (uint32_t i = 0; i < k->node_count; i++) {
      const Node *node = &k->nodes[i];
      for (int s = 0; takes_part(k, node, purpose) && s < node->task->row->slot_count; s++) {
        uint32_t cell = cell_read(k, node, s, purpose);
        if (cell != NO_CELL && listing)
          readers->nodes[starts[cell + 1]++] = i;
        else if (cell != NO_CELL)
          starts[cell + 2]++;
      }
    }
    if (listing)
      return true;
    for (uint32_t cell = 0; cell < k->cell_count; cell++)
      starts[cell + 2] += starts[cell + 1];
    readers->nodes = sal_hot_array((size_t)starts[k->cell_count + 1] + 1, sizeof *readers->nodes);
    if (!readers->nodes)
      break;
  }
  return false;
}

typedef struct {
  uint32_t node, next, end;
} Visit;

/* A reinit acts after its pass, so it comes before nothing. */
static Visit visit(SalKernel *k, const Readers *readers, uint32_t index) {
  Node *node = &k->nodes[index];
  node->flags |= NODE_QUEUED;
  if (node->task->row->target < 0 || node->task->kind == SAL_REINIT)
    return (Visit){index, 0, 0};
  return (Visit){index, readers->starts[node->cell], readers->starts[node->cell + 1]};
}

/* Depth first, with ranks handed out backwards. A cycle, which can only pass through a statement
 * or a delay, is cut where the search meets it. First values come before statements, since both
 * may set the same variable. */
static void rank_nodes(SalKernel *k, const Readers *readers, Visit *stack) {
  uint32_t rank = k->node_count;
  for (int starts = 0; starts <= 1; starts++)
    for (uint32_t root = k->node_count; root-- > k->state_count;) {
      if (k->nodes[root].flags || (k->nodes[root].task->kind == SAL_START) != starts)
        continue;
      size_t depth = 0;
      stack[depth++] = visit(k, readers, root);
      while (depth > 0) {
        Visit *top = &stack[depth - 1];
        if (top->next == top->end) {
          k->nodes[stack[--depth].node].rank = --rank;
          continue;
        }
        uint32_t reader = readers->nodes[top->next++];
        if (!k->nodes[reader].flags)
          stack[depth++] = visit(k, readers, reader);
      }
    }
  for (uint32_t i = 0; i < k->node_count; i++) {
    k->nodes[i].flags = 0;
    k->nodes[i].rank = i < k->state_count ? i : k->nodes[i].rank;
    k->by_rank[k->nodes[i].rank] = i;
  }
}

static bool is_read_by(const SalKernel *k, uint32_t state, uint32_t reader) {
  const uint32_t *range = &k->readers.starts[state_cell(state) + CELL_Q];
  for (uint32_t i = range[0]; i < range[1] && range[1] - range[0] <= MAX_PAIR_READERS; i++)
    if (k->readers.nodes[i] == reader)
      return true;
  return false;
}

static bool is_linearly_implicit(const Node *node) { return node->task && is_implicit(node->task); }

static void find_pairs(SalKernel *k) {
  for (uint32_t state = 0; state < k->state_count; state++) {
    const uint32_t *range = &k->readers.starts[state_cell(state) + CELL_Q];
    if (!is_linearly_implicit(&k->nodes[state]) || range[1] - range[0] > MAX_PAIR_READERS)
      continue;
    for (uint32_t i = range[0]; i < range[1]; i++) {
      uint32_t other = k->readers.nodes[i];
      if (other < k->state_count && is_linearly_implicit(&k->nodes[other]) &&
          is_read_by(k, other, state))
        k->nodes[state].flags |= NODE_PAIRED;
    }
    k->nodes[state].steps_to_pairing = 2;
  }
}

static void note_readers_of_x(SalKernel *k) {
  for (uint32_t state = 0; state < k->state_count; state++) {
    const uint32_t *starts = &k->readers.starts[state_cell(state)];
    k->nodes[state].is_x_read = starts[CELL_X] != starts[CELL_X + 1];
    k->nodes[state].has_thresholds = starts[CELL_LEVEL] != starts[CELL_LEVEL + 1];
  }
}

static void share_histories(SalKernel *k) {
  for (uint32_t i = k->state_count; i < k->node_count; i++) {
    const Node *source = &k->nodes[i];
    if (source->task->kind != SAL_HISTORY)
      continue;
    const uint32_t *range = &k->readers.starts[source->cell];
    for (uint32_t r = range[0]; r < range[1]; r++)
      k->nodes[k->readers.nodes[r]].history = source->history;
  }
}

bool sal_kernel_link(SalKernel *k) {
  Readers order = {0};
  Visit *stack = calloc((size_t)(k->node_count - k->state_count) + 1, sizeof *stack);
  bool ranked = stack && list_readers(k, FOR_ORDER, &order);
  if (ranked)
    rank_nodes(k, &order, stack);
  free(stack);
  free(order.starts);
  free(order.nodes);
  if (!ranked || !list_readers(k, FOR_UPDATES, &k->readers))
    return false;
  note_readers_of_x(k);
  find_pairs(k);
  share_histories(k);
  return true;
}
