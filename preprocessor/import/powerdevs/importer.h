/* What the stages of importing a .pdm file share. */
#pragma once

#include "catalog/catalog.h"
#include "import/powerdevs/sections.h"
#include "workspace/workspace.h"

/* Each level of nesting can multiply the length of a value. */
enum { PDM_MAX_TEXT = 1 << 20 };

/* A block's parameter, which PowerDEVS passes by position. */
typedef struct {
  char *name;
  const char *kind; /* "Str", "Val" or "Lst" */
  char *help;
  char *expression; /* with the names of the enclosing model's parameters for their %names */
  char *literal;    /* with their values instead */
  int line;
} PdmArgument;

typedef struct {
  const char *file;
  SalDiagnostics *diagnostics;
  SalDocument *document;
  SalCatalog *catalog;
  SalScope *workspace;    /* as far as the built-in language gets */
  GPtrArray *integrators; /* SalNode: those that have a method and quanta */
} PdmImport;

typedef struct PdmBlock PdmBlock;

/* An Atomic, Coupled, Inport or Outport section, and what it becomes. */
struct PdmBlock {
  PdmImport *import;
  const PdmEntry *section;
  PdmBlock *parent; /* NULL for the root */
  char *name, *path;
  int input_count, output_count;
  GPtrArray *arguments;        /* PdmArgument */
  GPtrArray *variables;        /* a coupled model's: what Saltus calls each argument */
  SalNode *node;               /* NULL if the block leaves the diagram */
  const SalBlockType *type;    /* an atomic's */
  GPtrArray *inputs, *outputs; /* the node's ports in PowerDEVS's order; NULL for one it lacks */
  GPtrArray *labels;           /* for the wires into the first inputs; an item may be NULL */
};

static inline SalPlace pdm_place(const PdmBlock *block, int line) {
  return (SalPlace){block->import->file, line, block->path};
}

/* A block name that is not in `names`, and is added to it. */
char *pdm_take_name(const char *stem, GHashTable *names);

/* arguments.c */

/* Fills block->arguments, and for a coupled model block->variables. */
void pdm_read_arguments(PdmBlock *block);
/* From 1. NULL for one that is absent or empty. */
const PdmArgument *pdm_argument(const PdmBlock *block, int position);
/* Some files lack a parameter before a vector block's size, so its name counts for more than its
 * usual position. */
int pdm_position_of_size(const PdmBlock *block, int usual);
/* Gives a coupled block the parameters that the blocks inside it use. */
void pdm_declare_variables(const PdmBlock *block);
/* `text` as an identifier that is not in `taken`, which gains it. */
const char *pdm_take_identifier(const char *text, GHashTable *taken);
/* In parentheses, unless it is a name or a number without a sign. */
char *pdm_dup_operand(const char *expression);

/* blocks.c */

/* The atomic's file in lower case, without its folder and extension. */
char *pdm_dup_atomic_name(const PdmEntry *section);
/* Whether the atomic's C++ is to be found. The document then remembers the folder. */
bool pdm_find_own_atomic(const PdmBlock *block);
/* Sets the block's node and ports. */
void pdm_map_atomic(PdmBlock *block);
/* Leaves out a value that is the type's default. */
void pdm_set_param(PdmBlock *block, const char *name, const char *value, int line);

/* What a table cannot say: special_blocks.c, formula.c and plot.c */

void pdm_finish_integrator(PdmBlock *block);
void pdm_finish_sum(PdmBlock *block);
void pdm_finish_formula(PdmBlock *block);
void pdm_finish_saw(PdmBlock *block);
void pdm_finish_sequence(PdmBlock *block);
void pdm_finish_plot(PdmBlock *block);
void pdm_finish_signal_name(PdmBlock *block);
void pdm_finish_placeholder(PdmBlock *block);
/* Moves the commonest method and quanta from the integrators to the experiment. */
void pdm_share_integrator_settings(PdmImport *import);

/* realtime_blocks.c */

void pdm_finish_wait(PdmBlock *block);
void pdm_finish_interrupt(PdmBlock *block);
void pdm_finish_parallel_port(PdmBlock *block);

/* nets.c */

/* A wire, with its way in twips from the output to the input. */
typedef struct {
  SalWire *wire;
  PdmBlock *source, *sink;
  int output, input; /* from 0 */
  GArray *way;       /* SalPoint */
} PdmLink;

/* Wires the diagram as the System's lines say. `children` are its atomics and coupled models, and
 * `ports` its inports and outports, in file order. Returns PdmLink. */
GArray *pdm_connect(const PdmBlock *coupled, const GPtrArray *children, const GPtrArray *ports,
                    SalDiagram *diagram);

/* neighbours.c */

void pdm_learn_from_neighbours(const GArray *links);

/* shared_inputs.c */

/* Adds a block where the wires into one input would otherwise change their meaning. */
void pdm_join_shared_inputs(const GArray *links, SalDiagram *diagram, GHashTable *names);

/* layout.c */

void pdm_place_block(const PdmBlock *block);
/* Straightens and routes the wires, and moves the diagram to its origin. */
void pdm_finish_layout(SalDiagram *diagram, const GArray *links);
/* Afterwards: leaves the size to the type where that comes to the same. */
void pdm_drop_usual_size(const PdmBlock *block);
/* A coordinate in twips; 0 if it is not a number. */
int pdm_coordinate(const char *text);
bool pdm_are_in_line(SalPoint a, SalPoint b, SalPoint c);
