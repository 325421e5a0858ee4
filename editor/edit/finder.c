#include "edit/finder.h"

#include "edit/names.h"
#include "edit/wiring.h"
#include "scene/hit.h"
#include "store/library.h"
#include "support/language.h"

enum { MOST_CHOICES = 50, TAKEN_PENALTY = 1000000 };

static void choice_free(gpointer data) {
  EdChoice *choice = data;
  g_free(choice->title);
  g_free(choice->detail);
  g_free(choice->value);
  g_free(choice);
}

static GPtrArray *choices_new(void) { return g_ptr_array_new_with_free_func(choice_free); }

static void add_choice(GPtrArray *choices, const char *title, const char *detail, const char *value,
                       const SalBlockType *type) {
  if (choices->len >= MOST_CHOICES)
    return;
  EdChoice *choice = g_new(EdChoice, 1);
  *choice = (EdChoice){g_strdup(title), g_strdup(detail), g_strdup(value), type};
  g_ptr_array_add(choices, choice);
}

static bool has_words(const char *text, const char *query) {
  g_autofree char *folded = g_utf8_casefold(text, -1);
  g_autofree char *folded_query = g_utf8_casefold(query, -1);
  g_auto(GStrv) words = g_strsplit(folded_query, " ", -1);
  for (char **word = words; *word; word++)
    if (!strstr(folded, *word))
      return false;
  return true;
}

GPtrArray *ed_choose_types(EdSheet *sheet, const char *query) {
  GPtrArray *choices = choices_new();
  g_autoptr(GPtrArray) types = ed_search_types(ed_sheet_get_context(sheet).catalog, query);
  for (guint i = 0; i < types->len; i++) {
    const SalBlockType *type = types->pdata[i];
    add_choice(choices, sal_translate_prose(type->title), sal_translate_prose(type->summary),
               type->id, type);
  }
  return choices;
}

static char *describe_node(const SalNode *node, const char *path) {
  GString *text = g_string_new(path);
  g_string_append_printf(text, " %s", node->type);
  for (guint i = 0; i < node->params->len; i++)
    g_string_append_printf(text, " %s", ((const SalParam *)node->params->pdata[i])->value);
  return g_string_free(text, FALSE);
}

static void find_blocks(EdModel *model, const char *parent, const char *query, bool by_name,
                        GPtrArray *choices) {
  const SalDiagram *diagram = ed_model_get_diagram(model, parent);
  for (guint i = 0; i < diagram->nodes->len && choices->len < MOST_CHOICES; i++) {
    const SalNode *node = diagram->nodes->pdata[i];
    const SalBlockType *type = sal_catalog_find(ed_model_get_catalog(model), node->type, NULL);
    g_autofree char *path = ed_path_join(parent, node->name);
    g_autofree char *description = describe_node(node, path);
    if (has_words(node->name, query) ? by_name : !by_name && has_words(description, query))
      add_choice(choices, path, type ? sal_translate_prose(type->title) : node->type, path, type);
    if (node->diagram)
      find_blocks(model, path, query, by_name, choices);
  }
}

GPtrArray *ed_choose_blocks(EdSheet *sheet, const char *query) {
  GPtrArray *choices = choices_new();
  find_blocks(ed_sheet_get_model(sheet), "", query, true, choices);
  find_blocks(ed_sheet_get_model(sheet), "", query, false, choices);
  return choices;
}

typedef struct {
  const EdPort *from, *to;
  const EdShape *other;
} Connection;

static double rank(const Connection *connection) {
  return ed_distance(connection->from->at, connection->to->at) +
         (connection->to->wire_count > 0 ? TAKEN_PENALTY : 0);
}

static int compare_connections(gconstpointer a, gconstpointer b) {
  return (rank(a) > rank(b)) - (rank(a) < rank(b));
}

