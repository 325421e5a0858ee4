/* From the events that reach the block to the FMU's inputs. */
#include "devs/translate.h"
#include "fmi_import/guest.h"

static bool is_clocked_by(const SalFmiVariableRow *row, int clock) {
  for (const int *own = row->clocks; own && *own >= 0; own++)
    if (*own == clock)
      return true;
  return false;
}

/* The triggered clock that an event at this input activates, or -1. */
static int trigger_of(const Guest *guest, const Input *input, SalEventKind kind) {
  if (kind == SAL_EVENT_UPDATE && !(input->row->flags & SAL_FMI_BAG))
    return -1;
  for (const int *clock = input->row->clocks; clock && *clock >= 0; clock++)
    if (guest->table->clocks[*clock].kind == SAL_FMI_TRIGGERED_IN)
      return *clock;
  return -1;
}

static void set_input(Guest *guest, Input *input) {
  if (is_number(input->row))
    sal_fmi_set_numbers(&guest->library, input->row, input->values, input->width);
  else
    sal_fmi_set_bytes(&guest->library, input->row, input->bytes.data, (size_t)input->bytes.size);
  input->is_stale = false;
}

/* Under Model Exchange the engine holds the inputs, but only each one's latest event. */
static void sample(Guest *guest, Input *input) {
  const double now = sal_time(guest->block);
  const bool is_held = guest->table->is_exchange && trigger_of(guest, input, SAL_EVENT_NUMBER) < 0;
  if (!is_number(input->row) || !(is_held ? input->is_wired : input->has_arrived))
    return;
  for (int i = 0; i < input->width; i++) {
    const double value = is_held ? sal_input_element(guest->block, (int)(input - guest->inputs), i)
                                 : sal_piece_value(&input->courses[i], now);
    const bool is_same = value == input->values[i] || (isnan(value) && isnan(input->values[i]));
    input->is_stale |= !is_same;
    input->values[i] = value;
  }
  input->has_arrived = true;
}

bool sal_guest_sample_inputs(Guest *guest) {
  sal_guest_note_couplings(guest);
  for (int i = 0; i < guest->table->input_count; i++)
    if (!guest->inputs[i].row->clocks)
      sample(guest, &guest->inputs[i]);
  return sal_guest_has_stale(guest, false) || sal_guest_has_stale(guest, true);
}

bool sal_guest_has_stale(const Guest *guest, bool is_continuous) {
  for (int i = 0; i < guest->table->input_count; i++) {
    const Input *input = &guest->inputs[i];
    if (input->is_stale && !input->row->clocks &&
        !(input->row->flags & SAL_FMI_CONTINUOUS) != is_continuous)
      return true;
  }
  return false;
}

void sal_guest_set_stale(Guest *guest) {
  for (int i = 0; i < guest->table->input_count; i++)
    if (guest->inputs[i].is_stale && !guest->inputs[i].row->clocks)
      set_input(guest, &guest->inputs[i]);
}

/* A bag is for one instant; any other value holds. */
void sal_guest_set_clocked(Guest *guest, int clock) {
  for (int i = 0; i < guest->table->input_count; i++) {
    Input *input = &guest->inputs[i];
    if (input->row->type == SAL_FMI_CLOCK || !is_clocked_by(input->row, clock))
      continue;
    sample(guest, input);
    if (input->has_arrived)
      set_input(guest, input);
    if (input->row->flags & SAL_FMI_BAG)
      input->bytes.size = 0;
  }
}

static bool gathers_bags(const Guest *guest, int clock) {
  for (int i = 0; i < guest->table->input_count; i++)
    if (guest->table->inputs[i].flags & SAL_FMI_BAG &&
        is_clocked_by(&guest->table->inputs[i], clock))
      return true;
  return false;
}

static bool keep(Guest *guest, Input *input, SalBagItem item) {
  const SalFmiVariableRow *row = input->row;
  SalFmiLibrary *library = &guest->library;
  input->has_arrived = true;
  if (row->type == SAL_FMI_CLOCK)
    return true;
  if (row->flags & SAL_FMI_BAG) {
    item.order -= guest->own_order;
    return sal_bag_write(&input->bytes, &item) || sal_fmi_fail(library, "out of memory");
  }
  if (is_number(row) == (item.kind == SAL_EVENT_BYTES))
    return sal_fmi_fail(library,
                        is_number(row) ? SAL_TEXT("input %s is of type %s, but bytes arrived")
                                       : SAL_TEXT("input %s is of type %s, but a number arrived"),
                        row->name, sal_fmi_type_names[row->type]);
  if (is_number(row)) {
    input->courses[item.element] = (SalPiece){sal_time(guest->block), item.segment};
    return true;
  }
  input->bytes.size = 0;
  input->is_stale = true;
  return sal_bytes_append(&input->bytes, item.bytes, item.size) ||
         sal_fmi_fail(library, "out of memory");
}

/* Activates the clocks of the inputs that events have reached. */
static void deliver(Guest *guest) {
  for (int i = 0; i < guest->table->input_count; i++) {
    Input *input = &guest->inputs[i];
    for (int element = 0; element < input->width; element++) {
      if (input->is_hit[element]) {
        sal_guest_arrive(guest);
        sal_guest_activate(guest, trigger_of(guest, input, SAL_EVENT_NUMBER));
        guest->is_committed = true;
      }
      input->is_hit[element] = false;
    }
  }
}

/* Bags gather any number of events. Two at another clocked input take an instant each. */
static void receive_event(Guest *guest, Input *input, SalBagItem item) {
  const bool is_whole = !is_number(input->row);
  if (!is_whole && item.element >= input->width) {
    sal_fmi_fail(&guest->library, "element %d arrived at input %s, whose width is %d",
                 item.element + 1, input->row->name, input->width);
    return;
  }
  const int clock = trigger_of(guest, input, item.kind);
  bool *is_hit = &input->is_hit[is_whole ? 0 : item.element];
  if (clock >= 0 && *is_hit && !gathers_bags(guest, clock)) {
    deliver(guest);
    sal_guest_close_instant(guest);
  }
  *is_hit |= clock >= 0;
  keep(guest, input, item);
}

void sal_guest_receive(Guest *guest, const SalBag *in) {
  for (int i = 0; i < sal_count(in) && is_alive(guest); i++)
    receive_event(guest, &guest->inputs[sal_port(in, i)], sal_bag_item(in, i));
  deliver(guest);
}
