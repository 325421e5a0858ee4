/* A model as its file holds it. Nothing here is evaluated or looked up, so a document with
 * unknown block types or loose wires loads and saves whole. Strings are owned; `line` is where a
 * part stood in the file it came from, or 0; `comments` are the XML comments before it, or NULL. */
#pragma once

#include "support/diagnostics.h"
#include "workspace/limits.h"

enum {
  SAL_DOCUMENT_FORMAT = 1,
  SAL_MAX_COORDINATE = 10000000, /* either way from 0 */
};

/* What the names of ports, parameters and variables are made of. */
#define SAL_NAME_CHARACTERS G_CSET_A_2_Z G_CSET_a_2_z G_CSET_DIGITS "_"

/* The type of the blocks that hold a diagram, and of those that are its ports. */
#define SAL_COUPLED_TYPE "structure/coupled"
#define SAL_INPORT_TYPE "structure/inport"
#define SAL_OUTPORT_TYPE "structure/outport"

/* Diagram coordinates, in pixels at zoom 1. */
typedef struct {
  int x, y;
} SalPoint;

/* Where a block's outputs point. */
typedef enum { SAL_FACING_RIGHT, SAL_FACING_DOWN, SAL_FACING_LEFT, SAL_FACING_UP } SalFacing;

typedef struct {
  char *name, *value;
  char *help; /* only for a parameter that a coupled block declares; or NULL */
  int line;   /* that of the value's first line */
  GStrv comments;
} SalParam;

typedef struct SalDiagram SalDiagram;

/* A block on a diagram. (SalBlock is the engine's running atomic.) */
typedef struct {
  char *name; /* unique in its diagram, with no "/" */
  char *type; /* such as "continuous/gain" */
  bool placed;
  SalPoint at;   /* the top left corner, if placed */
  SalPoint size; /* as drawn; 0 0 leaves it to the type */
  SalFacing facing;
  bool flipped;        /* ports in the opposite order along their sides */
  bool disabled;       /* commented out: as if it and its wires were not there */
  char *icon;          /* a coupled block's own, relative to the model; or NULL */
  GPtrArray *params;   /* SalParam; those left at their defaults are absent */
  SalDiagram *diagram; /* what a coupled block holds; NULL for any other */
  int line;
  GStrv comments;
} SalNode;

/* Written "block.port"; a port's name has no dot. */
typedef struct {
  char *block, *port;
} SalEnd;

typedef struct {
  SalEnd from, to; /* an output, an input */
  GArray *via;     /* SalPoint: corners that the user chose; empty for an automatic route */
  char *label;     /* names the signal, in plots and CSV headers; or NULL */
  int line;
  GStrv comments;
} SalWire;

typedef struct {
  char *text;
  SalPoint at;
  int line;
  GStrv comments;
} SalNote;

/* The order of the nodes is their priority in classic DEVS, the order of the recorded signals,
 * and, among inports and among outports, the order of the coupled block's ports. */
struct SalDiagram {
  GPtrArray *nodes, *wires, *notes;
  GStrv closing_comments;
};

/* Workspace expressions, except `method` and `semantics` ("parallel" or "classic"). NULL leaves
 * the default. */
typedef struct {
  char *from, *until, *method, *dqrel, *dqmin, *semantics, *seed, *runs, *max_events, *realtime;
  int line;
} SalExperiment;

/* An experiment's texts by their names in a file. The list ends with a NULL name. */
typedef struct {
  const char *name;
  size_t offset;
} SalExperimentField;
extern const SalExperimentField sal_experiment_fields[];
char **sal_experiment_field(const SalExperiment *experiment, const SalExperimentField *field);

/* What `saltus sweep` does unless told otherwise. */
typedef struct {
  GPtrArray *varied, *measures; /* SalParam: a name and an expression */
  char *runs;                   /* an expression; or NULL */
  int line;
  GStrv comments;
} SalSweep;

/* An array that owns its SalParam, and a way to add to it. */
GPtrArray *sal_params_new(void);
SalParam *sal_params_add(GPtrArray *params, const char *name, const char *value);

typedef struct {
  char *file; /* where it came from, as the user named it; NULL for a new one */
  char *name;
  char *description;    /* or NULL */
  GPtrArray *libraries; /* folders of block types that it uses, relative to the model */
  char *workspace;      /* statements; or NULL */
  int workspace_line;
  char *workspace_language; /* "scilab" or "octave"; NULL for the built-in one */
  char *workspace_timeout;  /* seconds; or NULL */
  bool keeps_workspace;     /* a run starts with the variables that the one before it left */
  SalExperiment experiment;
  SalSweep sweep;
  SalDiagram *diagram;
  GStrv comments, workspace_comments, experiment_comments;
} SalDocument;

SalDocument *sal_document_new(const char *name);
SalDocument *sal_document_copy(const SalDocument *document);
void sal_document_free(SalDocument *document);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(SalDocument, sal_document_free)

SalDiagram *sal_diagram_new(void);
SalDiagram *sal_diagram_copy(const SalDiagram *diagram);
void sal_diagram_free(SalDiagram *diagram);
SalNode *sal_diagram_find(const SalDiagram *diagram, const char *name);
/* By a path such as "motor/current". */
SalNode *sal_document_find(const SalDocument *document, const char *path);

/* A diagram's arrays own their items. A node of SAL_COUPLED_TYPE starts with an empty diagram. */
SalNode *sal_node_new(const char *name, const char *type);
SalNode *sal_node_copy(const SalNode *node);
void sal_node_free(SalNode *node);
SalParam *sal_node_find_param(const SalNode *node, const char *name);
/* For a name that the node is known not to have yet. */
SalParam *sal_node_add_param(SalNode *node, const char *name, const char *value);
/* A NULL value removes the parameter, and returns NULL. */
SalParam *sal_node_set_param(SalNode *node, const char *name, const char *value);

SalWire *sal_wire_new(const char *from_block, const char *from_port, const char *to_block,
                      const char *to_port);
SalWire *sal_wire_copy(const SalWire *wire);
void sal_wire_free(SalWire *wire);

SalNote *sal_note_new(const char *text, SalPoint at);
SalNote *sal_note_copy(const SalNote *note);
void sal_note_free(SalNote *note);
