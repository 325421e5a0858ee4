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
  GArray **leaving;      /* by phase, the numbers of its transitions */
  GHashTable *variables; /* from a name to 1 + its number */
} SalBehaviour;

/* Reports what does not parse and what has the wrong type. */
SalBehaviour *sal_behaviour_new(const SalBlockType *type, SalDiagnostics *diagnostics);
void sal_behaviour_free(SalBehaviour *behaviour);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(SalBehaviour, sal_behaviour_free)

typedef enum { SAL_PART_VARIABLE, SAL_PART_PHASE, SAL_PART_TRANSITION } SalMachinePart;

void sal_behaviour_report(const SalBehaviour *behaviour, SalSeverity severity, SalMachinePart part,
                          int index, const char *format, ...) G_GNUC_PRINTF(5, 6);

/* Whether two transitions have the same phase, trigger and priority, and may both be enabled. */
bool sal_transitions_conflict(const SalBehaviour *behaviour, int a, int b);

/* flow.c: phases that cannot be reached, and variables that may be read before they are set. */
void sal_verify_flow(const SalBehaviour *behaviour);
