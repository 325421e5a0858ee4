/* A state machine with its texts parsed, as the verifier and the generator use it. */
#pragma once

#include "machine/formula.h"

typedef struct {
  int target; /* an output, or a variable */
  const SalFormula *value;
} SalAssignment;

typedef struct {
  int input;               /* -1 for an internal transition */
  const SalFormula *guard; /* or NULL */
  GArray *sends, *actions; /* SalAssignment */
  int rival;               /* the first transition before it that it conflicts with; or -1 */
  bool is_untried;         /* there were too many before it to compare it with them all */
  bool is_faulty;
} SalLabel;

typedef struct {
  const SalBlockType *type;
  const SalMachine *machine;
  SalDiagnostics *diagnostics;
  /* In the machine's order. A formula is NULL where it is absent or faulty. */
  const SalFormula **starts, **advances;
  SalLabel *labels;
  GPtrArray *formulas;
  GArray **leaving; /* by phase, the numbers of its transitions */
  SalMachineNames names;
} SalBehaviour;

/* Reports what does not parse and what has the wrong type. */
SalBehaviour *sal_behaviour_new(const SalBlockType *type, SalDiagnostics *diagnostics);
void sal_behaviour_free(SalBehaviour *behaviour);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(SalBehaviour, sal_behaviour_free)

typedef enum { SAL_PART_VARIABLE, SAL_PART_PHASE, SAL_PART_TRANSITION } SalMachinePart;

void sal_behaviour_report(const SalBehaviour *behaviour, SalSeverity severity, SalMachinePart part,
                          int index, const char *format, ...) G_GNUC_PRINTF(5, 6);

/* conflicts.c: sets each label's rival. Two transitions conflict if they have the same phase,
 * trigger and priority, and may both be enabled. */
void sal_find_conflicts(SalBehaviour *behaviour);

/* flow.c: phases that cannot be reached, and variables that may be read before they are set. */
void sal_verify_flow(const SalBehaviour *behaviour);
