/* What an atomic block's C code may use: events, time, random numbers and failure.
 *
 * The block's file defines State and any of the static functions that SalAtomicType lists in
 * <saltus/devs.h>, apart from next_time and run_alone. Each starts with the arguments
 * (State *s, const Params *p), and init has no others. A state that is const there is const here.
 * Saltus includes this header, and declares:
 * - p->block, and p->NAME for each parameter;
 * - p->NAME_count for a group of ports, and p->NAME_width for a vector port;
 * - PORT_NAME for each port. Inputs and outputs are numbered apart. A group must be the last of
 *   its direction, and its member i, from 0, is PORT_NAME + i;
 * - NAME_CHOICE for each choice of a parameter. */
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

/* Sending, from the output function. `element` counts from 0 on a vector port. Continuous blocks
 * and sinks hold each number or segment until the next; blocks that wait for events ignore an
 * update. Give ports that carry a struct its name as their type, so that a wrong wire is
 * refused. */
void sal_send(SalOutput *out, int port, double value);
void sal_send_element(SalOutput *out, int port, int element, double value);
void sal_send_segment(SalOutput *out, int port, int element, SalSegment segment);
void sal_send_update(SalOutput *out, int port, int element, SalSegment segment);
void sal_send_bytes(SalOutput *out, int port, const void *bytes, size_t size);

/* Receiving. Events are numbered from 0: by their senders' order in the model, depth first; then
 * as sent; then by the order of the wires. One that comes along two paths arrives twice. A
 * number can be read as a segment, and a segment as its present value. Asking for an event that
 * is not there, or for any other wrong kind, fails the run. */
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

/* Ends the run after this round, with the block's path, the time and this message. It returns,
 * so leave the state fit for finish. A negative or NaN time advance, or a continuous state that
 * is not finite, fails the run in the same way. After a crash, no block is called again. */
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

/* Hybrid atomics. Derivatives that are left out are 0. continuous_output sets the same ports
 * each time; if it reads an input, the source is evaluated first, and a loop of such outputs
 * fails the run. external is called for numbers, bytes and jumps, and not while a signal merely
 * moves.
 *
 * A condition becomes positive by crossing 0, by a jump, or by being positive at the start. For
 * both directions, use two conditions. At one instant come state_event for each such condition,
 * by number; then output and internal, if the block is still due; then external. Conditions are
 * looked at again after every round. A root within 1e-13 of an event's time, relatively, is at
 * that instant. */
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

/* Changing structure. These are for the init and the transitions of a coupled model's
 * controller. A port is "component.port", or ".port" for one of the coupled model itself. The
 * controller is also called "self". A mistake fails the run.
 *
 * Changes take effect when the round ends: a new component misses that round's events, and a
 * removed one still makes its transition. A new coupling passes on the signal that its source
 * last sent; a number only to hybrid atomics and equations. An input that loses its source keeps
 * its last value or segment.
 *
 * Equation blocks are fused, so put those that must be coupled to in a coupled block, or outside
 * the controller's. Removing a drawn coupled block cuts off its equations but does not stop
 * them. The check for algebraic loops stops at the ports of these coupled blocks. */
typedef struct {
  const char *name; /* NULL ends a list */
  double value;
  const char *text; /* if not NULL, in place of the value */
} SalArgument;

/* As in SAL_ARGUMENTS({"mass", .value = 2}, {"alloy", .text = "steel"}). */
#define SAL_ARGUMENTS(...) ((const SalArgument[]){__VA_ARGS__, {NULL, 0, NULL}})

/* The type is a C atomic, a state machine, a block of equations or a diagram; the inputs of the
 * last two are scalars. `arguments` may be NULL, and cannot change the number of ports or
 * elements. An argument's text is a workspace expression, or a text parameter's value; a choice
 * is given by its position, from 0. A created block cannot plot, record, pace or watch. */
void sal_create(SalBlock *block, const char *name, const char *type, const SalArgument *arguments);
/* Also one that was drawn. Its couplings go with it, and its finish functions run. */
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
