#include "scene/shape.h"

#include "catalog/ports.h"
#include "edit/names.h"
#include "scene/text.h"
#include "support/language.h"

enum { PORT_PITCH = 20, NAME_HEIGHT = 16, NAME_GAP = 3, CAPTION_GAP = 5, LEAST_FACE = 30 };

static void port_free(gpointer data) {
  EdPort *port = data;
  g_free(port->name);
  g_free(port->caption);
  g_free(port);
}

EdPort *ed_shape_add_port(EdShape *shape, const char *name, bool is_output) {
  EdPort *port = g_new0(EdPort, 1);
  *port = (EdPort){.shape = shape, .name = g_strdup(name), .is_output = is_output};
  g_ptr_array_add(ed_shape_get_ports(shape, is_output), port);
  return port;
}

int ed_shape_count_wires(const EdShape *shape) {
  int count = 0;
  for (guint i = 0; i < ed_shape_count_ports(shape); i++)
    count += ed_shape_get_port(shape, i)->wire_count;
  return count;
}

EdPort *ed_shape_find_port(const EdShape *shape, const char *name, bool is_output) {
  GPtrArray *ports = ed_shape_get_ports(shape, is_output);
  for (guint i = 0; i < ports->len; i++) {
    EdPort *port = ports->pdata[i];
    if (g_str_equal(port->name, name))
      return port;
  }
  return NULL;
}

static void add_ports(EdShape *shape, const GArray *ports, bool are_outputs) {
  for (guint i = 0; i < ports->len; i++) {
    const SalNodePort *given = &g_array_index(ports, SalNodePort, i);
    EdPort *port = ed_shape_add_port(shape, given->name, are_outputs);
    port->help = given->spec ? sal_translate_prose(given->spec->help) : NULL;
    bool is_member = given->spec && given->spec->count;
    if (!given->spec || (ports->len > 1 && !is_member))
      port->caption = g_strdup(given->name);
  }
}

const SalParamSpec *ed_find_count_param(const SalBlockType *type, bool outputs) {
  const GPtrArray *ports = outputs ? type->outputs : type->inputs;
  for (guint i = 0; i < ports->len; i++) {
    const char *count = ((const SalPortSpec *)ports->pdata[i])->count;
    for (guint k = 0; count && k < type->params->len; k++) {
      const SalParamSpec *spec = type->params->pdata[k];
      if (ed_find_identifier(count, spec->name))
        return spec;
    }
  }
  return NULL;
}

/* Where a vector has an element for each input, as a sum's weights do, the ports show them. */
static void caption_weights(EdShape *shape, SalScope *scope) {
  const SalParamSpec *spec = ed_find_count_param(shape->type, false);
  if (!spec || spec->type != SAL_PARAM_VECTOR)
    return;
  SalValue weights = {0};
  SalWorkspaceError error;
  const char *text = sal_node_param_text(shape->node, shape->type, spec->name);
  if (!sal_scope_evaluate(scope, text, spec->name, &weights, &error))
    return;
  if (!weights.text && sal_value_length(&weights) == (int)shape->inputs->len) {
    for (guint i = 0; i < shape->inputs->len; i++) {
      EdPort *port = shape->inputs->pdata[i];
      double weight = weights.numbers[i];
      const char *sign = weight < 0 ? "−" : "+";
      port->is_sign = fabs(weight) == 1;
      g_free(port->caption);
      g_autoptr(GString) caption = g_string_new(sign);
      if (!port->is_sign)
        g_string_append_printf(caption, fabs(weight) < 1000 ? "%.3g" : "%.4g", fabs(weight));
      g_string_replace(caption, "e+0", "e", 1);
      g_string_replace(caption, "e-0", "e-", 1);
      port->caption = g_strdup(caption->str);
    }
  }
  sal_value_clear(&weights);
}

/* With the signs of print, and a chance to break the line before each operator and nowhere else.
 * The spaces of a matrix are wide, or [1 2 1] would read as [121]. */
