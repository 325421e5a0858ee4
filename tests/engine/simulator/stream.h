/* The file of --curves, read as docs/file-formats.md describes it. */
#pragma once

#include "support/scratch.h"
#include "support/suite.h"

#include <stdint.h>

typedef struct {
  uint32_t signal, terms;
  double time, c[5];
} Record;

/* It must end with a mark at the time `end`. */
static inline GArray *dup_records(const char *folder, const char *name, double end) {
  gsize size = 0;
  g_autofree char *bytes = test_read_bytes(folder, name, &size);
  assert_contains(bytes, "\ndata\n");
  GArray *records = g_array_new(FALSE, FALSE, sizeof(Record));
  Record record = {0};
  const char *at = strstr(bytes, "\ndata\n") + strlen("\ndata\n");
  for (; at < bytes + size; at += 16 + 8 * record.terms) {
    memcpy(&record, at, 16);
    ck_assert_uint_le(record.terms, 5);
    memcpy(record.c, at + 16, 8UL * record.terms);
    g_array_append_val(records, record);
  }
  ck_assert(at == bytes + size && record.signal == UINT32_MAX && record.time == end);
  return records;
}
