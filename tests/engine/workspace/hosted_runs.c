/* Models whose blocks and parameters use the workspace, through the command. */
#include "hosts.h"
#include "preprocessor/import/pdm_text.h"

/* A clock at 0, 1, 2, 3 drives a command and a reader; an atomic uses the whole API. */
static const char blocks_model[] =
    "<model format='1'><workspace>gain = 3; A = [1 2; 3 4]; mode_of = 0</workspace>"
    "<experiment until='3.5' dqrel='1e-8' dqmin='1e-8'/>"
    "<block name='clock' type='sources/sequence'><param name='times'>0:3</param>"
    "<param name='values'>gain * (1:4)</param></block>"
    "<block name='wave' type='sources/sine'/>"
    "<block name='job' type='workspace/command'><param name='at_start'>total = 0;</param>"
    "<param name='at_event'>total = total + value * when; STATEMENT</param>"
    "<param name='at_end'>peak = max(y(:, 1)); count = size(y, 1);</param>"
    "<param name='variable'>value</param><param name='time_variable'>when</param>"
    "<param name='blocking'>mode_of</param></block>"
    "<block name='reader' type='workspace/read'><param name='expression'>[total, x^2]</param>"
    "<param name='variable'>x</param><param name='width'>2</param></block>"
    "<block name='mine' type='mine'/>"
    "<block name='store' type='workspace/to-workspace'><param name='inputs'>2</param></block>"
    "<block name='grid' type='workspace/to-workspace'><param name='variable'>g</param>"
    "<param name='time_variable'>tg</param><param name='period'>0.5</param></block>"
    "<wire from='clock.y' to='job.u'/><wire from='clock.y' to='reader.u'/>"
    "<wire from='wave.y' to='store.u1'/><wire from='reader.y' to='store.u2' label='read'/>"
    "<wire from='clock.y' to='grid.u1'/></model>";

static const char atomic_code[] =
    "#include <saltus/workspace.h>\ntypedef struct { int unused; } State;\n"
    "static void init(State *s, const Params *p) {\n"
    "  SalArray a = sal_workspace_matrix(p->block, \"A * A\");\n"
    "  double row[] = {a.values[1], a.rows, sal_workspace_number(p->block, \"gain + 1\")};\n"
    "  sal_workspace_set_matrix(p->block, \"row\", (SalArray){row, 3, 1, 3});\n"
    "  sal_workspace_run(p->block, \"mine = row * [100; 10; 1];\", SAL_NOT_BLOCKING);\n}\n";

static TestRun *run_blocks(const char *statement, const char *options) {
  g_autofree char *folder = test_dup_scratch();
  g_autoptr(GString) text = g_string_new(blocks_model);
  test_edit(text, "STATEMENT", statement);
  test_write_file(folder, "m.saltus", text->str);
  test_write_file(folder, "mine.block",
                  "<block-type format='1' title='Mine'><atomic file='mine.c'/></block-type>");
  test_write_file(folder, "mine.c", atomic_code);
  sal_interpreter_free(attach());
  return test_saltus(folder, "run m.saltus --no-output --workspace %s %s %s %s", language_name,
                     shared ? "--session" : "", shared ? sal_interpreter_folder(shared) : "",
                     options);
}

static double measured(const TestRun *run, const char *name) {
  g_autofree char *start = g_strdup_printf("measure: %s = ", name);
  return test_figure(run->err, start);
}

START_TEST(the_blocks_work) {
  g_autofree char *options = g_strdup_printf(
      "--set mode_of=%d --measure a=total --measure b=peak --measure c=mine "
      "--measure 'd=final(read[1])' --measure 'e=y(count, 3)' --measure 'f=sum(g .* tg)' "
      "--measure 'h=t(count)'",
      _i);
  g_autoptr(TestRun) run = run_blocks("", options);
  assert_status(run, 0);
  ck_assert_double_eq(measured(run, "a"), 6 * 1 + 9 * 2 + 12 * 3);
  ck_assert_double_eq_tol(measured(run, "b"), 1, 1e-7);
  ck_assert_double_eq(measured(run, "c"), 1524);
  ck_assert_double_eq(measured(run, "d"), 60);
  ck_assert_double_eq(measured(run, "e"), 144);
  ck_assert_double_eq(measured(run, "f"), 3 * 0.5 + 6 * 2.5 + 9 * 4.5 + 12 * 6.5);
  ck_assert_double_eq(measured(run, "h"), 3.5);
}
END_TEST

