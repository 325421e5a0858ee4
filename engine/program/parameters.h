/* Evaluating and checking parameters: once by the preprocessor, and again by the simulator. */
#ifndef SAL_PROGRAM_PARAMETERS_H
#define SAL_PROGRAM_PARAMETERS_H

#include "workspace/workspace.h"

typedef enum {
  SAL_TAKES_ANYTHING,
  SAL_TAKES_REAL,
  SAL_TAKES_REALS, /* one, or one for each element of its block */
  SAL_TAKES_INTEGER,
  SAL_TAKES_BOOLEAN,
  SAL_TAKES_VECTOR,
  SAL_TAKES_VECTORS, /* one, or a matrix with a row for each element */
  SAL_TAKES_MATRIX,
  SAL_TAKES_TEXT,
  SAL_TAKES_FILE, /* to read; a relative one is beside the simulator */
} SalTakes;

typedef struct {
  const char *name;
  SalTakes takes;
  double min, max;
  bool above_min;
  bool settable; /* a Modelica parameter, which --set reaches by name */
  bool optional; /* an empty expression gives an empty value */
} SalRule;

/* How much of a value the generated code depends on. */
typedef enum { SAL_PIN_NOTHING, SAL_PIN_SIZE, SAL_PIN_ZEROS, SAL_PIN_VALUES } SalPin;

uint32_t sal_fingerprint(const SalValue *value, SalPin pin);

/* Runs the workspace and defines the overrides that it does not assign. NULL after an error, whose
 * line is 0 if an override is at fault. */
SalScope *sal_open_workspace(const char *statements, uint64_t seed, const SalOverride *overrides,
                             int override_count, SalWorkspaceError *error);

/* The last override of that name, or NULL. */
const char *sal_find_override(const SalOverride *overrides, int count, const char *name);
bool sal_mentions(const char *text, const char *name);

/* `path` is the block's. After a failure, error->message starts with the parameter's name. */
bool sal_evaluate_parameter(SalScope *scope, const SalRule *rule, const char *expression,
                            const char *path, SalValue *value, SalWorkspaceError *error);
/* False, with *copy cleared, when memory runs out. */
bool sal_copy_value(SalValue *copy, const SalValue *value);
/* Gives a scope its own copy of a value. */
bool sal_define_copy(SalScope *scope, const char *name, const SalValue *value);

#endif
