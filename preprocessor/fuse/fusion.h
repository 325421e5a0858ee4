/* What the parts of fusing share. States, statements and outputs get tasks from the start; guards,
 * clocks and kept results get theirs when a task first reads them. */
#pragma once

#include "fuse/plan.h"

/* One variable can be in a kernel's memory in several ways. */
typedef enum {
  AS_STATE,
  AS_DISCRETE,
  AS_CONSTANT,
  AS_Q_SIGNAL,
  AS_X_SIGNAL,
  AS_INPUT,
  AS_OUTLET,
} Form;

/* Derivatives read the states' q; guards, statements and probes read x. */
typedef struct {
  SalKernelPlan *kernel;
  SalView view;
  bool is_pre;
} Reading;

/* A term that holds for positions up to `count`, where its variables' definitions change. */
typedef struct {
  const SalTerm *term;
  int count;
} Fused;

typedef struct {
  SalKernelPlan *kernel;
  const SalVariable *variable;
  const SalDef *def; /* NULL for an outlet */
  Form form;
} Demand;

typedef struct {
  SalPlan *plan;
  SalTerms *terms;
  SalKernelPlan **kernel_of; /* by block, or where blocks are fused by group of methods */
  bool no_fuse;
  bool has_one_method;
  GHashTable *stored, *demanded; /* by Demand, the former with no definition */
  GHashTable *fused;             /* what substitution has found so far */
  GHashTable *hoisted;
  GArray *pending; /* Demand */
} Fusion;

/* keeping.c: marks as stored what is too large to substitute. */
void sal_choose_kept(SalSystem *system);

/* kernels.c */
SalKernelPlan *sal_kernel_for(Fusion *f, const SalInstance *block);
/* Whether the kernel must receive the variable from another. */
bool sal_is_foreign(Fusion *f, const SalKernelPlan *kernel, const SalVariable *variable);
SalStored *sal_add_stored(SalKernelPlan *kernel, SalStored stored);
const SalStored *sal_stored_for(Fusion *f, SalKernelPlan *kernel, const SalVariable *variable,
                                Form form);
/* As sal_stored_for, and sees that the definition has its task. */
const SalStored *sal_demand(Fusion *f, Demand demand);

/* stages.c */
void sal_order_kernels(const SalPlan *plan);

/* substitute.c */
GHashTable *sal_fused_table_new(void);
Fused sal_substitute(Fusion *f, const SalTerm *term, SalAffine positions, Reading reading);
const SalTerm *sal_cell(SalTerms *terms, const SalStored *stored, SalView view, SalAffine elements);
/* Whether anything that a fused term reads is being sent. */
const SalTerm *sal_ticks_of(SalTerms *terms, const SalTerm *term);
bool sal_has_op(const SalTerm *term, SalOp op);

/* tasks.c */
void sal_meet_demand(Fusion *f, Demand demand);
void sal_add_action(Fusion *f, const SalAction *action);
void sal_add_probe(Fusion *f, const SalFlatPort *input, int first_signal);

/* hoist.c: moves what depends on parameters alone out of a task, into constants. */
void sal_hoist(Fusion *f, SalKernelPlan *kernel, SalTask *task);

static inline SalAffine sal_compose(SalAffine outer, SalAffine positions) {
  return (SalAffine){outer.first + positions.first * outer.stride, outer.stride * positions.stride};
}
