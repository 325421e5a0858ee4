/* Building simulators and timing them. Any failure ends the benchmark. */
#pragma once

#include <glib.h>
#include <stdbool.h>

enum { REPEATS = 21 };

typedef struct {
  double seconds;    /* of the processor, for the whole process and its children */
  double simulating; /* as --stats gives it */
  double steps, mebibytes;
} Cost;

/* The benchmark's own folder, with an empty build cache. */
const char *bench_begin(void);
void bench_end(void);

/* The command is formatted as by printf, and split as a shell would split it. */
Cost bench_run(const char *command, ...) G_GNUC_PRINTF(1, 2);
/* The same, where failing is an answer. */
bool bench_succeeds(const char *command, ...) G_GNUC_PRINTF(1, 2);
/* Returns the quoted path of a standalone simulator, for bench_run. */
char *bench_dup_simulator(const char *model, const char *options, Cost *cost);
/* Field by field. */
Cost bench_median(const Cost *costs);
/* The median of runs that record nothing. */
Cost bench_time(const char *simulator, const char *options);

/* Rows of `width` numbers, the first of which is the time. */
typedef struct {
  GArray *numbers;
  guint width;
} Samples;

Samples bench_read(const char *csv_file);
Samples bench_sample(const char *simulator, const char *options, double until, double interval);
/* At the same times as `like`. */
Samples bench_sample_like(const char *simulator, const char *options, const Samples *like);
void bench_clear_samples(Samples *samples);
G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(Samples, bench_clear_samples)

static inline guint rows_of(const Samples *samples) {
  return samples->numbers->len / samples->width;
}
static inline double time_of(const Samples *samples, guint row) {
  return g_array_index(samples->numbers, double, (gsize)row * samples->width);
}

/* The worst signal's root-mean-square difference, relative to its root mean square. */
double bench_error(const Samples *got, const Samples *reference);
