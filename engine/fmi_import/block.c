/* The DEVS functions of an FMU's block. */
#include "devs/translate.h"
#include "fmi_import/guest.h"

#include <stdlib.h>

void sal_fmi_init(SalBlock *block, void *state, void *params) {
  const SalFmiParams *p = params;
  Guest *guest = *(Guest **)state = calloc(1, sizeof *guest);
  if (!guest) {
    sal_fail(block, "out of memory");
    return;
  }
  *guest = (Guest){.table = p->table, .parameters = p->values, .block = block};
  if (!sal_fmi_open(&guest->library, block, p->table) || !sal_guest_make_ports(guest, p->sizes))
    return;
  sal_guest_choose_grid(guest);
  sal_guest_start(guest);
}

double sal_fmi_next_time(const void *state, const void *params) {
  const Guest *guest = guest_of(state);
  if (!guest || guest->library.has_failed)
    return INFINITY;
  const double now = sal_time(guest->block);
  return guest->post.count > 0 ? now
         : guest->has_stopped  ? INFINITY
                               : fmax(sal_guest_next_point(guest), now);
}

void sal_guest_arrive(Guest *guest) {
  const double now = sal_time(guest->block);
  if (guest->table->is_exchange) {
    guest->time = now;
    sal_guest_place(guest, SAL_FMI_CONTINUOUS);
  } else {
    sal_guest_step_to(guest, now);
  }
}

static void stop(Guest *guest) {
  sal_log(guest->block, sal_translate("%s has ended the simulation"), guest->table->name);
  sal_stop(guest->block);
  guest->has_stopped = true;
  for (int port = 0; port < guest->table->output_count; port++) {
    Output *output = &guest->outputs[port];
    if (!output->row->clocks && is_number(output->row))
      sal_fmi_get_numbers(&guest->library, output->row, output->values, output->width);
  }
}

/* An FMU with a countdown clock may move its next event on any change of input, and says so only in
 * Event Mode. Continuous inputs are set before that, since they do not jump. */
static void pass_continuous_inputs(Guest *guest) {
  if (!guest->has_countdown || guest->table->is_exchange || !sal_guest_has_stale(guest, true))
    return;
  sal_guest_note_before(guest);
  sal_guest_set_stale(guest);
  sal_guest_enter_event_mode(guest);
  sal_guest_close_instant(guest);
  sal_guest_settle(guest);
}

void sal_guest_settle(Guest *guest) {
  if (guest->library.has_failed || (guest->is_in_event_mode && !guest->table->is_exchange &&
                                    !guest->stops && sal_guest_next_event(guest) <= guest->time))
    return;
  if (!guest->stops)
    sal_guest_leave_event_mode(guest);
  sal_guest_publish(guest);
  if (guest->stops) {
    stop(guest);
    return;
  }
  pass_continuous_inputs(guest);
  sal_guest_look_ahead(guest);
}

/* The state is behind a pointer: FMI has the outputs of an instant computed by starting it. */
void sal_fmi_output(const void *state, const void *params, SalOutput *out) {
  Guest *guest = guest_of(state);
  if (is_alive(guest) && sal_guest_next_point(guest) <= sal_time(guest->block)) {
    sal_guest_arrive(guest);
    sal_guest_open_instant(guest, guest->time);
    if (!guest->is_in_event_mode)
      sal_guest_publish(guest);
    guest->is_visited = true;
  }
  guest->own_order = sal_bag_next_order(out);
  sal_post_send(&guest->post, out);
  sal_post_empty(&guest->post);
}

/* Whether an unclocked input has jumped, rather than gone on along a closer curve. */
static bool has_jump(const Guest *guest, const SalBag *in) {
  for (int i = 0; in && i < sal_count(in); i++)
    if (sal_kind(in, i) != SAL_EVENT_UPDATE && !guest->table->inputs[sal_port(in, i)].clocks)
      return true;
  return false;
}

static bool has_open_instant(const Guest *guest) {
  bool is_open = guest->is_visited && guest->is_in_event_mode;
  for (int i = 0; i < guest->table->clock_count; i++)
    is_open |= guest->clocks[i].is_active;
  return is_open;
}

/* Whether the inputs are to be read now. A jump makes any time a communication point. */
static bool comes_to_present(Guest *guest, bool jumps) {
  const double now = sal_time(guest->block);
  if (jumps && (guest->time < now || guest->table->is_exchange)) {
    sal_guest_arrive(guest);
    sal_guest_open_instant(guest, guest->time);
    guest->is_visited |= guest->time == now;
  }
  return guest->time == now;
}

/* The inputs' first values come only after the start, and so make the FMU start again. */
static void make_transition(Guest *guest, const SalBag *in) {
  const bool jumps = has_jump(guest, in);
  if (in)
    sal_guest_receive(guest, in);
  const bool has_changed = comes_to_present(guest, jumps) && sal_guest_sample_inputs(guest);
  if (has_changed && guest->time == sal_start_time(guest->block) && !guest->is_committed) {
    sal_guest_start(guest);
    return;
  }
  if (has_changed && !isnan(guest->ahead))
    sal_guest_arrive(guest);
  const bool is_event = has_changed && (jumps || sal_guest_has_stale(guest, false)) &&
                        has_events(guest) && !guest->stops;
  if (is_event) {
    sal_guest_enter_event_mode(guest);
    sal_guest_set_stale(guest);
  }
  const bool closes = is_event || has_open_instant(guest);
  if (closes)
    sal_guest_close_instant(guest);
  if (closes || has_changed || guest->is_visited)
    sal_guest_settle(guest);
}

void sal_fmi_confluent(void *state, const void *params, const SalBag *in) {
  Guest *guest = guest_of(state);
  if (is_alive(guest))
    make_transition(guest, in);
  guest->is_visited = false;
  guest->own_order = 0;
}

void sal_fmi_internal(void *state, const void *params) { sal_fmi_confluent(state, params, NULL); }

void sal_fmi_external(void *state, const void *params, double elapsed, const SalBag *in) {
  sal_fmi_confluent(state, params, in);
}

static void free_ports(Guest *guest) {
  for (int i = 0; guest->inputs && i < guest->table->input_count; i++) {
    Input *input = &guest->inputs[i];
    free(input->courses);
    free(input->values);
    free(input->is_hit);
    free(input->bytes.data);
  }
  for (int i = 0; guest->outputs && i < guest->table->output_count; i++) {
    Output *output = &guest->outputs[i];
    free(output->courses);
    free(output->values);
    free(output->before);
    free(output->bytes.data);
  }
}

void sal_fmi_finish(void *state, const void *params) {
  Guest *guest = guest_of(state);
  if (!guest)
    return;
  if (guest->saved)
    (void)CALL(guest, free_state, &guest->saved);
  if (guest->is_initialised)
    (void)ENTER(guest, terminate);
  sal_fmi_close(&guest->library);
  sal_post_clear(&guest->post);
  free_ports(guest);
  void *const arrays[] = {guest->inputs, guest->outputs,    guest->clocks,      guest->scratch,
                          guest->x,      guest->indicators, guest->was_positive};
  for (size_t i = 0; i < sizeof arrays / sizeof *arrays; i++)
    free(arrays[i]);
  free(guest);
}
