/* Commands that move and turn what is selected. Each is one step of the history. */
#pragma once

#include "edit/sheet.h"

typedef enum {
  ED_ALIGN_LEFT,
  ED_ALIGN_CENTER,
  ED_ALIGN_RIGHT,
  ED_ALIGN_TOP,
  ED_ALIGN_MIDDLE,
  ED_ALIGN_BOTTOM,
} EdAlignment;

void ed_nudge(EdSheet *sheet, SalPoint shift);
void ed_align(EdSheet *sheet, EdAlignment alignment);
/* Makes the gaps between the blocks equal. */
void ed_distribute(EdSheet *sheet, bool horizontally);
void ed_grow(EdSheet *sheet, SalPoint change);
void ed_rotate(EdSheet *sheet, int quarters_clockwise);
/* Mirrors each block where it stands. */
void ed_flip(EdSheet *sheet, bool horizontally);
/* Lays the whole diagram out afresh. */
void ed_arrange(EdSheet *sheet);

/* Parts of commands. A wire's corners move when both its blocks do. */
void ed_shift_selection(EdSheet *sheet, SalPoint shift);
void ed_shift_diagram(SalDiagram *diagram, SalPoint shift);
