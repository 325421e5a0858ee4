/* From twips to our grid. PowerDEVS's usual block, 675 twips, becomes our usual 60 pixels. */
#include "import/powerdevs/importer.h"

#include <math.h>
#include <string.h>

#define PIXELS_PER_TWIP (60.0 / 675)

enum {
  GRID = 10,
  PORT_PITCH = 20,
  USUAL_SIDE = 60,
  PORT_BLOCK_SIDE = 40,
  MARGIN = 40,
  LONGEST_NUDGE = 20,
  LONGEST_JOG = 75, /* twips */
};

int pdm_coordinate(const char *text) {
  double twips = 0;
  return pdm_number(text, &twips) ? (int)CLAMP(twips, -SAL_MAX_COORDINATE, SAL_MAX_COORDINATE) : 0;
}

static int to_pixels(int twips, int step) {
  return (int)floor(twips * PIXELS_PER_TWIP / step + 0.5) * step;
}

/* A single number stands for both. */
static SalPoint read_pair(const PdmEntry *section, const char *key) {
  g_auto(GStrv) parts = pdm_split(pdm_value(pdm_find_section(section, "Graphic"), key));
  return (SalPoint){pdm_coordinate(parts[0]), pdm_coordinate(parts[parts[1] != NULL])};
}

static SalFacing read_facing(const PdmEntry *section) {
  static const char *const directions[] = {"Right", "Down", "Left", "Up"};
  const char *direction = pdm_value(pdm_find_section(section, "Graphic"), "Direction");
  for (size_t i = 0; i < G_N_ELEMENTS(directions); i++)
    if (g_ascii_strcasecmp(direction, directions[i]) == 0)
      return (SalFacing)i;
  return SAL_FACING_RIGHT;
}

static bool is_horizontal(const SalNode *node) {
  return node->facing == SAL_FACING_RIGHT || node->facing == SAL_FACING_LEFT;
}

/* The coordinate that changes along the sides that have the ports. */
static int *along_ports(const SalNode *node, SalPoint *point) {
  return is_horizontal(node) ? &point->y : &point->x;
}

static SalPoint drawn_size(const SalNode *node) {
  bool is_port = !strcmp(node->type, SAL_INPORT_TYPE) || !strcmp(node->type, SAL_OUTPORT_TYPE);
  return is_port ? (SalPoint){PORT_BLOCK_SIDE, PORT_BLOCK_SIDE} : node->size;
}

void pdm_place_block(const PdmBlock *block) {
  SalNode *node = block->node;
  node->placed = pdm_find_line(pdm_find_section(block->section, "Graphic"), "Position") != NULL;
  if (!node->placed)
    return;
  node->facing = read_facing(block->section);
  SalPoint centre = read_pair(block->section, "Position");
  SalPoint extent = read_pair(block->section, "Dimension");
  if (drawn_size(node).x) { /* an inport or outport stands by the middle of an edge */
    *along_ports(node, &extent) = 0;
  } else {
    node->size = (SalPoint){MAX(to_pixels(extent.x, PORT_PITCH), PORT_PITCH),
                            MAX(to_pixels(extent.y, PORT_PITCH), PORT_PITCH)};
    int *side = along_ports(node, &node->size);
    *side = MAX(*side, PORT_PITCH * MAX(block->input_count, block->output_count));
  }
  SalPoint size = drawn_size(node);
  node->at = (SalPoint){to_pixels(centre.x + extent.x / 2, GRID) - size.x / 2,
                        to_pixels(centre.y + extent.y / 2, GRID) - size.y / 2};
}

/* Where a port is drawn, as the coordinate along its side. */
static int port_level(const PdmBlock *block, int index, int count) {
  SalPoint size = drawn_size(block->node);
  int side = *along_ports(block->node, &size);
  int pitch = side / count / PORT_PITCH * PORT_PITCH;
  return *along_ports(block->node, &block->node->at) + (side + (2 * index + 1 - count) * pitch) / 2;
}

bool pdm_are_in_line(SalPoint a, SalPoint b, SalPoint c) {
  return (a.x == b.x && b.x == c.x) || (a.y == b.y && b.y == c.y);
}

/* Leaves the two ends and the corners between them. */
static void keep_corners(GArray *way) {
  SalPoint *points = (SalPoint *)way->data;
  guint kept = 0;
  for (guint i = 0; i < way->len; i++) {
    while (kept >= 2 && pdm_are_in_line(points[kept - 2], points[kept - 1], points[i]))
      kept--;
    points[kept++] = points[i];
  }
  g_array_set_size(way, kept);
}

/* How far below or to the right of its output a link's input is. */
static int misalignment(const PdmLink *link) {
  return port_level(link->sink, link->input, link->sink->input_count) -
         port_level(link->source, link->output, link->source->output_count);
}

static bool is_drawn(const PdmLink *link) {
  return link->source->node->placed && link->sink->node->placed && link->way->len >= 2;
}

/* Our ports are not quite where PowerDEVS's were. Starting from one block, this moves those joined
 * to it by straight wires so that the wires stay straight. `straight` has each block's links. */
