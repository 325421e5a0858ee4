/* From a block's output function straight into its receivers' inboxes. */
#include "devs/grow.h"
#include "devs/network.h"

#include <limits.h>
#include <string.h>

#define RARE __attribute__((cold, noinline))

static RARE bool run_out_of_memory(SalSimulator *simulator) {
  sal_fail(simulator->active ? simulator->active : sal_environment(simulator),
           "out of memory for the events that it sends");
  return false;
}

/* Moves a full inbox to the end of the deliveries, with twice the room. */
static RARE bool enlarge_inbox(SalSimulator *simulator, SalInbox *inbox) {
  const size_t capacity = inbox->capacity ? 2 * (size_t)inbox->capacity : 1;
  const size_t size = simulator->deliveries_size + capacity;
  SalDelivery *deliveries =
      sal_grow(simulator->deliveries, &simulator->deliveries_capacity, size, sizeof *deliveries);
  if (!deliveries)
    return run_out_of_memory(simulator);
  memcpy(deliveries + simulator->deliveries_size, deliveries + inbox->first,
         inbox->count * sizeof *deliveries);
  inbox->first = simulator->deliveries_size;
  inbox->capacity = (int)capacity;
  simulator->deliveries = deliveries;
  simulator->deliveries_size = (int)size;
  return true;
}

static RARE bool enlarge_events(SalSimulator *simulator) {
  SalEvent *events = sal_grow(simulator->events, &simulator->event_capacity,
                              simulator->event_count + 1, sizeof *events);
  if (!events)
    return run_out_of_memory(simulator);
  simulator->events = events;
  return true;
}

void sal_deliver(SalSimulator *simulator, int rank, SalDelivery delivery) {
  SalInbox *inbox = &simulator->inboxes[rank];
  if (inbox->count == inbox->capacity && !enlarge_inbox(simulator, inbox))
    return;
  if (inbox->count == 0 && rank != simulator->block_count)
    simulator->receivers[simulator->receiver_count++] = rank;
  simulator->deliveries[inbox->first + inbox->count++] = delivery;
}

/* From the environment, through a network, or in sight of an observer. */
static __attribute__((noinline)) void post_otherwise(const SalOutput *out, SalDelivery delivery) {
  SalSimulator *simulator = out->simulator;
  const bool is_input = out == &simulator->inputs;
  const SalBag bag = {out->sender, &delivery, 1};
  if (is_input && simulator->input_target >= 0)
    sal_deliver(simulator, simulator->input_target, delivery);
  else if (simulator->network)
    sal_network_send(simulator->network, &bag);
  else if (is_input)
    sal_fail(out->sender, "the model has no input %d", delivery.port);
  if (simulator->observer && !is_input)
    simulator->observer->sent(simulator->observer->data, out->sender, &bag);
}

static inline void deliver(SalSimulator *simulator, int output, int event) {
  const SalRouteLink *link = simulator->routes.links + simulator->routes.first_link[output];
  const SalRouteLink *end = simulator->routes.links + simulator->routes.first_link[output + 1];
  int receiver_count = simulator->receiver_count;
  for (; link < end; link++) {
    SalInbox *inbox = &simulator->inboxes[link->receiver];
    const int count = inbox->count;
    if (count == 0)
      simulator->receivers[receiver_count++] = link->receiver;
    else if (count == inbox->capacity && !enlarge_inbox(simulator, inbox))
      break;
    simulator->deliveries[inbox->first + count] = (SalDelivery){event, link->port};
    inbox->count = count + 1;
  }
  simulator->receiver_count = receiver_count;
}

static inline int enter_event(SalSimulator *simulator, SalEvent event) {
  if (simulator->event_count == simulator->event_capacity && !enlarge_events(simulator))
    return -1;
  simulator->events[simulator->event_count] = event;
  return simulator->event_count++;
}

static inline void post(const SalOutput *out, int port, SalEvent event) {
  SalBlock *sender = out->sender;
  if (!sender) {
    sal_simulator_reject(out->simulator, "an input was sent while no round was open");
    return;
  }
  if (port < 0 || event.element < 0) {
    sal_fail(sender, "it sends to port %d, element %d; both count from 0", port, event.element);
    return;
  }
  const int index = enter_event(out->simulator, event);
  if (index < 0)
    return;
  if (port < sender->output_count)
    deliver(out->simulator, sender->first_output + port, index);
  if (!out->is_plain)
    post_otherwise(out, (SalDelivery){index, port});
}

static inline bool enter_payload(SalSimulator *simulator, SalEvent *event, const void *payload,
                                 size_t size) {
  if (!simulator->payloads ||
      size > (size_t)(simulator->payloads_capacity - simulator->payloads_size)) {
    const size_t needed = size < INT_MAX ? simulator->payloads_size + size : size;
    char *payloads = sal_grow(simulator->payloads, &simulator->payloads_capacity, needed, 1);
    if (!payloads)
      return run_out_of_memory(simulator);
    simulator->payloads = payloads;
  }
  event->offset = simulator->payloads_size;
  event->size = (int)size;
  if (size)
    memcpy(simulator->payloads + event->offset, payload, size);
  simulator->payloads_size += event->size;
  return true;
}

static inline void post_payload(const SalOutput *out, int port, SalEvent event, const void *payload,
                                size_t size) {
  if (enter_payload(out->simulator, &event, payload, size))
    post(out, port, event);
}

int sal_enter_update(SalSimulator *simulator, int element, SalSegment segment) {
  SalEvent event = {.kind = SAL_EVENT_UPDATE, .element = element};
  return enter_payload(simulator, &event, &segment, sizeof segment) ? enter_event(simulator, event)
                                                                    : -1;
}

void sal_send(SalOutput *out, int port, double value) { sal_send_element(out, port, 0, value); }

void sal_send_element(SalOutput *out, int port, int element, double value) {
  post(out, port, (SalEvent){.kind = SAL_EVENT_NUMBER, .element = element, .number = value});
}

void sal_send_segment(SalOutput *out, int port, int element, SalSegment segment) {
  post_payload(out, port, (SalEvent){.kind = SAL_EVENT_SEGMENT, .element = element}, &segment,
               sizeof segment);
}

void sal_send_update(SalOutput *out, int port, int element, SalSegment segment) {
  post_payload(out, port, (SalEvent){.kind = SAL_EVENT_UPDATE, .element = element}, &segment,
               sizeof segment);
}

void sal_send_bytes(SalOutput *out, int port, const void *bytes, size_t size) {
  post_payload(out, port, (SalEvent){.kind = SAL_EVENT_BYTES}, bytes, size);
}

void sal_send_noted(SalOutput *out, int port, SalSegment segment, void *note) {
  const SalNotedSegment noted = {segment, note};
  post_payload(out, port, (SalEvent){.kind = SAL_EVENT_SEGMENT}, &noted, sizeof noted);
}
