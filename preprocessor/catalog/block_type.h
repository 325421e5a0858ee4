/* A block type's descriptor. docs/file-formats.md describes the file. */
#pragma once

#include "document/document.h"

typedef enum {
  SAL_DEFINED_BY_EQUATIONS, /* <equations> */
  SAL_DEFINED_IN_C,         /* <atomic>, or <machine>, whose C is generated */
  SAL_DEFINED_BY_DIAGRAM,   /* <diagram> */
  /* <role name="...">: what the preprocessor itself gives a meaning to. */
  SAL_ROLE_COUPLED,
  SAL_ROLE_INPORT,
  SAL_ROLE_OUTPORT,
  SAL_ROLE_EQUATIONS, /* the text is the block's `equations` parameter */
  SAL_ROLE_PLOT,
  SAL_ROLE_XY_PLOT,
  SAL_ROLE_RECORDER,
  SAL_ROLE_PLACEHOLDER, /* stands for a block that could not be imported */
} SalDefinition;

typedef struct {
  char *name, *help;
  char *type;      /* what its events carry: real, integer, boolean, event or a struct; or NULL */
  char *count;     /* expression: a group of ports NAME1, NAME2, ...; or NULL */
  char *condition; /* expression: the port exists only if it is not 0; or NULL */
  char *width;     /* "*", an expression, or NULL */
  char *back;      /* the hidden port for events that go against the wire; or NULL */
  bool optional;   /* no warning when it has no wire */
  int numbers[2];  /* for sal_port_number: as an input and as an output, from 1; 0 until asked */
  int line;
} SalPortSpec;

typedef enum {
  SAL_PARAM_REAL,
  SAL_PARAM_INTEGER,
  SAL_PARAM_BOOLEAN,
  SAL_PARAM_VECTOR,
  SAL_PARAM_MATRIX,
  /* The rest are taken as written, not evaluated. */
  SAL_PARAM_CHOICE,
  SAL_PARAM_TEXT,
  SAL_PARAM_FILE,
  SAL_PARAM_FORMULA,
  SAL_PARAM_CODE,
} SalParamType;

typedef struct {
  char *name, *title, *unit, *help; /* the last three may be NULL */
  SalParamType type;
  char *fallback;  /* the default; empty where the value may be left out */
  double min, max; /* infinite when not given */
  bool above_min;  /* above="0" rather than min="0" */
  GStrv choices;
  bool is_written; /* a file that the block writes rather than reads */
  bool advanced;   /* folded away in the inspector */
  bool standard;   /* added by the catalog: width, method, dqrel, dqmin */
  int line;
} SalParamSpec;

typedef struct {
  char *id;                                /* such as "continuous/gain" */
  char *file;                              /* the descriptor's absolute path */
  char *title, *summary, *help, *keywords; /* never NULL */
  char *icon;                              /* an absolute path; or NULL */
  char *label;                 /* drawn on the block, with {name} for a parameter; or NULL */
  SalPoint size;               /* 0 0 for the usual size */
  GPtrArray *inputs, *outputs; /* SalPortSpec */
  GPtrArray *params;           /* SalParamSpec */
  SalDefinition definition;

  char *equations;
  int equations_line;

  char *source;        /* the atomic's C file, an absolute path; NULL where its C is generated */
  GStrv extra_sources; /* absolute paths of more .c and .h files; never NULL */
  GStrv link_flags;    /* never NULL */
  bool serial;         /* fires alone, after the other atomics due at its instant */
  bool is_controller;  /* it may change the structure of the coupled block around it */
  GStrv creates;       /* the ids of the types that it may create; or NULL */

  struct SalMachine *machine; /* or NULL */
  struct SalForeign *foreign; /* of a PowerDEVS user's atomic; or NULL */
  struct SalFmu *fmu;         /* or NULL */

  SalDiagram *diagram;
} SalBlockType;

/* NULL after an error. */
SalBlockType *sal_block_type_load(const char *path, const char *id, SalDiagnostics *diagnostics);
/* The same from text, as though it were in that file. */
SalBlockType *sal_block_type_parse(const char *xml, const char *path, const char *id,
                                   SalDiagnostics *diagnostics);
void sal_block_type_free(SalBlockType *type);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(SalBlockType, sal_block_type_free)

/* Whether it is written for scalars and repeated for each element. */
bool sal_block_type_is_element_wise(const SalBlockType *type);
/* method, dqrel or dqmin, which every coupled block has beside the parameters that it declares. */
bool sal_is_integration_param(const char *name);
const SalParamSpec *sal_block_type_find_param(const SalBlockType *type, const char *name);

/* The text of a node's parameter, or the type's default; NULL if there is no such parameter. */
const char *sal_node_param_text(const SalNode *node, const SalBlockType *type, const char *name);
