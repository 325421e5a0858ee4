/* Lines have no direction: a net is all the lines joined through points, and each output on it
 * feeds each input. */
#include "import/powerdevs/importer.h"

#include <string.h>

typedef struct Line Line;

typedef struct {
  GPtrArray *lines; /* Line */
  const Line *seen; /* the line from which the last search to reach it started */
} Junction;

/* A junction, or else a block's port. */
typedef struct {
  Junction *junction;
  PdmBlock *block;
  int port;
  bool is_output;
} End;

struct Line {
  End ends[2];
  GArray *way; /* SalPoint, from the first end to the second */
  int line;
};

/* A line as a search follows it. */
typedef struct {
  const Line *line;
  int towards; /* which of its ends */
  int corner;  /* the last on the way to it, or -1 */
} Step;

/* The ways from one output share their beginnings. */
typedef struct {
  SalPoint at;
  int before; /* or -1 */
  int count;  /* of the way so far */
} Corner;

typedef struct {
  const PdmBlock *coupled;
  const GPtrArray *children, *ports;
  GPtrArray *junctions, *lines;
  SalDiagram *diagram;
  GArray *links;
  size_t steps; /* lines followed and points copied, for each output of a net */
  bool has_lost_ways;
} Wiring;

static void junction_free(Junction *junction) {
  g_ptr_array_unref(junction->lines);
  g_free(junction);
}

static void line_free(Line *line) {
  g_array_unref(line->way);
  g_free(line);
}

static void link_clear(PdmLink *link) { g_array_unref(link->way); }

/* From 0, for a text that counts from 1; -1 if it is not one of `count`. */
static int index_within(const char *text, guint count) {
  guint64 number = 0;
  return count && g_ascii_string_to_unsigned(text, 10, 1, count, &number, NULL) ? (int)number - 1
                                                                                : -1;
}

static gpointer numbered(const GPtrArray *items, const char *text) {
  int index = index_within(text, items->len);
  return index < 0 ? NULL : items->pdata[index];
}

/* NULL, or what is wrong with it. */
static const char *resolve_end(const Wiring *wiring, GStrv parts, End *end) {
  guint count = g_strv_length(parts);
  if (count >= 2 && strcmp(parts[0], "Pnt") == 0) {
    end->junction = numbered(wiring->junctions, parts[1]);
    return end->junction ? NULL : _("there is no such point");
  }
  if (count >= 2 && strcmp(parts[0], "Prt") == 0) {
    end->block = numbered(wiring->ports, parts[1]);
    end->is_output = end->block && end->block->output_count > 0;
    return end->block ? NULL : _("there is no such inport or outport");
  }
  if (count < 4 || strcmp(parts[0], "Cmp") != 0)
    return "expected \"Cmp ; block ; port ; side\", \"Prt ; port\" or \"Pnt ; point\"";
  end->block = numbered(wiring->children, parts[1]);
  if (!end->block)
    return _("there is no such block");
  end->is_output = strcmp(parts[3], "0") == 0;
  if (!end->is_output && strcmp(parts[3], "-1") != 0)
    return _("the side must be -1 for an input or 0 for an output");
  end->port =
      index_within(parts[2], end->is_output ? end->block->output_count : end->block->input_count);
  return end->port >= 0 ? NULL : _("the block has no such port");
}

static bool read_end(const Wiring *wiring, const PdmEntry *section, const char *key, End *end) {
  const PdmEntry *entry = pdm_find_line(section, key);
  g_auto(GStrv) parts = pdm_split(pdm_value(section, key));
  const char *fault = resolve_end(wiring, parts, end);
  if (fault)
    sal_error(wiring->coupled->import->diagnostics,
              pdm_place(wiring->coupled, (entry ? entry : section)->line),
              "the line's %s is \"%s\": %s", key, pdm_value(section, key), fault);
  return !fault;
}

static void add_line(Wiring *wiring, const PdmEntry *section) {
  Line read = {.line = section->line};
  if (!read_end(wiring, section, "Source", &read.ends[0]) ||
      !read_end(wiring, section, "Sink", &read.ends[1]))
    return;
  read.way = g_array_new(FALSE, FALSE, sizeof(SalPoint));
  g_auto(GStrv) xs = pdm_split(pdm_value(section, "PointX"));
  g_auto(GStrv) ys = pdm_split(pdm_value(section, "PointY"));
  for (int i = 0; xs[i] && ys[i] && *xs[i]; i++) {
    SalPoint point = {pdm_coordinate(xs[i]), pdm_coordinate(ys[i])};
    g_array_append_val(read.way, point);
  }
  Line *line = g_memdup2(&read, sizeof read);
  g_ptr_array_add(wiring->lines, line);
  for (int side = 0; side < 2; side++)
    if (line->ends[side].junction)
      g_ptr_array_add(line->ends[side].junction->lines, line);
}

/* Adds a step's line to its way, leaving out points on a straight stretch. Returns the new end. */
static int extend_way(GArray *corners, Step step) {
  const GArray *points = step.line->way;
  int last = step.corner;
  for (guint i = 0; i < points->len; i++) {
    const Corner *all = (const Corner *)corners->data;
    const SalPoint at = g_array_index(points, SalPoint, step.towards ? i : points->len - 1 - i);
    while (last >= 0 && all[last].before >= 0 &&
           pdm_are_in_line(all[all[last].before].at, all[last].at, at))
      last = all[last].before;
    Corner corner = {at, last, last < 0 ? 1 : all[last].count + 1};
    last = (int)corners->len;
    g_array_append_val(corners, corner);
  }
  return last;
}

