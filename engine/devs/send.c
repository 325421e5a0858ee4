/* From a block's output function straight into its receivers' inboxes. */
#include "devs/grow.h"
#include "devs/simulator.h"

#include <limits.h>
#include <string.h>

#define RARE __attribute__((cold, noinline))

static RARE bool run_out_of_memory(SalSimulator *simulator) {
  sal_fail(simulator->active, "out of memory for the events that it sends");
  return false;
}

/* Moves a full inbox to the end of the deliveries, with twice the room. */
static RARE bool enlarge_inbox(SalSimulator *simulator, SalInbox *inbox) {
  const size_t size = simulator->deliveries_size + 2 * (size_t)inbox->capacity;
  SalDelivery *deliveries =
      sal_grow(simulator->deliveries, &simulator->deliveries_capacity, size, sizeof *deliveries);
  if (!deliveries)
    return run_out_of_memory(simulator);
  memcpy(deliveries + simulator->deliveries_size, deliveries + inbox->first,
         inbox->count * sizeof *deliveries);
  inbox->first = simulator->deliveries_size;
  inbox->capacity *= 2;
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

static RARE void tell_observer(SalSimulator *simulator, int event, int port) {
  const SalBag bag = {simulator->active, &(SalDelivery){event, port}, 1};
  simulator->observer->sent(simulator->observer->data, bag.block, &bag);
}

static inline void deliver(SalSimulator *simulator, int output, int event) {
  const SalLink *link = simulator->routes.links + simulator->routes.first_link[output];
  const SalLink *end = simulator->routes.links + simulator->routes.first_link[output + 1];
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

static inline void post(SalSimulator *simulator, int port, SalEvent event) {
  SalBlock *sender = simulator->active;
  if (port < 0 || event.element < 0) {
    sal_fail(sender, "it sends to port %d, element %d; both count from 0", port, event.element);
    return;
  }
  if (simulator->event_count == simulator->event_capacity && !enlarge_events(simulator))
    return;
  const int index = simulator->event_count++;
  simulator->events[index] = event;
  if (port < sender->output_count)
    deliver(simulator, sender->first_output + port, index);
  if (simulator->observer)
    tell_observer(simulator, index, port);
}

static inline void post_payload(SalSimulator *simulator, int port, SalEvent event,
                                const void *payload, size_t size) {
  if (!simulator->payloads ||
      size > (size_t)(simulator->payloads_capacity - simulator->payloads_size)) {
    const size_t needed = size < INT_MAX ? simulator->payloads_size + size : size;
    char *payloads = sal_grow(simulator->payloads, &simulator->payloads_capacity, needed, 1);
    if (!payloads) {
      run_out_of_memory(simulator);
      return;
    }
    simulator->payloads = payloads;
  }
  event.offset = simulator->payloads_size;
  event.size = (int)size;
  if (size)
    memcpy(simulator->payloads + event.offset, payload, size);
  simulator->payloads_size += event.size;
  post(simulator, port, event);
}

void sal_send(SalOutput *out, int port, double value) { sal_send_element(out, port, 0, value); }

void sal_send_element(SalOutput *out, int port, int element, double value) {
  post(out->simulator, port,
       (SalEvent){.kind = SAL_EVENT_NUMBER, .element = element, .number = value});
}

void sal_send_segment(SalOutput *out, int port, int element, SalSegment segment) {
  post_payload(out->simulator, port, (SalEvent){.kind = SAL_EVENT_SEGMENT, .element = element},
               &segment, sizeof segment);
}

void sal_send_update(SalOutput *out, int port, int element, SalSegment segment) {
  post_payload(out->simulator, port, (SalEvent){.kind = SAL_EVENT_UPDATE, .element = element},
               &segment, sizeof segment);
}

void sal_send_bytes(SalOutput *out, int port, const void *bytes, size_t size) {
  post_payload(out->simulator, port, (SalEvent){.kind = SAL_EVENT_BYTES}, bytes, size);
}

void sal_send_noted(SalOutput *out, int port, SalSegment segment, void *note) {
  const SalNotedSegment noted = {segment, note};
  post_payload(out->simulator, port, (SalEvent){.kind = SAL_EVENT_SEGMENT}, &noted, sizeof noted);
}
