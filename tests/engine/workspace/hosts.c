/* The workspace in all three languages. A Scilab or Octave that is not installed is left out, with
 * a note; each is started once for most of its tests, which attach to it. */
#include "preprocessor/import/pdm_text.h"
#include "support/command.h"
#include "support/suite.h"
#include "workspace/assignments.h"
#include "workspace/host.h"

#include <math.h>
#include <stdio.h>
#include <stdlib.h>

static const char *language_name;
static const SalLanguage *language; /* NULL for the built-in one */
static SalInterpreter *shared;
static SalWorkspaceError error;

static void use(const char *name) {
  language_name = name;
  language = sal_language_find(name);
  shared = language ? sal_interpreter_start(language, &error) : NULL;
}

static void use_built_in(void) { use("built-in"); }
static void use_scilab(void) { use("scilab"); }
static void use_octave(void) { use("octave"); }
static void stop_shared(void) { sal_interpreter_free(shared); }

static bool is_scilab(void) { return g_str_equal(language_name, "scilab"); }

#define assert_done(call) ck_assert_msg(call, "%s", error.message)

static SalInterpreter *attach(void) {
  SalInterpreter *child =
      language ? sal_interpreter_attach(language, sal_interpreter_folder(shared), &error) : NULL;
  assert_done(!language || (child && sal_interpreter_clear(child, &error)));
  return child;
}

static double number(SalScope *scope, const char *expression) {
  SalValue value;
  assert_done(sal_scope_evaluate(scope, expression, "", &value, &error));
  ck_assert_int_eq(sal_value_length(&value), 1);
  double result = value.numbers[0];
  sal_value_clear(&value);
  return result;
}

START_TEST(values_come_back_as_they_went) {
  SalInterpreter *child = attach();
  SalScope *scope = sal_host_open((SalHost){child, NULL, false}, "", 1, NULL, 0, &error);
  g_autofree double *many = g_new(double, 100000);
  for (int i = 0; i < 100000; i++)
    many[i] = sin(i) * 1e-300;
  const SalValue values[] = {{2, 3, (double[]){1, 2, 0.1 + 0.2, -INFINITY, 5e-324, 6}, NULL, false},
                             {1, 1, (double[]){1.0 / 3}, NULL, false},
                             {1, 1, (double[]){-INFINITY}, NULL, false},
                             {1, 2, (double[]){0, 1}, NULL, true},
                             {0, 0, many, NULL, false},
                             {100000, 1, many, NULL, false},
                             {.text = "it's \"é\""}};
  for (const SalValue *sent = values; sent < values + G_N_ELEMENTS(values); sent++) {
    SalValue back;
    assert_done(sal_host_put(scope, "size", sent, &error));
    assert_done(sal_host_evaluate(scope, "size", &back, &error));
    ck_assert_pstr_eq(back.text, sent->text);
    ck_assert(back.rows == sent->rows && back.columns == sent->columns &&
              back.logical == sent->logical);
    for (int i = 0; i < sal_value_length(sent); i++)
      if (back.numbers[i] != sent->numbers[i])
        ck_abort_msg("element %d is %.17g", i, back.numbers[i]);
    sal_value_clear(&back);
  }
  ck_assert(!sal_host_put(scope, "a; b", values, &error));
  sal_scope_free(scope);
  sal_interpreter_free(child);
}
END_TEST

START_TEST(parameters_see_overrides_and_enclosing_blocks) {
  SalInterpreter *child = attach();
  const SalOverride overrides[] = {{"a", "10"}, {"extra", "b + 1"}};
  SalScope *scope = sal_host_open((SalHost){child, NULL, false},
                                  "a = [1, ...\n 2]; b = 2 * a\nk = 5", 1, overrides, 2, &error);
  assert_done(scope);
  ck_assert_double_eq(sal_scope_get(scope, "b")->numbers[0], 20);
  SalScope *inner = sal_scope_new(scope);
  sal_define_copy(inner, "k", &(SalValue){1, 1, (double[]){100}, NULL, false});
  ck_assert_double_eq(number(inner, "k * 2 + extra"), 221);
  ck_assert_double_eq(number(scope, "k * 2"), 10);
  ck_assert_double_eq(number(inner, "ifelse(k > a, 2 * pi, 0)"), 2 * G_PI);
  if (language) /* beyond the built-in language */
    ck_assert_double_eq_tol(number(inner, "max(real(roots([1 0 -k])))"), 10, 1e-12);
  sal_scope_free(inner);
  sal_scope_free(scope);
  sal_interpreter_free(child);
}
END_TEST

