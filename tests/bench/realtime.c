/* Repeats the real-time measurements of Bergero and Kofman's PowerDEVS paper: its Table 1, its
 * Table 2, and its interrupt latency. Arguments go on to every `saltus run`, as in --priority 50.
 * Fails unless the precise sine's median lateness is under 1 µs. */
#include "realtime/lateness.h"
#include "support/paths.h"

#include <fcntl.h>
#include <gio/gio.h>
#include <glib/gstdio.h>
#include <math.h>
#include <poll.h>
#include <sys/stat.h>
#include <time.h>

enum { ROUND_TRIPS = 1000, PATIENCE_MILLISECONDS = 60000 };

static const char self_loop[] =
    "<model format='1'>"
    "<block name='time' type='sources/time'/>"
    "<block name='stamp' type='discrete/sample-hold'><param name='period'>1e-3</param></block>"
    "<block name='out' type='realtime/fifo-out'><param name='file'>there</param>"
    "  <param name='format'>double</param><param name='pace'>precise</param></block>"
    "<block name='in' type='realtime/fifo-in'><param name='file'>there</param>"
    "  <param name='format'>double</param></block>"
    "<block name='clock' type='realtime/clock'/>"
    "<block name='latency' type='math/sum'><param name='weights'>[1 -1]</param></block>"
    "<block name='log' type='sinks/recorder'/>"
    "<wire from='time.y' to='stamp.u'/><wire from='stamp.y' to='out.u'/>"
    "<wire from='in.y' to='clock.u'/><wire from='clock.y' to='latency.u1'/>"
    "<wire from='in.y' to='latency.u2'/><wire from='latency.y' to='log.u1'/></model>";

static const char echo[] =
    "<model format='1'>"
    "<block name='in' type='realtime/interrupt'><param name='source'>file</param>"
    "  <param name='file'>there</param></block>"
    "<block name='out' type='realtime/fifo-out'><param name='file'>back</param>"
    "  <param name='format'>byte</param></block>"
    "<wire from='in.count' to='out.u'/></model>";

static GSubprocess *start(const char *model, const char *options, char **extra) {
  g_autoptr(GStrvBuilder) builder = g_strv_builder_new();
  g_autofree char *saltus = sal_dup_path(SAL_PATH_COMMAND);
  g_auto(GStrv) words = g_strsplit(options, " ", -1);
  g_strv_builder_add_many(builder, saltus, "run", "model.saltus", "--stats", NULL);
  g_strv_builder_addv(builder, (const char **)words);
  g_strv_builder_addv(builder, (const char **)extra);
  g_auto(GStrv) command = g_strv_builder_end(builder);
  g_autoptr(GError) error = NULL;
  GSubprocess *process =
      g_file_set_contents("model.saltus", model, -1, &error)
          ? g_subprocess_newv((const char *const *)command, G_SUBPROCESS_FLAGS_STDERR_PIPE, &error)
          : NULL;
  if (!process)
    g_error("%s", error->message);
  return process;
}

/* Returns its standard error. */
static char *dup_run(const char *model, const char *options, char **extra) {
  g_autoptr(GSubprocess) process = start(model, options, extra);
  char *said = NULL;
  g_subprocess_communicate_utf8(process, NULL, NULL, NULL, &said, NULL);
  if (!g_subprocess_get_successful(process))
    g_error("the run failed:\n%s", said);
  if (strstr(said, "is refused"))
    fprintf(stderr, "%.*s\n", (int)strcspn(said, "\n"), said);
  return said;
}

static double statistic(const char *said, const char *key) {
  return g_ascii_strtod(strchr(strstr(said, key), ' '), NULL);
}

static void replace(GString *text, const char *old, const char *new) {
  if (g_string_replace(text, old, new, 1) != 1)
    g_error("the example has no %s", old);
}

static GString *example_new(const char *name) {
  g_autofree char *path = g_build_filename(SOURCE_ROOT, "data", "examples", name, NULL);
  g_autofree char *text = NULL;
  g_file_get_contents(path, &text, NULL, NULL);
  return g_string_new(text);
}

/* Returns the median. */
static double print_row(const char *title, GString *model, const char *pace, const char *options,
                        char **extra) {
  g_autofree char *setting = g_strdup_printf(">%s<", pace);
  replace(model, ">precise<", setting);
  g_autofree char *said = dup_run(model->str, options, extra);
  printf("| %s | %s | %.3g | %.3g | %.3g | %.4g | %.0f of %.0f |\n", title, pace,
         1e6 * statistic(said, "median-lateness:"), 1e6 * statistic(said, "mean-lateness:"),
         1e6 * statistic(said, "p99-lateness:"), 1e6 * statistic(said, "max-lateness:"),
         statistic(said, "overruns:"), statistic(said, "paced:"));
  return statistic(said, "median-lateness:");
}

