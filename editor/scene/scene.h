/* A diagram as it is drawn. It points into the document, so it lasts only until the next edit. */
#pragma once

#include "scene/shape.h"

enum { ED_NOTE_PADDING = 8 };

typedef struct {
  SalWire *wire;
  EdPort *from, *to;
  GArray *points;    /* SalPoint: both ports and the corners between them */
  GArray *junctions; /* SalPoint: where it parts from other wires of the same output */
  EdRect bounds;
} EdRoute;

typedef struct {
  SalDiagram *diagram;
  GPtrArray *shapes; /* EdShape, in the order of the nodes */
  GPtrArray *routes; /* EdRoute; a wire that names a missing block has none */
  GHashTable *shapes_by_name;
} EdScene;

/* Blocks that have no position are arranged, in the scene only. */
EdScene *ed_scene_new(SalDiagram *diagram, const EdContext *context);
/* The same with no points in the routes, for those who only ask about ports. */
EdScene *ed_scene_new_unrouted(SalDiagram *diagram, const EdContext *context);
void ed_scene_free(EdScene *scene);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(EdScene, ed_scene_free)

/* Catches up with changed positions, sizes and corners, as during a drag. */
void ed_scene_follow(EdScene *scene);
/* Writes the positions that the scene chose into the diagram. */
void ed_scene_pin(const EdScene *scene);

EdShape *ed_scene_find(const EdScene *scene, const char *name);
EdRoute *ed_scene_find_route(const EdScene *scene, const SalWire *wire);
EdRect ed_note_get_box(const SalNote *note);
/* All zeros for an empty diagram. */
EdRect ed_scene_get_bounds(const EdScene *scene);