START_TEST(an_error_in_a_command_fails_the_run) {
  g_autoptr(TestRun) run = run_blocks("z = missing;", _i ? "--set mode_of=1" : "");
  assert_status(run, 1);
  assert_contains(run->err, "in \"total = total + value * when; z = missing;\"");
  if (_i)
    assert_contains(run->err, "m.saltus:1: block \"job\" at t = 0: ");
}
END_TEST

#define LOOP "'" TEST_EXAMPLE("buck_loop") "'"

/* The paper's loop, as far as 10 kHz. */
START_TEST(a_command_stores_each_ripple_and_advances_n) {
  g_autofree char *folder = test_dup_scratch();
  g_autoptr(TestRun) run =
      test_saltus(folder, "sweep " LOOP " --runs 5 --jobs 2 --workspace %s", language_name);
  assert_status(run, 0);
  g_autoptr(TestTable) table = test_table_parse(run->out);
  for (int row = 0; row < 5; row++)
    ck_assert_double_eq(test_cell(table, row, 0), 2000 * (row + 1));
  ck_assert_double_eq_tol(test_cell(table, 0, 1), 16.1665, 1e-3);
  ck_assert_double_eq_tol(test_cell(table, 4, 1), 1.61173, 1e-4);
}
END_TEST

START_TEST(variables_last_from_one_command_to_the_next) {
  g_autofree char *folder = test_dup_scratch();
  for (int n = 2; n <= 3; n++) {
    g_autoptr(TestRun) run = test_saltus(
        folder,
        "run " LOOP " --no-output --variables v --measure m=n --measure 'r=u(1)' --workspace %s",
        n == 2 ? "built-in" : language_name);
    assert_status(run, 0);
    ck_assert_double_eq(measured(run, "m"), n);
    ck_assert_double_eq_tol(measured(run, "r"), 16.1665, 1e-3);
  }
  test_write_file(folder, "edited", "'Variables saved by Saltus'; \t\nn = 7;\nk = ;\n");
  g_autoptr(TestRun) edited =
      test_saltus(folder, "run " LOOP " --variables edited --workspace built-in");
  assert_contains(edited->err, "edited:3: ");
  test_write_file(folder, "script", "n = 7");
  g_autoptr(TestRun) refused =
      test_saltus(folder, "run " LOOP " --variables script --workspace built-in");
  assert_status(refused, 2);
  assert_contains(refused->err, "script does not hold variables that Saltus saved");
}
END_TEST

#define FOREIGN_MODEL(statements, k)                                                               \
  "<model format='1'><workspace language='scilab'>" statements "</workspace>"                      \
  "<block name='c' type='sources/constant'><param name='value'>" k "</param></block>"              \
  "<block name='log' type='sinks/recorder'/><wire from='c.y' to='log.u1'/></model>"

START_TEST(each_run_of_a_sweep_starts_clean) {
  g_autoptr(TestRun) run = test_saltus_on(
      "sweep",
      FOREIGN_MODEL("if exists('p') then error('stale'); end\nk = 1; p = poly([k 3], 's')",
                    "horner(p, 10)"),
      "--vary k=1:3 --measure 'y=final(c)' --jobs 1");
  assert_status(run, 0);
  ck_assert_str_eq(run->out, "k,y,failed\n1,63,0\n2,56,0\n3,49,0\n");
}
END_TEST

START_TEST(a_standalone_simulator_starts_its_own) {
  g_autofree char *folder = test_dup_scratch();
  test_write_file(folder, "m.saltus",
                  FOREIGN_MODEL("k = 1\np = poly([k 3], 's')", "horner(p, 10)"));
  g_autoptr(TestRun) build = test_saltus(folder, "build m.saltus -o out");
  assert_status(build, 0);
  g_autofree char *program = g_build_filename(folder, "out", "model", NULL);
  g_autoptr(TestRun) run =
      test_spawn(folder, program, "--set k=2 --no-output --measure 'y=max(c)'");
  ck_assert_double_eq(measured(run, "y"), 56);
}
END_TEST

START_TEST(scripts_are_found_beside_the_model) {
  g_autofree char *folder = test_dup_scratch();
  test_write_file(folder, "it's here/m.saltus", FOREIGN_MODEL("exec('p.sce', -1)", "twice(k)"));
  test_write_file(folder, "it's here/p.sce",
                  "k = 4\nfunction y = twice(x)\ny = 2 * x\nendfunction\n");
  g_autoptr(TestRun) run = test_saltus(
      folder, "sweep \"it's here/m.saltus\" --vary k=5:6 --measure 'y=max(c)' --jobs 1");
  assert_status(run, 0);
  ck_assert_str_eq(run->out, "k,y,failed\n5,10,0\n6,12,0\n");
}
END_TEST

