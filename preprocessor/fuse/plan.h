/* A system as kernels: what each keeps in memory, the tasks that compute it, and the links between
 * kernels and atomics. Algebraic variables have been substituted into the tasks that use them. */
#pragma once

#include "elaborate/system.h"

/* How a shape reads a slot. The polynomials differ in degree. */
typedef enum {
  SAL_SLOT_NUMBER,
  SAL_SLOT_INDEX,
  SAL_SLOT_Q,     /* one less than the order */
  SAL_SLOT_X,     /* the order */
  SAL_SLOT_INPUT, /* whatever an atomic sends */
} SalSlotKind;

typedef struct SalKernelPlan SalKernelPlan;

typedef struct {
  int number; /* in its kernel */
  SalStorage storage;
  int count;
  const SalInstance *block;
  const char *name;
  SalSlotKind kind;      /* of a signal */
  bool is_sent;          /* it has a tick */
  SalKernelPlan *source; /* of an input from another kernel */
} SalStored;

typedef struct {
  SalTaskKind kind;
  const SalInstance *block;
  int count;
  const SalStored *target;
  SalAffine elements;
  /* What the shape gives (kernel/tables.h). A probe's second only makes it wake. */
  const SalTerm *roots[3];
  const SalTerm *fixed[2]; /* the leaves in slots 0 and 1, for the kinds that have them */
  int flags;
  const char *message;
} SalTask;

struct SalKernelPlan {
  int number, stage;
  const SalInstance *block;  /* NULL where it fuses several */
  const SalInstance *leader; /* one of those whose states it may hold */
  GPtrArray *stored;
  GArray *tasks;
};

/* As SalLinkRow. */
typedef struct {
  int from, from_port, to, to_port;
} SalLink;

typedef struct {
  SalSystem *system;
  GPtrArray *kernels;
  GArray *links;
} SalPlan;

/* One kernel for all the equations of QSS and one for each classic solver's, or with `no_fuse` one
 * for each block. `method`, unless NULL, replaces every block's. */
SalPlan *sal_fuse(SalSystem *system, bool no_fuse, const SalMethod *method);
void sal_plan_free(SalPlan *plan);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(SalPlan, sal_plan_free)

/* Plain atomics act first, then the serial ones in turn, then the kernels. */
static inline int sal_atomic_stage(const SalInstance *block) {
  return block->type->serial ? block->number : 0;
}

/* The leaf by which a derivative or an implicit function reads what it defines, or a guard the one
 * state that moves it; else NULL. */
const SalTerm *sal_own_leaf(SalTerms *terms, const SalTask *task);
