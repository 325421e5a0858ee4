/* Evaluating and checking parameters: once by the preprocessor, and again by the simulator. */
#ifndef SAL_PROGRAM_PARAMETERS_H
#define SAL_PROGRAM_PARAMETERS_H

#include "devs/translate.h"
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

/* Why a simulator refuses a value that does not have its fingerprint. */
#define SAL_CHANGES_STRUCTURE                                                                      \
  SAL_TEXT("this value changes the model's structure; give the same option to saltus build or "    \
           "saltus run")

uint32_t sal_fingerprint(const SalValue *value, SalPin pin);

/* `path` is the block's. After a failure, error->message starts with the parameter's name. */
bool sal_evaluate_parameter(SalScope *scope, const SalRule *rule, const char *expression,
                            const char *path, SalValue *value, SalWorkspaceError *error);

#endif
