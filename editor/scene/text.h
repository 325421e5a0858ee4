/* The text on diagrams, laid out once and measured the same at every zoom. */
#pragma once

#include "scene/geometry.h"

#include <pango/pangocairo.h>

enum { ED_NOTE_WIDTH = 640 };

typedef enum { ED_TEXT_NAME, ED_TEXT_LABEL, ED_TEXT_PORT, ED_TEXT_SIGN, ED_TEXT_NOTE } EdTextStyle;

/* Wrapped to `room.x` and cut short at `room.y`, where those are not 0. Borrowed until the next
 * call; for the main thread only. */
PangoLayout *ed_text_get_layout(EdTextStyle style, const char *text, SalPoint room);
SalPoint ed_text_measure(EdTextStyle style, const char *text, SalPoint room);
