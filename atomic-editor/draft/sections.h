/* An atomic's C file, cut into one piece for each pane. The pieces and the blank lines between them
 * make up the whole file, so nothing in it can be lost. */
#pragma once

#include <glib.h>
#include <stdbool.h>

typedef struct {
  const char *name;  /* the function's, where it is one */
  const char *title; /* untranslated, as is the help */
  const char *help;
  const char *skeleton; /* shown while the file has no such part */
  bool is_hybrid;
} AePane;

enum { AE_PANE_INCLUDES, AE_PANE_STATE, AE_PANE_HELPERS, AE_FIRST_FUNCTION, AE_PANE_COUNT = 15 };
extern const AePane ae_panes[AE_PANE_COUNT];

typedef struct {
  int pane;
  char *text; /* NULL where the file has no such part */
  char *gap;  /* the blanks after it; NULL for a new part */
} AeSection;

typedef struct {
  AeSection sections[AE_PANE_COUNT]; /* in the file's order */
} AeSource;

AeSource *ae_source_new(const char *text);
void ae_source_free(AeSource *source);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(AeSource, ae_source_free)

/* NULL where the file has no such part. */
const char *ae_source_get(const AeSource *source, int pane);
/* Blank text takes the part out of the file. */
void ae_source_set(AeSource *source, int pane, const char *text);
char *ae_source_dup_text(const AeSource *source);

/* The pane that holds a line of the file. *line, from 1, becomes the line in that pane. */
int ae_source_locate(const AeSource *source, int *line);
