/* What an atomic block's C code may use: events, time, random numbers and failure. */
#ifndef SALTUS_BLOCK_H
#define SALTUS_BLOCK_H

#include <math.h>
#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

#ifdef __cplusplus
extern "C" {
#endif

#define SAL_PRINTF(format_at, first_at) __attribute__((format(printf, format_at, first_at)))

typedef struct SalBlock SalBlock;   /* one running atomic; a block finds its own in p->block */
typedef struct SalOutput SalOutput; /* where the output function puts its events */
typedef struct SalBag SalBag;       /* the events that reach a block in one round */

/* A vector or matrix parameter, stored column by column. */
typedef struct {
  const double *values;
  int length, rows, columns;
} SalArray;

/* The polynomial c[0] + c[1] s + ... + c[4] s^4, where s is the time since it was sent. */
enum { SAL_SEGMENT_TERMS = 5 };
typedef struct {
  double c[SAL_SEGMENT_TERMS];
} SalSegment;

/* The same curve, as seen `elapsed` later. */
SalSegment sal_segment_after(SalSegment segment, double elapsed);

typedef enum {
  SAL_EVENT_NUMBER,  /* something happened; also a constant segment */
  SAL_EVENT_SEGMENT, /* a signal starts afresh along this polynomial */
  SAL_EVENT_UPDATE,  /* a continuous signal goes on, along a closer polynomial */
  SAL_EVENT_BYTES,   /* a copy of a plain struct, or any bytes */
} SalEventKind;

/* Sending, from the output function. `element` counts from 0 on a vector port. */
void sal_send(SalOutput *out, int port, double value);
void sal_send_element(SalOutput *out, int port, int element, double value);
void sal_send_segment(SalOutput *out, int port, int element, SalSegment segment);
void sal_send_update(SalOutput *out, int port, int element, SalSegment segment);
void sal_send_bytes(SalOutput *out, int port, const void *bytes, size_t size);

/* Receiving. Events are numbered from 0: by their senders' order in the model, then as sent.
 * Asking for an event that is not there, or for the wrong kind, fails the run. */
int sal_count(const SalBag *in);
int sal_find(const SalBag *in, int port); /* the first event on that port, or -1 */
int sal_port(const SalBag *in, int event);
int sal_element(const SalBag *in, int event);
SalEventKind sal_kind(const SalBag *in, int event);
double sal_value(const SalBag *in, int event);
SalSegment sal_segment(const SalBag *in, int event);
size_t sal_size(const SalBag *in, int event);
/* Copies the event's bytes, which must be exactly `size`, to `into`. */
void sal_read_bytes(const SalBag *in, int event, void *into, size_t size);

double sal_time(const SalBlock *block);
double sal_start_time(const SalBlock *block);
double sal_final_time(const SalBlock *block);
const char *sal_path(const SalBlock *block); /* such as "motor/current" */

/* The block's own random stream, which depends on the seed and the block's path alone. */
double sal_uniform(SalBlock *block); /* in (0, 1) */
double sal_normal(SalBlock *block);  /* mean 0, variance 1 */
double sal_exponential(SalBlock *block, double mean);

/* Ends the run after this round, with the block's path, the time and this message. */
void sal_fail(SalBlock *block, const char *format, ...) SAL_PRINTF(2, 3);
/* Tells the user something, with the block's path and the time. */
void sal_log(SalBlock *block, const char *format, ...) SAL_PRINTF(2, 3);
/* From a block's optional `inspect` function: one line of its state, for the stepping shell. */
void sal_show(SalBlock *block, const char *name, double value);

#ifdef __cplusplus
}
#endif
#endif
