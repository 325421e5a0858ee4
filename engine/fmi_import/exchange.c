/* A Model Exchange FMU as a hybrid atomic. Its event indicators are the first conditions. */
#include "fmi_import/guest.h"

#include <limits.h>

/* The conditions after those. */
enum { STEP_EVENT, NEW_FIRST_INPUTS, OWN_CONDITIONS };

void sal_guest_declare_states(Guest *guest) {
  size_t states = (size_t)guest->table->state_count;
  size_t indicators = (size_t)guest->table->indicator_count;
  if (guest->table->version == 3)
    (void)(CALL(guest, count_states, &states) && CALL(guest, count_indicators, &indicators));
  if (states > INT_MAX / 2 || indicators > INT_MAX / 2)
    sal_fmi_fail(&guest->library, "it has too many states or event indicators");
  if (guest->library.has_failed)
    return;
  guest->state_count = (int)states;
  guest->indicator_count = (int)indicators;
  guest->x = sal_guest_allocate(guest, guest->state_count, sizeof(double));
  guest->indicators = sal_guest_allocate(guest, guest->indicator_count, sizeof(double));
  guest->was_positive = sal_guest_allocate(guest, guest->indicator_count, sizeof(bool));
  if (guest->library.has_failed)
    return;
  sal_declare_states(guest->block, guest->x, guest->state_count);
  sal_declare_conditions(guest->block, guest->indicator_count + OWN_CONDITIONS);
}

static bool read_indicators(Guest *guest) {
  return guest->indicator_count > 0 &&
         CALL(guest, get_indicators, guest->indicators, (size_t)guest->indicator_count);
}

void sal_guest_read_states(Guest *guest) {
  if (guest->state_count > 0)
    (void)CALL(guest, get_x, guest->x, (size_t)guest->state_count);
  for (int i = read_indicators(guest) ? 0 : INT_MAX; i < guest->indicator_count; i++)
    guest->was_positive[i] = guest->indicators[i] > 0;
}

/* Gives the FMU the solver's time and states, and the continuous inputs that have those flags. */
void sal_guest_place(Guest *guest, int input_flags) {
  if (guest->is_in_event_mode)
    return;
  sal_guest_note_couplings(guest);
  (void)CALL(guest, set_time, sal_time(guest->block));
  if (guest->state_count > 0)
    (void)CALL(guest, set_x, guest->x, (size_t)guest->state_count);
  for (int port = 0; port < guest->table->input_count; port++) {
    Input *input = &guest->inputs[port];
    if (!input->is_wired || (input->row->flags & input_flags) != input_flags)
      continue;
    for (int i = 0; i < input->width; i++)
      guest->scratch[i] = sal_input_element(guest->block, port, i);
    sal_fmi_set_numbers(&guest->library, input->row, guest->scratch, input->width);
  }
}

void sal_fmi_derivatives(const void *state, const void *params, double *dx) {
  Guest *guest = guest_of(state);
  if (!is_alive(guest))
    return;
  sal_guest_place(guest, SAL_FMI_CONTINUOUS);
  (void)CALL(guest, get_dx, dx, (size_t)guest->state_count);
}

/* One that has stopped keeps its last values. */
void sal_fmi_continuous_output(const void *state, const void *params, SalSignals *out) {
  Guest *guest = guest_of(state);
  if (!guest || guest->library.has_failed)
    return;
  if (is_alive(guest))
    sal_guest_place(guest, SAL_FMI_CONTINUOUS | SAL_FMI_FEEDS_THROUGH);
  for (int port = 0; port < guest->table->output_count; port++) {
    Output *output = &guest->outputs[port];
    if (!(output->row->flags & SAL_FMI_CONTINUOUS))
      continue;
    if (is_alive(guest))
      sal_fmi_get_numbers(&guest->library, output->row, output->values, output->width);
    for (int i = 0; i < output->width; i++)
      sal_set_element(out, port, i, output->values[i]);
  }
}

/* Continuous inputs reach the block with no transition, even their first values. */
static bool has_new_first_inputs(Guest *guest) {
  return sal_time(guest->block) == sal_start_time(guest->block) && !guest->is_committed &&
         sal_guest_sample_inputs(guest);
}

/* An indicator's domains are z > 0 and z <= 0; a condition fires only above 0. */
void sal_fmi_event_conditions(const void *state, const void *params, double *g) {
  Guest *guest = guest_of(state);
  if (!is_alive(guest))
    return;
  sal_guest_place(guest, SAL_FMI_CONTINUOUS);
  for (int i = read_indicators(guest) ? 0 : INT_MAX; i < guest->indicator_count; i++) {
    const double z = guest->indicators[i];
    g[i] = !guest->was_positive[i] ? z : z == 0 ? 1e-300 : -z;
  }
  double *own = g + guest->indicator_count;
  own[STEP_EVENT] = sal_time(guest->block) >= guest->step_event_time ? 1 : -1;
  own[NEW_FIRST_INPUTS] = has_new_first_inputs(guest) ? 1 : -1;
}

void sal_fmi_state_event(void *state, const void *params, double elapsed, int condition) {
  Guest *guest = guest_of(state);
  if (!is_alive(guest))
    return;
  if (condition == guest->indicator_count + NEW_FIRST_INPUTS) {
    sal_guest_start(guest);
    return;
  }
  guest->step_event_time = INFINITY;
  sal_guest_arrive(guest);
  sal_guest_enter_event_mode(guest);
  sal_guest_close_instant(guest);
  sal_guest_settle(guest);
}

void sal_fmi_step_completed(void *state, const void *params) {
  Guest *guest = guest_of(state);
  if (!is_alive(guest) || guest->is_in_event_mode)
    return;
  bool has_event = false, stops = false;
  int has_event_2 = 0, stops_2 = 0;
  sal_guest_place(guest, SAL_FMI_CONTINUOUS);
  if (guest->table->version == 2)
    (void)CALL(guest, complete_step_2, true, &has_event_2, &stops_2);
  else
    (void)CALL(guest, complete_step, true, &has_event, &stops);
  guest->stops |= stops || stops_2;
  if (has_event || has_event_2 || guest->stops)
    guest->step_event_time = fmin(guest->step_event_time, sal_time(guest->block));
}
