/* Sending statements to the child, and waiting for its replies no longer than the timeout. */
#include "devs/translate.h"
#include "workspace/child.h"

#include <errno.h>
#include <poll.h>
#include <stdio.h>
#include <stdlib.h>
#include <sys/file.h>
#include <time.h>
#include <unistd.h>

enum { SLICE_MILLISECONDS = 50, START_SECONDS = 60 };

static const char died[] = SAL_TEXT("%s has ended without an answer to \"%s\""),
                  hung[] = "did not answer";

static double clock_seconds(void) {
  struct timespec now;
  clock_gettime(CLOCK_MONOTONIC, &now);
  return (double)now.tv_sec + 1e-9 * (double)now.tv_nsec;
}

static double patience(const SalInterpreter *child) {
  return child->has_answered ? child->timeout : fmax(child->timeout, START_SECONDS);
}

/* The text from that line on, or with line 0 all of it, shortened to fit on one line. */
static void quote(char *out, const char *text, int line) {
  for (int i = 1; i < line && strchr(text, '\n'); i++)
    text = strchr(text, '\n') + 1;
  text += strspn(text, " \t\n");
  size_t length = line ? strcspn(text, "\n") : strlen(text);
  while (length > 0 && strchr(" \t\n", text[length - 1]))
    length--;
  const bool is_cut = length >= WS_QUOTE_SIZE;
  if (is_cut)
    for (length = WS_QUOTE_SIZE - sizeof "..."; length > 0 && (text[length] & 0xC0) == 0x80;)
      length--;
  snprintf(out, WS_QUOTE_SIZE, "%.*s%s", (int)length, text, is_cut ? "..." : "");
  while ((out = strchr(out, '\n')))
    *out = ' ';
}

static void print(const SalInterpreter *child, const char *bytes, size_t size) {
  if (child->print)
    child->print(child->print_data, bytes, size);
  else
    fwrite(bytes, 1, size, stderr);
}

static void take_reply(SalInterpreter *child) {
  char *rest = child->reply;
  const long number = strtol(rest, &rest, 10);
  const long failed = strtol(rest, &rest, 10);
  const long line = strtol(rest, &rest, 10);
  const WsRequest *request = &child->awaited[child->first_awaited];
  if (child->awaited_count == 0 || number != request->number)
    return;
  if (failed && request->may_fail) {
    char warning[2 * WS_REPLY_SIZE];
    snprintf(warning, sizeof warning, sal_translate("warning: %s, in \"%s\":%s\n"),
             child->language->title, request->quote, rest);
    print(child, warning, strlen(warning));
  } else if (failed && !child->has_failed) {
    child->has_failed = true;
    child->failed = *request;
    child->failed_line = (int)line;
    snprintf(child->why, sizeof child->why, "%s", rest + strspn(rest, " "));
  }
  child->has_answered = true;
  child->first_awaited = (child->first_awaited + 1) % WS_MOST_POSTED;
  child->awaited_count--;
}

static void take_output(SalInterpreter *child, const char *bytes, const char *end) {
  while (bytes < end) {
    const bool is_reply = child->reply_length >= 0;
    const char *stop =
        memchr(bytes, is_reply ? SAL_REPLY_END : SAL_REPLY_START, (size_t)(end - bytes));
    const size_t size = (size_t)((stop ? stop : end) - bytes);
    for (size_t i = 0; is_reply && i < size && child->reply_length < WS_REPLY_SIZE - 1; i++)
      child->reply[child->reply_length++] = bytes[i];
    if (!is_reply && size > 0)
      print(child, bytes, size);
    if (!stop)
      return;
    if (is_reply) {
      child->reply[child->reply_length] = '\0';
      take_reply(child);
    }
    child->reply_length = is_reply ? -1 : 0;
    bytes = stop + 1;
  }
}

/* Takes what has come. Returns whether there was anything. */
static bool receive(SalInterpreter *child) {
  char bytes[4096];
  const ssize_t size = read(child->output, bytes, sizeof bytes);
  if (size == 0)
    child->fate = died;
  if (size > 0)
    take_output(child, bytes, bytes + size);
  return size > 0;
}

/* One step of a wait for a reply or, if `to_write`, for room. Each reply renews the deadline. */
static void idle(SalInterpreter *child, double *deadline, bool to_write) {
  const int awaited = child->awaited_count;
  struct pollfd pipes[] = {{child->output, POLLIN, 0}, {child->requests, POLLOUT, 0}};
  if (!receive(child) && !child->fate)
    poll(pipes, 1 + to_write, SLICE_MILLISECONDS);
  if (child->awaited_count < awaited) {
    *deadline = clock_seconds() + patience(child);
  } else if (!child->fate && clock_seconds() > *deadline) {
    child->fate = hung;
    sal_interpreter_stop(child);
  }
}

