#include "stage.h"

#include <unistd.h>

typedef struct {
  SalBlock *block;
  double sigma;
} State;

static int64_t nanoseconds(double seconds) { return llround(seconds * 1e9); }

static int64_t scattered(const Stage *stage, double seconds) {
  return nanoseconds(seconds * (stage->random ? g_rand_double_range(stage->random, 0, 2) : 1));
}

static int64_t read_clock(void *data) {
  Stage *stage = data;
  return stage->now += READING_NANOSECONDS;
}

/* An interrupt stays pending until the watchdog takes it, as a descriptor does until it is read. */
static void sleep_until(void *data, int64_t deadline, struct pollfd *watched, int count) {
  Stage *stage = data;
  const double next = count > 0 ? stage->interrupts[stage->taken] : 0;
  const int64_t fires = next > 0 ? stage->origin + nanoseconds(next) : INT64_MAX;
  const int64_t before = stage->now, wakes = MIN(deadline, fires);
  if (wakes > stage->now)
    stage->now = wakes + scattered(stage, stage->oversleep);
  if (stage->stall > 0 && stage->origin &&
      stage->now > stage->origin + nanoseconds(stage->stall_at)) {
    stage->now += nanoseconds(stage->stall);
    stage->stall = 0;
    stage->was_suspended = stage->stall_is_suspension;
  }
  stage->slept += stage->origin ? 1e-9 * (double)(stage->now - before) : 0;
  if (count > 0)
    watched[0].revents = fires <= stage->now ? POLLIN : 0;
}

static void note(const void *params, const State *state, char what) {
  Stage *stage = (Stage *)params;
  ck_assert_int_lt(stage->note_count, MOST_NOTES);
  stage->notes[stage->note_count++] =
      (Note){what, sal_time(state->block), 1e-9 * (double)(stage->now - stage->origin)};
}

static double or_never(double seconds) { return seconds > 0 ? seconds : INFINITY; }

static double time_advance(const void *state, const void *params) {
  return ((const State *)state)->sigma;
}

static void start_ticker(SalBlock *block, void *state, void *params) {
  const Stage *stage = params;
  *(State *)state = (State){block, or_never(stage->period)};
  sal_pace(block, stage->wait_for > 0 ? SAL_UNPACED : stage->pace);
}

static void send_tick(const void *state, const void *params, SalOutput *out) {
  Stage *stage = (Stage *)params;
  if (stage->wait_for > 0)
    stage->waits_cut_short +=
        !sal_wait_for(((const State *)state)->block, stage->wait_for, stage->pace);
  note(params, state, 't');
}

static void start_worker(SalBlock *block, void *state, void *params) {
  *(State *)state = (State){block, or_never(((const Stage *)params)->worker_period)};
}

static void work(void *state, const void *params) {
  Stage *stage = (Stage *)params;
  note(params, state, 'w');
  stage->now += scattered(stage, stage->work);
}

static void start_watchdog(SalBlock *block, void *state, void *params) {
  const Stage *stage = params;
  *(State *)state = (State){block, or_never(stage->timeout)};
  sal_pace(block, stage->timeout > 0 ? stage->pace : SAL_UNPACED);
  if (stage->interrupts)
    sal_watch(block, STDERR_FILENO);
}

static void send_alarm(const void *state, const void *params, SalOutput *out) {
  note(params, state, 'a');
}

static void rest(void *state, const void *params) { ((State *)state)->sigma = INFINITY; }

static void take_interrupt(void *state, const void *params, double elapsed, const SalBag *in) {
  Stage *stage = (Stage *)params;
  ck_assert(sal_count(in) == 1 && sal_port(in, 0) == SAL_PORT_INTERRUPT);
  ck_assert(sal_value(in, 0) == STDERR_FILENO);
  note(params, state, 'i');
  stage->taken++;
  ((State *)state)->sigma = or_never(stage->timeout);
}

void stage_run(Stage *stage) {
  static const SalAtomicType types[] = {
      {"ticker", sizeof(State), start_ticker, time_advance, .output = send_tick},
      {"worker", sizeof(State), start_worker, time_advance, .internal = work},
      {"watchdog", sizeof(State), start_watchdog, time_advance, send_alarm, rest,
       .external = take_interrupt}};
  SalModel *model = sal_model_new();
  for (size_t i = 0; i < G_N_ELEMENTS(types); i++)
    sal_add_atomic(model, SAL_ROOT, types[i].name, &types[i], stage);
  SalSimulator *simulator = sal_simulator_new(model);
  const SalClock clock = {read_clock, sleep_until, stage};
  SalPacerSettings settings = stage->settings;
  settings.clock = &clock;
  settings.was_suspended = &stage->was_suspended;
  settings.tolerance = settings.tolerance > 0 ? settings.tolerance : 1e-3;
  stage->now = nanoseconds(1000);
  SalPacer *pacer = sal_pacer_new(simulator, settings);

  stage->status = sal_simulator_start(simulator, 0, stage->until);
  const bool is_paced = sal_pacer_begin(pacer);
  stage->origin = stage->now;
  double reached = 0;
  while (is_paced && stage->status == SAL_OK &&
         (reached < stage->until || sal_simulator_next_time(simulator) <= reached)) {
    const double before = reached;
    stage->status = sal_pacer_advance(pacer, stage->until, &reached);
    if (reached < before)
      ck_abort_msg("time went back from %.17g to %.17g", before, reached);
  }
  if (!is_paced)
    stage->status = sal_simulator_run(simulator, stage->until);

  stage->end = 1e-9 * (double)(stage->now - stage->origin);
  stage->report = *sal_pacer_report(pacer);
  g_strlcpy(stage->error, sal_simulator_error(simulator), sizeof stage->error);
  sal_pacer_free(pacer);
  sal_simulator_free(simulator);
  sal_model_free(model);
}

char *stage_dup_story(const Stage *stage, const char *kinds) {
  GString *story = g_string_new(NULL);
  for (const Note *n = stage->notes; n < stage->notes + stage->note_count; n++)
    if (strchr(kinds, n->what))
      g_string_append_printf(story, "%s%c%.4g", story->len ? " " : "", n->what, n->time);
  return g_string_free(story, FALSE);
}
