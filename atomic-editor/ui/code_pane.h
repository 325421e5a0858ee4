/* One part of a draft's code, with its problems marked. What is typed goes to the draft at once. */
#pragma once

#include "draft/checker.h"
#include "ui/widgets/parts.h"

#include <gtksourceview/gtksource.h>

/* All the C that is compiled, generated or not, to be read. */
enum { AE_WHOLE_FILE = -10 };

#define AE_TYPE_CODE_PANE (ae_code_pane_get_type())
G_DECLARE_FINAL_TYPE(AeCodePane, ae_code_pane, AE, CODE_PANE, GtkBox)

/* `pane` is one of ae_panes, AE_IN_EQUATIONS or AE_WHOLE_FILE. */
GtkWidget *ae_code_pane_new(AeDraft *draft, int pane);
GtkTextView *ae_code_pane_get_view(AeCodePane *self);
/* Marks those of the AeProblems that are in this pane. */
void ae_code_pane_mark(AeCodePane *self, const GArray *problems);
/* Both count from 1. With line 0 the cursor stays where it is. */
void ae_code_pane_focus(AeCodePane *self, int line, int column);

/* completion.c */
GtkSourceCompletionProvider *ae_completion_new(AeDraft *draft);
