/* Reading, writing and deleting parts of a matrix. */
#ifndef SAL_WORKSPACE_INDEXING_H
#define SAL_WORKSPACE_INDEXING_H

#include "workspace/machine.h"
#include "workspace/scope.h"

typedef struct {
  const int *places; /* from 0; NULL for `:` */
  int count;
  int reach;         /* the largest, from 1 */
  int rows, columns; /* as it was written */
} WsIndex;

typedef struct {
  int count; /* 1 or 2 */
  WsIndex index[2];
} WsSubscripts;

WsIndex sal_ws_index_all(int extent);
/* From positions or a logical mask. */
WsIndex sal_ws_index_from(WsMachine *m, SalValue value);

SalValue sal_ws_select(WsMachine *m, SalValue matrix, WsSubscripts subscripts);
/* The matrix without the part. */
SalValue sal_ws_delete(WsMachine *m, SalValue matrix, WsSubscripts subscripts);
/* Changes the variable in place, and grows it with zeros as needed. */
void sal_ws_store(WsMachine *m, WsVariable *variable, WsSubscripts subscripts, SalValue value);

#endif
