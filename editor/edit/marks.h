/* What is shown on a model's diagrams without being part of it. Blocks are known by their paths,
 * and outputs as "PATH.PORT". */
#pragma once

#include "document/document.h"

typedef enum { ED_MARK_NONE, ED_MARK_WARNING, ED_MARK_ERROR, ED_MARK_LOOP } EdMark;

typedef struct {
  SalDiagnostics *messages;
  GHashTable *problems; /* block to EdMark; a coupled block has the worst of what it holds */
  GHashTable *active;   /* the blocks of the latest step, and the coupled blocks around them */
  GHashTable *widths;   /* output to its number of elements */
  GPtrArray *probes;    /* outputs, in the order in which they were probed */
} EdMarks;

void ed_marks_init(EdMarks *marks);
void ed_marks_clear(EdMarks *marks);

void ed_marks_forget_problems(EdMarks *marks);
/* Copies those that it does not have yet. */
void ed_marks_add_problems(EdMarks *marks, const SalDiagnostics *diagnostics);
/* `paths` may be NULL. */
void ed_marks_set_active(EdMarks *marks, const char *const *paths);
bool ed_marks_has_probe(const EdMarks *marks, const char *output);
/* Moves the probes on a block and within it, and those outside on an outport. */
void ed_marks_follow_rename(EdMarks *marks, const char *path, const char *new_path);

/* Whether the list says the same thing about the same block. */
bool ed_has_message(const SalDiagnostics *messages, const char *block, const char *text);
char *ed_dup_output_path(const char *diagram_path, const SalWire *wire);
