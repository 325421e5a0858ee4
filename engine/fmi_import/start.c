/* From a loaded library to an FMU that is ready to run. */
#include "devs/network.h"
#include "fmi_import/guest.h"
#include "hybrid/extension.h"

#include <stdlib.h>

void *sal_guest_allocate(Guest *guest, int count, size_t size) {
  void *memory = calloc((size_t)count + 1, size);
  if (!memory)
    sal_fmi_fail(&guest->library, "out of memory");
  return memory;
}

void sal_guest_note_couplings(Guest *guest) {
  if (!guest->block->simulator->model->has_controllers || sal_hybrid_is_integrating(guest->block))
    return;
  const SalLiveUnit *unit = sal_details_of(guest->block)->unit;
  for (int port = 0; port < guest->table->input_count; port++) {
    const SalJack *jack = sal_jack_at(unit, port, false);
    guest->inputs[port].is_wired |= jack && jack->first[SAL_UPSTREAM];
    /* The solver stops only for signals at an input that has been read. */
    if (guest->table->is_exchange)
      sal_input(guest->block, port);
  }
}

static void find_wires(Guest *guest) {
  const SalModel *model = guest->block->simulator->model;
  /* A controller may couple an input at any time. */
  guest->may_get_inputs = model->has_controllers && guest->table->input_count > 0;
  for (int i = 0; i < model->connection_count; i++) {
    const SalPort to = model->connections[i].to;
    if (to.component == sal_block_component(guest->block) && to.port < guest->table->input_count)
      guest->may_get_inputs = guest->inputs[to.port].is_wired = true;
  }
}

static bool make_input(Guest *guest, Input *input, const SalFmiVariableRow *row, int width) {
  *input = (Input){.row = row,
                   .width = width,
                   .courses = sal_guest_allocate(guest, width, sizeof(SalPiece)),
                   .values = sal_guest_allocate(guest, width, sizeof(double)),
                   .is_hit = sal_guest_allocate(guest, width, sizeof(bool))};
  for (int i = 0; input->courses && input->values && i < width && row->start_count > 0; i++)
    input->courses[i].segment.c[0] = input->values[i] = row->start[i % row->start_count];
  return !guest->library.has_failed;
}

bool sal_guest_make_ports(Guest *guest, const int *sizes) {
  const SalFmiTable *table = guest->table;
  guest->inputs = sal_guest_allocate(guest, table->input_count, sizeof(Input));
  guest->outputs = sal_guest_allocate(guest, table->output_count, sizeof(Output));
  guest->clocks = sal_guest_allocate(guest, table->clock_count, sizeof(Clock));
  if (guest->library.has_failed)
    return false;
  for (int i = 0; i < table->input_count; i++)
    if (!make_input(guest, &guest->inputs[i], &table->inputs[i], sizes[2 * i + 1]))
      return false;
  int widest = 0;
  for (int i = 0; i < table->input_count + table->output_count; i++)
    widest = sizes[2 * i + 1] > widest ? sizes[2 * i + 1] : widest;
  for (int i = 0; i < table->output_count; i++) {
    const int width = sizes[2 * (table->input_count + i) + 1];
    guest->outputs[i] = (Output){.row = &table->outputs[i],
                                 .width = width,
                                 .courses = sal_guest_allocate(guest, width, sizeof(SalPiece)),
                                 .values = sal_guest_allocate(guest, width, sizeof(double)),
                                 .before = sal_guest_allocate(guest, width, sizeof(double))};
  }
  guest->scratch = sal_guest_allocate(guest, widest * SAL_SEGMENT_TERMS, sizeof(double));
  for (int i = 0; i < table->clock_count; i++)
    guest->has_countdown |= table->clocks[i].kind == SAL_FMI_COUNTDOWN;
  find_wires(guest);
  return !guest->library.has_failed;
}

/* FMI keeps a matrix row by row. */
static double element_of(const SalValue *value, int i) {
  return value->numbers[i % value->columns * value->rows + i / value->columns];
}

/* One that has its start value is left alone: the FMU may compute it from others. */
static bool is_changed(const SalFmiVariableRow *row, const SalValue *value) {
  if (value->text)
    return strcmp(value->text, row->start_text) != 0;
  bool differs = sal_value_length(value) != row->start_count;
  for (int i = 0; !differs && i < row->start_count; i++)
    differs = element_of(value, i) != row->start[i];
  return differs;
}

static void set_parameter(Guest *guest, const SalFmiVariableRow *row, const SalValue *value) {
  if (value->text) {
    sal_fmi_set_bytes(&guest->library, row, (const uint8_t *)value->text, strlen(value->text));
    return;
  }
  double *numbers = sal_guest_allocate(guest, sal_value_length(value), sizeof *numbers);
  for (int i = 0; numbers && i < sal_value_length(value); i++)
    numbers[i] = element_of(value, i);
  sal_fmi_set_numbers(&guest->library, row, numbers, sal_value_length(value));
  free(numbers);
}

static void set_parameters(Guest *guest, bool are_structural) {
  bool is_configuring = false;
  for (int i = 0; i < guest->table->parameter_count; i++) {
    const SalFmiVariableRow *row = &guest->table->parameters[i];
    const SalValue *value = &guest->parameters[SAL_FMI_OWN_PARAMETERS + i];
    if (!(row->flags & SAL_FMI_STRUCTURAL) == are_structural || !is_changed(row, value))
      continue;
    if (are_structural && !is_configuring)
      is_configuring = ENTER(guest, enter_configuration);
    set_parameter(guest, row, value);
  }
  if (is_configuring)
    (void)ENTER(guest, exit_configuration);
}

static bool enter_initialisation(Guest *guest) {
  const double tolerance = guest->table->tolerance, stop = sal_final_time(guest->block);
  const bool has_stop = isfinite(stop) && stop > guest->time && !guest->table->is_exchange;
  if (guest->table->version == 3)
    return CALL(guest, initialise, tolerance > 0, tolerance, guest->time, has_stop, stop);
  return CALL(guest, setup_2, tolerance > 0, tolerance, guest->time, has_stop, stop) &&
         ENTER(guest, initialise_2);
}

void sal_guest_start(Guest *guest) {
  if (guest->saved)
    (void)CALL(guest, free_state, &guest->saved);
  guest->saved = NULL;
  guest->is_initialised = guest->wants_event = guest->stops = guest->has_before = false;
  guest->time = sal_time(guest->block);
  guest->event_time = guest->step_event_time = INFINITY;
  guest->ahead = NAN;
  if (!sal_fmi_instantiate(&guest->library))
    return;
  set_parameters(guest, true);
  set_parameters(guest, false);
  enter_initialisation(guest);
  for (int i = 0; i < guest->table->input_count; i++)
    guest->inputs[i].is_stale = guest->inputs[i].has_arrived && !guest->inputs[i].row->clocks;
  sal_guest_set_stale(guest);
  sal_guest_schedule_clocks(guest);
  guest->is_initialised = ENTER(guest, exit_initialisation);
  guest->is_in_event_mode = has_events(guest);
  if (guest->table->is_exchange && !guest->x)
    sal_guest_declare_states(guest);
  if (guest->is_in_event_mode)
    sal_guest_close_instant(guest);
  sal_guest_settle(guest);
}
