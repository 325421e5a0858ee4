/* Values, statements and faults, through the engine's calls. */
#include "hosts.h"

#include <math.h>

const char *language_name;
const SalLanguage *language;
SalInterpreter *shared;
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

SalInterpreter *attach(void) {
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

static void add_language(Suite *suite, const char *name, SFun start) {
  const SalLanguage *foreign = sal_language_find(name);
  if (foreign && !test_is_installed(foreign->program))
    return;
  TCase *tcase = test_case_new(suite, name);
  tcase_add_unchecked_fixture(tcase, start, stop_shared);
  tcase_add_test(tcase, values_come_back_as_they_went);
  tcase_add_test(tcase, parameters_see_overrides_and_enclosing_blocks);
  tcase_add_test(tcase, the_seed_decides_rand);
  add_hosted_run_tests(tcase, name);
  if (foreign) {
    tcase_add_test(tcase, survives_errors_and_habits);
    tcase_add_test(tcase, posts_do_not_wait_and_stay_in_order);
    tcase_add_test(tcase, opens_no_socket);
    test_add_each(tcase, a_hang_or_a_death_names_the_statement, endings);
  }
}

Suite *test_suite(void) {
  Suite *suite = suite_create("workspace-hosts");
  add_language(suite, "built-in", use_built_in);
  add_language(suite, "scilab", use_scilab);
  add_language(suite, "octave", use_octave);
  return suite;
}
