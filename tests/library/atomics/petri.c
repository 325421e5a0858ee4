#include "sketch.h"

#define COUNTED(name) "n" name " sinks/event-counter;" name ".out > n" name ".u; n" name ".count >;"

/* Worked out by hand. */
static const Scenario scenarios[] = {
    /* Initial tokens mature too, and the transition's clock starts again after each firing. */
    {"p petri/place tokens=3 delay=1; t petri/transition delay=2; p.out > t.in1; p.out >;" COUNTED(
         "t"),
     "--until 8 --sample 1", "0 3 3 2 2 1 1 0 0 | 0 0 0 1 1 2 2 3 3"},
    /* Two transitions want each token at the same instant: the first gets it. */
    {"clock petri/transition inputs=0 delay=1; p petri/place tokens=2; clock.out > p.in1;"
     "a petri/transition; b petri/transition; p.out > a.in1; p.out > b.in1; p.out >;" COUNTED("a")
         COUNTED("b"),
     "--until 2 --sample 1", "0 0 0 | 2 3 4 | 0 0 0"},
    /* The slow transition loses its token, and with it the time that it had waited. */
    {"clock petri/transition inputs=0 delay=3; p petri/place; clock.out > p.in1;"
     "slow petri/transition delay=2.5; fast petri/transition delay=2; p.out > slow.in1; p.out > "
     "fast.in1;" COUNTED("slow") COUNTED("fast"),
     "--until 12 --sample 6", "0 0 0 | 0 1 3"},
    /* Two wires from one place take two tokens, and leave the odd one. */
    {"p petri/place tokens=5; q petri/place tokens=9; t petri/transition inputs=3 weights=[1,3,1];"
     "p.out > t.in1; q.out > t.in2; p.out > t.in3; r petri/place weights=4; t.out > r.in1;"
     "p.out >; q.out >; r.out >",
     "--until 1 --sample 1", "1 1 | 3 3 | 8 8"},
    /* A token that goes round through one transition. */
    {"p petri/place tokens=1; t petri/transition delay=0.1; p.out > t.in1; t.out > p.in1; p.out "
     ">;" COUNTED("t"),
     "--until 200 --sample 100", "1 1 1 | 0 1000 2000"},
    {"s sources/sequence times=[0.5,2] values=[7,7]; t petri/triggered-transition; p petri/place;"
     "s.y > t.trigger; t.out > p.in1; p.out >",
     "--until 3 --sample 1", "0 1 2 2"},
};

START_TEST(follows_a_scenario) { scenario_check(scenarios[_i]); }
END_TEST

/* The robot serves whichever machine is done first, and A if both are. */
START_TEST(the_robot_example_matches_a_direct_schedule) {
  g_autofree char *folder = test_dup_scratch();
  g_autoptr(TestTable) table =
      test_simulate_file(folder, TEST_EXAMPLE("shared_robot"), "--sample 1");
  const int work[] = {4, 6};
  int done[] = {4, 6}, parts[] = {0, 0};
  for (int free_at = 0; free_at < 50;) {
    int start = MAX(free_at, MIN(done[0], done[1])), machine = done[0] <= start ? 0 : 1;
    free_at = start + 2;
    done[machine] = free_at + work[machine];
    ck_assert_double_eq(test_value_at(table, machine + 1, free_at - 1), parts[machine]++);
    ck_assert_double_eq(test_value_at(table, machine + 1, free_at), parts[machine]);
  }
}
END_TEST

static const char *const mistakes[][2] = {
    {"b petri/transition inputs=0", "needs a delay above 0"},
    {"p petri/place; q petri/place; b petri/transition; p.out > b.in1; q.out > b.in1",
     "several places feed in1"},
};

START_TEST(names_a_mistake) { sketch_assert_fails(NULL, mistakes[_i][0], mistakes[_i][1]); }
END_TEST

void add_petri_tests(Suite *suite) {
  TCase *tcase = test_case_new(suite, "petri");
  test_add_each(tcase, follows_a_scenario, scenarios);
  tcase_add_test(tcase, the_robot_example_matches_a_direct_schedule);
  test_add_each(tcase, names_a_mistake, mistakes);
}
