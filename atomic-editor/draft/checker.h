/* Compiles or verifies a draft in the background, shortly after each change. It runs none of it.
 *
 * Signal: checked */
#pragma once

#include "draft/draft.h"

enum { AE_IN_DESCRIPTOR = -1, AE_IN_EQUATIONS = -2, AE_ELSEWHERE = -3 };

typedef struct {
  SalSeverity severity;
  int pane;         /* one of ae_panes, or of the above */
  int line, column; /* from 1, in that pane or in the descriptor; 0 if unknown */
  char *message;
} AeProblem;

#define AE_TYPE_CHECKER (ae_checker_get_type())
G_DECLARE_FINAL_TYPE(AeChecker, ae_checker, AE, CHECKER, GObject)

AeChecker *ae_checker_new(AeDraft *draft);
/* AeProblem, from the latest check that has finished. */
const GArray *ae_checker_get_problems(AeChecker *self);
/* Whether those are about the draft as it is now. */
bool ae_checker_is_current(AeChecker *self);

/* Where a line of one of the draft's files is shown. The message is left out. */
AeProblem ae_locate(AeDraft *draft, const char *file, int line);
