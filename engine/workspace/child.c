/* Starting, reaching and ending the child. */
#include "workspace/child.h"

#include <errno.h>
#include <fcntl.h>
#include <signal.h>
#include <spawn.h>
#include <stdio.h>
#include <stdlib.h>
#include <sys/stat.h>
#include <sys/wait.h>
#include <time.h>
#include <unistd.h>

extern char **environ;

/* The keeper leads a process group, which holds the child and whatever that starts. It gets the
 * lifeline as its standard input. Scilab crashes without a HOME. */
static const char keeper_script[] =
    "export SALTUS_SESSION=\"$1\" TMPDIR=\"$1\" HOME=\"${HOME:-$1}\"; input=$2; shift 2\n"
    "exec 3<>\"$SALTUS_SESSION/requests\"\n"
    "\"$@\" <\"$input\" 2>&1 &\n"
    "exec >/dev/null\n"
    "read -r line\n"
    "trap '' TERM; kill -TERM 0; rm -rf \"$SALTUS_SESSION\"; kill -KILL 0\n";

typedef struct {
  char text[WS_PATH_SIZE + 32];
} Path;

static Path path_of(const SalInterpreter *child, const char *name) {
  Path path;
  snprintf(path.text, sizeof path.text, "%s/%s", child->folder, name);
  return path;
}

static int open_in(const SalInterpreter *child, const char *name, int flags) {
  return open(path_of(child, name).text, flags | O_CLOEXEC | O_NONBLOCK, 0600);
}

static SalInterpreter *child_new(const SalLanguage *language, SalWorkspaceError *error) {
  SalInterpreter *child = calloc(1, sizeof *child);
  if (!child) {
    sal_workspace_refuse(error, "out of memory");
    return NULL;
  }
  struct timespec now;
  clock_gettime(CLOCK_MONOTONIC, &now);
  child->language = language;
  child->lifeline = child->requests = child->output = child->data = child->reply_length = -1;
  child->timeout = SAL_DEFAULT_WORKSPACE_TIMEOUT;
  /* So that a reply meant for an earlier, killed, client is not taken for ours. */
  child->next_number = (uint32_t)now.tv_nsec ^ (uint32_t)getpid() << 16;
  return child;
}

/* The pipes that we write are open for reading too, so that a write never raises SIGPIPE. */
static bool open_pipes(SalInterpreter *child) {
  return (child->requests = open_in(child, "requests", O_RDWR)) >= 0 &&
         (child->output = open_in(child, "output", O_RDONLY)) >= 0 &&
         (child->data = open_in(child, "data", O_RDWR | O_CREAT)) >= 0;
}

/* Scilab pastes its script's path into a statement, and Octave splits a path at colons. */
static bool is_plain_path(const char *path) {
  return path && *path == '/' && !path[strspn(path, SAL_WORKSPACE_NAME_CHARACTERS "/.-+@ ")];
}

static bool make_folder(SalInterpreter *child) {
  const char *parent = getenv("TMPDIR");
  snprintf(child->folder, sizeof child->folder, "%s/saltus-workspace-XXXXXX",
           is_plain_path(parent) ? parent : "/tmp");
  if (!mkdtemp(child->folder))
    return false;
  FILE *script = fopen(path_of(child, child->language->script_name).text, "w");
  if (!script)
    return false;
  fputs(child->language->script, script);
  return fclose(script) == 0 && mkfifo(path_of(child, "requests").text, 0600) == 0 &&
         mkfifo(path_of(child, "output").text, 0600) == 0 &&
         mkfifo(path_of(child, "lifeline").text, 0600) == 0 &&
         (child->lifeline = open_in(child, "lifeline", O_RDWR)) >= 0;
}

static void remove_folder(const SalInterpreter *child) {
  const char *const names[] = {"requests", "output", "lifeline", "data",
                               child->language->script_name};
  for (size_t i = 0; i < sizeof names / sizeof *names; i++)
    unlink(path_of(child, names[i]).text);
  rmdir(child->folder);
}

