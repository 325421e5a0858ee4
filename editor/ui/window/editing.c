/* The commands that change a diagram. */
#include "ui/window/private.h"

#include "edit/blocks.h"
#include "edit/clipboard.h"
#include "edit/finder.h"
#include "edit/placement.h"
#include "edit/wiring.h"

#define SHEET ed_window_get_sheet(self)

static guint count_blocks(EdWindow *self) {
  g_autoptr(GPtrArray) nodes = ed_sheet_dup_selected(SHEET, ed_sheet_get_diagram(SHEET)->nodes);
  return nodes->len;
}

static bool has_nothing(EdWindow *self) { return ed_sheet_count_selected(SHEET) == 0; }
static bool has_any(EdWindow *self) { return !has_nothing(self); }
static bool has_one(EdWindow *self) { return ed_sheet_count_selected(SHEET) == 1; }
static bool has_one_block(EdWindow *self) { return ed_window_get_shape(self) != NULL; }
static bool has_blocks(EdWindow *self) { return count_blocks(self) > 0; }
static bool has_two(EdWindow *self) { return count_blocks(self) > 1; }
static bool has_three(EdWindow *self) { return count_blocks(self) > 2; }
static bool can_undo(EdWindow *self) { return ed_model_get_step_title(self->model, false); }
static bool can_redo(EdWindow *self) { return ed_model_get_step_title(self->model, true); }

static bool can_copy(EdWindow *self) {
  g_autoptr(GPtrArray) wires = ed_sheet_dup_selected(SHEET, ed_sheet_get_diagram(SHEET)->wires);
  return ed_sheet_count_selected(SHEET) > wires->len;
}

static bool can_add_port(EdWindow *self) {
  return has_one_block(self) && ed_can_change_port_count(ed_window_get_shape(self), 1);
}

static bool can_remove_port(EdWindow *self) {
  return has_one_block(self) && ed_can_change_port_count(ed_window_get_shape(self), -1);
}

/* It goes to the diagram where the edit was made, so that the user sees what happens. */
static void travel(EdWindow *self, const char *forward) {
  const char *path = (forward ? ed_model_redo : ed_model_undo)(self->model);
  if (path)
    ed_sheet_navigate(SHEET, path);
}

static void delete_selection(EdWindow *self, const char *unused) { ed_delete_selection(SHEET); }
static void duplicate(EdWindow *self, const char *unused) { ed_duplicate_selection(SHEET); }
static void select_all(EdWindow *self, const char *unused) { ed_sheet_select_all(SHEET); }
static void comment(EdWindow *self, const char *unused) { ed_toggle_disabled(SHEET); }
static void reroute(EdWindow *self, const char *unused) { ed_reroute_selection(SHEET); }
static void remove_loose(EdWindow *self, const char *unused) { ed_remove_loose_wires(SHEET); }
static void write_text(EdWindow *self, const char *unused) { ed_tab_write(self->tab); }
static void join(EdWindow *self, const char *unused) { ed_tab_connect(self->tab); }
static void insert_named(EdWindow *self, const char *letters) { ed_tab_insert(self->tab, letters); }

static void copy(EdWindow *self, const char *cuts) {
  g_autofree char *text = ed_copy_selection(SHEET);
  gdk_clipboard_set_text(gtk_widget_get_clipboard(GTK_WIDGET(self)), text);
  if (cuts)
    ed_delete_selection(SHEET);
}

static void on_pasted(GObject *clipboard, GAsyncResult *result, gpointer window) {
  g_autoptr(EdWindow) self = window;
  g_autofree char *text = gdk_clipboard_read_text_finish(GDK_CLIPBOARD(clipboard), result, NULL);
  if (!self->tab)
    return;
  ed_model_settle(self->model);
  if (!text || !ed_paste(SHEET, text, ed_canvas_get_cursor(ed_tab_get_canvas(self->tab))))
    ed_window_toast(self, _("The clipboard holds no blocks"));
}

