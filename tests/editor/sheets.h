/* Sheets for tests that need no display. */
#pragma once

#include "edit/sheet.h"

/* `body` is what a model element holds. */
EdSheet *sheet_of(const char *body);
EdSheet *sheet_of_example(const char *name);
/* `names` are blocks' names with spaces between. */
void sheet_select(EdSheet *sheet, const char *names);
EdShape *sheet_shape(EdSheet *sheet, const char *name);
const char *sheet_xml(EdSheet *sheet);
/* Through the pointer, as the canvas does it. */
void sheet_drag(EdSheet *sheet, SalPoint from, SalPoint to, bool extend);
