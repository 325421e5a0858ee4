/* Runs workspace statements at the start, on each event and at the end. */
#include "../common/events.h"

#include <saltus/workspace.h>

typedef struct {
  int how;
} State;

static void init(State *s, const Params *p) {
  s->how = (p->blocking ? SAL_BLOCKING : SAL_NOT_BLOCKING) |
           (p->on_error == ON_ERROR_WARN ? SAL_MAY_FAIL : 0);
  sal_workspace_run(p->block, p->at_start, s->how);
  sal_workspace_run(p->block, p->at_end, s->how | SAL_AT_END);
}

static void external(State *s, const Params *p, double elapsed, const SalBag *in) {
  for (int i = 0; i < sal_count(in); i++) {
    if (!has_happened(in, i))
      continue;
    if (*p->variable)
      sal_workspace_set_number(p->block, p->variable, sal_value(in, i));
    if (*p->time_variable)
      sal_workspace_set_number(p->block, p->time_variable, sal_time(p->block));
    sal_workspace_run(p->block, p->at_event, s->how);
  }
}
