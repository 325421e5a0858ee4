/* A state machine as it is drawn. */
#pragma once

#include "machine/edits.h"
#include "machine/machine.h"
#include "paint/painter.h"

enum { AE_CURVE_POINTS = 49, AE_TEXT_WIDTH = 210, AE_RIM = 9 };

typedef struct {
  double x, y;
} AePoint;

typedef struct {
  EdRect box;
  char *name, *advance;
} AePhaseShape;

typedef struct {
  AePoint points[AE_CURVE_POINTS]; /* from the edge of one phase to that of the other */
  SalPoint via;                    /* as in SalTransition, whether the user chose it or not */
  char *label;
  EdRect label_box;
  bool is_dashed;
} AeArrow;

typedef struct {
  AePhaseShape *phases;
  AeArrow *arrows;
  int phase_count, arrow_count, initial;
  EdRect bounds;
} AeFigure;

/* `moved`, which may be none, is drawn as though ae_machine_move had put it at `to`. */
AeFigure *ae_figure_new(const SalMachine *machine, AeItem moved, SalPoint to);
void ae_figure_free(AeFigure *figure);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(AeFigure, ae_figure_free)

AeItem ae_figure_hit(const AeFigure *figure, SalPoint point);
/* The phase that the point is in or near, or -1. */
int ae_figure_find_phase(const AeFigure *figure, SalPoint point);
/* Whether a drag from there starts a transition. */
bool ae_figure_is_on_rim(const AeFigure *figure, SalPoint point);

/* paint.c */

typedef enum { AE_MARK_NONE, AE_MARK_WARNING, AE_MARK_ERROR } AeMark;

typedef struct {
  AeItem selected;
  int lit_phase, lit_transition;      /* from 1; or 0 */
  const AeMark *phases, *transitions; /* one for each */
  int hovered;                        /* the phase whose rim is shown; or -1 */
  int pulled_from;                    /* the phase that a new transition leaves; or -1 */
  SalPoint pulled_to;
} AeFigureState;

void ae_paint_figure(const EdPainter *painter, const AeFigure *figure, const AeFigureState *state);