static void print_drive(int frequency, const char *pace, char **extra) {
  g_autoptr(GString) model = example_new("dc_drive.saltus");
  replace(model, "<wire from=\"bridge.y\"",
          "<block name='wait' type='realtime/wait'><param name='pace'>precise</param></block>"
          "<wire from='bridge.y' to='wait.u'/><wire from='wait.y'");
  g_autofree char *title = g_strdup_printf("PWM at %d Hz", frequency);
  g_autofree char *options = g_strdup_printf("--until 0.5 --no-output --set f=%d", frequency);
  print_row(title, model, pace, options, extra);
}

static void print_latency(const char *title, const SalLateness *latency) {
  printf("| %s | %.3g | %.3g | %.3g | %.4g |\n", title, 1e6 * sal_lateness_quantile(latency, 0.5),
         1e6 * latency->sum / (double)latency->count, 1e6 * sal_lateness_quantile(latency, 0.99),
         1e6 * latency->most);
}

/* As in the paper, the model raises its own interrupt. The first and last rows are no interrupts.
 */
static void print_self_loop(char **extra) {
  g_autofree SalLateness *latency = g_new0(SalLateness, 1);
  g_autofree char *csv = NULL;
  g_free(dup_run(self_loop, "--until 1 -o latency.csv", extra));
  g_file_get_contents("latency.csv", &csv, NULL, NULL);
  g_auto(GStrv) rows = g_strsplit(g_strchomp(csv), "\n", -1);
  for (char **row = rows + 2; row[0] && row[1]; row++)
    sal_lateness_add(latency, g_ascii_strtod(strchr(*row, ',') + 1, NULL));
  print_latency("Its own output, from the deadline to the block after the input", latency);
}

static double clock_seconds(void) {
  struct timespec now;
  clock_gettime(CLOCK_MONOTONIC, &now);
  return (double)now.tv_sec + 1e-9 * (double)now.tv_nsec;
}

/* Here the model is asleep when the interrupt comes. The first trip waits for it to start. */
static void print_round_trip(char **extra) {
  g_autofree SalLateness *latency = g_new0(SalLateness, 1);
  mkfifo("back", 0600);
  const int there = open("there", O_RDWR | O_CLOEXEC), back = open("back", O_RDWR | O_CLOEXEC);
  g_autoptr(GSubprocess) process = start(echo, "--until 100 --no-output", extra);
  for (int i = 0; i <= ROUND_TRIPS; i++) {
    char byte = 0;
    g_usleep(1000);
    const double sent = clock_seconds();
    if (write(there, &byte, 1) != 1 ||
        poll(&(struct pollfd){back, POLLIN, 0}, 1, PATIENCE_MILLISECONDS) != 1 ||
        read(back, &byte, 1) != 1)
      g_error("the model did not answer");
    if (i > 0)
      sal_lateness_add(latency, clock_seconds() - sent);
  }
  g_subprocess_force_exit(process);
  g_subprocess_wait(process, NULL, NULL);
  print_latency("Another process, from its write to its read of the answer", latency);
}

int main(int argc, char **argv) {
  static const char *const paces[] = {"normal", "precise"};
  static const int frequencies[] = {1000, 15000, 17000, 20000, 200000, 1000000};
  static const char *const files[] = {"model.saltus", "latency.csv", "there", "back"};
  g_autofree char *folder = g_dir_make_tmp("saltus-XXXXXX", NULL);
  if (!folder || g_chdir(folder) != 0)
    g_error("cannot make a folder to work in");

  puts("| model | pace | median, µs | mean | 99th percentile | maximum | overruns |");
  double median = NAN;
  for (size_t i = 0; i < G_N_ELEMENTS(paces); i++) {
    g_autoptr(GString) sine = example_new("realtime_sine.saltus");
    median = print_row("Sine", sine, paces[i], "--until 2 -o /dev/null", argv + 1);
  }
  for (size_t f = 0; f < G_N_ELEMENTS(frequencies); f++)
    for (size_t i = 0; i < G_N_ELEMENTS(paces); i++)
      print_drive(frequencies[f], paces[i], argv + 1);
  puts("\n| interrupt through a FIFO | median, µs | mean | 99th percentile | maximum |");
  print_self_loop(argv + 1);
  print_round_trip(argv + 1);

  for (size_t i = 0; i < G_N_ELEMENTS(files); i++)
    g_unlink(files[i]);
  g_rmdir(folder);
  return median < 1e-6 ? 0 : 1;
}
