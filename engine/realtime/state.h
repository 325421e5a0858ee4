/* What the parts of the pacer share. Times are simulated ones unless they are integers. */
#ifndef SAL_REALTIME_STATE_H
#define SAL_REALTIME_STATE_H

#include "devs/simulator.h"
#include "realtime/pacer.h"

typedef struct {
  SalBlock *block;
  SalPace pace;
} SalMark;

typedef struct {
  SalBlock *block; /* NULL for the user's commands */
  int signal;      /* 0 for a block's own descriptor */
} SalWatch;

typedef struct SalControl SalControl;
typedef struct SalDisplay SalDisplay;

enum { SAL_COMMANDS_SIZE = 4096 };

struct SalPacer {
  SalSimulator *simulator;
  SalPacerSettings settings;
  SalPacerReport report;
  bool is_begun;
  bool paces_all;    /* unmarked events wait too */
  SalPace strongest; /* of all marks so far */
  SalMark *marks;
  int mark_count, mark_capacity;

  SalClock clock;
  int timer;
  bool is_ticking;
  int64_t origin, latest_reading; /* the clock's, at the start time and when last read */
  double speed;
  double margin;     /* in seconds: how long before a precise event the sleep ends */
  double usual_need; /* the median of what would have been just enough */
  bool has_slept;    /* since the latest precise event */

  double reached;
  double admitted;       /* the latest instant whose rounds may be made */
  double released;       /* the latest at which a marked output was waited for */
  SalPace released_pace; /* and how */

  SalWatch *watches;
  struct pollfd *polled; /* by watch, with one to spare */
  int watch_count, watch_capacity, polled_capacity;
  int64_t latest_look;
  double interrupt_time; /* of those that have fired and are not yet delivered; or INFINITY */

  SalRing *ring;
  struct SalStream *streams;
  struct SalSource *sources;
  SalFormerPrivileges *former_privileges;

  SalControl *controls;
  SalDisplay *displays;
  int control_count, control_capacity, display_count, display_capacity;
  char commands[SAL_COMMANDS_SIZE];
  size_t commands_length;
};

static inline bool sal_must_stop(const SalPacer *pacer) {
  return pacer->settings.stop_requested && *pacer->settings.stop_requested;
}

/* pacer.c */

/* NULL if the run is offline. */
SalPacer *sal_online_pacer(const SalBlock *block);
/* Room for one more item, which only a block's init may ask for. NULL after a failure. */
void *sal_enrol(SalBlock *block, const char *function, void *items, int count, int *capacity,
                size_t item_size);
/* Fails the run with no block to blame. */
void sal_pacer_fail(SalPacer *pacer, const char *format, ...) SAL_PRINTF(2, 3);

/* waiting.c */

/* What the clock reads now. The first call starts it. */
double sal_present(SalPacer *pacer);
/* How much earlier than a precise event its sleep ends. */
static inline double sal_lead(const SalPacer *pacer) { return pacer->margin * pacer->speed; }
void sal_calibrate(SalPacer *pacer);
/* True once the clock has reached `time`. False, after a bounded wait, if it has not or if an
 * interrupt has fired. */
bool sal_doze(SalPacer *pacer, double time, bool listens);
/* The end of a wait, which nothing interrupts. Returns the lateness in seconds. */
double sal_finish_wait(SalPacer *pacer, double time, SalPace pace);
/* False if it is an overrun that has ended the run. `block` may be NULL. */
bool sal_accept_lateness(SalPacer *pacer, SalBlock *block, double time, double seconds);

/* interrupts.c */

bool sal_add_watch(SalPacer *pacer, SalWatch watch, int descriptor);
/* Sleeps as SalClock does. True, with interrupt_time set, if a watch fired. */
bool sal_listen(SalPacer *pacer, int64_t deadline);
/* Makes a round at interrupt_time, before which nothing is due. */
void sal_deliver_interrupts(SalPacer *pacer);
/* Within that round. */
void sal_interrupt(SalPacer *pacer, SalBlock *block, double value);
void sal_free_watches(SalPacer *pacer);

/* reading.c */

/* Lets go of the files that blocks have open for reading, perhaps after loading them. */
void sal_settle_sources(SalPacer *pacer, bool loads);

/* writing.c */

/* A line on standard error, by way of the ring. */
void sal_pacer_say(SalPacer *pacer, const char *format, ...) SAL_PRINTF(2, 3);
void sal_detach_streams(SalPacer *pacer);

/* panel.c */

void sal_begin_panel(SalPacer *pacer);
/* False at the end of the input. */
bool sal_read_commands(SalPacer *pacer, int descriptor);
/* Within a round of interrupts: obeys one command, if there is any. True if another waits. */
bool sal_obey_command(SalPacer *pacer);
void sal_free_panel(SalPacer *pacer);

#endif
