#include "simulator/recording.h"

#include "devs/decimal_time.h"
#include "devs/translate.h"
#include "simulator/csv.h"
#include "simulator/curves.h"
#include "simulator/gnuplot.h"
#include "simulator/plot.h"

#include <errno.h>
#include <stdatomic.h>
#include <stdio.h>
#include <stdlib.h>

/* The files beside the recorder blocks' own: -o, --plot and --curves. */
enum { OPTION_FILES = 3 };

typedef struct {
  SalOutputFile *file;
  SalSignalSpan columns;
  bool owes_row; /* one of its signals has a piece at the present instant */
} Table;

struct SalRecording {
  SalRun *run;
  const SalRunInfo *info;
  SalOutputFile *files;
  int file_count;

  Table *tables;
  int table_count;
  double *values;  /* by signal, as is `pieces` */
  double interval; /* between samples, or NAN for a row an instant */

  SalPiece *pieces;
  double instant; /* of the latest piece */
  SalOutputFile *curves, *image;
  double curves_limit, curves_bytes; /* the limit is in megabytes */
  SalPlot *plot;
  SalImageFormat format;
  bool is_begun;
  atomic_bool has_failed;

  /* In real time, only these are the paced thread's. */
  SalPacer *pacer; /* or NULL */
  double *sample;  /* its time, then by signal */
  double next_sample;
  uint64_t sample_count;
};

typedef struct {
  int signal;
  SalPiece piece;
} DeferredPiece;

static bool writes_every_instant(const SalRecording *recording) {
  return recording->table_count > 0 && isnan(recording->interval);
}

static bool takes_pieces(const SalRecording *recording) {
  return writes_every_instant(recording) || recording->plot || recording->curves;
}

static void write_row(Table *table, double time, const double *values) {
  sal_csv_write_row(table->file, time, values + table->columns.first, table->columns.count);
  table->owes_row = false;
}

static void write_owed_rows(SalRecording *recording) {
  for (Table *table = recording->tables; table < recording->tables + recording->table_count;
       table++) {
    if (!table->owes_row)
      continue;
    for (int i = table->columns.first; i < table->columns.first + table->columns.count; i++)
      recording->values[i] = sal_piece_value(&recording->pieces[i], recording->instant);
    write_row(table, recording->instant, recording->values);
  }
}

static void move_to_instant(SalRecording *recording, double time) {
  if (time > recording->instant) {
    write_owed_rows(recording);
    recording->instant = time;
  }
}

static void owe_every_row(SalRecording *recording) {
  for (int i = 0; i < recording->table_count; i++)
    recording->tables[i].owes_row = writes_every_instant(recording);
}

/* Counts a record of so many terms, or ends the curves if it would pass their limit. */
static bool has_room_for_record(SalRecording *recording, double time, int terms) {
  recording->curves_bytes += (2 + terms) * (double)sizeof(double);
  if (recording->curves_bytes <= recording->curves_limit * 0x1p20)
    return true;
  sal_curves_write_mark(recording->curves, time);
  recording->curves = NULL;
  fprintf(stderr, "%s: %s", sal_run_locate(recording->run, ""), sal_translate_tag("warning: "));
  fprintf(stderr,
          sal_translate("the curves end at t = %.6g, where they reach their limit of %.4g MB; plot "
                        "fewer signals or use larger quanta, or plot the whole run with saltus run "
                        "--plot\n"),
          time, recording->curves_limit);
  return false;
}

static void take_piece(void *data, int signal, double time, const SalSegment *segment) {
  SalRecording *recording = data;
  move_to_instant(recording, time);
  for (int i = 0; writes_every_instant(recording) && i < recording->table_count; i++) {
    const SalSignalSpan columns = recording->tables[i].columns;
    if (signal >= columns.first && signal < columns.first + columns.count)
      recording->tables[i].owes_row = true;
  }
  if (recording->plot)
    sal_plot_end_piece(recording->plot, signal, time);
  if (recording->curves && recording->is_begun &&
      has_room_for_record(recording, time, sal_segment_terms(segment)))
    sal_curves_write_piece(recording->curves, signal, time, segment);
  recording->pieces[signal] = (SalPiece){time, *segment};
}

static void take_deferred_piece(void *recording, const void *bytes, size_t size) {
  const DeferredPiece *deferred = bytes;
  take_piece(recording, deferred->signal, deferred->piece.start, &deferred->piece.segment);
}

