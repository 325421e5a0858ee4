#include "edit/pointer.h"

#include "edit/placement.h"
#include "edit/wiring.h"

#include <glib/gi18n.h>

enum { USUAL_REACH = 14, HANDLE_OFFSET = 3 };

void ed_pointer_init(EdPointer *pointer, EdSheet *sheet) {
  *pointer = (EdPointer){.sheet = sheet, .reach = USUAL_REACH, .corner = -1};
}

void ed_pointer_reset(EdPointer *pointer) {
  g_clear_pointer(&pointer->grips, g_ptr_array_unref);
  *pointer = (EdPointer){
      .sheet = pointer->sheet, .reach = pointer->reach, .at = pointer->at, .corner = -1};
}

static bool is_left(int corner) { return corner == 0 || corner == 3; }

SalPoint ed_handle_position(EdRect box, int corner) {
  box = ed_rect_grow(box, HANDLE_OFFSET);
  return (SalPoint){box.x + (is_left(corner) ? 0 : box.width),
                    box.y + (corner < 2 ? 0 : box.height)};
}

static void look(EdPointer *pointer) {
  EdShape *shape = ed_sheet_get_single_shape(pointer->sheet);
  pointer->hit = ed_hit(ed_sheet_get_scene(pointer->sheet), pointer->at, pointer->reach);
  pointer->corner = -1;
  for (int corner = 0; shape && corner < 4; corner++)
    if (ed_distance(ed_handle_position(shape->box, corner), pointer->at) <= pointer->reach / 2) {
      pointer->corner = corner;
      pointer->hit = (EdHit){.kind = ED_HIT_BLOCK, .item = shape->node, .shape = shape};
    }
}

void ed_pointer_press(EdPointer *pointer, SalPoint at, bool extend) {
  ed_pointer_cancel(pointer);
  pointer->origin = pointer->at = at;
  pointer->extend = extend;
  pointer->drag = ED_DRAG_PENDING;
  look(pointer);
  EdHit hit = pointer->hit;
  if (!extend && hit.kind != ED_HIT_PORT && !ed_sheet_is_selected(pointer->sheet, hit.item))
    ed_sheet_select_only(pointer->sheet, hit.item);
}

static void start_wire(EdPointer *pointer) {
  const EdPort *port = pointer->hit.port ? pointer->hit.port : pointer->hit.route->from;
  const EdRoute *feeder = ed_find_feeder(ed_sheet_get_scene(pointer->sheet), port);
  bool lifts = feeder && !pointer->extend;
  pointer->drag = ED_DRAG_WIRE;
  pointer->anchor = lifts ? feeder->from : port;
  pointer->lifted = lifts ? feeder->wire : NULL;
}

/* Branches of one output that run together are dragged together. */
static void start_segment(EdPointer *pointer) {
  const EdScene *scene = ed_sheet_get_scene(pointer->sheet);
  EdRect segment = ed_segment(pointer->hit.route->points, pointer->hit.segment);
  SalPoint grip = ed_rect_nearest(segment, pointer->origin);
  ed_sheet_begin(pointer->sheet, _("Move Wire"));
  pointer->drag = ED_DRAG_SEGMENT;
  pointer->moves_x = segment.width == 0;
  pointer->grips = g_ptr_array_new();
  for (guint i = 0; i < scene->routes->len; i++) {
    const EdRoute *route = scene->routes->pdata[i];
    for (guint k = 0; route->from == pointer->hit.route->from && k + 1 < route->points->len; k++) {
      EdRect other = ed_segment(route->points, k);
      if ((other.width == 0) != pointer->moves_x || !ed_rect_contains(other, grip))
        continue;
      guint first = ed_pin_segment(route, k, grip);
      g_ptr_array_add(pointer->grips, ed_point_at(route->wire->via, first));
      g_ptr_array_add(pointer->grips, ed_point_at(route->wire->via, first + 1));
      break;
    }
  }
}

static void start_move(EdPointer *pointer) {
  EdHit hit = pointer->hit;
  bool resizes = pointer->corner >= 0;
  if (!ed_sheet_is_selected(pointer->sheet, hit.item))
    ed_sheet_toggle(pointer->sheet, hit.item);
  ed_sheet_begin(pointer->sheet, resizes ? _("Resize") : _("Move"));
  pointer->drag = resizes ? ED_DRAG_RESIZE : ED_DRAG_MOVE;
  pointer->box = hit.shape ? hit.shape->box : ed_note_get_box(hit.item);
}

static void start_drag(EdPointer *pointer) {
  EdHitKind kind = pointer->hit.kind;
  if (kind == ED_HIT_NOTHING)
    pointer->drag = ED_DRAG_BAND;
  else if (kind == ED_HIT_PORT || (kind == ED_HIT_WIRE && pointer->extend))
    start_wire(pointer);
  else if (kind == ED_HIT_WIRE)
    start_segment(pointer);
  else
    start_move(pointer);
}

static void drag_selection(EdPointer *pointer, EdScene *scene) {
  SalPoint start = ed_rect_start(pointer->box);
  SalPoint way = ed_point_subtract(pointer->at, pointer->origin);
  SalPoint shift = ed_point_subtract(ed_snap_point(ed_point_add(start, way)), start);
  if (ed_point_equal(shift, pointer->shift))
    return;
  ed_shift_selection(pointer->sheet, ed_point_subtract(shift, pointer->shift));
  pointer->shift = shift;
  EdShape *shape = ed_sheet_get_single_shape(pointer->sheet);
  if (shape && ed_shape_count_wires(shape) == 0) {
    /* Wires hold still for a loose block, or it could never be dropped on one. */
    ed_shape_place(shape, shape->node->at);
    pointer->host = ed_hit_splice(scene, shape);
  } else {
    ed_scene_follow(scene);
  }
}

