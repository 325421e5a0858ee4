/* Edits to wires. Those that take a sheet are whole commands; the rest are parts of one. */
#pragma once

#include "edit/sheet.h"

/* Joins an output and an input, given in either order. It replaces the wire that the input has,
 * unless the input takes events. `moved`, which may be NULL, is a wire that this one supersedes. */
void ed_connect(EdSheet *sheet, const EdPort *a, const EdPort *b, SalWire *moved);
/* Forgets the corners of the selected wires, and of those of the selected blocks. */
void ed_reroute_selection(EdSheet *sheet);
/* Removes the wires that name a block or a port that does not exist. */
void ed_remove_loose_wires(EdSheet *sheet);
/* The wire that ends at an input; the last if there are several; or NULL. */
EdRoute *ed_find_feeder(const EdScene *scene, const EdPort *input);

void ed_add_wire(SalDiagram *diagram, const EdPort *a, const EdPort *b);
/* Turns and nudges a block that has no wires into line with a wire, and puts it in its way. */
void ed_splice(SalDiagram *diagram, EdShape *shape, const EdRoute *route);
void ed_set_end(SalEnd *end, const char *block, const char *port);
/* Points the wires of the block `name` at `new_name`. */
void ed_rename_in_wires(SalDiagram *diagram, const char *name, const char *new_name);
void ed_forget_corners(SalDiagram *diagram, const char *block);
/* Removes the wires of ports that the node has ceased to have. */
void ed_drop_lost_wires(SalDiagram *diagram, SalNode *node, const EdContext *context);

/* Makes the route's corners the user's, and returns the index in `via` of the first of the two
 * that hold the segment. */
guint ed_pin_segment(const EdRoute *route, guint segment, SalPoint grip);