/* Sets errno on failure. */
static bool spawn_keeper(SalInterpreter *child, const char *program) {
  const SalLanguage *language = child->language;
  const Path requests = path_of(child, "requests"), script = path_of(child, language->script_name);
  const char *arguments[16] = {
      "sh",          "-c",
      keeper_script, "saltus-workspace",
      child->folder, language->reads_standard_input ? requests.text : "/dev/null",
      program};
  int count = 7;
  for (const char *const *argument = language->arguments; *argument; argument++)
    arguments[count++] = *argument;
  arguments[count] = language->reads_standard_input ? NULL : script.text;

  posix_spawn_file_actions_t files;
  posix_spawnattr_t attributes;
  sigset_t none, all;
  sigemptyset(&none);
  sigfillset(&all);
  posix_spawn_file_actions_init(&files);
  posix_spawn_file_actions_addopen(&files, 0, path_of(child, "lifeline").text, O_RDONLY, 0);
  posix_spawn_file_actions_addopen(&files, 1, path_of(child, "output").text, O_RDWR, 0);
  posix_spawn_file_actions_addopen(&files, 2, "/dev/null", O_WRONLY, 0);
  posix_spawnattr_init(&attributes);
  posix_spawnattr_setsigmask(&attributes, &none);
  posix_spawnattr_setsigdefault(&attributes, &all);
  posix_spawnattr_setflags(&attributes,
                           POSIX_SPAWN_SETPGROUP | POSIX_SPAWN_SETSIGMASK | POSIX_SPAWN_SETSIGDEF);
  const int problem =
      posix_spawn(&child->keeper, "/bin/sh", &files, &attributes, (char **)arguments, environ);
  posix_spawnattr_destroy(&attributes);
  posix_spawn_file_actions_destroy(&files);
  errno = problem;
  return problem == 0;
}

bool sal_is_program(const char *name) {
  if (strchr(name, '/'))
    return access(name, X_OK) == 0;
  const char *folders = getenv("PATH");
  for (folders = folders ? folders : "/bin:/usr/bin";; folders++) {
    const int length = (int)strcspn(folders, ":");
    char path[4096];
    snprintf(path, sizeof path, "%.*s%s%s", length, folders, length ? "/" : "", name);
    if (access(path, X_OK) == 0)
      return true;
    folders += length;
    if (!*folders)
      return false;
  }
}

SalInterpreter *sal_interpreter_start(const SalLanguage *language, SalWorkspaceError *error) {
  const char *chosen = getenv(language->variable);
  const char *program = chosen && *chosen ? chosen : language->program;
  if (!sal_is_program(program)) {
    sal_workspace_refuse(error,
                         "there is no program \"%.80s\"; install %s (on Debian, the package %s), "
                         "or name it in %s",
                         program, language->title, language->package, language->variable);
    return NULL;
  }
  SalInterpreter *child = child_new(language, error);
  if (!child || (make_folder(child) && open_pipes(child) && spawn_keeper(child, program)))
    return child;
  sal_workspace_refuse(error, "cannot start %s in %s: %s", language->title, child->folder,
                       strerror(errno));
  remove_folder(child);
  sal_interpreter_free(child);
  return NULL;
}

SalInterpreter *sal_interpreter_attach(const SalLanguage *language, const char *folder,
                                       SalWorkspaceError *error) {
  SalInterpreter *child = child_new(language, error);
  if (!child)
    return NULL;
  snprintf(child->folder, sizeof child->folder, "%s", folder);
  if (access(path_of(child, language->script_name).text, F_OK) == 0 && open_pipes(child))
    return child;
  sal_workspace_refuse(error, "no %s is running in %s", language->title, folder);
  sal_interpreter_free(child);
  return NULL;
}

void sal_interpreter_stop(const SalInterpreter *child) {
  const int lifeline = open_in(child, "lifeline", O_RDWR);
  if (lifeline < 0)
    return;
  while (write(lifeline, "\n", 1) < 0 && errno == EINTR)
    continue;
  close(lifeline);
}

void sal_interpreter_free(SalInterpreter *child) {
  if (!child)
    return;
  if (child->keeper) {
    sal_interpreter_stop(child);
    while (waitpid(child->keeper, NULL, 0) < 0 && errno == EINTR)
      continue;
  }
  const int files[] = {child->lifeline, child->requests, child->output, child->data};
  for (size_t i = 0; i < sizeof files / sizeof *files; i++)
    if (files[i] >= 0)
      close(files[i]);
  free(child);
}

const char *sal_interpreter_folder(const SalInterpreter *child) { return child->folder; }

void sal_interpreter_hand_down(SalInterpreter *child) {
  if (child->lifeline >= 0)
    fcntl(child->lifeline, F_SETFD, 0);
}

bool sal_interpreter_is_lost(const SalInterpreter *child) {
  return child->fate || access(path_of(child, "requests").text, F_OK) != 0;
}

void sal_interpreter_set_timeout(SalInterpreter *child, double seconds) {
  child->timeout = seconds;
}

void sal_interpreter_set_printer(SalInterpreter *child, SalPrintFunction *print, void *data) {
  child->print = print;
  child->print_data = data;
}