static GArray *list_connections(const EdScene *scene, const EdShape *shape) {
  GArray *connections = g_array_new(FALSE, FALSE, sizeof(Connection));
  for (guint i = 0; shape && i < ed_shape_count_ports(shape); i++) {
    const EdPort *own = ed_shape_get_port(shape, i);
    for (guint k = 0; k < scene->shapes->len; k++) {
      const EdShape *other = scene->shapes->pdata[k];
      const GPtrArray *ports = ed_shape_get_ports(other, !own->is_output);
      for (guint p = 0; other != shape && p < ports->len; p++) {
        Connection connection = {own->is_output ? own : ports->pdata[p],
                                 own->is_output ? ports->pdata[p] : own, other};
        g_array_append_val(connections, connection);
      }
    }
  }
  g_array_sort(connections, compare_connections);
  return connections;
}

GPtrArray *ed_choose_connections(EdSheet *sheet, const char *query) {
  GPtrArray *choices = choices_new();
  g_autoptr(GArray) connections =
      list_connections(ed_sheet_get_scene(sheet), ed_sheet_get_single_shape(sheet));
  for (guint i = 0; i < connections->len && choices->len < MOST_CHOICES; i++) {
    Connection c = g_array_index(connections, Connection, i);
    const char *from = c.from->shape->name, *to = c.to->shape->name;
    g_autofree char *title = g_strdup_printf("%s.%s → %s.%s", from, c.from->name, to, c.to->name);
    g_autofree char *value = g_strjoin("/", from, c.from->name, to, c.to->name, NULL);
    if (has_words(title, query))
      add_choice(choices, title, c.to->help, value, c.other->type);
  }
  return choices;
}

void ed_make_connection(EdSheet *sheet, const char *value) {
  const EdScene *scene = ed_sheet_get_scene(sheet);
  g_auto(GStrv) names = g_strsplit(value, "/", 4);
  const EdShape *from = ed_scene_find(scene, names[0]), *to = ed_scene_find(scene, names[2]);
  const EdPort *output = from ? ed_shape_find_port(from, names[1], true) : NULL;
  const EdPort *input = to ? ed_shape_find_port(to, names[3], false) : NULL;
  if (output && input)
    ed_connect(sheet, output, input, NULL);
}

void ed_select_next_wire(EdSheet *sheet) {
  const EdScene *scene = ed_sheet_get_scene(sheet);
  g_autoptr(GPtrArray) items = g_ptr_array_new();
  guint next = 0;
  for (guint i = scene->routes->len; i-- > 0;) {
    const EdRoute *route = scene->routes->pdata[i];
    g_ptr_array_insert(items, 0, route->wire);
    if (ed_sheet_is_selected(sheet, route->from->shape->node))
      next = i;
  }
  g_ptr_array_extend(items, scene->diagram->notes, NULL, NULL);
  if (g_ptr_array_find(items, ed_sheet_get_single(sheet, items), &next))
    next++;
  if (items->len > 0)
    ed_sheet_select_only(sheet, items->pdata[next % items->len]);
}

SalPoint ed_find_room(EdSheet *sheet, SalPoint point) {
  const GPtrArray *shapes = ed_sheet_get_scene(sheet)->shapes;
  for (guint i = 0; i < shapes->len;) {
    EdRect box = ((const EdShape *)shapes->pdata[i++])->box;
    if (ed_rect_contains(ed_rect_grow(box, ED_BLOCK_SIZE / 2), point)) {
      point = (SalPoint){ed_rect_end(box).x + ED_BLOCK_SIZE * 3 / 2, ed_rect_center(box).y};
      i = 0;
    }
  }
  return point;
}

SalPoint ed_find_room_off_wires(EdSheet *sheet, SalPoint point) {
  point = ed_find_room(sheet, point);
  while (ed_hit_wire(ed_sheet_get_scene(sheet), point, ED_BLOCK_SIZE).route)
    point = ed_find_room(sheet, (SalPoint){point.x, point.y + ED_GRID});
  return point;
}
