/* The window of one block type. */
#pragma once

#include "draft/checker.h"
#include "ui/widgets/parts.h"

#define AE_TYPE_WINDOW (ae_window_get_type())
G_DECLARE_FINAL_TYPE(AeWindow, ae_window, AE, WINDOW, AdwApplicationWindow)

AeWindow *ae_window_new(GtkApplication *application, AeDraft *draft);
AeDraft *ae_window_get_draft(AeWindow *self);
/* Before the program is ended from outside: leaves unsaved work to be recovered. */
void ae_window_abandon(AeWindow *self);

/* Shows a line of the descriptor or of the C file, in the page that has it. */
void ae_window_go_to(AeWindow *self, const char *file, int line);
/* Lights a state machine's phase and transition, each from 1; 0 lights none. */
void ae_window_light(AeWindow *self, int phase, int transition);
