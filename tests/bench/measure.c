#include "measure.h"

#include "support/files.h"
#include "support/paths.h"
#include "sweep/table.h"

#include <fcntl.h>
#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/resource.h>
#include <sys/wait.h>
#include <unistd.h>

static char *folder;

const char *bench_begin(void) {
  folder = g_dir_make_tmp("saltus-bench-XXXXXX", NULL);
  if (!folder || chdir(folder) != 0)
    g_error("cannot make a temporary folder");
  g_setenv("XDG_CACHE_HOME", folder, TRUE);
  setvbuf(stdout, NULL, _IOLBF, 0);
  return folder;
}

void bench_end(void) {
  sal_remove_tree(folder);
  g_clear_pointer(&folder, g_free);
}

static double figure(const char *text, const char *key) {
  const char *found = strstr(text, key);
  return found ? g_ascii_strtod(found + strlen(key), NULL) : NAN;
}

static double seconds_of(struct timeval time) {
  return (double)time.tv_sec + 1e-6 * (double)time.tv_usec;
}

Cost bench_run(const char *command, ...) {
  va_list arguments;
  va_start(arguments, command);
  g_autofree char *line = g_strdup_vprintf(command, arguments), *messages = NULL;
  va_end(arguments);
  g_auto(GStrv) words = NULL;
  int log = open("messages", O_WRONLY | O_CREAT | O_TRUNC, 0600), status = -1;
  GPid child = 0;
  struct rusage usage = {0};
  if (g_shell_parse_argv(line, NULL, &words, NULL) &&
      g_spawn_async_with_fds(NULL, words, NULL,
                             G_SPAWN_SEARCH_PATH | G_SPAWN_DO_NOT_REAP_CHILD |
                                 G_SPAWN_LEAVE_DESCRIPTORS_OPEN,
                             NULL, NULL, &child, -1, log, log, NULL))
    wait4(child, &status, 0, &usage);
  close(log);
  if (!g_file_get_contents("messages", &messages, NULL, NULL) || status != 0)
    g_error("%s failed:\n%s", line, messages);
  return (Cost){seconds_of(usage.ru_utime) + seconds_of(usage.ru_stime),
                figure(messages, "seconds: "), figure(messages, "steps: "),
                (double)usage.ru_maxrss / 1024};
}

bool bench_succeeds(const char *command, ...) {
  va_list arguments;
  va_start(arguments, command);
  g_autofree char *line = g_strdup_vprintf(command, arguments), *messages = NULL;
  va_end(arguments);
  int status = -1;
  return g_spawn_command_line_sync(line, NULL, &messages, &status, NULL) && status == 0;
}

char *bench_dup_simulator(const char *model, const char *options, Cost *cost) {
  static int count;
  g_autofree char *saltus = sal_dup_path(SAL_PATH_COMMAND);
  Cost building = bench_run("'%s' build '%s' -o built%d %s", saltus, model, ++count, options);
  if (cost)
    *cost = building;
  return g_strdup_printf("'./built%d/model'", count);
}

static int compare(const void *a, const void *b) {
  return (*(const double *)a > *(const double *)b) - (*(const double *)a < *(const double *)b);
}

Cost bench_median(const Cost *costs) {
  double whole[REPEATS], inside[REPEATS];
  for (int i = 0; i < REPEATS; i++) {
    whole[i] = costs[i].seconds;
    inside[i] = costs[i].simulating;
  }
  qsort(whole, REPEATS, sizeof *whole, compare);
  qsort(inside, REPEATS, sizeof *inside, compare);
  return (Cost){whole[REPEATS / 2], inside[REPEATS / 2], costs[0].steps, costs[0].mebibytes};
}

Cost bench_time(const char *simulator, const char *options) {
  Cost costs[REPEATS];
  for (int i = 0; i < REPEATS; i++)
    costs[i] = bench_run("%s %s --no-output --stats", simulator, options);
  return bench_median(costs);
}

Samples bench_read(const char *csv_file) {
  g_autofree char *text = NULL;
  if (!g_file_get_contents(csv_file, &text, NULL, NULL) || !strchr(text, '\n'))
    g_error("cannot read %s", csv_file);
  g_auto(SalTable) table = sal_table_parse(text);
  return (Samples){g_steal_pointer(&table.numbers), table.names->len};
}

Samples bench_sample(const char *simulator, const char *options, double until, double interval) {
  bench_run("%s %s --until %.10g --sample %.10g -o samples.csv", simulator, options, until,
            interval);
  return bench_read("samples.csv");
}

Samples bench_sample_like(const char *simulator, const char *options, const Samples *like) {
  return bench_sample(simulator, options, time_of(like, rows_of(like) - 1),
                      time_of(like, 1) - time_of(like, 0));
}

void bench_clear_samples(Samples *samples) { g_clear_pointer(&samples->numbers, g_array_unref); }

/* A reference may leave out the first rows. */
double bench_error(const Samples *got, const Samples *reference) {
  if (got->width != reference->width || got->numbers->len < reference->numbers->len)
    g_error("the samples do not match their reference");
  guint skipped = got->numbers->len - reference->numbers->len;
  double worst = 0;
  for (guint column = 1; column < reference->width; column++) {
    double errors = 0, sizes = 0;
    for (guint i = column; i < reference->numbers->len; i += reference->width) {
      double exact = g_array_index(reference->numbers, double, i);
      errors += pow(g_array_index(got->numbers, double, skipped + i) - exact, 2);
      sizes += exact * exact;
    }
    worst = fmax(worst, sqrt(errors / sizes));
  }
  return worst;
}
