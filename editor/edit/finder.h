/* Searches that let the keyboard do what the pointer does. */
#pragma once

#include "edit/sheet.h"

typedef struct {
  char *title, *detail;
  char *value;              /* what the caller acts on */
  const SalBlockType *type; /* for an icon; or NULL */
} EdChoice;

/* Each returns EdChoice, the best first. */
/* The value is a type's id. */
GPtrArray *ed_choose_types(EdSheet *sheet, const char *query);
/* Blocks anywhere in the model, by name, type or parameter. The value is a path. */
GPtrArray *ed_choose_blocks(EdSheet *sheet, const char *query);
/* Wires that the selected block could have. The value is for ed_make_connection. */
GPtrArray *ed_choose_connections(EdSheet *sheet, const char *query);
void ed_make_connection(EdSheet *sheet, const char *value);

/* Steps through the wires, starting with the selected block's, and then through the notes. */
void ed_select_next_wire(EdSheet *sheet);
/* The first place from `point` to the right where a new block covers no other. */
SalPoint ed_find_room(EdSheet *sheet, SalPoint point);
/* The same, and as far down as it takes for the block not to be spliced into a wire. */
SalPoint ed_find_room_off_wires(EdSheet *sheet, SalPoint point);
