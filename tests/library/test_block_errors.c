/* Bad input names the block and the cause. */
#include "rig.h"
#include "support/command.h"
#include "support/suite.h"

#include <stdbool.h>

typedef struct {
  const char *type, *params, *inputs;
  const char *cause;
} BadCase;

static const BadCase refused[] = {
    {"sources/square", "duty=50", "", "duty: it must be at most 1"},
    {"sources/square", "frequency=[1 0]", "", "frequency: it must be above 0"},
    {"sources/pulse", "start=3", "", "start must not be after stop"},
    {"sources/sequence", "times=[0 2 1]", "", "times must ascend"},
    {"sources/sequence", "times=[0 1]", "", "same length"},
    {"sources/trapezoid", "rise_time=0|high_time=0|fall_time=0|low_time=0", "", "not all be 0"},
    {"discrete/sample-hold", "period=0", "u=1", "period: it must be above 0"},
    {"continuous/delay", "tau=-1", "u=1", "tau: it must be at least 0"},
    {"continuous/delay", "history=[1 2]", "u=1", "history must be"},
    {"continuous/gain", "k=[1 2 3]", "u=1;2", "input u takes 3 elements"},
    {"continuous/limited-integrator", "x0=2", "u=1", "x0 must be between"},
    {"continuous/transfer-function", "numerator=[1 2 3]", "u=1", "must not be longer"},
    {"continuous/transfer-function", "denominator=[0 1]", "u=1", "must not start with 0"},
    {"continuous/state-space", "A=[1 2]", "u=1", "A must be square"},
    {"continuous/state-space", "A=eye(2, 2)|C=[1 0]", "u=1", "B must have"},
    {"discrete/state-space", "D=[1 2]", "u=1", "D must be"},
    {"discontinuous/saturation", "lower=2", "u=1", "lower must not be above upper"},
    {"math/function", "operation=sine", "u=1", "not one of sin, cos"},
    {"math/lookup-table", "values=[1 2]", "u=1", "same length"},
    {"math/expression", "formula=u1 + gian", "u1=1", "gian"},
    {"vector/demux", "outputs=3", "u=1;2", "input u takes 3 elements"},
    {"vector/pick", "index=3", "u=1;2", "index is beyond"},
    {"vector/select", "last=3", "u=1;2", "last is beyond"},
    {"vector/sum", "weights=[1 2 3]", "u=1;2", "weights must have"},
    {"structure/placeholder", "source=mine/valve.h|outputs=1", "u1=1", "mine/valve.h"},
};

static const BadCase failing[] = {
    {"continuous/variable-delay", "", "u=time|tau=1 - time", "negative"},
    {"continuous/variable-delay", "longest=1", "u=time|tau=0.1 + time / 2", "longest"},
    {"math/implicit", "formula=y * y - u1|guess=1", "u1=1 - time", "converge"},
};

static void check_message(const BadCase *bad, int status) {
  bool has_group = g_str_equal(bad->type, "vector/demux") || strstr(bad->type, "placeholder");
  BlockCase block = {bad->type, bad->params, bad->inputs, NULL, has_group ? "y1" : NULL};
  g_autofree char *model = rig_dup_model((BlockGroup){&block, 1});
  g_autoptr(TestRun) run = test_saltus_on("run", model, "--until 3 -o -");
  assert_status(run, status);
  assert_contains(run->err, "\"case0\"");
  assert_contains(run->err, bad->cause);
}

START_TEST(bad_parameters_are_refused) { check_message(&refused[_i], 2); }
END_TEST

START_TEST(bad_signals_end_the_run) { check_message(&failing[_i], 1); }
END_TEST

Suite *test_suite(void) {
  Suite *suite = suite_create("block errors");
  test_add_each(test_case_new(suite, "refused"), bad_parameters_are_refused, refused);
  test_add_each(test_case_new(suite, "failing"), bad_signals_end_the_run, failing);
  return suite;
}
