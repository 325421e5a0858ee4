/* The editor's side of the simulator's --interactive shell: what to send, and what replies mean. */
#pragma once

#include <glib.h>
#include <stdbool.h>

/* A state machine's phase and latest transition, each from 1; or 0. */
typedef struct {
  int phase, transition;
} EdLight;

typedef struct {
  GQueue commands;    /* waiting to be sent */
  char *awaited;      /* the command whose reply is coming; NULL when the shell is at rest */
  double time, next;  /* now, and of the next round */
  bool can_move;      /* neither done nor failed */
  GPtrArray *active;  /* paths of the blocks that acted last, ending with NULL */
  char *watched;      /* the block that the user asked about; or NULL */
  char *shown;        /* the block that `facts` are about; or NULL */
  GPtrArray *facts;   /* "NAME\tVALUE": its state, and the latest event at each port */
  GHashTable *lights; /* EdLight, by the paths of the blocks that are followed */
  EdLight *lighting;  /* the one that the coming reply is for; or NULL */
} EdStepper;

EdStepper *ed_stepper_new(void);
void ed_stepper_free(EdStepper *stepper);

void ed_stepper_step(EdStepper *stepper, guint64 rounds);
void ed_stepper_run_until(EdStepper *stepper, double time);
/* NULL follows the active block. */
void ed_stepper_watch(EdStepper *stepper, const char *path);
/* From now on the block is asked for its phase after each move. Returns its latest answer. */
EdLight ed_stepper_follow(EdStepper *stepper, const char *path);

/* False for a line that is not the shell's. */
bool ed_stepper_hear(EdStepper *stepper, const char *line);
/* The command to send now, or NULL. */
const char *ed_stepper_take_command(EdStepper *stepper);
