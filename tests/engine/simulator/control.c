/* Runs that end early, traces, and the shell. */
#include "cases.h"
#include "support/process.h"
#include "support/scratch.h"
#include "support/table.h"

#define AT_CLOCK "toy:7: block \"clock\" at t = 0.5: "

static const char *const endings[][2] = {
    {"negative", AT_CLOCK "negative time advance (-1)\n"},
    {"crash", AT_CLOCK "crash (invalid memory access) in its internal function\n"},
    {"abort", AT_CLOCK "crash (abort or failed assertion) in its internal function\n"},
    {"exit", AT_CLOCK "call of exit in its internal function\n"},
    {"hang", AT_CLOCK "interrupted while stuck in its internal function\n"},
    {"interrupt", "toy: interrupted at t = "},
    {"terminate", "toy: interrupted at t = "},
};

START_TEST(an_early_end_is_explained_and_keeps_the_results) {
  g_autofree char *folder = test_dup_scratch();
  g_autoptr(TestRun) run =
      run_toy(folder, "--until 1e12 -o - --plot plot.svg --set fault=%s", endings[_i][0]);
  assert_status(run, 1);
  assert_contains(run->err, endings[_i][1]);
  g_autoptr(TestTable) table = test_table_parse(run->out);
  ck_assert_double_eq(test_cell(table, 5, 2), 5);
  assert_file_contains(folder, "plot.svg", "</svg>");
}
END_TEST

START_TEST(a_trace_and_a_log_go_to_standard_error) {
  g_autoptr(TestRun) run = run_toy(NULL, "--trace --no-output --until 0.5 --set fault=log");
  assert_status(run, 0);
  ck_assert(g_str_has_suffix(run->err, "send\t0.5\tclock\ttick\t5\n"
                                       "internal\t0.5\tclock\n"
                                       "toy:7: note: block \"clock\" at t = 0.5: half way\n"
                                       "receive\t0.5\tball\t0\t5\n"
                                       "external\t0.5\tball\n"));
}
END_TEST

static TestRun *converse(const char *folder, const char *commands, const char *options) {
  test_write_file(folder, "commands", commands);
  return test_spawn(folder, "/bin/sh", "-c '\"$0\" --interactive %s <commands' '%s'", options, TOY);
}

static const struct {
  const char *commands, *options, *reply;
  int status;
} dialogues[] = {
    {"step\n", "",
     "paused\t0\t0.1\nsend\t0.1\tclock\ttick\t1\ninternal\t0.1\tclock\n"
     "receive\t0.1\tball\t0\t1\nexternal\t0.1\tball\npaused\t0.1\t0.2\n",
     0},
    {"until 0.25\n show  clock \n", "",
     "paused\t0.25\t0.3\nblock\tclock\t0.2\t0.3\nsend\t0."
     "2\tclock\ttick\t2\nstate\tclock\tcount\t2\n",
     0},
    {"until 0.25\nshow ball\n", "", "state\tball\theight\t0.75\n", 0},
    {"until 1.5\nsignals", "", "signal\theight\t1\nsignal\tcount, \"n\"\t15\n", 0},
    {"next\n", "", "0.1\nblock\tclock\t0\t0.1\npaused", 0},
    {"step 99\n", "", "external\t2\tball\ndone\t2.05\t2.1\n", 0},
    {"leap\n", "", "error\tunknown command; try help\tleap\npaused\t0\t0.1\n", 0},
    {"step -1\n", "", "error\tstep needs a whole number\t-1\n", 0},
    {"until 1\nuntil 0.5\n", "", "error\tthat time has passed\t0.5\npaused\t1\t", 0},
    {"show nothing\n", "", "error\tno block with a state has that path\tnothing\n", 0},
    {"run\nstep\nshow clock\n", "--set fault=negative", "failed\t0.5\tinf\nerror\tthe run has", 1},
    {"step 9\nuntil 2\n", "--set fault=interrupt", "paused\t0.5\t0.6\npaused\t2\t2.1\n", 0},
};

START_TEST(the_shell_replies_as_documented) {
  g_autofree char *folder = test_dup_scratch();
  g_autoptr(TestRun) run = converse(folder, dialogues[_i].commands, dialogues[_i].options);
  assert_status(run, dialogues[_i].status);
  assert_contains(run->out, dialogues[_i].reply);
}
END_TEST

START_TEST(stepping_records_what_running_does) {
  const char *sampling = _i ? "--sample 0.04" : "";
  g_autofree char *folder = test_dup_scratch();
  g_autofree char *options = g_strdup_printf("-o stepped.csv %s", sampling);
  g_autoptr(TestRun) stepped = converse(folder, "step 3\nuntil 0.77\nstep 5\nquit\nrun\n", options);
  g_autoptr(TestRun) straight = run_toy(folder, "--until 1.2 %s", sampling);
  g_autofree char *rows = test_read_file(folder, "stepped.csv");
  assert_contains(rows, "\n1.2,");
  ck_assert_str_eq(rows, straight->out);
}
END_TEST

void add_control_cases(Suite *suite) {
  TCase *tcase = test_case_new(suite, "control");
  test_add_each(tcase, an_early_end_is_explained_and_keeps_the_results, endings);
  tcase_add_test(tcase, a_trace_and_a_log_go_to_standard_error);
  test_add_each(tcase, the_shell_replies_as_documented, dialogues);
  tcase_add_loop_test(tcase, stepping_records_what_running_does, 0, 2);
}
