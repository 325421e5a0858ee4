#include "plot/recording.h"

#include "simulator/csv.h"

#include <gio/gio.h>
#include <stdlib.h>

#define MAGIC "saltus-curves\t1\n"
#define HEADER_END "\ndata\n"

static SalScope *get_params(const EdRecording *recording, guint sink) {
  return (SalScope *)g_array_index(recording->sinks, SalSink, sink).params;
}

void ed_recording_set_param(EdRecording *recording, int sink, const char *name,
                            const double *numbers, int count) {
  SalValue value = {.rows = 1, .columns = count, .numbers = calloc(count + 1, sizeof(double))};
  for (int i = 0; value.numbers && i < count; i++)
    value.numbers[i] = numbers[i];
  sal_scope_set(get_params(recording, sink), name, &value);
}

/* The header does not say which values are texts, and a title may well be "1". */
static void read_param(EdRecording *recording, char **fields, guint count) {
  static const char *const numeric[] = {"xrange", "yrange", "grid", NULL};
  int sink = (int)recording->sinks->len - 1;
  if (g_strv_contains(numeric, fields[1])) {
    double numbers[2] = {0};
    for (guint i = 2; i < count && i < 4; i++)
      numbers[i - 2] = g_ascii_strtod(fields[i], NULL);
    ed_recording_set_param(recording, sink, fields[1], numbers, (int)MIN(count - 2, 2));
  } else if (count > 2) {
    g_autofree char *text = g_strcompress(fields[2]);
    sal_scope_set(get_params(recording, sink), fields[1], &(SalValue){.text = strdup(text)});
  }
}

static const char *keep(EdRecording *recording, const char *field) {
  g_autofree char *text = g_strcompress(field);
  return g_string_chunk_insert(recording->strings, text);
}

static void add_sink(EdRecording *recording, const char *role, const char *path) {
  /* In the editor a recorder is seen as a plot. */
  SalSink sink = {path, g_str_equal(role, "xy-plot") ? "xy-plot" : "plot", sal_scope_new_root(0)};
  g_array_append_val(recording->sinks, sink);
}

static void read_line(EdRecording *recording, const char *line) {
  g_auto(GStrv) fields = g_strsplit(line, "\t", -1);
  guint count = g_strv_length(fields);
  if (count >= 4 && g_str_equal(fields[0], "model")) {
    recording->info.name = keep(recording, fields[1]);
    recording->info.from = g_ascii_strtod(fields[2], NULL);
    recording->info.until = g_ascii_strtod(fields[3], NULL);
  } else if (count >= 3 && g_str_equal(fields[0], "sink")) {
    add_sink(recording, fields[1], keep(recording, fields[2]));
  } else if (count >= 2 && g_str_equal(fields[0], "param") && recording->sinks->len > 0) {
    read_param(recording, fields, count);
  } else if (count >= 5 && g_str_equal(fields[0], "signal")) {
    if (recording->sinks->len == 0)
      add_sink(recording, "plot", recording->info.name);
    gint64 sink = g_ascii_strtoll(fields[2], NULL, 10);
    SalSignal signal = {keep(recording, fields[1]), (int)CLAMP(sink, 0, recording->sinks->len - 1),
                        (int)g_ascii_strtoll(fields[3], NULL, 10),
                        g_str_equal(fields[4], "discrete")};
    g_array_append_val(recording->signals, signal);
  }
}