static void await_until(SalInterpreter *child, int most_awaited) {
  double deadline = clock_seconds() + patience(child);
  while (!child->fate && child->awaited_count > most_awaited)
    idle(child, &deadline, false);
}

static void send_request(SalInterpreter *child, const char *code, const char *subject,
                         bool may_fail) {
  await_until(child, WS_MOST_POSTED - 1);
  if (child->fate)
    return;
  WsRequest *request =
      &child->awaited[(child->first_awaited + child->awaited_count++) % WS_MOST_POSTED];
  request->number = (int32_t)(child->next_number++ & INT32_MAX);
  request->may_fail = may_fail;
  quote(request->quote, subject, 0);

  code = *code ? code : " ";
  const int32_t length = (int32_t)strlen(code);
  const size_t size = sizeof length + (size_t)length + sizeof request->number;
  char small[1024], *bytes = size <= sizeof small ? small : malloc(size);
  if (!bytes) {
    child->fate = SAL_TEXT("%s was given up for lack of memory without an answer to \"%s\"");
    return;
  }
  memcpy(bytes, &length, sizeof length);
  memcpy(bytes + sizeof length, code, (size_t)length);
  memcpy(bytes + sizeof length + length, &request->number, sizeof request->number);
  double deadline = clock_seconds() + patience(child);
  for (size_t sent = 0; sent < size && !child->fate;) {
    const ssize_t written = write(child->requests, bytes + sent, size - sent);
    if (written > 0)
      sent += (size_t)written;
    else
      idle(child, &deadline, true);
  }
  if (bytes != small)
    free(bytes);
}

/* False if something has gone wrong, which it then describes and forgets. `subject` is what has
 * just been asked, or was about to be. */
static bool settle(SalInterpreter *child, const char *subject, bool was_sent,
                   SalWorkspaceError *error) {
  const char *title = child->language->title;
  char asked[WS_QUOTE_SIZE];
  quote(asked, subject, child->has_failed ? child->failed_line : 0);
  if (child->has_failed) {
    child->has_failed = false;
    sal_workspace_refuse(error,
                         was_sent ? SAL_TEXT("%s, in \"%s\": %s")
                                  : SAL_TEXT("%s, in \"%s\", which was not waited for: %s"),
                         title, was_sent ? asked : child->failed.quote, child->why);
    error->line = was_sent ? child->failed_line : 0;
    return false;
  }
  if (!child->fate)
    return true;
  const char *latest = child->awaited_count ? child->awaited[child->first_awaited].quote : asked;
  if (child->fate == hung)
    return sal_workspace_refuse(error,
                                "%s did not finish \"%s\" in %g s and was stopped; if it needs "
                                "longer, raise the workspace's timeout",
                                title, latest, patience(child));
  return sal_workspace_refuse(error, child->fate, title, latest);
}

void sal_ws_end_turn(SalInterpreter *child) {
  if (child->has_turn && (child->awaited_count == 0 || child->fate)) {
    flock(child->data, LOCK_UN);
    child->has_turn = false;
  }
}

static bool lock(SalInterpreter *child, const char *subject, SalWorkspaceError *error) {
  const double deadline = clock_seconds() + patience(child);
  while (!child->has_turn && flock(child->data, LOCK_EX | LOCK_NB) != 0 && errno == EWOULDBLOCK) {
    char asked[WS_QUOTE_SIZE];
    quote(asked, subject, 0);
    if (clock_seconds() > deadline)
      return sal_workspace_refuse(error, "%s is busy with other statements, so \"%s\" was not run",
                                  child->language->title, asked);
    poll(NULL, 0, 2);
  }
  child->has_turn = true;
  /* The first exchange waits out its start, and whatever an earlier client left it doing. */
  if (!child->has_answered) {
    send_request(child, "", subject, false);
    await_until(child, 0);
  }
  return true;
}

bool sal_ws_take_turn(SalInterpreter *child, const char *subject, SalWorkspaceError *error) {
  if (!lock(child, subject, error))
    return false;
  await_until(child, 0);
  return settle(child, subject, false, error);
}

bool sal_ws_ask(SalInterpreter *child, const char *code, const char *subject,
                SalWorkspaceError *error) {
  send_request(child, code, subject, false);
  await_until(child, 0);
  return settle(child, subject, true, error);
}

bool sal_interpreter_post(SalInterpreter *child, const char *statements, bool may_fail,
                          SalWorkspaceError *error) {
  if (!lock(child, statements, error))
    return false;
  if (child->awaited_count > 0)
    receive(child);
  if (!child->has_failed)
    send_request(child, statements, statements, may_fail);
  const bool is_sound = settle(child, statements, false, error);
  sal_ws_end_turn(child);
  return is_sound;
}

bool sal_interpreter_wait(SalInterpreter *child, SalWorkspaceError *error) {
  if (child->awaited_count == 0)
    return true;
  const bool is_sound = sal_ws_take_turn(child, "", error);
  sal_ws_end_turn(child);
  return is_sound;
}
