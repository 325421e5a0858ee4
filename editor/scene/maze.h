/* The grid on which wires find their way: an A* search that pays for length, bends, crossings and
 * nearness to blocks, and that likes to run along wires of the same output. */
#pragma once

#include "scene/geometry.h"

typedef struct EdMaze EdMaze;

typedef struct {
  SalPoint at;
  SalFacing heading; /* of the wire as it passes */
} EdMazeEnd;

EdMaze *ed_maze_new(void);
void ed_maze_free(EdMaze *maze);

void ed_maze_add_block(EdMaze *maze, EdRect box);
void ed_maze_add_text(EdMaze *maze, EdRect box);
/* A net is a number above 0 that the wires of one output share. */
void ed_maze_add_segment(EdMaze *maze, EdRect segment, int net);

/* Whether a line runs through a block or along its edge, apart from at its two ends. */
bool ed_maze_is_blocked(EdMaze *maze, const GArray *points);

/* Appends the way's corners and both its ends, all on the grid. Fails when the search would take
 * too long. */
bool ed_maze_solve(EdMaze *maze, EdMazeEnd start, EdMazeEnd goal, int net, GArray *points);
