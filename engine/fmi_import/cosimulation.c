/* Stepping a Co-Simulation FMU. It stays at its latest communication point until the run reaches
 * the next, so an input can make any time one. An FMU whose events cannot be foreseen steps ahead
 * instead to find them, where it can be put back if an input comes first. */
#include "devs/decimal_time.h"
#include "fmi_import/guest.h"

enum { DEFAULT_STEPS = 1000, MOST_IDLE_STEPS = 100000, FMI2_TERMINATED = 3 };

static bool has_signals(const SalFmiVariableRow *rows, int count) {
  for (int i = 0; i < count; i++)
    if (rows[i].flags & SAL_FMI_CONTINUOUS)
      return true;
  return false;
}

static double default_step(const Guest *guest) {
  const SalFmiTable *table = guest->table;
  const double span = sal_final_time(guest->block) - sal_start_time(guest->block);
  const double step = isfinite(span) && span > 0 ? span / DEFAULT_STEPS : 1.0 / DEFAULT_STEPS;
  if (table->step > 0)
    return table->step;
  return table->internal_step > 0 ? table->internal_step * ceil(step / table->internal_step - 1e-9)
                                  : step;
}

void sal_guest_choose_grid(Guest *guest) {
  const SalFmiTable *table = guest->table;
  const double given = guest->parameters[SAL_FMI_STEP_PARAMETER].numbers[0];
  const bool is_discrete = guest->has_countdown && table->has_variable_step &&
                           !has_signals(table->inputs, table->input_count) &&
                           !has_signals(table->outputs, table->output_count);
  guest->step = table->is_exchange ? INFINITY
                : given > 0        ? given
                : is_discrete      ? INFINITY
                                   : default_step(guest);
  guest->looks_ahead =
      table->returns_early && !guest->has_countdown && (!guest->may_get_inputs || table->can_save);
}

static double grid_point(const Guest *guest) {
  return sal_snap_sum(sal_start_time(guest->block), (guest->steps + 1) * guest->step);
}

double sal_guest_next_point(const Guest *guest) {
  const double final = sal_final_time(guest->block);
  if (!isnan(guest->ahead))
    return guest->ahead;
  if (!guest->table->has_variable_step && !guest->table->is_exchange)
    return sal_guest_next_event(guest) <= guest->time ? guest->time : grid_point(guest);
  const double point =
      isfinite(guest->step) && guest->time < final ? fmin(grid_point(guest), final) : INFINITY;
  return fmin(point, sal_guest_next_event(guest));
}

typedef struct {
  double reached;
  bool has_event, stops;
} Outcome;

/* FMI 2.0 ends a simulation by discarding a step. */
static Outcome do_step_2(Guest *guest, double step, double end) {
  SalFmiLibrary *library = &guest->library;
  int stops = 0;
  if (!sal_fmi_can_call(library, library->do_step_2.call != NULL, library->do_step_2.name))
    return (Outcome){.reached = end};
  const SalFmiStatus status = library->do_step_2.call(library->instance, guest->time, step, true);
  if (status == SAL_FMI_DISCARD && library->get_flag_2.call)
    library->get_flag_2.call(library->instance, FMI2_TERMINATED, &stops);
  sal_fmi_check(library, stops ? SAL_FMI_OK : status, library->do_step_2.name);
  return (Outcome){.reached = end, .stops = stops};
}

static Outcome do_step(Guest *guest, double end) {
  const double step = guest->table->has_variable_step ? end - guest->time : guest->step;
  if (guest->table->version == 2)
    return do_step_2(guest, step, end);
  Outcome outcome = {0};
  bool returned_early = false;
  (void)CALL(guest, do_step, guest->time, step, true, &outcome.has_event, &outcome.stops,
             &returned_early, &outcome.reached);
  outcome.reached =
      returned_early ? fmin(fmax(sal_snap_time(outcome.reached), guest->time), end) : end;
  outcome.has_event &= guest->table->has_event_mode;
  return outcome;
}

static void accept(Guest *guest, Outcome outcome) {
  guest->time = outcome.reached;
  guest->wants_event = outcome.has_event;
  guest->stops |= outcome.stops;
  guest->has_before = false;
  while (guest->time >= grid_point(guest))
    guest->steps++;
}

/* An FMU adds the step to its time. Where no step gives the end exactly, two do. */
static double next_end(const Guest *guest, double end) {
  const double middle = guest->time + (end - guest->time) / 2;
  const bool is_exact = guest->time + (end - guest->time) == end;
  return is_exact || !guest->has_countdown || !guest->table->has_variable_step ||
                 middle <= guest->time
             ? end
             : middle;
}

/* An event on the way is handled at its own time, though the run learns of it only now. */
static void catch_up(Guest *guest, double time) {
  for (int idle = 0; guest->time < time && is_alive(guest) && !guest->stops;) {
    const double from = guest->time;
    if (sal_guest_next_event(guest) <= from) {
      sal_guest_open_instant(guest, from);
      sal_guest_close_instant(guest);
    } else {
      sal_guest_leave_event_mode(guest);
      sal_guest_set_stale(guest);
      const double end =
          guest->table->has_variable_step ? fmin(time, sal_guest_next_event(guest)) : time;
      accept(guest, do_step(guest, next_end(guest, end)));
    }
    idle = guest->time > from ? 0 : idle + 1;
    if (idle == MOST_IDLE_STEPS)
      sal_fmi_fail(&guest->library, "it makes no progress from t = %.15g", from);
  }
}

void sal_guest_step_to(Guest *guest, double time) {
  const double ahead = guest->ahead;
  guest->ahead = NAN;
  if (time == ahead) {
    accept(guest, (Outcome){ahead, guest->event_ahead, guest->stop_ahead});
    return;
  }
  if (!isnan(ahead))
    (void)CALL(guest, set_state, guest->saved);
  if (guest->table->has_variable_step || time >= grid_point(guest))
    catch_up(guest, time);
}

void sal_guest_look_ahead(Guest *guest) {
  const double end = sal_guest_next_point(guest);
  if (!guest->looks_ahead || !isnan(guest->ahead) || !(end > guest->time) ||
      !(end <= sal_final_time(guest->block)))
    return;
  sal_guest_set_stale(guest);
  if (guest->may_get_inputs)
    (void)CALL(guest, get_state, &guest->saved);
  const Outcome outcome = do_step(guest, end);
  guest->ahead = outcome.reached;
  guest->event_ahead = outcome.has_event;
  guest->stop_ahead = outcome.stops;
}
