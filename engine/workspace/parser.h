/* The syntax tree, which lives in the machine's temporary memory. */
#ifndef SAL_WORKSPACE_PARSER_H
#define SAL_WORKSPACE_PARSER_H

#include "workspace/lexer.h"

/* The comments list a node's children. */
typedef enum {
  WS_NODE_NUMBER,
  WS_NODE_TEXT,
  WS_NODE_NAME,
  WS_NODE_LAST,   /* `end` or `$` */
  WS_NODE_ALL,    /* a lone `:` */
  WS_NODE_UNARY,  /* operand */
  WS_NODE_BINARY, /* left, right */
  WS_NODE_RANGE,  /* from, to; or from, step, to */
  WS_NODE_APPLY,  /* what is called or indexed, then the arguments */
  WS_NODE_MATRIX, /* rows */
  WS_NODE_ROW,    /* elements */
  WS_NODE_BLOCK,  /* statements */
  WS_NODE_ASSIGN, /* target, value */
  WS_NODE_IF,     /* pairs of condition and block, then perhaps one more block */
  WS_NODE_FOR,    /* name, values, block */
  WS_NODE_WHILE,  /* condition, block */
  WS_NODE_JUMP,   /* `break` or `continue` */
} WsNodeKind;

typedef struct WsNode {
  WsNodeKind kind;
  int token; /* tells operators and jumps apart */
  WsPlace place;
  int child_count, height;
  struct WsNode *first, *last, *next;
  double number;
  char *text;
  const struct WsFunction *function; /* what a name was found to mean, if no variable hides it */
} WsNode;

WsNode *sal_ws_parse_expression(WsMachine *m, const char *source);
WsNode *sal_ws_parse_statements(WsMachine *m, const char *source);

#endif