static void append_expression(GString *label, const char *expression) {
  for (const char *c = expression; *c; c++) {
    bool is_exponent = c - expression >= 2 && strchr("eE", c[-1]) && g_ascii_isdigit(c[-2]);
    if (strchr("+-*/", *c) && c > expression && !is_exponent && !strchr("( ", c[-1]))
      g_string_append(label, "\u200b");
    if (*c == '-' || *c == '*')
      g_string_append(label, *c == '-' ? "−" : "·");
    else if (*c == ' ' && *expression == '[')
      g_string_append(label, "\u2002");
    else
      g_string_append_c(label, *c);
  }
}

static char *expand_label(const SalNode *node, const SalBlockType *type) {
  GString *label = g_string_new(NULL);
  for (const char *c = type->label; *c; c++) {
    const char *end = *c == '{' ? strchr(c, '}') : NULL;
    g_autofree char *name = end ? g_strndup(c + 1, end - c - 1) : NULL;
    const char *value = name ? sal_node_param_text(node, type, name) : NULL;
    if (value) {
      const SalParamSpec *spec = sal_block_type_find_param(type, name);
      if (spec && (spec->type < SAL_PARAM_CHOICE || spec->type == SAL_PARAM_FORMULA))
        append_expression(label, value);
      else
        g_string_append(label, value);
      c = end;
    } else if (g_str_has_prefix(c, " / ")) {
      g_string_append_c(label, '\n');
      c += 2;
    } else {
      g_string_append_c(label, *c);
    }
  }
  return g_string_free(label, FALSE);
}

static void describe(EdShape *shape, const EdContext *context) {
  g_autoptr(SalNodePorts) ports =
      sal_node_ports_new(shape->node, shape->type, context->scope, (SalPlace){0}, NULL);
  shape->knows_ports = ports != NULL;
  if (ports) {
    add_ports(shape, ports->inputs, false);
    add_ports(shape, ports->outputs, true);
    caption_weights(shape, context->scope);
  }
  if (shape->type->label)
    shape->label = expand_label(shape->node, shape->type);
  shape->icon = shape->node->icon ? g_canonicalize_filename(shape->node->icon, context->folder)
                                  : g_strdup(shape->type->icon);
}

EdShape *ed_shape_new(SalNode *node, const EdContext *context) {
  EdShape *shape = g_new0(EdShape, 1);
  shape->node = node;
  shape->name = g_strdup(node->name);
  shape->type = sal_catalog_find(context->catalog, node->type, NULL);
  shape->inputs = g_ptr_array_new_with_free_func(port_free);
  shape->outputs = g_ptr_array_new_with_free_func(port_free);
  if (shape->type)
    describe(shape, context);
  else
    shape->label = g_strconcat(node->type, "?", NULL);
  ed_shape_place(shape, node->at);
  return shape;
}

void ed_shape_free(EdShape *shape) {
  g_free(shape->name);
  g_ptr_array_unref(shape->inputs);
  g_ptr_array_unref(shape->outputs);
  g_free(shape->label);
  g_free(shape->icon);
  g_free(shape);
}

/* How far the captions reach into the block. */
static int caption_depth(const GPtrArray *ports, bool horizontal) {
  int depth = 0;
  for (guint i = 0; i < ports->len; i++) {
    const EdPort *port = ports->pdata[i];
    if (!port->caption)
      continue;
    SalPoint size =
        ed_text_measure(port->is_sign ? ED_TEXT_SIGN : ED_TEXT_PORT, port->caption, (SalPoint){0});
    depth = MAX(depth, CAPTION_GAP + (horizontal ? size.x : size.y / 2));
  }
  return depth;
}

