/* A model with its hierarchy opened up: every block once, its parameters evaluated, and each input
 * joined straight to the outputs that feed it. */
#pragma once

#include "catalog/catalog.h"
#include "catalog/ports.h"
#include "kernel/method.h"
#include "program/parameters.h"
#include "workspace/host.h"

typedef struct SalInstance SalInstance;
typedef struct SalVariable SalVariable;

typedef struct {
  SalInstance *block;
  SalRule rule; /* its name is interned */
  char *expression;
  int line;
  SalValue value;
  SalPin pin;
  int number; /* among all of the model's; given last, since equations add parameters */
} SalFlatParam;

typedef struct SalFlatPort {
  SalInstance *block;
  char *name;
  const SalPortSpec *spec;
  int member;
  int width;
  GPtrArray *peers;      /* SalFlatPort: an input's sources, or an output's receivers */
  const char *label;     /* of an input's wire; or NULL */
  SalVariable *variable; /* what an equation reads or sets there; NULL for an input with no wire */
  GPtrArray *feeds;      /* an input's wires as drawn, while flattening */
  struct SalFlatPort *origin; /* where its only wire leads in the end, once that is known */
  const char *origin_label;   /* the first on the way there */
  bool visiting, is_measured;
} SalFlatPort;

typedef enum { SAL_NO_JUNCTION, SAL_INPUT_JUNCTION, SAL_OUTPUT_JUNCTION } SalJunction;

struct SalInstance {
  int number;
  SalInstance *parent;
  char *path;
  const SalNode *node;      /* NULL for the model itself */
  const SalBlockType *type; /* likewise */
  SalPlace place;
  int model_line;  /* in the model's own file, also for a block inside a library's diagram */
  SalScope *scope; /* what the blocks inside it see; or NULL */
  GPtrArray *params, *inputs, *outputs;
  GHashTable *ports_by_name[2]; /* of inputs and of outputs, where there are many; or NULL */
  const SalInstance *method_owner;
  SalFlatPort *outer;   /* of an inport or outport: the port of the coupled block */
  SalJunction junction; /* an atomic that stands for a port of its parent: see boundaries.c */
};

/* What the command line changes before anything is evaluated. */
typedef struct {
  const SalOverride *overrides;
  int override_count;
  bool has_seed;
  uint64_t seed;
  SalHost host; /* without an interpreter, Scilab and Octave are not run: see `unevaluated` */
} SalSettings;

typedef enum {
  SAL_TALLY_PORTS,
  SAL_TALLY_WIRES,
  SAL_TALLY_BYTES,
  SAL_TALLY_ELEMENTS,
  SAL_TALLY_STEPS,
  SAL_TALLY_COUNT,
} SalTally;

typedef struct SalFlatModel {
  const SalDocument *document;
  SalSettings settings;
  SalDiagnostics *diagnostics;
  GPtrArray *blocks; /* the model itself, then the rest in file order */
  SalCatalog *catalog;
  bool is_part;     /* its block 1 stands for a type that is created during the run */
  GPtrArray *nodes; /* those of a part that are in no diagram */

  /* How many texts only the model's Scilab or Octave could evaluate. Their blocks are left out. */
  int unevaluated;

  size_t tallies[SAL_TALLY_COUNT];
  bool is_too_large, is_forecast;
} SalFlatModel;

/* Borrows all its arguments. After errors the model is incomplete. */
SalFlatModel *sal_flatten(const SalDocument *document, SalCatalog *catalog, SalSettings settings,
                          SalDiagnostics *diagnostics);
/* A model of one block of that type, with the workspace and experiment of `whole`. */
SalFlatModel *sal_flatten_part(const SalFlatModel *whole, const SalBlockType *type, SalPlace place,
                               SalDiagnostics *diagnostics);
void sal_flat_model_free(SalFlatModel *model);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(SalFlatModel, sal_flat_model_free)

/* Counts towards a limit. False once any is passed, which it reports once. */
bool sal_tally(SalFlatModel *model, SalPlace place, SalTally what, size_t amount);

/* Where the port stands among the block's inputs or outputs; NULL if it has none of that name. */
SalFlatPort **sal_find_port(SalInstance *block, const char *name, bool is_output);
/* Also of a coupled block or an inport, which is as wide as what it passes on. */
int sal_output_width(SalFlatPort *output);

/* Evaluates in the scope around the block. NULL after an error. */
SalFlatParam *sal_add_param(SalFlatModel *model, SalInstance *block, SalRule rule,
                            const char *expression, int line);
SalFlatParam *sal_find_param(const SalInstance *block, const char *name);
/* The block whose method it uses: itself, the nearest around it that has one, or the model. */
const SalInstance *sal_method_owner(const SalInstance *block);
const SalMethod *sal_method_of(const SalInstance *block);
SalRule sal_plain_rule(const char *name, SalTakes takes);

static inline void sal_pin(SalFlatParam *param, SalPin pin) { param->pin = MAX(param->pin, pin); }

static inline bool sal_instance_is(const SalInstance *block, SalDefinition definition) {
  return block->type && block->type->definition == definition;
}

static inline bool sal_has_equations(const SalInstance *block) {
  return sal_instance_is(block, SAL_DEFINED_BY_EQUATIONS) ||
         sal_instance_is(block, SAL_ROLE_EQUATIONS);
}

static inline bool sal_is_sink(const SalInstance *block) {
  return sal_instance_is(block, SAL_ROLE_PLOT) || sal_instance_is(block, SAL_ROLE_XY_PLOT) ||
         sal_instance_is(block, SAL_ROLE_RECORDER);
}

static inline bool sal_is_atomic(const SalInstance *block) {
  return sal_instance_is(block, SAL_DEFINED_IN_C);
}

/* Whether it computes, rather than passing wires on. */
static inline bool sal_is_leaf(const SalInstance *block) {
  return sal_has_equations(block) || sal_is_sink(block) || sal_is_atomic(block);
}
