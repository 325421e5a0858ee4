/* A state machine as its descriptor holds it. docs/writing-blocks.md gives its meaning. */
#pragma once

#include "document/document.h"

typedef enum {
  SAL_DATA_REAL,
  SAL_DATA_INTEGER,
  SAL_DATA_BOOLEAN,
  SAL_DATA_EVENT, /* a port's alone: it carries no value */
  SAL_DATA_OTHER, /* the name of a C atomic's struct */
} SalDataType;

/* By SalDataType, up to SAL_DATA_EVENT, and ending with NULL. */
extern const char *const sal_data_type_names[];
/* Real for NULL. */
SalDataType sal_data_type_named(const char *name);

typedef struct {
  char *name;
  SalDataType type;
  char *start; /* or NULL */
  int line;
} SalMachineVariable;

typedef struct {
  char *name;
  char *advance;  /* NULL for a passive phase */
  bool is_random; /* its transitions are meant to be chosen by chance */
  SalPoint at;    /* the centre */
  int line;
} SalMachinePhase;

typedef struct {
  int from, to;
  char *label;
  int priority; /* the highest wins */
  bool has_via;
  SalPoint via; /* where the user put its middle, from halfway between its phases */
  int line;
} SalTransition;

typedef struct SalMachine {
  SalMachineVariable *variables;
  SalMachinePhase *phases; /* at least one */
  SalTransition *transitions;
  int variable_count, phase_count, transition_count;
  int initial;
} SalMachine;

void sal_machine_free(SalMachine *machine);

/* Whether its label waits for an input, whatever else may be wrong with it. */
bool sal_transition_is_external(const SalTransition *transition);

/* How the names start under which a running machine shows the numbers, from 1, of its phase and of
 * its latest transition. */
#define SAL_SHOWN_PHASE "phase ("
#define SAL_SHOWN_TRANSITION "transition ("