static void defer_piece(void *data, int signal, double time, const SalSegment *segment) {
  const SalRecording *recording = data;
  const DeferredPiece deferred = {signal, {time, *segment}};
  sal_pacer_defer(recording->pacer, take_deferred_piece, data, &deferred, sizeof deferred);
}

void sal_recording_defer(SalRecording *recording, SalPacer *pacer) {
  recording->pacer = pacer;
  if (takes_pieces(recording))
    sal_run_follow(recording->run, defer_piece, recording);
}

static bool blame_file(const SalOutputFile *file, const char *sink, SalFault *fault) {
  if (strcmp(file->path, "-") == 0)
    return sal_fault(fault, sink, "cannot write to standard output: %s", strerror(file->error));
  return sal_fault(fault, sink, "cannot write \"%s\": %s", file->path, strerror(file->error));
}

static SalOutputFile *open_file(SalRecording *recording, const char *path, size_t longest,
                                const char *sink, SalFault *fault) {
  SalOutputFile *file = &recording->files[recording->file_count++];
  bool is_usable = sal_file_open(file, path, longest) || blame_file(file, sink, fault);
  for (const SalOutputFile *other = recording->files; is_usable && other < file; other++)
    if (sal_file_is_same(file, other))
      is_usable = sal_fault(fault, sink, "two outputs would be written to \"%s\"", path);
  return is_usable ? file : NULL;
}

static bool add_table(SalRecording *recording, const char *path, SalSignalSpan columns,
                      const char *sink, SalFault *fault) {
  SalOutputFile *file = open_file(recording, path, sal_csv_longest_row(columns.count), sink, fault);
  recording->tables[recording->table_count++] = (Table){file, columns, false};
  return file != NULL;
}

static bool add_tables(SalRecording *recording, const SalOptions *options, SalFault *fault) {
  const SalRunInfo *info = recording->info;
  if (options->no_output)
    return true;
  const bool has_other_use = options->plot || options->curves || options->interactive;
  const char *path = options->output || has_other_use ? options->output : "-";
  if (path && !add_table(recording, path, (SalSignalSpan){0, info->signal_count}, NULL, fault))
    return false;
  for (int i = 0; i < info->sink_count; i++) {
    const SalSink *sink = &info->sinks[i];
    path = sal_sink_is(sink, "recorder") ? sal_sink_text(sink, "file", NULL) : NULL;
    if (path && !add_table(recording, path, sal_sink_signals(info, i), sink->path, fault))
      return false;
  }
  return true;
}

static bool add_plot(SalRecording *recording, const char *path, SalFault *fault) {
  if (!sal_image_format_of(path, &recording->format))
    return sal_fault(fault, NULL, "--plot: \"%s\" does not end in .png, .svg or .pdf", path);
  if (!sal_has_gnuplot())
    return sal_fault(fault, NULL,
                     "--plot needs gnuplot, which is not on the PATH; install it (on Debian, "
                     "gnuplot-nox), or write a CSV with -o");
  recording->plot = sal_plot_new(recording->info, recording->pieces, fault);
  if (recording->plot)
    recording->image = open_file(recording, path, 0, NULL, fault);
  return recording->image != NULL;
}

static bool set_up(SalRecording *recording, const SalOptions *options, SalFault *fault) {
  const SalRunInfo *info = recording->info;
  if (!recording->files || !recording->tables || !recording->values || !recording->pieces ||
      !recording->sample)
    return sal_fault(fault, NULL, "out of memory");
  if (options->sample < 1e-14 * fmax(fabs(info->from), fabs(info->until)))
    return sal_fault(fault, NULL, "--sample %g is too short to tell the times of this run apart",
                     options->sample);
  for (int i = 0; i < info->signal_count; i++)
    recording->pieces[i].start = info->from;
  if (options->plot && !add_plot(recording, options->plot, fault))
    return false;
  if (options->curves) {
    recording->curves = open_file(recording, options->curves, 0, NULL, fault);
    if (!recording->curves)
      return false;
  }
  return add_tables(recording, options, fault);
}

