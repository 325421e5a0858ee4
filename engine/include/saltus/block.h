/* What an atomic block's C code may use: events, time, random numbers and failure. */
#ifndef SALTUS_BLOCK_H
#define SALTUS_BLOCK_H

#include <math.h>
#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>
#include <string.h>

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
/* Ends the run, as a success, once the events of this instant are over. */
void sal_stop(SalBlock *block);
/* Tells the user something, with the block's path and the time. */
void sal_log(SalBlock *block, const char *format, ...) SAL_PRINTF(2, 3);
/* From a block's optional `inspect` function: one line of its state, for the stepping shell. */
void sal_show(SalBlock *block, const char *name, double value);

/* A named phase and the time left in it. Keep one in the state, and return its sigma from
 * time_advance. Names are borrowed. */
typedef struct {
  const char *name;
  double sigma;
} SalPhase;

static inline void sal_hold_in(SalPhase *phase, const char *name, double sigma) {
  phase->name = name;
  phase->sigma = sigma;
}

static inline void sal_passivate_in(SalPhase *phase, const char *name) {
  sal_hold_in(phase, name, INFINITY);
}

static inline void sal_passivate(SalPhase *phase) { sal_passivate_in(phase, "passive"); }

/* From an external or state-event transition: the next internal event stays where it was. */
static inline void sal_continue(SalPhase *phase, double elapsed) { phase->sigma -= elapsed; }

static inline bool sal_phase_is(const SalPhase *phase, const char *name) {
  return phase->name && strcmp(phase->name, name) == 0;
}

/* Hybrid atomics: see docs/atomics.md. */
typedef struct SalSignals SalSignals; /* where continuous_output puts its values */

/* From init. `x` lies in the block's state or in memory that it owns, and holds the first values.
 * The engine updates it before it calls any of the block's functions; a transition may change it.
 */
void sal_declare_states(SalBlock *block, double *x, int count);
/* Optional, for a large stiff block: dx[i] reads only x[i - below] to x[i + above]. */
void sal_declare_band(SalBlock *block, int below, int above);
void sal_declare_conditions(SalBlock *block, int count);
/* The present value of a signal at an input, in any function after init; 0 until one arrives. */
double sal_input(SalBlock *block, int port);
double sal_input_element(SalBlock *block, int port, int element);
/* From continuous_output. */
void sal_set(SalSignals *out, int port, double value);
void sal_set_element(SalSignals *out, int port, int element, double value);

/* Changing structure: see docs/atomics.md. These are for the init and the transitions of a
 * coupled model's controller. A port is "component.port", or ".port" for one of the coupled model
 * itself. The controller is also called "self". Changes take effect when the round ends. A mistake
 * fails the run. */
typedef struct {
  const char *name; /* NULL ends a list */
  double value;
  const char *text; /* if not NULL, in place of the value */
} SalArgument;

/* As in SAL_ARGUMENTS({"mass", .value = 2}, {"alloy", .text = "steel"}). */
#define SAL_ARGUMENTS(...) ((const SalArgument[]){__VA_ARGS__, {NULL, 0, NULL}})

void sal_create(SalBlock *block, const char *name, const char *type, const SalArgument *arguments);
/* Its couplings go with it. */
void sal_remove(SalBlock *block, const char *name);
bool sal_exists(SalBlock *block, const char *name);
void sal_couple(SalBlock *block, const char *from, const char *to);
void sal_decouple(SalBlock *block, const char *from, const char *to);
/* Each returns the new port's number. */
int sal_create_input(SalBlock *block, const char *port);
int sal_create_output(SalBlock *block, const char *port);
void sal_remove_input(SalBlock *block, const char *port);
void sal_remove_output(SalBlock *block, const char *port);

#ifdef __cplusplus
}
#endif
#endif
