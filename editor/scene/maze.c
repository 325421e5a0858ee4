#include "scene/maze.h"

enum {
  COST_STEP = 10,
  COST_OWN_NET = 7,
  COST_BEND = 45,
  COST_NEAR_BLOCK = 12,
  COST_BESIDE_WIRE = 2,
  COST_TEXT = 40,
  COST_CROSSING = 35,
  COST_OVERLAP = 150,
  COST_BLOCK = 600,
};

/* Limits in states visited. Together they bound the time that the worst diagram takes. */
enum { SEARCH_BASE = 6000, SEARCH_PER_CELL = 150, SEARCH_TOTAL = 1500000, THOROUGH_TOTAL = 300000 };
enum { TILE = 32, LONGEST_SIDE = 20000 };

typedef struct {
  int net[2];      /* of the wire that runs across, and down */
  guint search;    /* the search that `cost` and `came` belong to */
  int cost[4];     /* by heading */
  guint8 came[4];  /* the heading before */
  guint16 penalty; /* for blocks and text */
  bool beside[2];
} Cell;

typedef struct {
  gint64 key;
  Cell cells[TILE * TILE];
} Tile;

typedef struct {
  int estimate, cost;
  SalPoint cell;
  SalFacing heading;
} State;

struct EdMaze {
  GHashTable *tiles;
  Tile *recent;
  GArray *heap; /* State */
  guint search;
  int visited;
};

EdMaze *ed_maze_new(void) {
  EdMaze *maze = g_new0(EdMaze, 1);
  maze->tiles = g_hash_table_new_full(g_int64_hash, g_int64_equal, NULL, g_free);
  maze->heap = g_array_new(FALSE, FALSE, sizeof(State));
  return maze;
}

void ed_maze_free(EdMaze *maze) {
  g_hash_table_unref(maze->tiles);
  g_array_unref(maze->heap);
  g_free(maze);
}

static Cell *get_cell(EdMaze *maze, SalPoint cell) {
  guint x = (guint)cell.x, y = (guint)cell.y;
  /* An odd multiplier above any tile's number keeps keys distinct and their low bits mixed. */
  gint64 key = (gint64)(x / TILE) * 1000000007 + y / TILE;
  if (!maze->recent || maze->recent->key != key) {
    maze->recent = g_hash_table_lookup(maze->tiles, &key);
    if (!maze->recent) {
      maze->recent = g_new0(Tile, 1);
      maze->recent->key = key;
      g_hash_table_add(maze->tiles, maze->recent);
    }
  }
  return &maze->recent->cells[y % TILE * TILE + x % TILE];
}

static SalPoint to_cell(SalPoint point) {
  return (SalPoint){ed_snap(point.x) / ED_GRID, ed_snap(point.y) / ED_GRID};
}

static void add_penalty(EdMaze *maze, EdRect box, int penalty) {
  if ((gint64)box.width * box.height > (gint64)LONGEST_SIDE * LONGEST_SIDE / 100)
    return;
  SalPoint first = to_cell(ed_rect_start(box)), last = to_cell(ed_rect_end(box));
  for (int y = first.y; y <= last.y; y++)
    for (int x = first.x; x <= last.x; x++) {
      Cell *cell = get_cell(maze, (SalPoint){x, y});
      cell->penalty = MAX(cell->penalty, penalty);
    }
}

void ed_maze_add_block(EdMaze *maze, EdRect box) {
  add_penalty(maze, ed_rect_grow(box, ED_GRID), COST_NEAR_BLOCK);
  add_penalty(maze, box, COST_BLOCK);
}

void ed_maze_add_text(EdMaze *maze, EdRect box) { add_penalty(maze, box, COST_TEXT); }

void ed_maze_add_segment(EdMaze *maze, EdRect segment, int net) {
  if (segment.width + segment.height > LONGEST_SIDE)
    return;
  int axis = segment.height > 0;
  SalFacing along = axis ? SAL_FACING_DOWN : SAL_FACING_RIGHT;
  SalPoint first = to_cell(ed_rect_start(segment)), last = to_cell(ed_rect_end(segment));
  for (SalPoint at = first; at.x <= last.x && at.y <= last.y; at = ed_step(at, along, 1)) {
    get_cell(maze, at)->net[axis] = net;
    get_cell(maze, ed_step(at, ed_turn(along, 1), 1))->beside[axis] = true;
    get_cell(maze, ed_step(at, ed_turn(along, -1), 1))->beside[axis] = true;
  }
}

bool ed_maze_is_blocked(EdMaze *maze, const GArray *points) {
  SalPoint start = to_cell(*ed_point_at(points, 0)),
           goal = to_cell(*ed_point_at(points, points->len - 1));
  for (guint i = 0; i + 1 < points->len; i++) {
    EdRect segment = ed_segment(points, i);
    SalFacing along = segment.height > 0 ? SAL_FACING_DOWN : SAL_FACING_RIGHT;
    SalPoint last = to_cell(ed_rect_end(segment));
    if (segment.width + segment.height > LONGEST_SIDE)
      continue;
    for (SalPoint at = to_cell(ed_rect_start(segment)); at.x <= last.x && at.y <= last.y;
         at = ed_step(at, along, 1))
      if (get_cell(maze, at)->penalty >= COST_BLOCK && !ed_point_equal(at, start) &&
          !ed_point_equal(at, goal))
        return true;
  }
  return false;
}

