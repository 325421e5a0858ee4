/* What waits, and in what order things happen. */
#include "stage.h"

#define assert_story(stage, kinds, expected)                                                       \
  do {                                                                                             \
    g_autofree char *story = stage_dup_story(stage, kinds);                                        \
    ck_assert_str_eq(story, expected);                                                             \
  } while (0)

/* Every note of the kind is late by that much. */
static void assert_lateness(const Stage *stage, char what, double least, double most) {
  const double speed = stage->settings.speed > 0 ? stage->settings.speed : 1;
  int count = 0;
  for (const Note *n = stage->notes; n < stage->notes + stage->note_count; n++) {
    const double lateness = n->clock - n->time / speed;
    count += n->what == what;
    if (n->what == what && (lateness < least || lateness > most))
      ck_abort_msg("%c at %.9g is %g s late", what, n->time, lateness);
  }
  ck_assert_int_gt(count, 0);
}

static const double oversleeps[] = {2e-6, 25e-6, 80e-6};

START_TEST(normal_mode_sleeps_to_absolute_deadlines) {
  Stage stage = {.until = 1, .pace = SAL_NORMAL, .period = 1e-3, .oversleep = oversleeps[_i]};
  stage_run(&stage);
  assert_lateness(&stage, 't', oversleeps[_i], oversleeps[_i] + 1e-7);
  ck_assert_int_eq(stage.report.lateness.count, 1000);
  ck_assert_double_eq_tol(sal_lateness_quantile(&stage.report.lateness, 0.5), oversleeps[_i], 1e-6);
  ck_assert_double_gt(stage.slept, 0.999);
}
END_TEST

START_TEST(precise_mode_spins_for_about_what_it_would_oversleep) {
  Stage stage = {.until = 0.2, .pace = SAL_PRECISE, .period = 1e-3, .oversleep = oversleeps[_i]};
  stage_run(&stage);
  assert_lateness(&stage, 't', 0, 1e-7);
  ck_assert_double_lt(stage.end - stage.slept, 200 * (oversleeps[_i] + 10e-6));
}
END_TEST

START_TEST(the_margin_follows_a_system_that_wakes_unevenly) {
  g_autoptr(GRand) random = g_rand_new_with_seed(1);
  Stage stage = {
      .until = 4, .pace = SAL_PRECISE, .period = 1e-3, .oversleep = 40e-6, .random = random};
  stage_run(&stage);
  ck_assert_double_lt(sal_lateness_quantile(&stage.report.lateness, 0.95), 1e-7);
  ck_assert_double_gt(stage.slept, 0.94 * 4);
}
END_TEST

START_TEST(only_marked_events_wait) {
  Stage stage = {.until = 1, .pace = SAL_NORMAL, .period = 0.5, .worker_period = 0.2};
  stage_run(&stage);
  assert_story(&stage, "tw", "w0.2 w0.4 t0.5 w0.6 w0.8 t1 w1");
  ck_assert_double_lt(stage.notes[1].clock, 1e-6);
  ck_assert_double_eq_tol(stage.notes[4].clock, 0.5, 1e-6);
  assert_lateness(&stage, 't', 0, 1e-7);
}
END_TEST

static const double speeds[] = {1, 0.25, 40};

START_TEST(a_speed_paces_every_event_and_the_end) {
  Stage stage = {.settings.speed = speeds[_i], .until = 1.1, .worker_period = 0.2};
  stage_run(&stage);
  assert_lateness(&stage, 'w', 0, 1e-7);
  ck_assert_int_eq(stage.report.lateness.count, 5);
  ck_assert_double_eq_tol(stage.end, 1.1 / speeds[_i], 1e-6);
}
END_TEST

START_TEST(offline_nothing_waits_or_interrupts) {
  Stage stage = {.settings = {.speed = 1, .is_offline = true},
                 .until = 1,
                 .pace = SAL_PRECISE,
                 .period = 0.5,
                 .interrupts = (const double[]){1e-9, 0}};
  stage_run(&stage);
  assert_story(&stage, "ti", "t0.5 t1");
  ck_assert_double_lt(stage.end, 1e-6);
}
END_TEST

