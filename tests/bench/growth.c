/* growth [NAME]: the processor time to load, check and generate models of many shapes, at a usual
 * size and at ten times that. Then the time to refuse some that pass a limit. With NAME, only the
 * shapes whose names hold it. */
#include "check/check.h"
#include "emit/emit.h"
#include "growth_shapes.h"
#include "import/load.h"

#include <glib/gstdio.h>
#include <string.h>
#include <sys/wait.h>
#include <time.h>
#include <unistd.h>

enum { LOAD, CHECK, GENERATE, STAGE_COUNT };
enum { REPEATS = 2, FACTOR = 10 };

static void lap(clock_t *start, double *best) {
  clock_t now = clock();
  *best = MIN(*best, 1000.0 * (double)(now - *start) / CLOCKS_PER_SEC);
  *start = now;
}

/* Block types are read as the model is checked. */
static void time_stages(const Shape *shape, double *best) {
  g_autoptr(SalDiagnostics) diagnostics = sal_diagnostics_new();
  SalOptions options;
  sal_options_init(&options);
  clock_t start = clock();
  g_autoptr(SalDocument) document = sal_document_load(shape->file, diagnostics);
  lap(&start, &best[LOAD]);
  g_autoptr(SalCatalog) catalog = sal_catalog_new(document);
  g_autoptr(SalFlatModel) model =
      document ? sal_flatten(document, catalog, (SalSettings){0}, diagnostics) : NULL;
  g_autoptr(SalSystem) system = model ? sal_check_model(model) : NULL;
  lap(&start, &best[CHECK]);
  g_autoptr(SalProject) project = system ? sal_emit(system, &options, NULL) : NULL;
  lap(&start, &best[GENERATE]);
  sal_options_clear(&options);
  if (!project != shape->is_faulty)
    g_error("%s: %.500s", shape->name, sal_diagnostics_to_string(diagnostics));
}

/* In a process of its own, since a heap that has held a large model is slower ever after. */
static void time_afresh(const Shape *shape, double *best) {
  const ssize_t size = STAGE_COUNT * sizeof *best;
  int ends[2];
  const pid_t child = pipe(ends) == 0 ? fork() : -1;
  if (child == 0) {
    time_stages(shape, best);
    _exit(write(ends[1], best, size) != size);
  }
  int status = 0;
  if (child < 0 || waitpid(child, &status, 0) < 0 || status != 0 ||
      read(ends[0], best, size) != size)
    g_error("%s: the measurement failed", shape->name);
  close(ends[0]);
  close(ends[1]);
}

static void write_file(const char *name, const char *pattern, int size) {
  g_autofree char *text = test_dup_expanded(pattern ? pattern : "", size);
  if (!g_file_set_contents_full(name, text, -1, G_FILE_SET_CONTENTS_NONE, 0600, NULL))
    g_error("cannot write %s", name);
}

static void measure(const Shape *shape, int size, double *best) {
  write_file(shape->file, shape->model, size);
  write_file("own.block", shape->type, size);
  for (int stage = 0; stage < STAGE_COUNT; stage++)
    best[stage] = INFINITY;
  for (int i = 0; i < REPEATS; i++)
    time_afresh(shape, best);
  g_unlink(shape->file);
  g_unlink("own.block");
}

static void report(const Shape *shape) {
  double usual[STAGE_COUNT], large[STAGE_COUNT], usual_sum = 0, large_sum = 0;
  measure(shape, shape->usual, usual);
  measure(shape, FACTOR * shape->usual, large);
  printf("| %s | %d |", shape->name, shape->usual);
  for (int stage = 0; stage < STAGE_COUNT; stage++) {
    printf(" %.0f → %.0f |", usual[stage], large[stage]);
    usual_sum += usual[stage];
    large_sum += large[stage];
  }
  printf(" %.1f |\n", large_sum / usual_sum);
  (void)fflush(stdout);
}

static void report_refusal(const Shape *shape) {
  double best[STAGE_COUNT];
  measure(shape, shape->usual, best);
  printf("| %s | %.0f |\n", shape->name, best[LOAD] + best[CHECK]);
  (void)fflush(stdout);
}

int main(int argc, char **argv) {
  g_autofree char *folder = g_dir_make_tmp("saltus-growth-XXXXXX", NULL);
  if (!folder || g_chdir(folder) != 0)
    g_error("cannot make a folder");
  puts("| shape | usual size | load, ms | check, ms | generate, ms | growth |\n"
       "|---|---|---|---|---|---|");
  for (size_t i = 0; i < G_N_ELEMENTS(shapes); i++)
    if (argc < 2 || strstr(shapes[i].name, argv[1]))
      report(&shapes[i]);
  puts("\n| past a limit | refused in, ms |\n|---|---|");
  for (size_t i = 0; i < G_N_ELEMENTS(refusals); i++)
    if (argc < 2 || strstr(refusals[i].name, argv[1]))
      report_refusal(&refusals[i]);
  return g_rmdir(folder) != 0;
}
