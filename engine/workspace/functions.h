/* The built-in functions and constants. To add one, write a row in the table of its topic. */
#ifndef SAL_WORKSPACE_FUNCTIONS_H
#define SAL_WORKSPACE_FUNCTIONS_H

#include "workspace/machine.h"

enum { WS_MAX_ARGUMENTS = 4 };

typedef struct WsFunction WsFunction;

typedef struct {
  WsMachine *machine;
  const WsFunction *function;
  const char *name;
  int count;
  SalValue arguments[WS_MAX_ARGUMENTS];
  bool wants_second; /* as in [rows, columns] = size(A) */
  SalValue second;
} WsCall;

/* One `call` may serve several functions, which the members after it tell apart. */
struct WsFunction {
  const char *name;
  int fewest, most; /* arguments */
  SalValue (*call)(WsCall *call);
  double (*of_one)(double);
  double (*of_two)(double, double);
  double number;
  bool logical; /* gives truth values */
};

/* Each ends in a row of zeros. */
extern const WsFunction sal_ws_elementary_functions[], sal_ws_array_functions[],
    sal_ws_reduction_functions[], sal_ws_linear_functions[];

const WsFunction *sal_ws_find_function(const char *name);
/* The function that `name` most likely misspells, if likelier than *best; otherwise NULL. */
const char *sal_ws_closer_function(const char *name, int *best);
SalValue sal_ws_call(WsCall *call);

/* Each fails unless the argument, counted from 0, is what it asks for. */
SalValue sal_ws_argument(WsCall *call, int index); /* any matrix */
SalValue sal_ws_vector_argument(WsCall *call, int index);
double sal_ws_number_argument(WsCall *call, int index);
double sal_ws_whole_argument(WsCall *call, int index);
int sal_ws_dimension_argument(WsCall *call, int index); /* 1 or "r", 2 or "c"; 0 for "*" or "all" */
/* Whether the argument is present and is this text. */
bool sal_ws_has_option(const WsCall *call, int index, const char *option);

static inline SalValue sal_ws_as_column(SalValue value) {
  value.rows = sal_ws_length(value);
  value.columns = 1;
  return value;
}

#endif
