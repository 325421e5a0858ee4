#include "simulator/gnuplot.h"

#include "devs/translate.h"
#include "simulator/gnuplot_script.h"
#include "workspace/interpreter.h"

#include <errno.h>
#include <spawn.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>
#include <sys/wait.h>
#include <unistd.h>

extern char **environ;

/* gnuplot's three standard streams are temporary files, so no file name ever enters a script. */
enum { SCRIPT = STDIN_FILENO, IMAGE = STDOUT_FILENO, MESSAGES = STDERR_FILENO, STREAM_COUNT };

bool sal_image_format_of(const char *path, SalImageFormat *format) {
  static const char *const extensions[] = {
      [SAL_PNG] = ".png", [SAL_SVG] = ".svg", [SAL_PDF] = ".pdf"};
  const char *extension = strrchr(path, '.');
  for (*format = SAL_PNG; extension && *format <= SAL_PDF; ++*format)
    if (strcasecmp(extension, extensions[*format]) == 0)
      return true;
  return false;
}

bool sal_has_gnuplot(void) { return sal_is_program("gnuplot"); }

/* Returns an errno, or 0 with the wait status in *status. */
static int run_gnuplot(FILE *const *streams, int *status) {
  posix_spawn_file_actions_t actions;
  int problem = posix_spawn_file_actions_init(&actions);
  if (problem)
    return problem;
  for (int i = 0; i < STREAM_COUNT && !problem; i++)
    problem = posix_spawn_file_actions_adddup2(&actions, fileno(streams[i]), i);
  char *arguments[] = {"gnuplot", "--default-settings", NULL};
  pid_t child = 0;
  if (!problem)
    problem = posix_spawnp(&child, arguments[0], &actions, NULL, arguments, environ);
  posix_spawn_file_actions_destroy(&actions);
  while (!problem && waitpid(child, status, 0) < 0)
    if (errno != EINTR)
      problem = errno;
  return problem;
}

static void quote_last_message(FILE *messages, char *error, size_t error_size) {
  char line[256];
  snprintf(error, error_size, "%s", sal_translate("gnuplot failed"));
  rewind(messages);
  while (fgets(line, sizeof line, messages)) {
    const char *text = line + strspn(line, " \t\n");
    if (*text)
      snprintf(error, error_size, sal_translate("gnuplot failed: %.*s"), (int)strcspn(text, "\n"),
               text);
  }
}

static void copy_image(FILE *drawn, SalOutputFile *image) {
  char bytes[4096];
  rewind(drawn);
  sal_file_begin(image);
  for (size_t size; (size = fread(bytes, 1, sizeof bytes, drawn)) > 0;)
    sal_file_write(image, bytes, size);
}

bool sal_gnuplot_draw(const SalFigure *figure, SalOutputFile *image, char *error,
                      size_t error_size) {
  FILE *streams[STREAM_COUNT] = {tmpfile(), tmpfile(), tmpfile()};
  bool is_ready = streams[SCRIPT] && streams[IMAGE] && streams[MESSAGES];
  if (is_ready) {
    sal_write_gnuplot_script(streams[SCRIPT], figure);
    is_ready = fseek(streams[SCRIPT], 0, SEEK_SET) == 0 && !ferror(streams[SCRIPT]);
  }
  int status = -1;
  const int problem = is_ready ? run_gnuplot(streams, &status) : errno;
  if (!is_ready || problem)
    snprintf(error, error_size,
             is_ready ? sal_translate("cannot run gnuplot: %s")
                      : sal_translate("cannot write a temporary file for gnuplot: %s"),
             strerror(problem));
  else if (status != 0)
    quote_last_message(streams[MESSAGES], error, error_size);
  else
    copy_image(streams[IMAGE], image);
  for (int i = 0; i < STREAM_COUNT; i++)
    if (streams[i])
      fclose(streams[i]);
  return status == 0;
}
