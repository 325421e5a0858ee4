/* The value of an expression. */
#ifndef SAL_WORKSPACE_EVALUATE_H
#define SAL_WORKSPACE_EVALUATE_H

#include "workspace/indexing.h"
#include "workspace/parser.h"

/* The work of visiting a node or going round a loop. */
enum { WS_STEP_WORK = 10 };

SalValue sal_ws_evaluate(WsMachine *m, WsNode *node);
/* Both results of a call such as size(A). */
void sal_ws_evaluate_pair(WsMachine *m, WsNode *node, SalValue results[2]);
/* Whether the value has elements and none of them is 0. */
bool sal_ws_holds(WsMachine *m, WsNode *condition);
/* The arguments of `apply`, as subscripts of `matrix`. */
WsSubscripts sal_ws_evaluate_subscripts(WsMachine *m, WsNode *apply, SalValue matrix);

#endif