static void paste(EdWindow *self, const char *unused) {
  gdk_clipboard_read_text_async(gtk_widget_get_clipboard(GTK_WIDGET(self)), NULL, on_pasted,
                                g_object_ref(self));
}

static void insert_type(EdWindow *self, const char *type) {
  ed_canvas_aim(ed_tab_get_canvas(self->tab));
  ed_canvas_insert(ed_tab_get_canvas(self->tab), type);
  gtk_widget_grab_focus(GTK_WIDGET(self->tab));
}

static void change_ports(EdWindow *self, const char *fewer) {
  ed_change_port_count(SHEET, ed_window_get_shape(self), fewer ? -1 : 1);
}

static void rotate(EdWindow *self, const char *left) { ed_rotate(SHEET, left ? -1 : 1); }
static void flip(EdWindow *self, const char *vertically) { ed_flip(SHEET, !vertically); }
static void distribute(EdWindow *self, const char *vertically) {
  ed_distribute(SHEET, !vertically);
}

static void align(EdWindow *self, const char *side) {
  static const char sides[] = "lcrtmb"; /* in the order of EdAlignment */
  ed_align(SHEET, (EdAlignment)(strchr(sides, *side) - sides));
}

static void arrange(EdWindow *self, const char *unused) {
  ed_arrange(SHEET);
  ed_canvas_fit(ed_tab_get_canvas(self->tab));
}

static SalFacing to_facing(const char *way) {
  static const char ways[] = "rdlu"; /* in the order of SalFacing */
  return (SalFacing)(strchr(ways, *way) - ways);
}

static void select_neighbor(EdWindow *self, const char *way) {
  ed_sheet_select_neighbor(SHEET, to_facing(way));
  ed_canvas_show_selection(ed_tab_get_canvas(self->tab));
}

static void nudge(EdWindow *self, const char *way) {
  if (has_any(self))
    ed_nudge(SHEET, ed_step((SalPoint){0}, to_facing(way), ED_GRID));
  else
    select_neighbor(self, way);
}

static void grow(EdWindow *self, const char *way) {
  ed_grow(SHEET, ed_step((SalPoint){0}, to_facing(way), 2 * ED_GRID));
}

static void next_wire(EdWindow *self, const char *unused) { ed_select_next_wire(SHEET); }

/* The rest of an action whose keys work on the canvas. */
#define ON_DIAGRAM(shortcut, condition)                                                            \
  .keys = (shortcut), .is_enabled = (condition), .on_diagram = true

static const EdAction editing[] = {
    {"undo", N_("_Undo"), travel, "<Control>z", .is_enabled = can_undo},
    {"redo", N_("_Redo"), travel, "<Control><Shift>z|<Control>y", can_redo, .argument = "forward"},
    {"cut", N_("Cu_t"), copy, ON_DIAGRAM("<Control>x", can_copy), .argument = "cut"},
    {"copy", N_("_Copy"), copy, ON_DIAGRAM("<Control>c", can_copy)},
    {"paste", N_("_Paste"), paste, ON_DIAGRAM("<Control>v", NULL)},
    {"duplicate", N_("D_uplicate"), duplicate, ON_DIAGRAM("<Control>d", can_copy)},
    {"delete", N_("_Delete"), delete_selection, ON_DIAGRAM("Delete|BackSpace|KP_Delete", has_any)},
    {"insert", N_("_Insert a Block…"), insert_named, "<Control>i", .argument = ""},
    {"insert-here", N_("_Insert a Block…"), insert_named, .is_enabled = has_nothing,
     .argument = ""},
    {"insert-named", NULL, insert_named, .takes_argument = true},
    {"insert-type", NULL, insert_type, .takes_argument = true},
    {"add-note", N_("Add a _Note"), write_text, "<Control><Shift>n", .is_enabled = has_nothing},
    {"connect", N_("C_onnect To…"), join, "<Control>k", .is_enabled = has_one_block},
    {"rename", N_("_Rename"), write_text, "F2", .is_enabled = has_one},
    {"comment", N_("Co_mment Out or In"), comment, ON_DIAGRAM("<Control>slash", has_blocks)},
    {"add-port", N_("Add a Port"), change_ports, ON_DIAGRAM("plus|KP_Add", can_add_port)},
    {"remove-port", N_("Remove a Port"), change_ports,
     ON_DIAGRAM("minus|KP_Subtract", can_remove_port), .argument = "fewer"},
    {"remove-loose-wires", N_("Remove Loose Wires"), .activate = remove_loose},
    {0},
};

