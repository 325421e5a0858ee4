/* The buck converter's ripple at 100 frequencies, as a whole `saltus sweep` command once the model
 * is built. It fails if a ripple is 1 % off, or if the best of the tries takes a second. */
#include "support/paths.h"

#include <math.h>
#include <stdio.h>
#include <sys/resource.h>

enum { TRIES = 7 };

static const double ideal_ripples[][2] = {
    {2000, 16.1665}, {10000, 1.61173}, {50000, 0.0753847}, {200000, 0.00468899}};

static double children_seconds(void) {
  struct rusage usage;
  getrusage(RUSAGE_CHILDREN, &usage);
  return (double)(usage.ru_utime.tv_sec + usage.ru_stime.tv_sec) +
         1e-6 * (double)(usage.ru_utime.tv_usec + usage.ru_stime.tv_usec);
}

/* The CSV, or NULL. */
static char *sweep(void) {
  g_autofree char *saltus = sal_dup_path(SAL_PATH_COMMAND), *data = sal_dup_path(SAL_PATH_DATA);
  g_autofree char *model = g_build_filename(data, "examples", "buck.saltus", NULL);
  char *command[] = {saltus,
                     "sweep",
                     model,
                     "--vary",
                     "f=2000:2000:200000",
                     "--measure",
                     "ripple=max(voltage,0.009,0.01)-min(voltage,0.009,0.01)",
                     NULL};
  g_autofree char *csv = NULL;
  int status = -1;
  g_spawn_sync(NULL, command, NULL, G_SPAWN_DEFAULT, NULL, NULL, &csv, NULL, &status, NULL);
  return status == 0 ? g_steal_pointer(&csv) : NULL;
}

static double worst_error(const char *csv) {
  g_auto(GStrv) lines = g_strsplit(csv, "\n", -1);
  double worst = g_strv_length(lines) == 102 ? 0 : INFINITY;
  for (size_t i = 0; isfinite(worst) && i < G_N_ELEMENTS(ideal_ripples); i++) {
    const char *line = lines[(int)(ideal_ripples[i][0] / 2000)];
    double error = fabs(g_ascii_strtod(strchr(line, ',') + 1, NULL) / ideal_ripples[i][1] - 1);
    worst = error <= worst ? worst : error;
  }
  return worst;
}

int main(void) {
  g_autofree char *csv = sweep();
  double wall = INFINITY, processor = INFINITY;
  for (int i = 0; csv && i < TRIES; i++) {
    double started = 1e-6 * (double)g_get_monotonic_time(), spent = children_seconds();
    g_free(csv);
    csv = sweep();
    wall = fmin(wall, 1e-6 * (double)g_get_monotonic_time() - started);
    processor = fmin(processor, children_seconds() - spent);
  }
  if (!csv)
    return 1;
  double error = worst_error(csv);
  printf("cores: %u\nseconds: %.3f\nprocessor seconds: %.3f\nworst relative error: %.1e\n",
         g_get_num_processors(), wall, processor, error);
  return !(error < 0.01 && wall < 1);
}
