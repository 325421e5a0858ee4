/* Event Mode, and the clocks that tick by time. */
#include "devs/decimal_time.h"
#include "fmi_import/guest.h"

#include <float.h>

enum { MOST_INSTANTS = 100000 };

static bool is_periodic(SalFmiClockKind kind) {
  return kind == SAL_FMI_CONSTANT_PERIOD || kind == SAL_FMI_SETTABLE_PERIOD;
}

/* An unchanged interval still counts from when it was given. */
static void read_interval(Guest *guest, int index) {
  Clock *clock = &guest->clocks[index];
  const SalFmiClockRow *row = &guest->table->clocks[index];
  double interval = 0;
  SalFmiQualifier qualifier = SAL_FMI_NOT_YET_KNOWN;
  const bool is_repeated = clock->has_ticked;
  clock->has_ticked = false;
  if (!CALL(guest, get_interval, &row->reference, 1, &interval, &qualifier) ||
      qualifier == SAL_FMI_NOT_YET_KNOWN || (qualifier == SAL_FMI_UNCHANGED && !is_repeated))
    return;
  if (!(interval >= 0))
    sal_fmi_fail(&guest->library, "the clock with value reference %u has the interval %g",
                 row->reference, interval);
  else if (qualifier == SAL_FMI_CHANGED || row->kind == SAL_FMI_CHANGING)
    clock->next =
        interval == 0 ? guest->time : fmax(sal_snap_sum(guest->time, interval), guest->time);
}

static void schedule_periodic(Guest *guest, Clock *clock, const SalFmiClockRow *row) {
  double shift = row->shift;
  SalFmiQualifier qualifier = SAL_FMI_NOT_YET_KNOWN;
  clock->period = row->interval;
  if (row->interval == 0)
    (void)(CALL(guest, get_interval, &row->reference, 1, &clock->period, &qualifier) &&
           CALL(guest, get_shift, &row->reference, 1, &shift));
  else if (row->kind == SAL_FMI_SETTABLE_PERIOD)
    (void)CALL(guest, set_interval, &row->reference, 1, &row->interval);
  if (!(clock->period > 0 && shift >= 0))
    sal_fmi_fail(&guest->library,
                 "the periodic clock with value reference %u has the interval %g and the shift %g",
                 row->reference, clock->period, shift);
  clock->next = clock->origin = shift == 0 ? guest->time : sal_snap_sum(guest->time, shift);
}

void sal_guest_schedule_clocks(Guest *guest) {
  for (int i = 0; i < guest->table->clock_count; i++) {
    const SalFmiClockRow *row = &guest->table->clocks[i];
    guest->clocks[i] = (Clock){.next = INFINITY};
    if (is_periodic(row->kind))
      schedule_periodic(guest, &guest->clocks[i], row);
    else if (row->kind >= SAL_FMI_CHANGING)
      read_interval(guest, i);
  }
}

double sal_guest_next_event(const Guest *guest) {
  double next = guest->wants_event ? guest->time : guest->event_time;
  for (int i = 0; i < guest->table->clock_count; i++)
    next = fmin(next, guest->clocks[i].next);
  return next;
}

void sal_guest_enter_event_mode(Guest *guest) {
  if (guest->is_in_event_mode)
    return;
  if (!guest->has_before)
    sal_guest_note_before(guest);
  guest->is_in_event_mode = ENTER(guest, enter_event_mode);
}

void sal_guest_activate(Guest *guest, int clock) {
  if (guest->clocks[clock].is_active)
    return;
  sal_guest_enter_event_mode(guest);
  guest->clocks[clock].is_active = guest->clocks[clock].has_ticked = true;
  sal_fmi_activate_clock(&guest->library, guest->table->clocks[clock].reference);
  sal_guest_set_clocked(guest, clock);
}

void sal_guest_open_instant(Guest *guest, double time) {
  if (sal_guest_next_event(guest) > time)
    return;
  sal_guest_enter_event_mode(guest);
  for (int i = 0; i < guest->table->clock_count; i++) {
    Clock *clock = &guest->clocks[i];
    if (clock->next > time)
      continue;
    clock->next = is_periodic(guest->table->clocks[i].kind)
                      ? sal_snap_sum(clock->origin, ++clock->ticks * clock->period)
                      : INFINITY;
    sal_guest_activate(guest, i);
  }
  sal_guest_collect(guest);
}

/* Returns whether the FMU asks for another instant. */
static bool update(Guest *guest) {
  SalFmi2EventInfo info = {0};
  bool needs_more = false, stops = false, changed = false, has_next_time = false;
  if (guest->table->version == 2)
    (void)CALL(guest, update_2, &info);
  else
    (void)CALL(guest, update, &needs_more, &stops, &changed, &changed, &has_next_time,
               &info.next_time);
  guest->stops |= stops || info.stops;
  const bool is_timed = (has_next_time || info.has_next_time) && info.next_time > guest->time;
  guest->event_time = is_timed ? info.next_time : INFINITY;
  for (int i = 0; i < guest->table->clock_count; i++)
    guest->clocks[i].is_active = false;
  for (int i = 0; i < guest->table->output_count; i++)
    guest->outputs[i].is_collected = false;
  return (needs_more || info.needs_more) && !guest->stops && !guest->library.has_failed;
}

/* A tick within rounding of the announced event time is that event, and the time is the exact one.
 */
static void reschedule(Guest *guest) {
  for (int i = 0; i < guest->table->clock_count; i++) {
    const SalFmiClockKind kind = guest->table->clocks[i].kind;
    Clock *clock = &guest->clocks[i];
    if (kind == SAL_FMI_COUNTDOWN || (kind == SAL_FMI_CHANGING && clock->has_ticked))
      read_interval(guest, i);
    if (isfinite(clock->next) &&
        fabs(clock->next - guest->event_time) <= 16 * DBL_EPSILON * fabs(clock->next))
      clock->next = guest->event_time;
  }
}

void sal_guest_close_instant(Guest *guest) {
  int instants = 0;
  guest->wants_event = false;
  do
    sal_guest_collect(guest);
  while (update(guest) && ++instants < MOST_INSTANTS);
  if (instants == MOST_INSTANTS)
    sal_fmi_fail(&guest->library, "its discrete states do not settle in %d updates", MOST_INSTANTS);
  reschedule(guest);
}

void sal_guest_leave_event_mode(Guest *guest) {
  if (!guest->is_in_event_mode)
    return;
  guest->is_in_event_mode = false;
  if (guest->table->is_exchange) {
    sal_guest_read_states(guest);
    (void)ENTER(guest, enter_continuous_mode);
  } else {
    (void)ENTER(guest, enter_step_mode);
  }
}
