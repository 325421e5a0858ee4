/* An FMU running as an atomic. When it is due, its output function activates the clocks that tick
 * and sends what they give; its transition sets the inputs and ends that super-dense instant. A
 * round of DEVS is thus one instant of FMI. What the FMU gives only after its inputs were set goes
 * out in the next round. */
#ifndef SAL_FMI_IMPORT_GUEST_H
#define SAL_FMI_IMPORT_GUEST_H

#include "devs/piece.h"
#include "fmi/post.h"
#include "fmi_import/library.h"

typedef struct {
  const SalFmiVariableRow *row;
  int width;
  SalPiece *courses; /* by element, as they arrived */
  double *values;    /* as the FMU has them, or is about to */
  SalBytes bytes;
  bool *is_hit; /* by element: an event has reached it in this instant */
  bool is_wired, has_arrived;
  bool is_stale; /* the FMU has not been told */
} Input;

typedef struct {
  const SalFmiVariableRow *row;
  int width;
  SalPiece *courses;       /* by element, as they were sent */
  double *values, *before; /* now, and before this event */
  SalBytes bytes;
  bool has_begun, is_collected;
} Output;

typedef struct {
  bool is_active, has_ticked; /* in this instant, and since its interval was read */
  double next;
  double origin, period, ticks; /* of a periodic one */
} Clock;

typedef struct {
  SalFmiLibrary library;
  const SalFmiTable *table;
  const SalValue *parameters;
  SalBlock *block;
  Input *inputs;
  Output *outputs;
  Clock *clocks;
  SalPost post;    /* to be sent in its next round */
  int own_order;   /* where its own events stand in this round */
  double *scratch; /* for the widest port, with its derivatives */

  double time;       /* the FMU's: its latest communication point or event */
  double event_time; /* that it has announced */
  bool is_initialised, is_in_event_mode;
  bool wants_event, stops, has_stopped;
  bool has_before;   /* its outputs were read as it came to this event */
  bool is_committed; /* something has happened that starting again would lose */
  bool is_visited;   /* this round has brought it to a communication point or an event */
  bool has_countdown, may_get_inputs;

  /* Co-Simulation */
  double step, steps; /* of the grid, and how many are behind it; no grid has an infinite step */
  bool looks_ahead;
  double ahead; /* where it has got to in advance of the run; or NAN */
  bool event_ahead, stop_ahead;
  void *saved; /* its state at `time` */

  /* Model Exchange */
  double *x, *indicators;
  bool *was_positive;
  int state_count, indicator_count;
  double step_event_time; /* INFINITY for none */
} Guest;

#define CALL(guest, member, ...)                                                                   \
  SAL_FMI_CALL(&(guest)->library, member, (guest)->library.instance, __VA_ARGS__)
#define ENTER(guest, member) SAL_FMI_CALL(&(guest)->library, member, (guest)->library.instance)

static inline Guest *guest_of(const void *state) { return *(Guest *const *)state; }
static inline bool is_number(const SalFmiVariableRow *row) { return row->type < SAL_FMI_STRING; }
static inline bool is_alive(const Guest *guest) {
  return guest && !guest->library.has_failed && !guest->has_stopped;
}
static inline bool has_events(const Guest *guest) {
  return guest->table->is_exchange || guest->table->has_event_mode;
}
/* start.c */
void *sal_guest_allocate(Guest *guest, int count, size_t size);
bool sal_guest_make_ports(Guest *guest, const int *sizes);
/* Marks as wired the inputs that a controller has coupled. */
void sal_guest_note_couplings(Guest *guest);
/* Makes a new instance, and takes it through initialization and its first event. */
void sal_guest_start(Guest *guest);

/* inputs.c */
void sal_guest_receive(Guest *guest, const SalBag *in);
/* Takes the unclocked inputs' values at the present time. Returns whether any has changed. */
bool sal_guest_sample_inputs(Guest *guest);
bool sal_guest_has_stale(const Guest *guest, bool is_continuous);
void sal_guest_set_stale(Guest *guest);
void sal_guest_set_clocked(Guest *guest, int clock);

/* outputs.c */
void sal_guest_note_before(Guest *guest);
/* Posts the unclocked outputs that have changed. */
void sal_guest_publish(Guest *guest);
/* Posts the output clocks and clocked outputs that have become active in this instant. */
void sal_guest_collect(Guest *guest);

/* events.c */
void sal_guest_schedule_clocks(Guest *guest);
double sal_guest_next_event(const Guest *guest);
void sal_guest_enter_event_mode(Guest *guest);
void sal_guest_activate(Guest *guest, int clock);
/* Enters Event Mode if an event is due by `time`, and activates the clocks that are. */
void sal_guest_open_instant(Guest *guest, double time);
/* Updates the discrete states, for as many instants as the FMU asks. */
void sal_guest_close_instant(Guest *guest);
void sal_guest_leave_event_mode(Guest *guest);

/* block.c. Brings the FMU to the present time. */
void sal_guest_arrive(Guest *guest);
/* After any change: leaves Event Mode unless more is due, and posts the outputs. */
void sal_guest_settle(Guest *guest);

/* cosimulation.c */
void sal_guest_choose_grid(Guest *guest);
double sal_guest_next_point(const Guest *guest);
void sal_guest_step_to(Guest *guest, double time);
void sal_guest_look_ahead(Guest *guest);

/* exchange.c */
void sal_guest_declare_states(Guest *guest);
void sal_guest_place(Guest *guest, int input_flags);
void sal_guest_read_states(Guest *guest);

#endif
