#ifndef SAL_WORKSPACE_LEXER_H
#define SAL_WORKSPACE_LEXER_H

#include "workspace/machine.h"

/* A token of one character is that character; the others follow. */
enum {
  WS_NO_MORE = 0,
  WS_NUMBER = 256,
  WS_TEXT,
  WS_NAME,
  WS_DOT_TIMES,
  WS_DOT_DIVIDE,
  WS_DOT_LEFT_DIVIDE,
  WS_DOT_POWER,
  WS_EQUAL,
  WS_UNEQUAL,
  WS_AT_MOST,
  WS_AT_LEAST,
  WS_AND_THEN,
  WS_OR_ELSE,
  WS_IF,
  WS_THEN,
  WS_ELSEIF,
  WS_ELSE,
  WS_END,
  WS_FOR,
  WS_WHILE,
  WS_DO,
  WS_BREAK,
  WS_CONTINUE,
};

typedef struct {
  int kind;
  WsPlace place;
  const char *start, *end;
  bool after_space;
  double number;
  char *text; /* of a name or a text */
} WsToken;

typedef struct {
  WsMachine *machine;
  const char *at;
  WsPlace place;
  int bracket; /* the innermost open one, '(' or '[', or 0: it changes what blanks mean */
  WsToken token;
} WsLexer;

/* Reads the first token. */
WsLexer sal_ws_lexer_start(WsMachine *m, const char *source);
void sal_ws_next_token(WsLexer *lexer);

#endif
