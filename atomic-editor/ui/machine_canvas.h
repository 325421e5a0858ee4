/* Shows a draft's state machine, and edits it with the pointer and the keys.
 *
 * Signals:
 *   selected  the selection changed
 *   opened    the selected item is new, or was double-clicked: its text is wanted */
#pragma once

#include "draft/checker.h"
#include "machine/figure.h"
#include "ui/widgets/parts.h"

#define AE_TYPE_MACHINE_CANVAS (ae_machine_canvas_get_type())
G_DECLARE_FINAL_TYPE(AeMachineCanvas, ae_machine_canvas, AE, MACHINE_CANVAS, GtkDrawingArea)

AeMachineCanvas *ae_machine_canvas_new(AeDraft *draft, AeChecker *checker);

AeItem ae_machine_canvas_get_selected(AeMachineCanvas *self);
void ae_machine_canvas_select(AeMachineCanvas *self, AeItem item);
/* Selects it, and emits "opened". */
void ae_machine_canvas_open(AeMachineCanvas *self, AeItem item);
/* Beside the others. */
void ae_machine_canvas_add_phase(AeMachineCanvas *self);
void ae_machine_canvas_fit(AeMachineCanvas *self);

/* Each from 1; 0 lights none. */
void ae_machine_canvas_light(AeMachineCanvas *self, int phase, int transition);
const AeFigureState *ae_machine_canvas_get_state(AeMachineCanvas *self);
/* Where a point of the drawing is in the widget. */
SalPoint ae_machine_canvas_place(AeMachineCanvas *self, SalPoint point);
