/* From the FMU's outputs to the events that the block will send. */
#include "fmi_import/guest.h"

static void post(Guest *guest, const Output *output, SalBagItem item) {
  if (sal_post_add(&guest->post, (int)(output - guest->outputs), item))
    sal_fmi_fail(&guest->library, "out of memory");
}

static void post_bytes(Guest *guest, const Output *output, const uint8_t *bytes, size_t size) {
  post(guest, output, (SalBagItem){.kind = SAL_EVENT_BYTES, .bytes = bytes, .size = size});
}

/* Under Model Exchange, the solver carries those. */
static bool is_signal(const Guest *guest, const Output *output) {
  return output->row->flags & SAL_FMI_CONTINUOUS && !guest->table->is_exchange;
}

void sal_guest_note_before(Guest *guest) {
  for (int i = 0; i < guest->table->output_count; i++) {
    Output *output = &guest->outputs[i];
    if (is_signal(guest, output))
      sal_fmi_get_numbers(&guest->library, output->row, output->before, output->width);
  }
  guest->has_before = true;
}

/* Into the scratch, an order after another. Returns how many orders there are. */
static int read_derivatives(Guest *guest, const Output *output) {
  const int offered =
      output->row->type == SAL_FMI_FLOAT64 && !guest->stops ? guest->table->derivative_order : 0;
  int32_t order = 1;
  while (order <= offered && order < SAL_SEGMENT_TERMS &&
         CALL(guest, get_slopes, &output->row->reference, 1, &order,
              guest->scratch + (size_t)order * (size_t)output->width, (size_t)output->width))
    order++;
  return order - 1;
}

static bool differ(double a, double b) { return a != b && !(isnan(a) && isnan(b)); }

static void publish_signal(Guest *guest, Output *output) {
  const double now = sal_time(guest->block);
  const int orders = read_derivatives(guest, output);
  for (int i = 0; i < output->width; i++) {
    const double value = output->values[i];
    SalBagItem item = {.kind = SAL_EVENT_UPDATE, .element = i, .segment = {{value}}};
    for (int order = 1, factorial = 1; order <= orders; factorial *= ++order)
      item.segment.c[order] = guest->scratch[order * output->width + i] / factorial;
    const SalPiece *sent = &output->courses[i];
    const SalSegment held = sal_segment_after(sent->segment, now - sent->start);
    bool is_new = !output->has_begun;
    for (int k = 0; k < SAL_SEGMENT_TERMS; k++)
      is_new |= differ(held.c[k], item.segment.c[k]);
    if (guest->has_before && fabs(value - output->before[i]) > 1e-12 * (1 + fabs(value)))
      item.kind = SAL_EVENT_SEGMENT;
    if (is_new) {
      post(guest, output, item);
      output->courses[i] = (SalPiece){now, item.segment};
    }
  }
}

static void publish_numbers(Guest *guest, Output *output) {
  for (int i = 0; i < output->width; i++) {
    double *sent = &output->courses[i].segment.c[0];
    if (!output->has_begun || differ(*sent, output->values[i]))
      post(guest, output, (SalBagItem){.element = i, .segment = {{output->values[i]}}});
    *sent = output->values[i];
  }
}

static void publish_bytes(Guest *guest, Output *output) {
  const uint8_t *bytes = NULL;
  size_t size = 0;
  if (!sal_fmi_get_bytes(&guest->library, output->row, &bytes, &size) ||
      (output->has_begun && size == (size_t)output->bytes.size &&
       (size == 0 || memcmp(bytes, output->bytes.data, size) == 0)))
    return;
  output->bytes.size = 0;
  if (sal_bytes_append(&output->bytes, bytes, size))
    post_bytes(guest, output, bytes, size);
  else
    sal_fmi_fail(&guest->library, "out of memory");
}

void sal_guest_publish(Guest *guest) {
  for (int i = 0; i < guest->table->output_count; i++) {
    Output *output = &guest->outputs[i];
    const SalFmiVariableRow *row = output->row;
    if (row->clocks || (row->flags & SAL_FMI_CONTINUOUS && guest->table->is_exchange))
      continue;
    if (!is_number(row))
      publish_bytes(guest, output);
    else if (sal_fmi_get_numbers(&guest->library, row, output->values, output->width))
      (is_signal(guest, output) ? publish_signal : publish_numbers)(guest, output);
    output->has_begun = true;
  }
  guest->has_before = false;
}

static void collect_output(Guest *guest, Output *output) {
  const SalFmiVariableRow *row = output->row;
  const uint8_t *bytes = NULL;
  size_t size = 0;
  if (row->type == SAL_FMI_CLOCK) {
    post(guest, output, (SalBagItem){.segment = {{1}}});
  } else if (is_number(row)) {
    output->has_begun = false;
    if (sal_fmi_get_numbers(&guest->library, row, output->values, output->width))
      publish_numbers(guest, output);
  } else if (sal_fmi_get_bytes(&guest->library, row, &bytes, &size)) {
    const bool is_bag = row->flags & SAL_FMI_BAG;
    const char *fault =
        is_bag ? sal_post_add_bag(&guest->post, (int)(output - guest->outputs), bytes, size) : NULL;
    if (fault)
      sal_fmi_fail(&guest->library, "the bag at output %s cannot be read: %s", row->name, fault);
    if (!is_bag)
      post_bytes(guest, output, bytes, size);
  }
}

void sal_guest_collect(Guest *guest) {
  const SalFmiTable *table = guest->table;
  const int first = guest->post.count;
  for (int i = 0; i < table->clock_count; i++)
    if (table->clocks[i].kind == SAL_FMI_TRIGGERED_OUT && !guest->clocks[i].is_active)
      guest->clocks[i].is_active =
          sal_fmi_is_clock_active(&guest->library, table->clocks[i].reference);
  for (int i = 0; i < table->output_count; i++) {
    Output *output = &guest->outputs[i];
    for (const int *clock = output->row->clocks; clock && *clock >= 0; clock++)
      if (guest->clocks[*clock].is_active && !output->is_collected) {
        collect_output(guest, output);
        output->is_collected = guest->is_committed = true;
      }
  }
  sal_post_sort(&guest->post, first);
}
