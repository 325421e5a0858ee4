/* Undo and redo. Each step keeps the whole document, so no edit needs an inverse of its own. */
#pragma once

#include "document/document.h"

typedef struct {
  SalDocument *document;
  char *title;      /* of the edit, such as "Move" */
  char *path;       /* of the diagram in which it was made; or NULL */
  char *renamed[2]; /* the path of a block before it and after it; or NULL */
} EdStep;

typedef struct {
  GQueue past, future; /* EdStep, the nearest first */
} EdHistory;

/* Takes the document. */
EdStep *ed_step_new(SalDocument *document, const char *title, const char *path);
void ed_step_free(EdStep *step);

void ed_history_clear(EdHistory *history);
/* Takes the step, which holds the document as it was before an edit. */
void ed_history_record(EdHistory *history, EdStep *step);
/* Exchanges *document for the one before or after it. NULL if there is none. */
const EdStep *ed_history_travel(EdHistory *history, SalDocument **document, bool forward);