static SalPoint choose_size(const EdShape *shape, int captions) {
  const SalNode *node = shape->node;
  bool horizontal = ed_is_horizontal(node->facing);
  if (node->size.x > 0 && node->size.y > 0)
    return node->size;
  SalPoint size = {ED_BLOCK_SIZE, ED_BLOCK_SIZE};
  if (shape->type && shape->type->size.x > 0)
    size = shape->type->size;
  int ports = (int)MAX(shape->inputs->len, shape->outputs->len);
  size.y = MAX(size.y, ports * PORT_PITCH);
  bool is_crowded =
      size.x - captions < LEAST_FACE / 2 && shape->type && !ed_find_count_param(shape->type, false);
  if (is_crowded || node->diagram || ed_shape_has_role(shape, SAL_ROLE_EQUATIONS))
    size.x = MAX(size.x, (captions + LEAST_FACE + PORT_PITCH - 1) / PORT_PITCH * PORT_PITCH);
  return horizontal ? size : (SalPoint){size.y, size.x};
}

/* Centred, and on the grid wherever there is room for that. */
static void place_ports(const EdShape *shape, const GPtrArray *ports, SalFacing side) {
  EdRect box = shape->box;
  bool horizontal = ed_is_horizontal(side);
  int length = horizontal ? box.height : box.width, count = (int)ports->len;
  for (int i = 0; i < count; i++) {
    bool roomy = length >= count * PORT_PITCH;
    int pitch = roomy ? length / count / PORT_PITCH * PORT_PITCH : length / count;
    int middle = roomy ? length / PORT_PITCH * ED_GRID : length / 2;
    int place = shape->node->flipped ? count - 1 - i : i;
    int along = middle + (2 * place - (count - 1)) * pitch / 2;
    EdPort *port = ports->pdata[i];
    port->side = side;
    if (horizontal)
      port->at = (SalPoint){box.x + (side == SAL_FACING_RIGHT ? box.width : 0), box.y + along};
    else
      port->at = (SalPoint){box.x + along, box.y + (side == SAL_FACING_DOWN ? box.height : 0)};
  }
}

static EdRect inset_side(EdRect rect, SalFacing side, int depth) {
  if (side == SAL_FACING_LEFT || side == SAL_FACING_UP) {
    rect.x += side == SAL_FACING_LEFT ? depth : 0;
    rect.y += side == SAL_FACING_UP ? depth : 0;
  }
  *(ed_is_horizontal(side) ? &rect.width : &rect.height) -= depth;
  return rect;
}

/* Under the block, or beside it where wires leave below. */
static EdRect place_name(const EdShape *shape) {
  EdRect box = shape->box;
  int width = ed_text_measure(ED_TEXT_NAME, shape->name, (SalPoint){0}).x;
  if (ed_is_horizontal(shape->node->facing))
    return (EdRect){box.x + (box.width - width) / 2, box.y + box.height + NAME_GAP, width,
                    NAME_HEIGHT};
  return (EdRect){box.x + box.width + 2 * NAME_GAP, box.y + (box.height - NAME_HEIGHT) / 2, width,
                  NAME_HEIGHT};
}

void ed_shape_place(EdShape *shape, SalPoint at) {
  SalFacing front = shape->node->facing, back = ed_turn(front, 2);
  int input_depth = caption_depth(shape->inputs, ed_is_horizontal(front));
  int output_depth = caption_depth(shape->outputs, ed_is_horizontal(front));
  SalPoint size = choose_size(shape, input_depth + output_depth);
  shape->box = (EdRect){at.x, at.y, size.x, size.y};
  shape->shows_captions =
      input_depth + output_depth <= (ed_is_horizontal(front) ? size.x : size.y) - CAPTION_GAP;
  if (!shape->shows_captions)
    input_depth = output_depth = 0;
  shape->face = inset_side(inset_side(shape->box, back, input_depth), front, output_depth);
  shape->name_box = place_name(shape);
  place_ports(shape, shape->inputs, back);
  place_ports(shape, shape->outputs, front);
}

EdRect ed_shape_get_extent(const EdShape *shape) {
  return ed_rect_union(shape->box, shape->name_box);
}
