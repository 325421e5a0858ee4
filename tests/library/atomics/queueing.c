#include "sketch.h"

#include <math.h>

#define COUNTER "queueing/generator distribution=constant sends=count"
#define SERVED_IN(time)                                                                            \
  "s queueing/server distribution=constant mean=" time "; q.out > s.in; s.ready > q.ready;"

/* The expected columns follow from the blocks' help. */
static const Scenario scenarios[] = {
    /* Jobs 1 to 5 come at t = 0 to 4; there is room for one to wait. */
    {"g " COUNTER " limit=5; q queueing/queue capacity=1; g.out > q.in1;" SERVED_IN(
         "2.5") "s.out >; q.length >; q.dropped >; s.busy >",
     "--until 8 --sample 1",
     "0 0 0 1 1 2 2 2 4 | 0 1 1 1 1 0 0 0 0 | 0 0 3 3 5 5 5 5 5 | 1 1 1 1 1 1 1 1 0"},
    /* Job 1 is served at once, and the others wait for it. */
    {"g " COUNTER
     " mean=0.1 limit=4; q queueing/queue order=lifo; g.out > q.in1;" SERVED_IN("1") "s.out >",
     "--until 4 --sample 1", "0 1 4 3 2"},
    {"g " COUNTER
     " mean=0.1 limit=3; urgent queueing/generator sends=value values=9 after=0.5 limit=1;"
     "q queueing/priority-queue; urgent.out > q.in1; g.out > q.in2;" SERVED_IN("1") "s.out >",
     "--until 4 --sample 1", "0 1 9 2 3"},
    {"g " COUNTER " mean=0.1 limit=40; q queueing/priority-queue order=highest inputs=1;"
     "g.out > q.in1;" SERVED_IN("10") "s.out >",
     "--until 400 --sample 100", "0 32 22 12 2"},
    /* With no queue: a server that finishes at the instant of an arrival takes it. */
    {"g " COUNTER " mean=0.1; s queueing/server distribution=constant mean=0.3 servers=3;"
     "g.out > s.in; s.out >; s.dropped >",
     "--until 3000 --sample 1000", "0 9998 19998 29998 | 0 0 0 0"},
    {"g " COUNTER " limit=3; s queueing/server distribution=constant mean=2 scaled=true servers=2;"
     "g.out > s.in; s.out >",
     "--until 8 --sample 2", "0 1 1 2 3"},
    {"g " COUNTER
     " limit=3 at_once=false; d queueing/delay mean=2; g.out > d.in; d.out >; d.held >",
     "--until 5 --sample 1", "0 0 0 1 2 3 | 0 1 2 2 1 0"},
    {"g " COUNTER "; r queueing/router; g.out > r.in; r.out1 >; r.out2 >;"
     "step sources/step start=1.5 before=2 after=1; t queueing/router policy=select;"
     "step.y > t.select; g.out > t.in; t.out1 >; t.out2 >",
     "--until 3 --sample 1", "1 1 3 3 | 0 2 2 4 | 0 0 3 4 | 1 2 2 2"},
    /* After the warm-up come 3, 4 and 5. */
    {"g " COUNTER "; t queueing/statistics warmup=2; g.out > t.in; t.count >; t.mean >;"
     "t.deviation >; t.min >; t.max >; h queueing/histogram edges=[2,4,5]; g.out > h.in; h.counts "
     ">",
     "--until 4 --sample 4", "0 3 | 0 4 | 0 1 | 0 3 | 0 5 | 0 2 | 0 2"},
    /* The mean of t from 2 to 6, and of the steps 1, 2, 3. */
    {"t sources/time; a queueing/time-average warmup=2; t.y > a.u; a.y >;"
     "g " COUNTER " mean=2; b queueing/time-average; g.out > b.u; b.y >",
     "--until 6 --sample 6", "0 4 | 0 2"},
};

START_TEST(follows_a_scenario) { scenario_check(scenarios[_i]); }
END_TEST

static const struct {
  const char *parameters;
  double mean, deviation;
} distributions[] = {
    {"constant mean=2", 2, 0},
    {"exponential mean=2", 2, 2},
    {"uniform low=1 high=4", 2.5, 0.8660},
    {"normal mean=2 deviation=0.3", 2, 0.3},
    {"normal mean=1e-9 deviation=1", 0.7979, 0.6028}, /* half a normal */
    {"erlang mean=2 shape=4", 2, 1},
    {"gamma mean=1 shape=0.5", 1, 1.4142},
    {"triangular low=1 peak=2 high=6", 3, 1.0801},
    {"weibull mean=2 shape=2", 2, 1.0454},
    {"lognormal mean=2 deviation=1", 2, 1},
    {"empirical samples=[1,1,4]", 2, 1.4142},
};

/* A delay of each kind ages 40,000 jobs. The bounds are four standard errors at the worst. */
START_TEST(distributions_have_their_moments) {
  g_autoptr(GString) sketch = g_string_new("g queueing/generator distribution=constant;");
  for (size_t i = 0; i < G_N_ELEMENTS(distributions); i++)
    g_string_append_printf(sketch,
                           "d%1$zu queueing/delay distribution=%2$s; g.out > d%1$zu.in;"
                           "t%1$zu queueing/statistics measure=age; d%1$zu.out > t%1$zu.in;"
                           "t%1$zu.mean >; t%1$zu.deviation >;",
                           i, distributions[i].parameters);
  g_autoptr(TestTable) table = sketch_simulate(NULL, sketch->str, "--until 4e4 --sample 4e4");
  for (int i = 0; i < (int)G_N_ELEMENTS(distributions); i++) {
    double deviation = distributions[i].deviation;
    ck_assert_double_eq_tol(test_last(table, 2 * i + 1), distributions[i].mean,
                            deviation / 50 + 1e-9);
    ck_assert_double_eq_tol(test_last(table, 2 * i + 2), deviation, deviation / 26 + 1e-9);
  }
}
END_TEST