START_TEST(work_just_before_a_precise_event_is_done_within_the_margin) {
  Stage stage = {.settings.speed = 1,
                 .until = 0.1,
                 .pace = SAL_PRECISE,
                 .period = 1e-3,
                 .worker_period = 1e-3 - 1e-7,
                 .work = 5e-6,
                 .oversleep = 20e-6};
  stage_run(&stage);
  assert_lateness(&stage, 't', 0, 1e-7);
}
END_TEST

START_TEST(an_interrupt_ends_the_wait_and_moves_what_was_due) {
  Stage stage = {.until = 2,
                 .pace = _i ? SAL_PRECISE : SAL_NORMAL,
                 .period = 0.7,
                 .timeout = 0.5,
                 .interrupts = (const double[]){0.3, 0.75, 1.45, 0},
                 .oversleep = 1e-5};
  stage_run(&stage);
  assert_story(&stage, "tia", "i0.3 t0.7 i0.75 a1.25 t1.4 i1.45 a1.95");
  assert_lateness(&stage, 'i', 0, 1e-7);
  assert_lateness(&stage, 'a', 0, 2e-5);
  ck_assert_int_eq(stage.report.interrupts, 3);
}
END_TEST

START_TEST(an_interrupt_during_the_spin_follows_the_output) {
  Stage stage = {.until = 0.6,
                 .pace = SAL_PRECISE,
                 .timeout = 0.5,
                 .interrupts = (const double[]){0.5 - 1e-6, 0}};
  stage_run(&stage);
  assert_story(&stage, "ia", "a0.5 i0.5");
  ck_assert_double_ge(stage.notes[1].time, 0.5);
}
END_TEST

START_TEST(an_interrupt_in_an_overrun_waits_for_the_events_before_it) {
  Stage stage = {.until = 0.5,
                 .pace = SAL_NORMAL,
                 .period = 0.1,
                 .stall_at = 0.0999,
                 .stall = 0.25,
                 .interrupts = (const double[]){0.15, 0}};
  stage_run(&stage);
  assert_story(&stage, "ti", "t0.1 t0.2 t0.3 i0.35 t0.4 t0.5");
}
END_TEST

/* Whatever the delays, the outputs are those that the interrupts' times imply. */
START_TEST(no_output_is_lost_repeated_or_early) {
  enum { INTERRUPTS = 40 };
  g_autoptr(GRand) random = g_rand_new_with_seed(_i);
  double fired[INTERRUPTS + 1] = {0};
  for (int i = 0; i < INTERRUPTS; i++)
    fired[i] = (i ? fired[i - 1] : 1e-4) + 4e-3 * pow(g_rand_double(random), 3);
  Stage stage = {.until = 0.25,
                 .pace = _i % 2 ? SAL_PRECISE : SAL_NORMAL,
                 .period = 1e-3,
                 .worker_period = 3e-4,
                 .timeout = 7e-4,
                 .interrupts = fired,
                 .oversleep = 3e-5,
                 .work = g_rand_double_range(random, 0, 2.5e-4),
                 .stall_at = 0.02,
                 .stall = 5e-3,
                 .random = random};
  stage_run(&stage);
  double time = 0, alarm = stage.timeout;
  int ticks = 0, interrupts = 0;
  for (const Note *n = stage.notes; n < stage.notes + stage.note_count; n++) {
    bool is_right = n->time >= time && n->time <= alarm + 1e-12;
    if (n->what == 't')
      is_right &= fabs(n->time - ++ticks * stage.period) < 1e-12 && n->clock >= n->time;
    if (n->what == 'a')
      is_right &= fabs(n->time - alarm) < 1e-12 && n->clock >= n->time;
    if (n->what == 'i')
      is_right &= n->time >= fired[interrupts++] - 1e-7 && n->time <= n->clock + 200e-6;
    if (!is_right)
      ck_abort_msg("%c at t = %.9g, with the clock at %.9g", n->what, n->time, n->clock);
    time = n->time;
    alarm = n->what == 'i' ? n->time + stage.timeout : n->what == 'a' ? INFINITY : alarm;
  }
  ck_assert_int_eq(ticks, 250);
  ck_assert_int_eq(interrupts, INTERRUPTS);
}
END_TEST