static double draw(SalInterpreter *child, uint64_t seed) {
  SalScope *scope =
      sal_host_open((SalHost){child, NULL, false}, "r = rand(1, 1)", seed, NULL, 0, &error);
  assert_done(scope);
  double r = number(scope, "r");
  sal_scope_free(scope);
  return r;
}

START_TEST(the_seed_decides_rand) {
  SalInterpreter *child = attach();
  double first = draw(child, 1);
  ck_assert_double_ne(draw(child, 2), first);
  ck_assert_double_eq(draw(child, 1), first);
  sal_interpreter_free(child);
}
END_TEST

static void gather(void *text, const char *bytes, size_t size) {
  g_string_append_len(text, bytes, (gssize)size);
}

START_TEST(survives_errors_and_habits) {
  SalInterpreter *child = attach();
  g_autoptr(GString) printed = g_string_new(NULL);
  sal_interpreter_set_printer(child, gather, printed);
  SalValue value;
  ck_assert(!sal_interpreter_evaluate(child, "2 * missing", NULL, &value, &error));
  assert_contains(error.message, "in \"2 * missing\": ");
  ck_assert(!sal_interpreter_evaluate(child, "sqrt(-1)", NULL, &value, &error));
  assert_contains(error.message, "\"sqrt(-1)\": it is neither a real matrix nor a text");
  ck_assert(!sal_interpreter_run(child, "x = (1", &error));
  assert_done(sal_interpreter_run(
      child, is_scilab() ? "clear; clearglobal; mclose('all')" : "clear all; fclose all", &error));
  assert_done(sal_interpreter_run(
      child, "function y = twice(x)\n y = 2 * x\nendfunction\nq = twice(4)", &error));
  ck_assert_str_eq(printed->str, "");
  assert_done(sal_interpreter_type(child, "q * 111", &error));
  assert_contains(printed->str, "888");
  sal_interpreter_free(child);
}
END_TEST

START_TEST(posts_do_not_wait_and_stay_in_order) {
  SalInterpreter *child = attach();
  g_autofree char *folder = test_dup_scratch();
  /* It can finish only after the call has returned. */
  g_autofree char *waiting = g_strdup_printf("n = 0; while ~isfile('%s/go'), %s; end", folder,
                                             is_scilab() ? "sleep(5)" : "pause(0.005)");
  assert_done(sal_interpreter_post(child, waiting, false, &error));
  test_write_file(folder, "go", "");
  double expected = 0;
  for (int i = 0; i < 600; i++) {
    g_autofree char *step = g_strdup_printf("n = n / 2 + %d;", i);
    assert_done(sal_interpreter_post(child, step, false, &error));
    expected = expected / 2 + i;
  }
  SalValue value;
  assert_done(sal_interpreter_evaluate(child, "n", NULL, &value, &error));
  ck_assert_double_eq(value.numbers[0], expected);
  sal_value_clear(&value);
  assert_done(sal_interpreter_post(child, "n = missing", false, &error));
  ck_assert(!sal_interpreter_wait(child, &error));
  assert_contains(error.message, "in \"n = missing\", which was not waited for");
  sal_interpreter_free(child);
}
END_TEST

static const struct {
  const char *statements, *message;
  double timeout;
} endings[] = {{"while 1 > 0, end", "did not finish \"while 1 > 0, end\" in 0.3 s", 0.3},
               {"exit(3)", "has ended without an answer to \"exit(3)\"", 100}};

START_TEST(a_hang_or_a_death_names_the_statement) {
  SalInterpreter *child = sal_interpreter_start(language, &error);
  g_autofree char *folder = g_strdup(sal_interpreter_folder(child));
  sal_interpreter_set_timeout(child, endings[_i].timeout);
  ck_assert(!sal_interpreter_run(child, endings[_i].statements, &error));
  assert_contains(error.message, endings[_i].message);
  SalValue value;
  ck_assert(!sal_interpreter_evaluate(child, "1 + 1", NULL, &value, &error));
  ck_assert(sal_interpreter_is_lost(child));
  sal_interpreter_free(child);
  ck_assert(!g_file_test(folder, G_FILE_TEST_EXISTS));
}
END_TEST