EdRecording *ed_recording_open(const char *path) {
  g_autoptr(GMappedFile) file = g_mapped_file_new(path, FALSE, NULL);
  gsize size = file ? g_mapped_file_get_length(file) : 0;
  const char *bytes = size > strlen(MAGIC) ? g_mapped_file_get_contents(file) : NULL;
  bool is_curves = bytes && memcmp(bytes, MAGIC, strlen(MAGIC)) == 0;
  const char *end = is_curves ? g_strstr_len(bytes, (gssize)size, HEADER_END) : NULL;
  if (!end)
    return NULL;
  EdRecording *recording = g_new(EdRecording, 1);
  *recording = (EdRecording){.info.name = "",
                             .file = g_steal_pointer(&file),
                             .data_start = end - bytes + strlen(HEADER_END),
                             .strings = g_string_chunk_new(256),
                             .sinks = g_array_new(FALSE, FALSE, sizeof(SalSink)),
                             .signals = g_array_new(FALSE, FALSE, sizeof(SalSignal))};
  for (const char *start = bytes, *stop; start < end; start = stop + 1) {
    stop = memchr(start, '\n', end + 1 - start);
    g_autofree char *line = g_utf8_make_valid(start, stop - start);
    read_line(recording, line);
  }
  recording->info.sinks = (const SalSink *)(void *)recording->sinks->data;
  recording->info.sink_count = (int)recording->sinks->len;
  recording->info.signals = (const SalSignal *)(void *)recording->signals->data;
  recording->info.signal_count = (int)recording->signals->len;
  return recording;
}

void ed_recording_free(EdRecording *recording) {
  for (guint i = 0; i < recording->sinks->len; i++)
    sal_scope_free(get_params(recording, i));
  g_array_unref(recording->sinks);
  g_array_unref(recording->signals);
  g_string_chunk_free(recording->strings);
  g_mapped_file_unref(recording->file);
  g_free(recording);
}

static guint64 read_word(const char *bytes, gsize index) {
  guint64 word;
  memcpy(&word, bytes + index * sizeof word, sizeof word);
  return GUINT64_FROM_LE(word);
}

static double read_double(const char *bytes, gsize index) {
  guint64 word = read_word(bytes, index);
  double number;
  memcpy(&number, &word, sizeof number);
  return number;
}

bool ed_recording_read(const EdRecording *recording, gsize *offset, EdRecord *record) {
  const char *bytes = g_mapped_file_get_contents(recording->file) + *offset;
  gsize words = (g_mapped_file_get_length(recording->file) - *offset) / sizeof(double);
  if (words < 2)
    return false;
  guint64 head = read_word(bytes, 0), terms = head >> 32, signal = head & G_MAXUINT32;
  if (terms > SAL_SEGMENT_TERMS || words < 2 + terms ||
      (terms > 0 && signal >= recording->signals->len))
    return false;
  *record = (EdRecord){terms > 0 ? (int)signal : -1, {.start = read_double(bytes, 1)}};
  for (gsize i = 0; i < terms; i++)
    record->piece.segment.c[i] = read_double(bytes, 2 + i);
  *offset += (2 + terms) * sizeof(double);
  return true;
}

static void write_row(SalOutputFile *file, const SalPiece *pieces, double *values, int count,
                      double time) {
  for (int i = 0; i < count; i++)
    values[i] = sal_piece_value(&pieces[i], time);
  sal_csv_write_row(file, time, values, count);
}

static void write_rows(const EdRecording *recording, SalOutputFile *file) {
  int count = recording->info.signal_count;
  g_autofree SalPiece *pieces = g_new0(SalPiece, count + 1);
  g_autofree double *values = g_new(double, count + 1);
  double instant = recording->info.from, reached = instant;
  EdRecord record;
  for (gsize offset = recording->data_start; ed_recording_read(recording, &offset, &record);) {
    reached = record.piece.start;
    if (record.signal < 0)
      continue;
    if (reached > instant)
      write_row(file, pieces, values, count, instant);
    instant = reached;
    pieces[record.signal] = record.piece;
  }
  write_row(file, pieces, values, count, instant);
  if (reached > instant)
    write_row(file, pieces, values, count, reached);
}

bool ed_recording_export_csv(const EdRecording *recording, const char *path, GError **error) {
  SalOutputFile file;
  if (sal_file_open(&file, path, sal_csv_longest_row(recording->info.signal_count))) {
    sal_file_begin(&file);
    sal_csv_write_header(&file, recording->info.signals, recording->info.signal_count);
    write_rows(recording, &file);
  }
  sal_file_close(&file);
  if (file.error)
    g_set_error(error, G_IO_ERROR, g_io_error_from_errno(file.error), "%s: %s", path,
                g_strerror(file.error));
  return !file.error;
}
