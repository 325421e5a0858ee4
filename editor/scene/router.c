#include "scene/router.h"

/* Above this many wires, those whose ends have not moved keep their routes during a drag. */
enum { MANY_WIRES = 150, STUB = 2 * ED_GRID };

static void append(GArray *points, SalPoint point) { g_array_append_val(points, point); }

void ed_simplify_line(GArray *points) {
  guint kept = 0;
  for (guint i = 0; i < points->len; i++) {
    SalPoint point = *ed_point_at(points, i);
    while (kept >= 2) {
      SalPoint a = *ed_point_at(points, kept - 2), b = *ed_point_at(points, kept - 1);
      if (!(a.x == b.x && b.x == point.x) && !(a.y == b.y && b.y == point.y))
        break;
      kept--;
    }
    bool repeats = kept > 0 && ed_point_equal(point, *ed_point_at(points, kept - 1));
    if (!repeats || (kept == 1 && i + 1 == points->len))
      *ed_point_at(points, kept++) = point;
  }
  g_array_set_size(points, kept);
}

/* The corner between two points, for a line that sets off along `heading`. */
static SalPoint elbow(SalPoint from, SalFacing heading, SalPoint to) {
  return ed_is_horizontal(heading) ? (SalPoint){to.x, from.y} : (SalPoint){from.x, to.y};
}

static int distance_ahead(SalPoint from, SalFacing heading, SalPoint to) {
  SalPoint unit = ed_step((SalPoint){0}, heading, 1);
  return (to.x - from.x) * unit.x + (to.y - from.y) * unit.y;
}

void ed_route_directly(EdMazeEnd start, EdMazeEnd goal, GArray *points) {
  SalPoint first = ed_step(start.at, start.heading, STUB);
  SalPoint last = ed_step(goal.at, goal.heading, -STUB);
  SalPoint middle = ed_snap_point(ed_rect_center(ed_rect_between(start.at, goal.at)));
  bool is_ahead = distance_ahead(start.at, start.heading, goal.at) > 0;
  append(points, start.at);
  if (start.heading == goal.heading && is_ahead) {
    append(points, elbow(start.at, start.heading, middle));
    append(points, elbow(goal.at, goal.heading, middle));
  } else {
    SalFacing aside = ed_turn(start.heading, 1);
    append(points, first);
    append(points, elbow(first, aside, middle));
    append(points, elbow(last, aside, middle));
    append(points, last);
  }
  append(points, goal.at);
}

/* Slides the run of points that starts at `index` onto an end's line, which may be off the grid. */
static void align_run(GArray *way, int index, int step, EdMazeEnd end) {
  bool horizontal = ed_is_horizontal(end.heading);
  SalPoint line = *ed_point_at(way, index);
  for (; index >= 0 && index < (int)way->len; index += step) {
    SalPoint *point = ed_point_at(way, index);
    if (horizontal ? point->y != line.y : point->x != line.x)
      break;
    *point = elbow(end.at, end.heading, *point);
  }
}

static void route_around(EdMaze *maze, EdMazeEnd start, EdMazeEnd goal, int net, GArray *points) {
  EdMazeEnd first = {ed_step(start.at, start.heading, ED_GRID), start.heading};
  EdMazeEnd last = {ed_step(goal.at, goal.heading, -ED_GRID), goal.heading};
  int gap = distance_ahead(start.at, start.heading, goal.at);
  bool is_tight = start.heading == goal.heading && gap >= 0 && gap < STUB &&
                  ed_distance(start.at, goal.at) < ED_BLOCK_SIZE;
  g_autoptr(GArray) way = g_array_new(FALSE, FALSE, sizeof(SalPoint));
  if (is_tight || !ed_maze_solve(maze, first, last, net, way)) {
    ed_route_directly(start, goal, points);
    return;
  }
  align_run(way, 0, 1, start);
  align_run(way, (int)way->len - 1, -1, goal);
  SalPoint corner = *ed_point_at(way, 0);
  if (!ed_point_equal(corner, elbow(start.at, start.heading, corner))) {
    ed_route_directly(start, goal, points); /* The ends are less than a cell out of line. */
    return;
  }
  append(points, start.at);
  g_array_append_vals(points, way->data, way->len);
  append(points, goal.at);
}

