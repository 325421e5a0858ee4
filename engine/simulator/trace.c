#include "simulator/trace.h"

#include "devs/grow.h"
#include "devs/piece.h"
#include "simulator/number.h"

#include <saltus/realtime.h>
#include <stdlib.h>
#include <string.h>

struct SalTracedEvent {
  SalPort port;
  int element;
  bool is_bytes;
  size_t size;
  SalPiece piece;
  int next;
};

void sal_print_text(FILE *stream, const char *text) {
  putc('\t', stream);
  for (; *text; text++)
    putc((unsigned char)*text < ' ' ? ' ' : *text, stream);
}

void sal_print_number(FILE *stream, double number) {
  sal_print_text(stream, sal_number_text(number).text);
}

static void start_line(FILE *stream, const char *word, double time, const char *path) {
  fputs(word, stream);
  sal_print_number(stream, time);
  sal_print_text(stream, path);
}

static void print_event(const SalTrace *trace, const SalBlock *block, const SalTracedEvent *event,
                        FILE *stream) {
  const char *name = event->port.port == SAL_PORT_INTERRUPT
                         ? "(interrupt)"
                         : sal_run_port_name(trace->run, event->port);
  if (!name)
    name = sal_block_port_name(block, event->port.port, event->port.is_output);
  start_line(stream, event->port.is_output ? "send" : "receive", event->piece.start,
             sal_path(block));
  sal_print_text(stream, name ? name : sal_number_text(event->port.port).text);
  if (event->element > 0)
    fprintf(stream, "[%u]", event->element + 1U);
  if (event->is_bytes)
    fprintf(stream, "\t%zu bytes", event->size);
  for (int k = 0; !event->is_bytes && k < sal_segment_terms(&event->piece.segment); k++)
    fprintf(stream, "%c%s", k ? ' ' : '\t', sal_number_text(event->piece.segment.c[k]).text);
  putc('\n', stream);
}

static bool make_room(SalTrace *trace, SalComponent component) {
  const int before = trace->list_capacity;
  int *lists = sal_grow(trace->lists, &trace->list_capacity, component + 1, sizeof *lists);
  if (!lists)
    return false;
  memset(lists + before, 0, (trace->list_capacity - before) * sizeof *lists);
  trace->lists = lists;
  SalTracedEvent *latest =
      sal_grow(trace->latest, &trace->latest_capacity, trace->latest_count + 1, sizeof *latest);
  if (latest)
    trace->latest = latest;
  return latest != NULL;
}

static void remember(SalTrace *trace, SalBlock *block, SalTracedEvent event) {
  if (!make_room(trace, event.port.component)) {
    sal_fail(block, "out of memory for the trace");
    return;
  }
  int *link = &trace->lists[event.port.component];
  for (; *link; link = &trace->latest[*link - 1].next) {
    const SalPort port = trace->latest[*link - 1].port;
    if (port.port == event.port.port && port.is_output == event.port.is_output)
      break;
  }
  if (*link)
    event.next = trace->latest[*link - 1].next;
  else
    *link = ++trace->latest_count;
  trace->latest[*link - 1] = event;
}

static void take_events(SalTrace *trace, SalBlock *block, const SalBag *bag, bool is_sent) {
  for (int i = 0; i < sal_count(bag); i++) {
    SalTracedEvent event = {.port = {sal_block_component(block), sal_port(bag, i), is_sent},
                            .element = sal_element(bag, i),
                            .is_bytes = sal_kind(bag, i) == SAL_EVENT_BYTES,
                            .piece.start = sal_time(block)};
    if (event.is_bytes)
      event.size = sal_size(bag, i);
    else
      event.piece.segment = sal_segment(bag, i);
    remember(trace, block, event);
    if (trace->stream)
      print_event(trace, block, &event, trace->stream);
  }
}

static void take_sent(void *data, SalBlock *block, const SalBag *event) {
  take_events(data, block, event, true);
}

static void take_transition(void *data, SalBlock *block, SalBlockFunction function,
                            const SalBag *in) {
  SalTrace *trace = data;
  take_events(trace, block, in, false);
  if (!trace->stream)
    return;
  start_line(trace->stream, sal_function_name(function), sal_time(block), sal_path(block));
  putc('\n', trace->stream);
}

static void take_kernel_step(void *data, double time, const char *path, const char *variable,
                             const char *what, double value) {
  const SalTrace *trace = data;
  if (!trace->stream)
    return;
  start_line(trace->stream, "change", time, path);
  sal_print_text(trace->stream, variable ? variable : "");
  sal_print_number(trace->stream, value);
  sal_print_text(trace->stream, what);
  putc('\n', trace->stream);
}

void sal_trace_attach(SalTrace *trace, SalRun *run, FILE *stream) {
  *trace =
      (SalTrace){.run = run, .stream = stream, .observer = {take_sent, take_transition, trace}};
  sal_run_trace(run, take_kernel_step, trace);
  sal_simulator_observe(sal_run_simulator(run), &trace->observer);
}

void sal_trace_clear(SalTrace *trace) {
  free(trace->latest);
  free(trace->lists);
}

void sal_trace_recall(const SalTrace *trace, const SalBlock *block, FILE *stream) {
  const SalComponent component = sal_block_component(block);
  for (int link = component < trace->list_capacity ? trace->lists[component] : 0; link;
       link = trace->latest[link - 1].next)
    print_event(trace, block, &trace->latest[link - 1], stream);
}
