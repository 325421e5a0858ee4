/* What lies under the pointer. `reach` is how far off it may be, in diagram units. */
#pragma once

#include "scene/scene.h"

typedef enum {
  ED_HIT_NOTHING,
  ED_HIT_PORT,
  ED_HIT_BLOCK,
  ED_HIT_NAME,
  ED_HIT_WIRE,
  ED_HIT_NOTE,
} EdHitKind;

typedef struct {
  EdHitKind kind;
  gpointer item; /* the SalNode, SalWire or SalNote */
  EdShape *shape;
  EdPort *port;
  EdRoute *route;
  guint segment;
} EdHit;

EdHit ed_hit(const EdScene *scene, SalPoint point, double reach);
EdHit ed_hit_wire(const EdScene *scene, SalPoint point, double reach);

/* Where a wire drawn from `start` would end: a port near the point, the best port of the block
 * under it, or the source of the wire under it. NULL if there is none. */
EdPort *ed_hit_partner(const EdScene *scene, const EdPort *start, SalPoint point, double reach);

/* The wire into which a block would be spliced if it were dropped where it is; or NULL. */
EdRoute *ed_hit_splice(const EdScene *scene, const EdShape *shape);
