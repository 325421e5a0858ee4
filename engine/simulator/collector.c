#include "simulator/collector.h"

#include "devs/decimal_time.h"
#include "simulator/reduction.h"
#include "workspace/host.h"

#include <stdlib.h>

enum { MOST_NUMBERS = 100 * 1000 * 1000 };

/* One recorder's rows: the time, then each of its signals. */
typedef struct {
  const SalSink *sink;
  SalSignalSpan signals;
  double period; /* 0 for a row at each event and each turning point */
  double samples;
  double instant; /* of the latest piece, whose row is still to come */
  bool is_broken; /* a continuous signal jumped then, so its row has one before it */
  double *numbers;
  int rows, capacity;
  bool is_full;
} Table;

struct SalCollector {
  const SalRunInfo *info;
  double until; /* a block may bring it forward */
  SalScope *workspace;
  SalPiece *pieces;
  Table *tables; /* by sink; `sink` is NULL in those that collect nothing */
};

static void add_row(const SalCollector *c, Table *table, double time) {
  const int width = 1 + table->signals.count;
  if (table->rows == table->capacity && !table->is_full) {
    const int capacity = 2 * table->capacity + 256;
    double *numbers = (double)capacity * width > MOST_NUMBERS
                          ? NULL
                          : realloc(table->numbers, sizeof time * capacity * width);
    table->is_full = !numbers;
    table->numbers = numbers ? numbers : table->numbers;
    table->capacity = capacity;
  }
  if (table->is_full)
    return;
  double *row = &table->numbers[table->rows++ * width];
  *row++ = time;
  for (int i = 0; i < table->signals.count; i++)
    row[i] = sal_piece_value(&c->pieces[table->signals.first + i], time);
}

/* The earliest turning point of any signal between the two times, or else `end`. */
static double next_turn(const SalCollector *c, const Table *table, double after, double end) {
  double next = end, turns[SAL_SEGMENT_TERMS - 2];
  for (int i = 0; i < table->signals.count; i++) {
    const SalPiece *piece = &c->pieces[table->signals.first + i];
    for (int k = sal_turning_points(&piece->segment, end - piece->start, turns); k-- > 0;)
      if (piece->start + turns[k] > after)
        next = fmin(next, piece->start + turns[k]);
  }
  return next;
}

/* Adds the rows from the table's instant until just before `end`. */
static void move_on(const SalCollector *c, Table *table, double end) {
  if (end <= table->instant)
    return;
  for (double time = table->instant; table->period == 0 && time < end;) {
    add_row(c, table, time);
    time = next_turn(c, table, time, end);
  }
  while (table->period > 0 && !table->is_full) {
    const double time = sal_snap_sum(c->info->from, table->samples * table->period);
    if (time >= fmin(end, c->until - 1e-6 * table->period))
      break;
    add_row(c, table, time);
    table->samples++;
  }
  table->instant = end;
  table->is_broken = false;
}

static bool jumps(const SalPiece *old, double time, const SalSegment *segment) {
  const double before = sal_piece_value(old, time), after = segment->c[0];
  return time > old->start && fabs(after - before) > 1e-3 * (fabs(after) + fabs(before));
}

static void take_piece(void *data, int signal, double time, const SalSegment *segment) {
  SalCollector *c = data;
  Table *table = &c->tables[c->info->signals[signal].sink];
  if (!table->sink)
    return;
  move_on(c, table, time);
  if (table->period == 0 && !table->is_broken && !c->info->signals[signal].is_discrete &&
      jumps(&c->pieces[signal], time, segment)) {
    add_row(c, table, time);
    table->is_broken = true;
  }
  c->pieces[signal] = (SalPiece){time, *segment};
}

static bool add_table(SalCollector *c, int index, SalFault *fault) {
  const SalSink *sink = &c->info->sinks[index];
  const char *names[] = {sal_sink_text(sink, "variable", NULL),
                         sal_sink_text(sink, "time_variable", NULL)};
  for (int i = 0; i < 2; i++)
    if (names[i] && !sal_is_variable_name(names[i]))
      return sal_fault(fault, sink->path, "\"%s\" cannot be the name of a variable", names[i]);
  const SalValue *period = sal_sink_param(sink, "period");
  if (names[0] || names[1])
    c->tables[index] =
        (Table){.sink = sink,
                .signals = sal_sink_signals(c->info, index),
                .period = period && sal_value_length(period) == 1 ? period->numbers[0] : 0,
                .instant = c->info->from};
  return true;
}

SalCollector *sal_collector_new(SalRun *run, SalFault *fault) {
  const SalRunInfo *info = sal_run_info(run);
  SalCollector *c = malloc(sizeof *c);
  if (c)
    *c = (SalCollector){info, info->until, sal_run_workspace(run),
                        calloc(info->signal_count + 1, sizeof *c->pieces),
                        calloc(info->sink_count + 1, sizeof *c->tables)};
  bool is_sound = c && c->pieces && c->tables, collects = false;
  if (!is_sound)
    sal_fault(fault, NULL, "out of memory");
  for (int i = 0; is_sound && i < info->sink_count; i++) {
    is_sound = add_table(c, i, fault);
    collects |= c->tables[i].sink != NULL;
  }
  if (!is_sound) {
    sal_collector_free(c);
    return NULL;
  }
  for (int i = 0; i < info->signal_count; i++)
    c->pieces[i].start = info->from;
  if (collects)
    sal_run_follow(run, take_piece, c);
  return c;
}

void sal_collector_free(SalCollector *c) {
  if (!c)
    return;
  for (int i = 0; c->tables && i < c->info->sink_count; i++)
    free(c->tables[i].numbers);
  free(c->tables);
  free(c->pieces);
  free(c);
}

/* Columns of the table, as the variable that the sink's parameter names. */
static bool store(const SalCollector *c, const Table *table, const char *parameter, int first,
                  int count, SalFault *fault) {
  const char *name = sal_sink_text(table->sink, parameter, NULL);
  if (!name)
    return true;
  SalValue value = {.rows = table->rows, .columns = count};
  value.numbers = table->is_full ? NULL : calloc(sal_value_length(&value) + 1, sizeof(double));
  if (!value.numbers)
    return sal_fault(fault, table->sink->path,
                     "%s is too large for the workspace; give the block a longer period", name);
  for (int i = 0; i < sal_value_length(&value); i++)
    value.numbers[i] =
        table->numbers[i % value.rows * (1 + table->signals.count) + first + i / value.rows];
  SalWorkspaceError error;
  const bool is_stored = sal_host_put(c->workspace, name, &value, &error);
  sal_value_clear(&value);
  return is_stored || sal_fault(fault, table->sink->path, "%s", error.message);
}

bool sal_collector_store(SalCollector *c, double end, SalFault *fault) {
  c->until = end;
  for (Table *table = c->tables; table < c->tables + c->info->sink_count; table++) {
    if (!table->sink)
      continue;
    move_on(c, table, end);
    add_row(c, table, end);
    if (!store(c, table, "time_variable", 0, 1, fault) ||
        !store(c, table, "variable", 1, table->signals.count, fault))
      return false;
  }
  return true;
}
