#include "bench/bench.h"
#include "cases.h"

/* A line for each row, and then the messages. */
static char *dup_results(AeDraft *draft, const char *script, bool is_classic) {
  g_autoptr(AeBench) bench = ae_bench_new();
  const AeBenchStatus *status = ae_bench_get_status(bench);
  save(draft);
  ae_bench_run(bench, ae_draft_get_block(draft), script, "10", is_classic);
  while (status->is_running)
    g_main_context_iteration(NULL, TRUE);
  GString *text = g_string_new(NULL);
  for (guint i = 0; i < status->rows->len; i++) {
    const AeBenchRow *row = status->rows->pdata[i];
    g_string_append_printf(text, "%g %s|%s|%s|%s|%g|%d %d\n", row->time, row->kind,
                           row->received->str, row->sent->str, row->state->str, row->next,
                           row->phase, row->transition);
  }
  g_string_append_printf(text, "%s%s%s", status->messages->str, status->has_failed ? "failed" : "",
                         status->is_cut_short ? "cut" : "");
  return g_string_free(text, FALSE);
}

START_TEST(it_lists_each_transition) {
  static const char script[] = "3 job 2^3  # as the time is up\n1 job 7\n\n1.5 job\nduration = 2\n";
  g_autoptr(AeDraft) draft = open_copy(TEMPLATES "6-machine.block");
  g_autofree char *parallel = dup_results(draft, script, false),
                  *classic = dup_results(draft, script, true);
  ck_assert_str_eq(parallel, "0 init|||idle, held = 0|inf|1 0\n"
                             "1 external|job = 7||busy, held = 7|3|2 1\n"
                             "1.5 external|job = 1||busy, held = 7|3|2 0\n"
                             "3 confluent|job = 8|done = 7|busy, held = 8|5|2 1\n"
                             "5 internal||done = 8|idle, held = 8|inf|1 2\n");
  assert_contains(classic, "3 internal||done = 7|idle, held = 7|inf|1 2\n3 external|job = 8|");
}
END_TEST

START_TEST(it_sends_structs) {
  g_autoptr(AeDraft) draft = open_copy(TEST_SOURCE_ROOT "/data/examples/cruise/meter.block");
  g_autofree char *results = dup_results(draft, "2 state {1, -2, 3.5}", false);
  assert_contains(results,
                  "2 external|state = 24 bytes|||2|0 0\n2 internal||x = 1, v = -2, a = 3.5|");
}
END_TEST

START_TEST(it_runs_equations) {
  g_autoptr(AeDraft) draft = open_copy(TEST_SOURCE_ROOT "/library/continuous/gain.block");
  g_autofree char *results = dup_results(draft, "k = 3\n2 u 5", false);
  assert_contains(results, "2 external|u = 5|");
  assert_contains(results, "|y = 15|");
}
END_TEST

START_TEST(it_names_the_block_and_the_function_that_crashed) {
  /* After a crash no block is called again, so the simulator cannot free everything. */
  g_setenv("LSAN_OPTIONS", "detect_leaks=0", TRUE);
  g_autoptr(AeDraft) draft = open_copy(TEMPLATES "1-worker.block");
  ae_draft_set_code(
      draft, pane_named("internal"),
      "static void internal(State *s, const Params *p) {\n"
      "  if (s->job == 2)\n    __builtin_abort();\n  s->sigma = s->job == 3 ? 0 : INFINITY;\n}");
  g_autofree char *crash = dup_results(draft, "1 job 1\n4 job 2", false);
  ck_assert_msg(g_regex_match_simple("\n4 external.*\n5 internal.*\nblock \"mine\" at t = 5: .* in "
                                     "its internal function\nfailed$",
                                     crash, 0, 0),
                "%s", crash);
  g_autofree char *endless = dup_results(draft, "1 job 3", false);
  ck_assert(g_str_has_suffix(endless, "\ncut"));
}
END_TEST

static const char *const bad_scripts[][2] = {
    {"\n1 jobs 2", "Line 2 of the inputs: there is no input \"jobs\"; did you mean \"job\"?"},
    {"job", "Line 1 of the inputs: expected a time"},
    {"-1 job", "expected a time from 0"},
    {"1 job x", "\"x\" is not defined"},
    {"delay = 1", "there is no parameter \"delay\""},
    {"duration = -1", "block \"mine\": parameter duration"},
};

START_TEST(it_explains_bad_inputs) {
  g_autoptr(AeDraft) draft = open_copy(TEMPLATES "1-worker.block");
  g_autofree char *results = dup_results(draft, bad_scripts[_i][0], false);
  assert_contains(results, bad_scripts[_i][1]);
  ck_assert(g_str_has_suffix(results, "failed"));
}
END_TEST

void add_bench_tests(Suite *suite) {
  TCase *tcase = test_case_new(suite, "bench");
  tcase_add_test(tcase, it_lists_each_transition);
  tcase_add_test(tcase, it_sends_structs);
  tcase_add_test(tcase, it_runs_equations);
  tcase_add_test(tcase, it_names_the_block_and_the_function_that_crashed);
  test_add_each(tcase, it_explains_bad_inputs, bad_scripts);
}
