/* What the files behind interpreter.h share. */
#ifndef SAL_WORKSPACE_CHILD_H
#define SAL_WORKSPACE_CHILD_H

#include "workspace/interpreter.h"

#include <sys/types.h>

enum { WS_PATH_SIZE = 1024, WS_QUOTE_SIZE = 72, WS_MOST_POSTED = 256, WS_REPLY_SIZE = 512 };

typedef struct {
  int32_t number;
  bool may_fail;
  char quote[WS_QUOTE_SIZE];
} WsRequest;

struct SalInterpreter {
  const SalLanguage *language;
  char folder[WS_PATH_SIZE];
  pid_t keeper; /* the shell that ends the child and removes the folder; 0 unless we own it */
  int lifeline; /* the keeper acts when this pipe gives it a line, or has no writer left */
  int requests, output, data;
  double timeout;
  SalPrintFunction *print;
  void *print_data;

  bool has_turn, has_answered;
  const char *fate; /* why it is lost; or NULL */
  uint32_t next_number;
  WsRequest awaited[WS_MOST_POSTED]; /* a ring */
  int first_awaited, awaited_count;
  char reply[WS_REPLY_SIZE];
  int reply_length; /* -1 outside a reply */
  /* The first failure among the replies so far. */
  bool has_failed;
  int failed_line;
  WsRequest failed;
  char why[WS_REPLY_SIZE];
};

/* requests.c. `subject` is what a message quotes. Between taking the turn and finishing, the data
 * file is ours. */
bool sal_ws_take_turn(SalInterpreter *child, const char *subject, SalWorkspaceError *error);
bool sal_ws_ask(SalInterpreter *child, const char *code, const char *subject,
                SalWorkspaceError *error);
void sal_ws_end_turn(SalInterpreter *child);

#endif
