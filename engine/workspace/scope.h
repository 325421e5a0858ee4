/* Scopes, as the interpreter sees them. */
#ifndef SAL_WORKSPACE_SCOPE_H
#define SAL_WORKSPACE_SCOPE_H

#include "workspace/workspace.h"

typedef struct WsVariable {
  SalValue value;
  int capacity;   /* of value.numbers, so that growing a vector in a loop takes linear time */
  uint64_t draws; /* how far its assignments have read its random stream */
  uint64_t hash;
  struct WsVariable *next_in_bucket;
  char name[];
} WsVariable;

/* Statements that a block left for the end of the run. */
typedef struct WsClosing {
  struct WsClosing *next;
  const char *path;
  bool may_fail;
  char statements[];
} WsClosing;

struct SalScope {
  SalScope *parent;
  struct SalInterpreter *interpreter; /* that evaluates for it; or NULL */
  bool is_partial;
  uint64_t seed;
  uint64_t draws;          /* of the random stream that serves whatever is not an assignment */
  uint64_t names_searched; /* for suggestions, in a root and all below it */
  int count, capacity;
  WsVariable **in_order, **buckets; /* `capacity` of each, a power of two */

  /* Of a run's workspace. */
  uint64_t evaluations;
  SalValue answer; /* the latest that a block asked for */
  WsClosing *closings;
};

uint64_t sal_ws_hash(const char *text);
/* Among the scope's own variables. */
WsVariable *sal_ws_find_variable(const SalScope *scope, const char *name);
void sal_ws_forget_variables(SalScope *scope);

/* sal_scope_evaluate in the built-in language. */
bool sal_ws_evaluate_text(SalScope *scope, const char *expression, const char *stream,
                          SalValue *result, SalWorkspaceError *error);

#endif