static void drag_handle(EdPointer *pointer, EdScene *scene) {
  SalPoint start = ed_rect_start(pointer->box), end = ed_rect_end(pointer->box);
  SalPoint way = ed_point_subtract(pointer->at, pointer->origin);
  if (is_left(pointer->corner))
    start.x = MIN(ed_snap(start.x + way.x), end.x - ED_MIN_BLOCK_SIZE);
  else
    end.x = MAX(ed_snap(end.x + way.x), start.x + ED_MIN_BLOCK_SIZE);
  if (pointer->corner < 2)
    start.y = MIN(ed_snap(start.y + way.y), end.y - ED_MIN_BLOCK_SIZE);
  else
    end.y = MAX(ed_snap(end.y + way.y), start.y + ED_MIN_BLOCK_SIZE);
  pointer->hit.shape->node->at = start;
  pointer->hit.shape->node->size = ed_point_subtract(end, start);
  ed_scene_follow(scene);
}

static void drag_segment(EdPointer *pointer, EdScene *scene) {
  for (guint i = 0; i < pointer->grips->len; i++) {
    SalPoint *corner = pointer->grips->pdata[i];
    if (pointer->moves_x)
      corner->x = ed_snap(pointer->at.x);
    else
      corner->y = ed_snap(pointer->at.y);
  }
  ed_scene_follow(scene);
}

void ed_pointer_move(EdPointer *pointer, SalPoint at) {
  EdScene *scene = ed_sheet_get_scene(pointer->sheet);
  pointer->at = at;
  if (pointer->drag == ED_DRAG_PENDING && ed_distance(at, pointer->origin) > pointer->reach / 3)
    start_drag(pointer);
  switch (pointer->drag) {
  case ED_DRAG_NONE: look(pointer); break;
  case ED_DRAG_MOVE: drag_selection(pointer, scene); break;
  case ED_DRAG_RESIZE: drag_handle(pointer, scene); break;
  case ED_DRAG_SEGMENT: drag_segment(pointer, scene); break;
  case ED_DRAG_WIRE:
    pointer->target = ed_hit_partner(scene, pointer->anchor, at, pointer->reach);
    break;
  case ED_DRAG_PENDING:
  case ED_DRAG_BAND: break;
  }
}

/* The band takes the blocks and notes that it touches, and the wires that it holds whole. */
static void select_band(const EdPointer *pointer) {
  EdSheet *sheet = pointer->sheet;
  const EdScene *scene = ed_sheet_get_scene(sheet);
  EdRect band = ed_rect_between(pointer->origin, pointer->at);
  g_autoptr(GPtrArray) items = g_ptr_array_new();
  for (guint i = 0; i < scene->shapes->len; i++) {
    const EdShape *shape = scene->shapes->pdata[i];
    if (ed_rect_meets(band, shape->box) || ed_sheet_is_selected(sheet, shape->node))
      g_ptr_array_add(items, shape->node);
  }
  for (guint i = 0; i < scene->routes->len; i++) {
    const EdRoute *route = scene->routes->pdata[i];
    bool is_held = ed_rect_contains(band, ed_rect_start(route->bounds)) &&
                   ed_rect_contains(band, ed_rect_end(route->bounds));
    if (is_held || ed_sheet_is_selected(sheet, route->wire))
      g_ptr_array_add(items, route->wire);
  }
  for (guint i = 0; i < scene->diagram->notes->len; i++) {
    SalNote *note = scene->diagram->notes->pdata[i];
    if (ed_rect_meets(band, ed_note_get_box(note)) || ed_sheet_is_selected(sheet, note))
      g_ptr_array_add(items, note);
  }
  ed_sheet_select_items(sheet, items);
}

static const EdPort *finish_wire(const EdPointer *pointer) {
  EdSheet *sheet = pointer->sheet;
  if (pointer->target) {
    ed_connect(sheet, pointer->anchor, pointer->target, pointer->lifted);
  } else if (pointer->lifted) {
    ed_sheet_begin(sheet, _("Disconnect"));
    g_ptr_array_remove(ed_sheet_get_diagram(sheet)->wires, pointer->lifted);
    ed_sheet_commit(sheet);
  } else if (!ed_hit(ed_sheet_get_scene(sheet), pointer->at, pointer->reach).kind) {
    return pointer->anchor;
  }
  return NULL;
}

static void finish_click(const EdPointer *pointer) {
  if (!pointer->extend)
    ed_sheet_select_only(pointer->sheet, pointer->hit.item);
  else if (pointer->hit.item)
    ed_sheet_toggle(pointer->sheet, pointer->hit.item);
}

const EdPort *ed_pointer_release(EdPointer *pointer) {
  const EdPointer done = *pointer;
  ed_pointer_reset(pointer);
  switch (done.drag) {
  case ED_DRAG_NONE: break;
  case ED_DRAG_PENDING: finish_click(&done); break;
  case ED_DRAG_BAND: select_band(&done); break;
  case ED_DRAG_WIRE: return finish_wire(&done);
  case ED_DRAG_MOVE:
  case ED_DRAG_RESIZE:
  case ED_DRAG_SEGMENT:
    if (done.host)
      ed_splice(ed_sheet_get_diagram(done.sheet), done.hit.shape, done.host);
    ed_sheet_commit(done.sheet);
    break;
  }
  return NULL;
}

bool ed_pointer_cancel(EdPointer *pointer) {
  EdDrag drag = pointer->drag;
  ed_pointer_reset(pointer);
  if (drag != ED_DRAG_NONE)
    ed_model_cancel(ed_sheet_get_model(pointer->sheet));
  return drag != ED_DRAG_NONE;
}
