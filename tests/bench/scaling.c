/* How the cost grows with the number of states, the number of blocks and the length of a run. */
#include "measure.h"

#include <math.h>
#include <stdio.h>

#define MODELS SOURCE_ROOT "/tests/bench/models/"

static void compare_forms(void) {
  const char *options = "--set N=10000 --method cheqss2 --dqrel 1e-4 --dqmin 1e-4";
  g_autofree char *equations = bench_dup_simulator(MODELS "advection.mo", options, NULL);
  g_autofree char *diagram = bench_dup_simulator(MODELS "advection.saltus", options, NULL);
  Cost written[REPEATS], drawn[REPEATS];
  for (int i = 0; i < REPEATS; i++) {
    written[i] = bench_run("%s --no-output --stats", equations);
    drawn[i] = bench_run("%s --no-output --stats", diagram);
  }
  double a = bench_median(written).seconds, b = bench_median(drawn).seconds;
  printf("advection as equations %.1f ms, as a diagram %.1f ms: %+.0f %%\n", 1e3 * a, 1e3 * b,
         100 * (b / a - 1));
}

/* The start is taken off, to leave the steps. */
static void grow_states(void) {
  printf("%9s %9s %10s %14s %9s\n", "states", "steps", "ns a step", "bytes a state", "build s");
  double base = 0;
  for (int n = 100; n <= 1000000; n *= 10) {
    g_autofree char *options = g_strdup_printf(
        "--set N=%d --method qss3 --dqrel 0 --dqmin 1e-4 --until %g", n, 2e5 / n + 0.1);
    Cost building;
    g_autofree char *simulator = bench_dup_simulator(MODELS "ring.mo", options, &building);
    Cost start = bench_time(simulator, "--until 0");
    Cost run = bench_time(simulator, "");
    base = n == 100 ? run.mebibytes : base;
    printf("%9d %9.0f %10.0f %14.0f %9.2f\n", n, run.steps,
           1e9 * (run.seconds - start.seconds) / run.steps,
           n < 100000 ? NAN : (run.mebibytes - base) * 1048576 / n, building.seconds);
  }
}

/* Cells of an integrator and four blocks drawn at random, each fed by the cell before. */
static void write_large_diagram(const char *file, int blocks) {
  static const char *const types[] = {
      "continuous/gain",         "discontinuous/saturation", "math/abs",
      "discontinuous/dead-zone", "discontinuous/quantizer",  "math/function",
      "discrete/sample-hold"};
  g_autoptr(GRand) random = g_rand_new_with_seed(1);
  g_autoptr(GString) xml =
      g_string_new("<model format='1'><block name='x0' type='sources/sine'/>\n");
  for (int cell = 1; cell <= blocks / 5; cell++) {
    g_string_append_printf(
        xml,
        "<block name='x%1$d' type='continuous/integrator'/>"
        "<block name='s%1$d' type='math/sum'><param name='weights'>[1, -%1$d]</param></block>"
        "<wire from='s%1$d.y' to='x%1$d.u'/><wire from='x%1$d.y' to='s%1$d.u2'/>"
        "<wire from='x%2$d.y' to='a%1$d.u'/><wire from='a%1$d.y' to='b%1$d.u'/>"
        "<wire from='b%1$d.y' to='c%1$d.u'/><wire from='c%1$d.y' to='s%1$d.u1'/>\n",
        cell, cell - 1);
    for (int name = 'a'; name <= 'c'; name++)
      g_string_append_printf(xml, "<block name='%c%d' type='%s'/>\n", name, cell,
                             types[g_rand_int_range(random, 0, G_N_ELEMENTS(types))]);
  }
  g_string_append(xml, "</model>\n");
  if (!g_file_set_contents(file, xml->str, -1, NULL))
    g_error("cannot write %s", file);
}

static void build_large_diagram(void) {
  write_large_diagram("large.saltus", 5000);
  Cost building;
  gint64 started = g_get_monotonic_time();
  g_autofree char *simulator = bench_dup_simulator("large.saltus", "", &building);
  printf("5,000 scalar blocks: built in %.2f s, with %.2f s of the processor\n",
         1e-6 * (double)(g_get_monotonic_time() - started), building.seconds);
  bench_run("%s --no-output --until 1", simulator);
}

static void run_longer(const char *example, double until) {
  g_autofree char *model = g_strdup_printf(SOURCE_ROOT "/data/examples/%s.saltus", example);
  g_autofree char *simulator = bench_dup_simulator(model, "", NULL);
  Cost brief = bench_run("%s -o /dev/null --until %g", simulator, until);
  Cost lengthy = bench_run("%s -o /dev/null --until %g", simulator, 100 * until);
  printf("%s: %.1f MiB, and %.1f MiB for a run 100 times as long\n", example, brief.mebibytes,
         lengthy.mebibytes);
}

int main(void) {
  bench_begin();
  compare_forms();
  build_large_diagram();
  grow_states();
  run_longer("dc_drive", 5);
  run_longer("mackey_glass", 1e4);
  run_longer("mm1", 1e4);
  bench_end();
  return 0;
}