START_TEST(after_an_overrun_it_catches_up) {
  Stage stage = {.until = 1, .pace = SAL_NORMAL, .period = 0.1, .stall_at = 0.1999, .stall = 0.25};
  stage_run(&stage);
  ck_assert_int_eq(stage.note_count, 10);
  ck_assert_int_eq(stage.report.overruns, 3);
  ck_assert_double_eq_tol(stage.report.lateness.most, 0.25, 1e-6);
  ck_assert_double_eq_tol(stage.report.lateness.sum, 0.25 + 0.15 + 0.05, 1e-5);
  ck_assert_double_eq_tol(stage.end, 1, 1e-6);
}
END_TEST

START_TEST(or_stops_before_the_late_output) {
  Stage stage = {.settings = {.stops_on_overrun = true, .speed = _i},
                 .until = 1,
                 .pace = _i ? SAL_UNPACED : SAL_NORMAL,
                 .period = 0.1,
                 .stall_at = 0.1999,
                 .stall = 0.25};
  stage_run(&stage);
  assert_story(&stage, "t", "t0.1");
  ck_assert_int_eq(stage.status, SAL_FAILED);
  assert_contains(stage.error, _i ? "at t = 0.2: overrun: 0.25 s late"
                                  : "block \"ticker\" at t = 0.2: overrun: 0.25 s late");
}
END_TEST

START_TEST(a_suspension_is_not_made_up_for) {
  Stage stage = {.until = 1,
                 .pace = SAL_NORMAL,
                 .period = 0.1,
                 .stall_at = 0.25,
                 .stall = 60,
                 .stall_is_suspension = true};
  stage_run(&stage);
  ck_assert_int_eq(stage.report.overruns, 0);
  ck_assert_double_eq_tol(stage.end, 61, 0.05);
}
END_TEST

START_TEST(a_block_can_wait_by_itself) {
  Stage stage = {.until = 0.02,
                 .pace = _i ? SAL_PRECISE : SAL_NORMAL,
                 .period = 0.01,
                 .wait_for = 0.3,
                 .oversleep = 2e-5};
  stage_run(&stage);
  ck_assert_double_eq_tol(stage.notes[1].clock - stage.notes[0].clock, _i ? 0.3 : 0.30002, 2e-7);
  ck_assert_int_eq(stage.waits_cut_short, 0);
}
END_TEST

START_TEST(an_interrupt_ends_that_wait_too) {
  Stage stage = {.until = 1.5,
                 .pace = SAL_NORMAL,
                 .period = 1,
                 .wait_for = 30,
                 .interrupts = (const double[]){1.2, 0}};
  stage_run(&stage);
  assert_story(&stage, "ti", "t1 i1.2");
  ck_assert_int_eq(stage.waits_cut_short, 1);
}
END_TEST

void add_ordering_cases(Suite *suite) {
  TCase *waits = test_case_new(suite, "waits");
  test_add_each(waits, normal_mode_sleeps_to_absolute_deadlines, oversleeps);
  test_add_each(waits, precise_mode_spins_for_about_what_it_would_oversleep, oversleeps);
  tcase_add_test(waits, the_margin_follows_a_system_that_wakes_unevenly);
  tcase_add_test(waits, only_marked_events_wait);
  test_add_each(waits, a_speed_paces_every_event_and_the_end, speeds);
  tcase_add_test(waits, offline_nothing_waits_or_interrupts);
  tcase_add_test(waits, work_just_before_a_precise_event_is_done_within_the_margin);
  tcase_add_loop_test(waits, a_block_can_wait_by_itself, 0, 2);

  TCase *interrupts = test_case_new(suite, "interrupts");
  tcase_add_loop_test(interrupts, an_interrupt_ends_the_wait_and_moves_what_was_due, 0, 2);
  tcase_add_test(interrupts, an_interrupt_during_the_spin_follows_the_output);
  tcase_add_test(interrupts, an_interrupt_in_an_overrun_waits_for_the_events_before_it);
  tcase_add_test(interrupts, an_interrupt_ends_that_wait_too);
  tcase_add_loop_test(interrupts, no_output_is_lost_repeated_or_early, 0, 40);

  TCase *overruns = test_case_new(suite, "overruns");
  tcase_add_test(overruns, after_an_overrun_it_catches_up);
  tcase_add_loop_test(overruns, or_stops_before_the_late_output, 0, 2);
  tcase_add_test(overruns, a_suspension_is_not_made_up_for);
}