/* The processes that were given the shared session's folder must hold no socket. */
START_TEST(opens_no_socket) {
  sal_interpreter_free(attach());
  g_autoptr(TestRun) run = test_spawn(
      NULL, "sh",
      "-c 'for e in $(grep -l SALTUS_SESSION=%s /proc/[0-9]*/environ); do ls -l ${e%%/*}/fd; done'",
      sal_interpreter_folder(shared));
  assert_contains(run->out, "/requests");
  ck_assert_msg(!strstr(run->out, "socket:"), "%s", run->out);
}
END_TEST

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
  g_string_replace(text, "STATEMENT", statement, 1);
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
  assert_contains(run->err, start);
  return g_ascii_strtod(strstr(run->err, start) + strlen(start), NULL);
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

#define LOOP "'" TEST_SOURCE_ROOT "/data/examples/buck_loop.saltus'"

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

static const char *const replacements[][3] = {
    {"scilab", "f = 1, ff = 2; g = f == 3", "f = X , ff = 2; g = f == 3"},
    {"scilab", "f = [1, 2; 3\n4] // f = 2\nf(2) = 1", "f = ...\n X // f = 2\nf(2) = 1"},
    {"scilab", "s = 'a; f = 1'; b = a'; f = g(1, 2)'", "s = 'a; f = 1'; b = a'; f = X "},
    {"scilab", "if a then f = %pi else f = 2 end", "if a then f = X else f = X end"},
    {"scilab", "function y = h(x)\nif x then f = 1; end\nf = 2\nendfunction\nf = 3",
     "function y = h(x)\nif x then f = 1; end\nf = 2\nendfunction\nf = X "},
    {"scilab", "for f = 1:3, h(f = 2); end", "for f = 1:3, h(f = 2); end"},
    {"octave", "f = v(end) % it's; f = 2\ns = \"\\\"; f = 1\"",
     "f = X % it's; f = 2\ns = \"\\\"; f = 1\""},
};

START_TEST(an_override_replaces_whole_assignments) {
  bool is_assigned = false;
  char *text = sal_replace_assignments(sal_language_find(replacements[_i][0]), replacements[_i][1],
                                       &(SalOverride){"f", "X"}, 1, &is_assigned);
  ck_assert_str_eq(text, replacements[_i][2]);
  ck_assert_int_eq(is_assigned, strchr(text, 'X') != NULL);
  free(text);
}
END_TEST

static TCase *add_language(Suite *suite, const char *name, SFun start) {
  const SalLanguage *foreign = sal_language_find(name);
  if (foreign && !sal_is_program(foreign->program)) {
    fprintf(stderr, "%s is not installed, so its tests are left out\n", foreign->program);
    return NULL;
  }
  TCase *tcase = test_case_new(suite, name);
  tcase_add_unchecked_fixture(tcase, start, stop_shared);
  tcase_add_test(tcase, values_come_back_as_they_went);
  tcase_add_test(tcase, parameters_see_overrides_and_enclosing_blocks);
  tcase_add_test(tcase, the_seed_decides_rand);
  tcase_add_loop_test(tcase, the_blocks_work, 0, 2);
  tcase_add_loop_test(tcase, an_error_in_a_command_fails_the_run, 0, 2);
  if (start != use_octave) { /* the example is written in Scilab's dialect */
    tcase_add_test(tcase, a_command_stores_each_ripple_and_advances_n);
    tcase_add_test(tcase, a_powerdevs_loop_runs_and_needs_scilab_only_for_scilab);
    tcase_add_test(tcase, variables_last_from_one_command_to_the_next);
  }
  if (foreign) {
    tcase_add_test(tcase, survives_errors_and_habits);
    tcase_add_test(tcase, posts_do_not_wait_and_stay_in_order);
    tcase_add_test(tcase, opens_no_socket);
    test_add_each(tcase, a_hang_or_a_death_names_the_statement, endings);
  }
  return tcase;
}

Suite *test_suite(void) {
  Suite *suite = suite_create("workspace-hosts");
  TCase *built_in = add_language(suite, "built-in", use_built_in);
  tcase_add_test(built_in, checking_starts_nothing_and_absence_is_reported);
  test_add_each(built_in, an_override_replaces_whole_assignments, replacements);
  TCase *scilab = add_language(suite, "scilab", use_scilab);
  if (scilab) {
    tcase_add_test(scilab, each_run_of_a_sweep_starts_clean);
    tcase_add_test(scilab, a_standalone_simulator_starts_its_own);
    tcase_add_test(scilab, scripts_are_found_beside_the_model);
    tcase_add_test(scilab, errors_name_the_line_and_the_expression);
  }
  add_language(suite, "octave", use_octave);
  return suite;
}