static const EdAction arranging[] = {
    {"rotate-right", N_("Rotate _Right"), rotate, ON_DIAGRAM("<Control>r", has_blocks)},
    {"rotate-left", N_("Rotate _Left"), rotate, ON_DIAGRAM("<Control><Shift>r", has_blocks),
     .argument = "left"},
    {"flip-horizontally", N_("Flip _Horizontally"), flip, ON_DIAGRAM("<Control>h", has_blocks)},
    {"flip-vertically", N_("Flip _Vertically"), flip, ON_DIAGRAM("<Control><Shift>h", has_blocks),
     .argument = "vertically"},
    {"align-left", N_("Align Left"), align, .is_enabled = has_two, .argument = "left"},
    {"align-center", N_("Align Centers"), align, .is_enabled = has_two, .argument = "center"},
    {"align-right", N_("Align Right"), align, .is_enabled = has_two, .argument = "right"},
    {"align-top", N_("Align Top"), align, .is_enabled = has_two, .argument = "top"},
    {"align-middle", N_("Align Middles"), align, .is_enabled = has_two, .argument = "middle"},
    {"align-bottom", N_("Align Bottom"), align, .is_enabled = has_two, .argument = "bottom"},
    {"distribute-horizontally", N_("Distribute Horizontally"), distribute, .is_enabled = has_three},
    {"distribute-vertically", N_("Distribute Vertically"), distribute, .is_enabled = has_three,
     .argument = "vertically"},
    {"reroute", N_("Route _Wires Automatically"), reroute, .is_enabled = has_any},
    {"arrange", N_("Lay Out the Whole _Diagram"), .activate = arrange},
    {"nudge-right", N_("Nudge (Any Arrow)"), nudge, ON_DIAGRAM("Right", NULL), .argument = "right"},
    {"nudge-down", NULL, nudge, ON_DIAGRAM("Down", NULL), .argument = "down"},
    {"nudge-left", NULL, nudge, ON_DIAGRAM("Left", NULL), .argument = "left"},
    {"nudge-up", NULL, nudge, ON_DIAGRAM("Up", NULL), .argument = "up"},
    {"grow-right", N_("Resize (Any Arrow)"), grow, ON_DIAGRAM("<Shift>Right", has_blocks),
     .argument = "right"},
    {"grow-down", NULL, grow, ON_DIAGRAM("<Shift>Down", has_blocks), .argument = "down"},
    {"grow-left", NULL, grow, ON_DIAGRAM("<Shift>Left", has_blocks), .argument = "left"},
    {"grow-up", NULL, grow, ON_DIAGRAM("<Shift>Up", has_blocks), .argument = "up"},
    {"select-right", N_("Select the Next Block (Any Arrow)"), select_neighbor,
     ON_DIAGRAM("<Control>Right", NULL), .argument = "right"},
    {"select-down", NULL, select_neighbor, ON_DIAGRAM("<Control>Down", NULL), .argument = "down"},
    {"select-left", NULL, select_neighbor, ON_DIAGRAM("<Control>Left", NULL), .argument = "left"},
    {"select-up", NULL, select_neighbor, ON_DIAGRAM("<Control>Up", NULL), .argument = "up"},
    {"select-wire", N_("Select the Next Wire or Note"), next_wire, ON_DIAGRAM("<Control>j", NULL)},
    {"select-all", N_("Select _All"), select_all, ON_DIAGRAM("<Control>a", NULL)},
    {0},
};

void ed_add_editing(EdWindow *self) {
  ed_window_add_actions(self, _("Editing"), editing);
  ed_window_add_actions(self, _("Arranging and Selecting"), arranging);
}