SalRecording *sal_recording_new(SalRun *run, const SalOptions *options, SalFault *fault) {
  SalRecording *recording = malloc(sizeof *recording);
  if (!recording) {
    sal_fault(fault, NULL, "out of memory");
    return NULL;
  }
  const SalRunInfo *info = sal_run_info(run);
  *recording =
      (SalRecording){.run = run,
                     .info = info,
                     .files = calloc(info->sink_count + OPTION_FILES, sizeof(SalOutputFile)),
                     .tables = calloc(info->sink_count + 1, sizeof(Table)),
                     .values = calloc(info->signal_count + 1, sizeof(double)),
                     .sample = calloc(info->signal_count + 1, sizeof(double)),
                     .interval = options->sample,
                     .curves_limit = options->curves_limit,
                     .next_sample = INFINITY,
                     .pieces = calloc(info->signal_count + 1, sizeof(SalPiece)),
                     .instant = info->from};
  if (!set_up(recording, options, fault)) {
    sal_recording_free(recording);
    return NULL;
  }
  if (takes_pieces(recording))
    sal_run_follow(run, take_piece, recording);
  return recording;
}

void sal_recording_free(SalRecording *recording) {
  if (!recording)
    return;
  for (int i = 0; i < recording->file_count; i++)
    sal_file_close(&recording->files[i]);
  sal_plot_free(recording->plot);
  free(recording->files);
  free(recording->tables);
  free(recording->values);
  free(recording->sample);
  free(recording->pieces);
  free(recording);
}

void sal_recording_begin(SalRecording *recording) {
  const SalRunInfo *info = recording->info;
  for (int i = 0; i < recording->table_count; i++) {
    const Table *table = &recording->tables[i];
    sal_file_begin(table->file);
    sal_csv_write_header(table->file, info->signals + table->columns.first, table->columns.count);
  }
  owe_every_row(recording);
  if (recording->table_count > 0 && !writes_every_instant(recording))
    recording->next_sample = info->from;
  if (recording->curves) {
    sal_file_begin(recording->curves);
    sal_curves_write_header(recording->curves, info);
    for (int i = 0; i < info->signal_count; i++)
      sal_curves_write_piece(recording->curves, i, info->from, &recording->pieces[i].segment);
  }
  recording->is_begun = true;
}

double sal_recording_next_sample(const SalRecording *recording) { return recording->next_sample; }

static void write_sample(void *data, const void *bytes, size_t size) {
  const SalRecording *recording = data;
  const double *sample = bytes;
  for (int i = 0; i < recording->table_count; i++)
    write_row(&recording->tables[i], sample[0], sample + 1);
}

void sal_recording_sample(SalRecording *recording) {
  const double time = recording->next_sample, until = recording->info->until;
  recording->sample[0] = time;
  sal_run_sample(recording->run, time, recording->sample + 1);
  sal_pacer_defer(recording->pacer, write_sample, recording, recording->sample,
                  (recording->info->signal_count + 1) * sizeof(double));

  const double next =
      sal_snap_sum(recording->info->from, (double)++recording->sample_count * recording->interval);
  /* An interval such as 0.3333333333 would otherwise give two rows at the end. */
  const bool is_last = next >= until - 1e-6 * recording->interval;
  recording->next_sample = time >= until ? INFINITY : is_last ? until : next;
}

static void flush_files(void *data, const void *time, size_t size) {
  SalRecording *recording = data;
  if (recording->curves && has_room_for_record(recording, *(const double *)time, 0))
    sal_curves_write_mark(recording->curves, *(const double *)time);
  for (int i = 0; i < recording->file_count; i++) {
    sal_file_flush(&recording->files[i]);
    if (recording->files[i].error)
      recording->has_failed = true;
  }
}

bool sal_recording_flush(SalRecording *recording, double time) {
  sal_pacer_defer(recording->pacer, flush_files, recording, &time, sizeof time);
  return !recording->has_failed;
}

bool sal_recording_end(SalRecording *recording, double time, SalFault *fault) {
  *fault = (SalFault){0};
  if (!recording->is_begun)
    return true;
  move_to_instant(recording, time);
  owe_every_row(recording);
  write_owed_rows(recording);
  sal_recording_flush(recording, recording->instant);

  bool is_sound = true;
  if (recording->plot) {
    const SalFigure figure =
        sal_plot_finish(recording->plot, recording->instant, recording->format);
    is_sound = sal_gnuplot_draw(&figure, recording->image, fault->message, sizeof fault->message);
  }
  for (SalOutputFile *file = recording->files; file < recording->files + recording->file_count;
       file++) {
    sal_file_close(file);
    is_sound &= !file->error;
    if (file->error && file->error != EPIPE)
      blame_file(file, NULL, fault);
  }
  return is_sound;
}