/* Among equals, the state that has come furthest goes first. */
static bool is_better(const State *a, const State *b) {
  return a->estimate < b->estimate || (a->estimate == b->estimate && a->cost > b->cost);
}

static void heap_push(GArray *heap, State state) {
  guint i = heap->len;
  g_array_append_val(heap, state);
  State *items = &g_array_index(heap, State, 0);
  for (; i > 0 && is_better(&state, &items[(i - 1) / 2]); i = (i - 1) / 2)
    items[i] = items[(i - 1) / 2];
  items[i] = state;
}

static State heap_pop(GArray *heap) {
  State *items = &g_array_index(heap, State, 0);
  guint count = heap->len - 1, i = 0;
  State best = items[0], last = items[count];
  for (guint child = 1; child < count; i = child, child = 2 * i + 1) {
    if (child + 1 < count && is_better(&items[child + 1], &items[child]))
      child++;
    if (!is_better(&items[child], &last))
      break;
    items[i] = items[child];
  }
  items[i] = last;
  g_array_set_size(heap, count);
  return best;
}

typedef struct {
  EdMaze *maze;
  SalPoint goal;
  int net;
  int greed; /* the estimated cost of a step; above the least, it trades quality for speed */
} Search;

static void reach(const Search *search, Cell *cell, State state, SalFacing came) {
  if (cell->search != search->maze->search) {
    cell->search = search->maze->search;
    for (int i = 0; i < 4; i++)
      cell->cost[i] = G_MAXINT;
  }
  if (state.cost >= cell->cost[state.heading])
    return;
  cell->cost[state.heading] = state.cost;
  cell->came[state.heading] = (guint8)came;
  SalPoint rest = ed_point_subtract(search->goal, state.cell);
  int aside = ed_is_horizontal(state.heading) ? rest.y : rest.x;
  state.estimate =
      state.cost + search->greed * (ABS(rest.x) + ABS(rest.y)) + (aside != 0 ? COST_BEND : 0);
  heap_push(search->maze->heap, state);
}

static int step_cost(const Cell *cell, SalFacing heading, int net) {
  int axis = !ed_is_horizontal(heading);
  int along = cell->net[axis], across = cell->net[!axis];
  if (along == net)
    return COST_OWN_NET + (cell->penalty >= COST_BLOCK ? COST_BLOCK : 0);
  return COST_STEP + cell->penalty + (along ? COST_OVERLAP : 0) +
         (across && across != net ? COST_CROSSING : 0) +
         (cell->beside[axis] ? COST_BESIDE_WIRE : 0);
}

static void expand(const Search *search, State state) {
  SalPoint ahead = ed_step(state.cell, state.heading, 1);
  Cell *here = get_cell(search->maze, state.cell), *next = get_cell(search->maze, ahead);
  int cost = state.cost + step_cost(next, state.heading, search->net);
  reach(search, next, (State){0, cost, ahead, state.heading}, state.heading);
  if (here->came[state.heading] != state.heading)
    return; /* It has just turned, and a second turn would double back. */
  for (int turn = -1; turn <= 1; turn += 2) {
    SalFacing heading = ed_turn(state.heading, turn);
    int other = here->net[!ed_is_horizontal(heading)];
    int bend = COST_BEND + (other && other != search->net ? COST_OVERLAP : 0);
    reach(search, here, (State){0, state.cost + bend, state.cell, heading}, state.heading);
  }
}

static void trace_back(EdMaze *maze, State state, GArray *points) {
  guint first = points->len;
  bool is_end = true;
  for (;;) {
    const Cell *cell = get_cell(maze, state.cell);
    SalFacing came = (SalFacing)cell->came[state.heading];
    bool is_start = cell->cost[state.heading] == 0;
    SalPoint point = {state.cell.x * ED_GRID, state.cell.y * ED_GRID};
    if (is_start || is_end || came != state.heading)
      g_array_insert_val(points, first, point);
    if (is_start)
      return;
    if (came == state.heading)
      state.cell = ed_step(state.cell, came, -1);
    state.heading = came;
    is_end = false;
  }
}

bool ed_maze_solve(EdMaze *maze, EdMazeEnd start, EdMazeEnd goal, int net, GArray *points) {
  Search search = {maze, to_cell(goal.at), net,
                   maze->visited < THOROUGH_TOTAL ? COST_STEP - 1 : 2 * COST_STEP};
  SalPoint first = to_cell(start.at);
  int cells = ABS(first.x - search.goal.x) + ABS(first.y - search.goal.y);
  if (cells > LONGEST_SIDE / ED_GRID)
    return false;
  int limit = MIN(maze->visited + SEARCH_BASE + SEARCH_PER_CELL * cells, SEARCH_TOTAL);
  maze->search++;
  g_array_set_size(maze->heap, 0);
  reach(&search, get_cell(maze, first), (State){0, 0, first, start.heading}, start.heading);
  while (maze->heap->len > 0 && maze->visited < limit) {
    State state = heap_pop(maze->heap);
    if (state.cost > get_cell(maze, state.cell)->cost[state.heading])
      continue;
    if (ed_point_equal(state.cell, search.goal) && state.heading == goal.heading) {
      trace_back(maze, state, points);
      return true;
    }
    maze->visited++;
    expand(&search, state);
  }
  return false;
}
