/* The variables of an exported FMU, from which both its description and its tables are written. */
#pragma once

#include "fmi/part.h"
#include "fmi_export/definition.h"

typedef struct {
  SalFmuRole role;
  const char *name; /* unique in the FMU */
  char *own_name;   /* of the workspace variable or port; of another output, its sink's input */
  char *block;      /* as in SalFmuVariable */
  int first, rows, columns;
  bool is_discrete, follows_inputs;
} SalFaceVariable;

/* What the model's blocks allow. */
typedef struct {
  bool has_static_variables;
  bool keeps_all_in_memory; /* of its own, so that the state can be saved */
} SalCapabilities;

typedef struct {
  char *name, *identifier, *description, *token;
  GArray *variables; /* SalFaceVariable, by value reference */
  GArray *starts;    /* doubles */
  GHashTable *names;
  guint64 seed;
  double from, until, step; /* the step may be NAN */
  bool has_event_ports;
  SalCapabilities capabilities;
} SalFace;

enum { SAL_FACE_TIME_ADVANCE = 1 }; /* its value reference */

/* `system` is the part's. */
SalFace *sal_face_new(const SalPart *part, const SalSystem *system, const SalOptions *options);
void sal_face_free(SalFace *face);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(SalFace, sal_face_free)

static inline const SalFaceVariable *sal_face_variable(const SalFace *face, guint reference) {
  return &g_array_index(face->variables, SalFaceVariable, reference);
}

/* The first with that role and own name; or NULL. */
const SalFaceVariable *sal_face_find(const SalFace *face, SalFmuRole role, const char *own_name);

/* face_text.c */
char *sal_face_dup_description(const SalFace *face);
char *sal_face_dup_tables(const SalFace *face);
char *sal_face_dup_start(const SalFace *face, const SalFaceVariable *variable);

/* capabilities.c: from the compiled code of the blocks. */
SalCapabilities sal_find_capabilities(const GPtrArray *objects);