static void align_from(PdmBlock *start, GHashTable *straight, GHashTable *settled) {
  g_autoptr(GPtrArray) queue = g_ptr_array_new();
  if (g_hash_table_add(settled, start))
    g_ptr_array_add(queue, start);
  for (guint i = 0; i < queue->len; i++) {
    const GPtrArray *links = g_hash_table_lookup(straight, queue->pdata[i]);
    for (guint j = 0; links && j < links->len; j++) {
      const PdmLink *link = links->pdata[j];
      bool moves_sink = link->source == queue->pdata[i];
      PdmBlock *other = moves_sink ? link->sink : link->source;
      int offset = misalignment(link);
      if (ABS(offset) > LONGEST_NUDGE || !g_hash_table_add(settled, other))
        continue;
      *along_ports(other->node, &other->node->at) += moves_sink ? -offset : offset;
      g_ptr_array_add(queue, other);
    }
  }
}

/* A jog that the eye misses in PowerDEVS does not count. */
static bool looks_straight(const PdmLink *link) {
  const SalNode *node = link->source->node;
  if (!is_drawn(link) || node->facing != link->sink->node->facing)
    return false;
  SalPoint *points = (SalPoint *)link->way->data;
  for (guint i = 1; i < link->way->len; i++)
    if (ABS(*along_ports(node, &points[i]) - *along_ports(node, &points[0])) > LONGEST_JOG)
      return false;
  return true;
}

static void list_link(GHashTable *straight, PdmBlock *block, PdmLink *link) {
  if (!g_hash_table_contains(straight, block))
    g_hash_table_insert(straight, block, g_ptr_array_new());
  g_ptr_array_add(g_hash_table_lookup(straight, block), link);
}

static void straighten(const GArray *links) {
  g_autoptr(GHashTable) straight =
      g_hash_table_new_full(NULL, NULL, NULL, (GDestroyNotify)g_ptr_array_unref);
  g_autoptr(GHashTable) settled = g_hash_table_new(NULL, NULL);
  for (guint i = 0; i < links->len; i++) {
    PdmLink *link = &g_array_index(links, PdmLink, i);
    if (looks_straight(link)) {
      list_link(straight, link->source, link);
      list_link(straight, link->sink, link);
    }
  }
  for (guint i = 0; i < links->len; i++)
    align_from(g_array_index(links, PdmLink, i).source, straight, settled);
}

/* Moves the end of a way, and the points level with it, to the level of our port. */
static void meet_port(GArray *pixels, const GArray *twips, const SalNode *node, int level,
                      bool at_start) {
  SalPoint *before = (SalPoint *)twips->data;
  int end = at_start ? 0 : (int)twips->len - 1;
  for (int i = end; i >= 0 && i < (int)twips->len; i += at_start ? 1 : -1) {
    if (*along_ports(node, &before[i]) != *along_ports(node, &before[end]))
      break;
    *along_ports(node, &g_array_index(pixels, SalPoint, i)) = level;
  }
}

static void route(const PdmLink *link) {
  if (!is_drawn(link) || looks_straight(link))
    return;
  g_autoptr(GArray) way = g_array_copy(link->way);
  for (guint i = 0; i < way->len; i++) {
    SalPoint *point = &g_array_index(way, SalPoint, i);
    *point = (SalPoint){to_pixels(point->x, GRID), to_pixels(point->y, GRID)};
  }
  meet_port(way, link->way, link->source->node,
            port_level(link->source, link->output, link->source->output_count), true);
  meet_port(way, link->way, link->sink->node,
            port_level(link->sink, link->input, link->sink->input_count), false);
  keep_corners(way);
  g_array_append_vals(link->wire->via, &g_array_index(way, SalPoint, 1), way->len - 2);
}

static GPtrArray *list_points(const SalDiagram *diagram) {
  GPtrArray *points = g_ptr_array_new();
  for (guint i = 0; i < diagram->nodes->len; i++) {
    SalNode *node = diagram->nodes->pdata[i];
    if (node->placed)
      g_ptr_array_add(points, &node->at);
  }
  for (guint i = 0; i < diagram->notes->len; i++)
    g_ptr_array_add(points, &((SalNote *)diagram->notes->pdata[i])->at);
  for (guint i = 0; i < diagram->wires->len; i++) {
    GArray *via = ((SalWire *)diagram->wires->pdata[i])->via;
    for (guint j = 0; j < via->len; j++)
      g_ptr_array_add(points, &g_array_index(via, SalPoint, j));
  }
  return points;
}

static void move_to_origin(SalDiagram *diagram) {
  g_autoptr(GPtrArray) points = list_points(diagram);
  SalPoint least = {G_MAXINT, G_MAXINT};
  for (guint i = 0; i < points->len; i++) {
    const SalPoint *point = points->pdata[i];
    least = (SalPoint){MIN(least.x, point->x), MIN(least.y, point->y)};
  }
  for (guint i = 0; i < points->len; i++) {
    SalPoint *point = points->pdata[i];
    *point = (SalPoint){point->x - least.x + MARGIN, point->y - least.y + MARGIN};
  }
}

void pdm_drop_usual_size(const PdmBlock *block) {
  if (!block->type || block->type->size.x)
    return;
  SalPoint *size = &block->node->size;
  if (size->x == USUAL_SIDE && size->y == USUAL_SIDE)
    *size = (SalPoint){0};
}

void pdm_finish_layout(SalDiagram *diagram, const GArray *links) {
  straighten(links);
  for (guint i = 0; i < links->len; i++)
    route(&g_array_index(links, PdmLink, i));
  move_to_origin(diagram);
}
