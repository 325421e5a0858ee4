/* Several methods in one diagram, hybrid atomics among equations, and changing structure. */
#include "cases.h"

#include <stdio.h>
#include <sys/resource.h>
#include <sys/wait.h>
#include <unistd.h>

#define MODELS TEST_SOURCE_ROOT "/tests/engine/ode/models/"
#define FURNACE TEST_EXAMPLE("furnace")

static const char *const variants[] = {"", "--method rk45", "--no-fuse", "--method bdf --no-fuse"};

static TestTable *run_file(const char *file, const char *options, const char *variant) {
  g_autofree char *folder = test_dup_scratch();
  g_autofree char *all = g_strjoin(" ", options, variant, NULL);
  return test_simulate_file(folder, file, all);
}

static double lag(double t) { return (sin(t) - cos(t) + exp(-t)) / 2; }
static double lag_error(double t) { return sin(t) - lag(t); }

START_TEST(methods_and_hybrids_work_in_one_model) {
  g_autoptr(TestTable) table = run_file(MODELS "mixed.saltus", "--sample 0.1", variants[_i]);
  assert_follows(table, "sine", sin, 2e-5);
  assert_follows(table, "cosine", cos, 2e-5);
  assert_follows(table, "lag", lag, 2e-5);
  assert_follows(table, "error", lag_error, 2e-5);
}
END_TEST

/* Under the experiment's qss3 this would take a million steps. */
START_TEST(a_coupled_block_uses_its_own_method) {
  static const char model[] =
      "<model format='1'><experiment until='100' method='qss3'/>"
      "<block name='fast' type='structure/coupled'><param name='method'>bdf</param>"
      "  <block name='lag' type='continuous/transfer-function'>"
      "    <param name='numerator'>1</param><param name='denominator'>[1e-5 1]</param></block>"
      "  <block name='one' type='sources/constant'/><block name='out' type='structure/outport'/>"
      "  <wire from='one.y' to='lag.u'/><wire from='lag.y' to='out.u'/></block>"
      "<block name='x' type='continuous/integrator'/><block name='scope' type='sinks/recorder'/>"
      "<wire from='fast.out' to='x.u'/><wire from='x.y' to='scope.u1'/></model>";
  g_autoptr(TestRun) run = test_saltus_on("run", model, "--sample 100 --stats -o -");
  assert_status(run, 0);
  g_autoptr(TestTable) table = test_table_parse(run->out);
  ck_assert_double_eq_tol(test_last(table, 1), 100 - 1e-5, 1e-2);
  ck_assert_double_lt(test_figure(run->err, "steps: "), 2000);
}
END_TEST

static double ramp(double t) { return t < 1 ? 0 : t < 2 ? 5 + 2 * (t - 1) : -1; }
static double settled(double t) { return t < 1 ? 0 : 6 * (1 - exp(1 - t)); }

START_TEST(equations_and_diagrams_can_be_created) {
  g_autoptr(TestTable) table = run_file(MODELS "growing.saltus", "--sample 0.25", variants[_i]);
  assert_follows(table, "ramp", ramp, 1e-6);
  assert_follows(table, "settled", settled, 1e-6);
}
END_TEST

static const char *const mistakes[] = {
    "cannot couple \"f.z\": \"shop/f\" has no output \"z\"",
    "cannot create \"g\": parameter gain: ",
    "cannot create \"g\": filter has no parameter \"grain\"",
};

START_TEST(a_bad_change_keeps_the_results_so_far) {
  g_autoptr(TestRun) run =
      test_saltus(NULL, "run '" MODELS "growing.saltus' -o - --set mistake=%d", _i + 1);
  assert_status(run, 1);
  assert_contains(run->err, "growing.saltus:9: block \"shop/builder\" at t = 3: ");
  assert_contains(run->err, mistakes[_i]);
  g_autoptr(TestTable) table = test_table_parse(run->out);
  ck_assert_double_eq(test_last(table, 0), 3);
  assert_follows(table, "settled", settled, 1e-6);
}
END_TEST

static double stay_of(double mass) { return 10 * mass * log((1200.0 - 20) / (1200 - 800)); }

START_TEST(the_furnace_agrees_with_its_closed_form) {
  g_autoptr(TestTable) table = run_file(FURNACE, "--until 500", _i ? "--method bdf" : "");
  int seen = 0;
  for (int row = 0; row < table->rows; row++) {
    const double stay = test_cell(table, row, test_column(table, "stay"));
    const double mass = round(stay / stay_of(1));
    ck_assert_double_eq_tol(stay, stay_of(mass), 1e-4);
    seen |= 1 << (int)mass;
  }
  ck_assert_int_eq(seen, 0xF);
}
END_TEST

/* In KiB. The compiler was a child of the test too, so a child of its own does the counting. */
static long peak_of(const char *program, int pieces) {
  int channel[2];
  long peak = 0;
  ck_assert_int_eq(pipe(channel), 0);
  const pid_t counter = fork();
  if (counter == 0) {
    g_autoptr(TestRun) run = test_spawn(
        NULL, program, "--set pieces=%d --until 1e6 --sample 1e6 --dqrel 1e-4 --stats", pieces);
    const char *events = strstr(run->err, "events: ");
    struct rusage usage;
    if (run->status == 0 && g_str_has_suffix(run->out, ",0\n") &&
        g_ascii_strtoll(events + strlen("events: "), NULL, 10) > 5L * pieces &&
        getrusage(RUSAGE_CHILDREN, &usage) == 0)
      peak = usage.ru_maxrss;
    fputs(run->status ? run->err : "", stderr);
    _exit(write(channel[1], &peak, sizeof peak) < 0);
  }
  close(channel[1]);
  ck_assert_int_eq(read(channel[0], &peak, sizeof peak), sizeof peak);
  close(channel[0]);
  waitpid(counter, NULL, 0);
  ck_assert_msg(peak > 0, "not all of %d pieces passed through", pieces);
  return peak;
}

START_TEST(a_hundred_thousand_pieces_pass_in_flat_memory) {
  g_autofree char *folder = test_dup_scratch();
  g_autoptr(TestRun) built = test_saltus(folder, "build '" FURNACE "' -o .");
  assert_status(built, 0);
  g_autofree char *program = g_build_filename(folder, "model", NULL);
  /* AddressSanitizer would otherwise keep what is freed. */
  const char *given = g_getenv("ASAN_OPTIONS");
  g_autofree char *options = g_strconcat("quarantine_size_mb=1:", given, NULL);
  g_setenv("ASAN_OPTIONS", options, TRUE);
  long peaks[2];
  for (int i = 0; i < 2; i++)
    peaks[i] = peak_of(program, i ? 100000 : 2000);
  ck_assert_int_lt(peaks[1], peaks[0] + 1500);
}
END_TEST

void add_diagram_cases(Suite *suite) {
  TCase *tcase = test_case_new(suite, "diagrams");
  test_add_each(tcase, methods_and_hybrids_work_in_one_model, variants);
  tcase_add_test(tcase, a_coupled_block_uses_its_own_method);
  tcase_add_loop_test(tcase, equations_and_diagrams_can_be_created, 0, 2);
  test_add_each(tcase, a_bad_change_keeps_the_results_so_far, mistakes);
  tcase_add_loop_test(tcase, the_furnace_agrees_with_its_closed_form, 0, 2);
  tcase_add_test(tcase, a_hundred_thousand_pieces_pass_in_flat_memory);
}