/* The user's corners, with those next to the ports slid along their segments to meet them. */
static GArray *square_corners(const GArray *via, EdMazeEnd start, EdMazeEnd goal) {
  GArray *corners = g_array_new(FALSE, FALSE, sizeof(SalPoint));
  append(corners, elbow(start.at, start.heading, *ed_point_at(via, 0)));
  for (guint i = 0; i < via->len; i++) {
    SalPoint previous = *ed_point_at(corners, corners->len - 1), next = *ed_point_at(via, i);
    append(corners, elbow(previous, SAL_FACING_RIGHT, next));
    append(corners, next);
  }
  append(corners, elbow(goal.at, goal.heading, *ed_point_at(via, via->len - 1)));
  ed_simplify_line(corners);
  return corners;
}

static void route_through(EdMaze *maze, EdMazeEnd start, EdMazeEnd goal, int net, EdRoute *route) {
  g_autoptr(GArray) corners = square_corners(route->wire->via, start, goal);
  guint last = corners->len - 1, from = 0, to = last;
  /* A corner behind its port would lead the wire through the block, so go around to the next. */
  if (distance_ahead(start.at, start.heading, *ed_point_at(corners, 0)) <= 0)
    from++;
  if (distance_ahead(*ed_point_at(corners, last), goal.heading, goal.at) <= 0)
    to--;
  if (from > to || ((from > 0 || to < last) && from == to)) {
    route_around(maze, start, goal, net, route->points);
    return;
  }
  SalPoint head = *ed_point_at(corners, from), tail = *ed_point_at(corners, to);
  if (from > 0)
    route_around(maze, start, (EdMazeEnd){head, ed_direction(head, *ed_point_at(corners, 2))}, net,
                 route->points);
  else
    append(route->points, start.at);
  g_array_append_vals(route->points, ed_point_at(corners, from), to - from + 1);
  if (to < last)
    route_around(maze, (EdMazeEnd){tail, ed_direction(*ed_point_at(corners, to - 1), tail)}, goal,
                 net, route->points);
  else
    append(route->points, goal.at);
}

static void route_wire(EdMaze *maze, EdRoute *route, int net) {
  EdMazeEnd start = {route->from->at, route->from->side};
  EdMazeEnd goal = {route->to->at, ed_turn(route->to->side, 2)};
  g_array_set_size(route->points, 0);
  if (route->wire->via->len > 0)
    route_through(maze, start, goal, net, route);
  /* The user's corners are kept in the file, and hold again once the block is out of the way. */
  if (route->points->len == 0 || ed_maze_is_blocked(maze, route->points)) {
    g_array_set_size(route->points, 0);
    route_around(maze, start, goal, net, route->points);
  }
  ed_simplify_line(route->points);
  route->bounds = ed_segment(route->points, 0);
  for (guint i = 1; i + 1 < route->points->len; i++)
    route->bounds = ed_rect_union(route->bounds, ed_segment(route->points, i));
}

/* A bit for each way in which the route leaves the point. */
static unsigned ways_from(const EdRoute *route, SalPoint point) {
  unsigned ways = 0;
  if (!ed_rect_contains(route->bounds, point))
    return 0;
  for (guint i = 0; i + 1 < route->points->len; i++) {
    if (!ed_rect_contains(ed_segment(route->points, i), point))
      continue;
    for (guint end = i; end <= i + 1; end++)
      if (!ed_point_equal(point, *ed_point_at(route->points, end)))
        ways |= 1U << ed_direction(point, *ed_point_at(route->points, end));
  }
  return ways;
}

