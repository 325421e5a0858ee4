/* Commands on a draft's state machine. Each is one step of the history. */
#pragma once

#include "draft/draft.h"
#include "machine/machine.h"

typedef enum { AE_ITEM_NONE, AE_ITEM_PHASE, AE_ITEM_TRANSITION } AeItemKind;

typedef struct {
  AeItemKind kind;
  int index;
} AeItem;

/* The one on that line of the descriptor; or none. */
AeItem ae_machine_item_at(const SalMachine *machine, int line);
/* Its key as in elements.h, followed by `rest`. */
char *ae_item_dup_key(AeItem item, const char *rest);

/* These two return the new item, or none if the draft is read-only. */
AeItem ae_machine_add_phase(AeDraft *draft, SalPoint at);
/* One that leaves a passive phase starts by waiting for an input. */
AeItem ae_machine_add_transition(AeDraft *draft, int from, int to);
/* A phase takes its transitions with it. Returns why not, or NULL. */
const char *ae_machine_remove(AeDraft *draft, AeItem item);
/* Sets a phase's centre, or a transition's `via`. */
void ae_machine_move(AeDraft *draft, AeItem item, SalPoint to);

/* Changes the tree so that what refers to `element` will still do so under its new name. */
void ae_machine_follow_name(SalElement *root, const SalElement *element, const char *name);
