/* Parts of diagrams as text: a small model file, so it can be pasted anywhere. */
#pragma once

#include "edit/sheet.h"

/* The selected blocks and notes, and the wires between those blocks. NULL if there are none. */
char *ed_copy_selection(EdSheet *sheet);
/* Centres them on the point and selects them. False if the text is not a model. */
bool ed_paste(EdSheet *sheet, const char *text, SalPoint center);
void ed_duplicate_selection(EdSheet *sheet);

/* Moves all of `part` into `diagram`, renaming blocks where they would clash. Returns what moved.
 */
GPtrArray *ed_merge_diagram(SalDiagram *diagram, SalDiagram *part);