static void find_junctions(const GPtrArray *net) {
  for (guint i = 0; i < net->len; i++) {
    EdRoute *route = net->pdata[i];
    g_array_set_size(route->junctions, 0);
    for (guint corner = 1; corner + 1 < route->points->len; corner++) {
      SalPoint point = *ed_point_at(route->points, corner);
      unsigned own = ways_from(route, point);
      guint other = 0;
      while (other < net->len && !(ways_from(net->pdata[other], point) & ~own))
        other++;
      if (other < net->len)
        append(route->junctions, point);
    }
  }
}

typedef struct {
  EdRoute *route;
  int net;
  bool is_kept;
  double rank;
} Job;

static int compare_jobs(gconstpointer a, gconstpointer b) {
  double first = ((const Job *)a)->rank, second = ((const Job *)b)->rank;
  return (first > second) - (first < second);
}

static bool still_fits(const EdRoute *route) {
  const GArray *points = route->points;
  return points->len > 0 && route->wire->via->len == 0 &&
         ed_point_equal(*ed_point_at(points, 0), route->from->at) &&
         ed_point_equal(*ed_point_at(points, points->len - 1), route->to->at);
}

/* Settled routes go first, then the short ones, which have the fewest good ways. `nets` receives
 * the routes of each output. */
static GArray *plan_jobs(const EdScene *scene, GPtrArray *nets) {
  GArray *jobs = g_array_new(FALSE, FALSE, sizeof(Job));
  g_autoptr(GHashTable) numbers = g_hash_table_new(NULL, NULL);
  for (guint i = 0; i < scene->routes->len; i++) {
    EdRoute *route = scene->routes->pdata[i];
    Job job = {route, GPOINTER_TO_INT(g_hash_table_lookup(numbers, route->from)),
               scene->routes->len > MANY_WIRES && still_fits(route), 0};
    if (!job.net) {
      g_ptr_array_add(nets, g_ptr_array_new());
      job.net = (int)nets->len;
      g_hash_table_insert(numbers, route->from, GINT_TO_POINTER(job.net));
    }
    g_ptr_array_add(nets->pdata[job.net - 1], route);
    if (!job.is_kept && route->wire->via->len == 0)
      job.rank = ed_distance(route->from->at, route->to->at);
    g_array_append_val(jobs, job);
  }
  g_array_sort(jobs, compare_jobs);
  return jobs;
}

static void reserve_stub(EdMaze *maze, const EdPort *port, int net) {
  ed_maze_add_segment(maze, ed_rect_between(port->at, ed_step(port->at, port->side, ED_GRID)), net);
}

static EdMaze *build_maze(const EdScene *scene, const GArray *jobs) {
  EdMaze *maze = ed_maze_new();
  for (guint i = 0; i < scene->shapes->len; i++) {
    const EdShape *shape = scene->shapes->pdata[i];
    ed_maze_add_block(maze, shape->box);
    ed_maze_add_text(maze, shape->name_box);
  }
  for (guint i = 0; i < scene->diagram->notes->len; i++)
    ed_maze_add_text(maze, ed_note_get_box(scene->diagram->notes->pdata[i]));
  for (guint i = 0; i < jobs->len; i++) {
    const Job *job = &g_array_index(jobs, Job, i);
    reserve_stub(maze, job->route->from, job->net);
    reserve_stub(maze, job->route->to, job->net);
  }
  return maze;
}

void ed_route_wires(EdScene *scene) {
  g_autoptr(GPtrArray) nets = g_ptr_array_new_with_free_func((GDestroyNotify)g_ptr_array_unref);
  g_autoptr(GArray) jobs = plan_jobs(scene, nets);
  EdMaze *maze = build_maze(scene, jobs);
  for (guint i = 0; i < jobs->len; i++) {
    const Job *job = &g_array_index(jobs, Job, i);
    if (!job->is_kept)
      route_wire(maze, job->route, job->net);
    for (guint k = 0; k + 1 < job->route->points->len; k++)
      ed_maze_add_segment(maze, ed_segment(job->route->points, k), job->net);
  }
  ed_maze_free(maze);
  for (guint i = 0; i < nets->len; i++)
    find_junctions(nets->pdata[i]);
}