static int count_to(const GArray *corners, int last) {
  return last < 0 ? 0 : g_array_index(corners, Corner, last).count;
}

/* The points from the output to a corner. */
static GArray *trace_way(const GArray *corners, int last) {
  guint count = (guint)count_to(corners, last);
  GArray *way = g_array_set_size(g_array_new(FALSE, FALSE, sizeof(SalPoint)), count);
  for (int i = last; i >= 0; i = g_array_index(corners, Corner, i).before)
    g_array_index(way, SalPoint, --count) = g_array_index(corners, Corner, i).at;
  return way;
}

/* NULL where the block has left the diagram, or ours lacks the port. */
static const char *port_name(const End *end, int line) {
  if (!end->block->node)
    return NULL;
  const GPtrArray *names = end->is_output ? end->block->outputs : end->block->inputs;
  const char *name = end->port < (int)names->len ? names->pdata[end->port] : NULL;
  if (!name)
    sal_warning(end->block->import->diagnostics, pdm_place(end->block, line),
                end->is_output ? N_("output %d leads nowhere, so its wire is left out")
                               : N_("input %d leads nowhere, so its wire is left out"),
                end->port + 1);
  return name;
}

/* Each wire has a copy of the corners that it shares with others, so a wire with too many gets
 * none, and the editor routes it. */
static int finish_way(Wiring *wiring, const Step *step, GArray *corners) {
  if (count_to(corners, step->corner) <= SAL_MAX_PDM_CORNERS)
    return extend_way(corners, *step);
  if (!wiring->has_lost_ways)
    sal_warning(wiring->coupled->import->diagnostics, pdm_place(wiring->coupled, step->line->line),
                "wires that branch off after more than %d corners, as this does, get new routes",
                SAL_MAX_PDM_CORNERS);
  wiring->has_lost_ways = true;
  return -1;
}

static void add_wire(Wiring *wiring, const End *from, const Step *step, const GArray *corners,
                     int last) {
  const End *to = &step->line->ends[step->towards];
  const char *output = port_name(from, step->line->line);
  const char *input = port_name(to, step->line->line);
  if (!output || !input)
    return;
  SalWire *wire = sal_wire_new(from->block->name, output, to->block->name, input);
  wire->line = step->line->line;
  if (to->port < (int)to->block->labels->len)
    wire->label = g_strdup(to->block->labels->pdata[to->port]);
  g_ptr_array_add(wiring->diagram->wires, wire);
  PdmLink link = {wire, from->block, to->block, from->port, to->port, trace_way(corners, last)};
  g_array_append_val(wiring->links, link);
  wiring->steps += link.way->len;
}

static void follow_net(Wiring *wiring, const Line *first, int output_side) {
  g_autoptr(GArray) steps = g_array_new(FALSE, FALSE, sizeof(Step));
  g_autoptr(GArray) corners = g_array_new(FALSE, FALSE, sizeof(Corner));
  Step start = {first, !output_side, -1};
  g_array_append_val(steps, start);
  for (int i = 0; i < (int)steps->len && wiring->steps <= SAL_MAX_WIRES; i++) {
    Step step = g_array_index(steps, Step, i);
    const End *end = &step.line->ends[step.towards];
    Junction *junction = end->junction;
    if (!junction && !end->is_output)
      add_wire(wiring, &first->ends[output_side], &step, corners,
               finish_way(wiring, &step, corners));
    if (!junction || junction->seen == first)
      continue;
    junction->seen = first;
    const int last = extend_way(corners, step);
    for (guint j = 0; j < junction->lines->len; j++) {
      const Line *line = junction->lines->pdata[j];
      Step next = {line, line->ends[0].junction == junction, last};
      g_array_append_val(steps, next);
    }
  }
  wiring->steps += MAX(steps->len, corners->len);
  if (wiring->steps > SAL_MAX_WIRES)
    sal_error(wiring->coupled->import->diagnostics, pdm_place(wiring->coupled, first->line),
              "the model passes the limit of %d connections here", SAL_MAX_WIRES);
}

GArray *pdm_connect(const PdmBlock *coupled, const GPtrArray *children, const GPtrArray *ports,
                    SalDiagram *diagram) {
  g_autoptr(GPtrArray) junctions = g_ptr_array_new_with_free_func((GDestroyNotify)junction_free);
  g_autoptr(GPtrArray) lines = g_ptr_array_new_with_free_func((GDestroyNotify)line_free);
  GArray *links = g_array_new(FALSE, FALSE, sizeof(PdmLink));
  g_array_set_clear_func(links, (GDestroyNotify)link_clear);
  Wiring wiring = {coupled, children, ports, junctions, lines, diagram, links, 0, false};
  const GPtrArray *entries = pdm_find_section(coupled->section, "System")->entries;
  for (guint i = 0; i < entries->len; i++) {
    if (pdm_is_section(entries->pdata[i], "Point")) {
      Junction *junction = g_new0(Junction, 1);
      junction->lines = g_ptr_array_new();
      g_ptr_array_add(junctions, junction);
    }
  }
  for (guint i = 0; i < entries->len; i++)
    if (pdm_is_section(entries->pdata[i], "Line"))
      add_line(&wiring, entries->pdata[i]);
  for (guint i = 0; i < lines->len; i++) {
    const Line *line = lines->pdata[i];
    for (int side = 0; side < 2; side++)
      if (line->ends[side].is_output && wiring.steps <= SAL_MAX_WIRES)
        follow_net(&wiring, line, side);
  }
  return links;
}