START_TEST(the_mm1_example_agrees_with_theory) {
  g_autofree char *folder = test_dup_scratch();
  g_autoptr(TestTable) table =
      test_simulate_file(folder, TEST_EXAMPLE("mm1"), "--until 5e5 --sample 5e5");
  double rho = 0.7;
  ck_assert_double_eq_tol(test_last(table, test_column(table, "utilisation")), rho, 0.007);
  ck_assert_double_eq_tol(test_last(table, test_column(table, "queue_length")),
                          rho * rho / (1 - rho), 0.1);
  ck_assert_double_eq_tol(test_last(table, test_column(table, "time_in_system")), 1 / (1 - rho),
                          0.14);
}
END_TEST

/* M/M/3 with two waiting places, against the balance equations of its Markov chain. */
START_TEST(a_multi_server_loses_what_theory_says) {
  g_autoptr(TestTable) table = sketch_simulate(
      NULL,
      "g queueing/generator; q queueing/queue capacity=2; s queueing/server servers=3 mean=2.5;"
      "g.out > q.in1; q.out > s.in; s.ready > q.ready; lost sinks/event-counter; q.dropped > "
      "lost.u;"
      "a queueing/time-average; q.length > a.u; lost.count >; a.y >; s.dropped >",
      "--until 2e5 --sample 2e5");
  double weight[6] = {1}, total = 1;
  for (int n = 1; n <= 5; n++) {
    weight[n] = weight[n - 1] * 2.5 / fmin(n, 3);
    total += weight[n];
  }
  ck_assert_double_eq_tol(test_last(table, 1) / 2e5, weight[5] / total, 0.005);
  ck_assert_double_eq_tol(test_last(table, 2), (weight[4] + 2 * weight[5]) / total, 0.012);
  ck_assert_double_eq(test_last(table, 3), 0);
}
END_TEST

/* With equal service times, priorities move the wait about but leave its mean as in M/M/1. */
START_TEST(priorities_conserve_the_mean_wait) {
  g_autoptr(TestTable) table = sketch_simulate(
      NULL,
      "g queueing/generator mean=1/0.6; r queueing/router policy=random outputs=3 weights=[2,0,2];"
      "q queueing/priority-queue; s queueing/server; g.out > r.in; r.out1 > q.in1; r.out3 > q.in2;"
      "q.out > s.in; s.ready > q.ready; t queueing/statistics measure=age; q.out > t.in;"
      "h queueing/histogram measure=age edges=[0,1e-9,inf]; q.out > h.in; t.mean >; r.out2 >; "
      "h.counts >",
      "--until 3e5 --sample 3e5");
  ck_assert_double_eq_tol(test_last(table, 1), 0.6 / (1 - 0.6), 0.08);
  ck_assert_double_eq(test_last(table, 2), 0);
  /* Those that find the server idle do not wait. */
  ck_assert_double_eq_tol(test_last(table, 3) / (test_last(table, 3) + test_last(table, 4)), 0.4,
                          0.01);
}
END_TEST

START_TEST(a_histogram_writes_its_file) {
  g_autofree char *folder = test_dup_scratch();
  test_table_free(sketch_simulate(
      folder,
      "g " COUNTER "; h queueing/histogram edges=[-inf,2.5,9] file=h.csv; g.out > h.in; g.out >",
      "--until 4"));
  assert_file_is(folder, "h.csv", "from,to,count\n-inf,2.5,2\n2.5,9,3\n");
}
END_TEST

static const char *const mistakes[][2] = {
    {"b queueing/generator distribution=uniform low=3", "needs low ≤ high"},
    {"b queueing/generator distribution=erlang shape=1.5", "a whole number"},
    {"b queueing/generator mean=0", "a mean above 0"},
    {"b queueing/generator mean=-1", "mean: it must be at least 0"},
    {"b queueing/generator distribution=constant mean=0", "without progress"},
    {"g " COUNTER "; b queueing/router policy=value; g.out > b.in", "there is no output 3"},
    {"g " COUNTER "; b queueing/router policy=select; g.out > b.in", "select never had a value"},
    {"g " COUNTER "; b queueing/router policy=random weights=1:3; g.out > b.in", "it has 3 values"},
    {"g " COUNTER "; b queueing/histogram edges=[2,1]; g.out > b.in", "ascending"},
};

START_TEST(names_a_mistake) { sketch_assert_fails(NULL, mistakes[_i][0], mistakes[_i][1]); }
END_TEST

void add_queueing_tests(Suite *suite) {
  TCase *tcase = test_case_new(suite, "queueing");
  test_add_each(tcase, follows_a_scenario, scenarios);
  tcase_add_test(tcase, distributions_have_their_moments);
  tcase_add_test(tcase, the_mm1_example_agrees_with_theory);
  tcase_add_test(tcase, a_multi_server_loses_what_theory_says);
  tcase_add_test(tcase, priorities_conserve_the_mean_wait);
  tcase_add_test(tcase, a_histogram_writes_its_file);
  test_add_each(tcase, names_a_mistake, mistakes);
}
