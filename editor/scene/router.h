/* Orthogonal routes for wires. */
#pragma once

#include "scene/maze.h"
#include "scene/scene.h"

/* Fills in the points of every route. */
void ed_route_wires(EdScene *scene);

/* Appends the simplest way between two ends, with no regard for blocks. */
void ed_route_directly(EdMazeEnd start, EdMazeEnd goal, GArray *points);

/* Removes the points that are no corners. */
void ed_simplify_line(GArray *points);