START_TEST(errors_name_the_line_and_the_expression) {
  g_autofree char *options = g_strconcat("--session ", sal_interpreter_folder(shared), NULL);
  g_autoptr(TestRun) statement =
      test_saltus_on("run", FOREIGN_MODEL("a = 1\n\nb = missing(2)\nc = 3", "1"), options);
  assert_status(statement, 2);
  assert_contains(statement->err, "model.saltus:3: workspace: Scilab, in \"b = missing(2)\": ");
  g_autoptr(TestRun) parameter = test_saltus_on("run", FOREIGN_MODEL("", "2 * missing"), options);
  assert_status(parameter, 2);
  assert_contains(parameter->err, "block \"c\": parameter value: Scilab, in \"2 * missing\": ");
}
END_TEST

/* A constant n, stored in y; at the end a command keeps it, advances n and tries to plot. */
#define LOOP_PDM(at_start)                                                                         \
  ROOT(ATOMIC("c", "sources/constant_sci.h", "0 ; 1", PARAMETERS(STR("k * n")))                    \
           ATOMIC("to", "sinks/toscilab_offline.h", "1 ; 0", PARAMETERS(STR("t") STR("y")))        \
               ATOMIC("job", "Hybrid/runscilabjob.h", "1 ; 0",                                     \
                      PARAMETERS(STR(at_start ", if ~exists('n') then n = 1, end") STR("")         \
                                     STR("u(n) = max(y)\\; n = n + 1\\; plot(u)")))                \
                   LINE("Cmp ; 1 ; 1 ; 0", "Cmp ; 2 ; 1 ; -1"))

START_TEST(a_powerdevs_loop_runs_and_needs_scilab_only_for_scilab) {
  g_autoptr(TestRun) run =
      test_saltus_on("sweep", language ? LOOP_PDM("k = horner(2 * %s, 5)") : LOOP_PDM("k = 10"),
                     "--runs 3 --measure 'total=sum(u)'");
  assert_status(run, 0);
  ck_assert_str_eq(run->out, "total,seed,failed\n10,1,0\n30,2,0\n60,3,0\n");
  assert_contains(run->err, "warning: block \"job\": at the end: ");
  ck_assert_int_eq(strstr(run->err, "left to Scilab") != NULL, language != NULL);
}
END_TEST

START_TEST(checking_starts_nothing_and_absence_is_reported) {
  g_setenv("SALTUS_SCILAB", "/no/such/scilab", TRUE);
  const char *model = FOREIGN_MODEL("p = poly([1 3], 's')", "horner(p, 10)");
  g_autoptr(TestRun) check = test_saltus_on("check", model, "");
  assert_status(check, 0);
  assert_contains(check->err, "warning: checking does not start Scilab");
  g_autoptr(TestRun) run = test_saltus_on("run", model, "");
  assert_status(run, 2);
  assert_contains(run->err, "cannot run \"p = poly([1 3], 's')\": there is no program");
  g_unsetenv("SALTUS_SCILAB");
}
END_TEST

void add_hosted_run_tests(TCase *tcase, const char *name) {
  tcase_add_loop_test(tcase, the_blocks_work, 0, 2);
  tcase_add_loop_test(tcase, an_error_in_a_command_fails_the_run, 0, 2);
  if (!g_str_equal(name, "octave")) { /* the example is written in Scilab's dialect */
    tcase_add_test(tcase, a_command_stores_each_ripple_and_advances_n);
    tcase_add_test(tcase, a_powerdevs_loop_runs_and_needs_scilab_only_for_scilab);
    tcase_add_test(tcase, variables_last_from_one_command_to_the_next);
  }
  if (g_str_equal(name, "built-in"))
    tcase_add_test(tcase, checking_starts_nothing_and_absence_is_reported);
  if (g_str_equal(name, "scilab")) {
    tcase_add_test(tcase, each_run_of_a_sweep_starts_clean);
    tcase_add_test(tcase, a_standalone_simulator_starts_its_own);
    tcase_add_test(tcase, scripts_are_found_beside_the_model);
    tcase_add_test(tcase, errors_name_the_line_and_the_expression);
  }
}
