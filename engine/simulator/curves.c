#include "simulator/curves.h"

#include "devs/piece.h"
#include "simulator/number.h"

#include <string.h>

static void write_field(SalOutputFile *file, const char *text) {
  sal_file_write_text(file, "\t");
  for (; *text; text++) {
    if (*text == '\t')
      sal_file_write_text(file, "\\t");
    else if (*text == '\n')
      sal_file_write_text(file, "\\n");
    else if (*text == '\\')
      sal_file_write_text(file, "\\\\");
    else
      sal_file_write(file, text, 1);
  }
}

static void write_number(SalOutputFile *file, double number) {
  write_field(file, sal_number_text(number).text);
}

static void write_sink(SalOutputFile *file, const SalSink *sink) {
  sal_file_write_text(file, "\nsink");
  write_field(file, sink->role);
  write_field(file, sink->path);
  for (int i = 0; sink->params && i < sal_scope_count(sink->params); i++) {
    const char *name = sal_scope_name(sink->params, i);
    const SalValue *value = sal_scope_get(sink->params, name);
    sal_file_write_text(file, "\nparam");
    write_field(file, name);
    if (value->text)
      write_field(file, value->text);
    for (int k = 0; !value->text && k < sal_value_length(value); k++)
      write_number(file, value->numbers[k]);
  }
}

void sal_curves_write_header(SalOutputFile *file, const SalRunInfo *info) {
  sal_file_write_text(file, "saltus-curves\t1\nmodel");
  write_field(file, info->name);
  write_number(file, info->from);
  write_number(file, info->until);
  for (int i = 0; i < info->sink_count; i++)
    write_sink(file, &info->sinks[i]);
  for (int i = 0; i < info->signal_count; i++) {
    const SalSignal *signal = &info->signals[i];
    sal_file_write_text(file, "\nsignal");
    write_field(file, signal->name);
    write_number(file, signal->sink);
    write_number(file, signal->input);
    write_field(file, signal->is_discrete ? "discrete" : "continuous");
  }
  sal_file_write_text(file, "\ndata\n");
}

static inline char *put_little_endian(char *bytes, uint64_t word) {
#if __BYTE_ORDER__ == __ORDER_BIG_ENDIAN__
  word = __builtin_bswap64(word);
#endif
  memcpy(bytes, &word, sizeof word);
  return bytes + sizeof word;
}

static inline char *put_double(char *bytes, double number) {
  uint64_t word;
  memcpy(&word, &number, sizeof word);
  return put_little_endian(bytes, word);
}

static void write_record(SalOutputFile *file, uint32_t signal, double time, const double *terms,
                         int count) {
  char *end = sal_file_reserve(file, (2 + SAL_SEGMENT_TERMS) * sizeof(double));
  end = put_double(put_little_endian(end, (uint64_t)count << 32 | signal), time);
  for (int k = 0; k < count; k++)
    end = put_double(end, terms[k]);
  sal_file_commit(file, end);
}

void sal_curves_write_piece(SalOutputFile *file, int signal, double time, const SalSegment *piece) {
  write_record(file, signal, time, piece->c, sal_segment_terms(piece));
}

void sal_curves_write_mark(SalOutputFile *file, double time) {
  write_record(file, UINT32_MAX, time, NULL, 0);
}
