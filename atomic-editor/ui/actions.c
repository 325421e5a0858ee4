#include "store/saving.h"
#include "ui/application.h"
#include "ui/private.h"
#include "ui/start_window.h"
#include "ui/widgets/dialogs.h"

#define ROOT ae_draft_get_root(self->draft)

static void report(AeWindow *self, const char *refusal) {
  if (refusal)
    ae_window_toast(self, refusal);
}

static bool can_edit(AeWindow *self) { return !ae_draft_is_read_only(self->draft); }
static bool can_draw(AeWindow *self) {
  return can_edit(self) && ae_draft_get_block(self->draft)->machine;
}
static bool can_test(AeWindow *self) {
  return ae_draft_get_block(self->draft)->definition < SAL_ROLE_COUPLED;
}
static bool can_run(AeWindow *self) { return ae_is_linked() || can_edit(self); }

static void new_atomic(AeWindow *self, const char *unused) {
  gtk_window_present(ae_start_window_new(gtk_window_get_application(GTK_WINDOW(self)), NULL));
}

static void copy(AeWindow *self, const char *unused) {
  if (ae_save(self))
    gtk_window_present(ae_start_window_new(gtk_window_get_application(GTK_WINDOW(self)), self));
}

static void open_other(AeWindow *self, const char *unused) {
  ae_choose_and_open(GTK_WINDOW(self), NULL);
}
static void save(AeWindow *self, const char *unused) { ae_save(self); }
static void reload(AeWindow *self, const char *unused) { ae_reload(self); }
static void close_window(AeWindow *self, const char *unused) { gtk_window_close(GTK_WINDOW(self)); }
static void test(AeWindow *self, const char *unused) { ae_bench_pane_run(self); }
static void run(AeWindow *self, const char *unused) { ae_try_in_model(self); }

static void step(AeWindow *self, const char *unused) {
  if (ae_save(self))
    ae_tell_editor("step", NULL);
}

static void find(AeWindow *self, const char *unused) { ae_search_begin(self); }
static void find_next(AeWindow *self, const char *way) { ae_search_next(self, way ? -1 : 1); }
static void turn_page(AeWindow *self, const char *way) { ae_turn_page(self, way ? -1 : 1); }
static void next_problem(AeWindow *self, const char *unused) { ae_show_next_problem(self); }
static void about(AeWindow *self, const char *unused) { ed_show_about(self); }

/* A code pane has a history of its own. */
static void undo(AeWindow *self, const char *is_redo) {
  GtkWidget *page = gtk_stack_get_visible_child(GTK_STACK(self->stack));
  if (AE_IS_CODE_PANE(page))
    gtk_widget_activate_action(GTK_WIDGET(ae_code_pane_get_view(AE_CODE_PANE(page))),
                               is_redo ? "text.redo" : "text.undo", NULL);
  else
    ae_draft_undo(self->draft, is_redo != NULL);
}

static void focus_field(AeWindow *self, const char *key) {
  for (guint i = 0; i < self->forms->len; i++)
    ed_form_focus(self->forms->pdata[i], key);
}

static void add(AeWindow *self, const char *kind) {
  static const struct {
    const char *kind, *name, *attributes[4];
  } fresh[] = {{"input", "in", {0}},
               {"output", "out", {0}},
               {"param", "k", {"type", "real", "default", "1"}},
               {"machine/variable", "n", {"start", "0"}},
               {"atomic/link", NULL, {"flag", "-lm"}}};
  size_t i = 0;
  while (i + 1 < G_N_ELEMENTS(fresh) && !g_str_equal(fresh[i].kind, kind))
    i++;
  g_autofree char *path = g_path_get_dirname(kind), *tag = g_path_get_basename(kind);
  g_autofree char *name = fresh[i].name ? ae_element_dup_free_name(ROOT, fresh[i].name) : NULL;
  SalElement *parent = strchr(kind, '/') ? ae_element_find(ROOT, path) : ROOT;
  if (!parent)
    return;
  g_autofree char *key =
      g_strdup_printf("%s:%d@%s", kind, ae_element_count(parent, tag), name ? "name" : "flag");
  SalElement *element = ae_element_add(parent, tag);
  ae_element_set(element, "name", name);
  for (size_t a = 0; a < G_N_ELEMENTS(fresh[i].attributes) && fresh[i].attributes[a]; a += 2)
    ae_element_set(element, fresh[i].attributes[a], fresh[i].attributes[a + 1]);
  report(self, ae_draft_commit(self->draft, NULL));
  focus_field(self, key);
}

static void remove_element(AeWindow *self, const char *key) {
  ae_element_remove(ROOT, ae_element_find(ROOT, key));
  report(self, ae_draft_commit(self->draft, NULL));
}

static void move(AeWindow *self, const char *key, int direction) {
  ae_element_move(ROOT, ae_element_find(ROOT, key), direction);
  report(self, ae_draft_commit(self->draft, NULL));
}

static void move_up(AeWindow *self, const char *key) { move(self, key, -1); }
static void move_down(AeWindow *self, const char *key) { move(self, key, 1); }
static void unset(AeWindow *self, const char *key) {
  report(self, ae_draft_set(self->draft, key, ""));
}

static void on_file_chosen(gpointer window, const char *path, const char *key) {
  AeWindow *self = window;
  g_autofree char *folder = g_path_get_dirname(ae_draft_get_block(self->draft)->file);
  g_autofree char *relative = ed_dup_relative_path(path, folder);
  SalElement *atomic = ae_element_find(ROOT, "atomic");
  if (key)
    ae_element_set(ROOT, key, relative);
  else if (atomic)
    ae_element_set(ae_element_add(atomic, "source"), "file", relative);
  report(self, ae_draft_commit(self->draft, NULL));
}

/* For the root's attribute of that name, or with none, for a new source. */
static void choose_file(AeWindow *self, const char *attribute) {
  g_autofree char *folder = g_path_get_dirname(ae_draft_get_block(self->draft)->file);
  g_autofree char *filters = attribute
                                 ? g_strdup_printf("%s:*.svg *.png *.jpg *.jpeg", _("Pictures"))
                                 : g_strdup("C:*.c *.h");
  ed_choose_file(self,
                 (EdFileRequest){GTK_FILE_CHOOSER_ACTION_OPEN,
                                 attribute ? _("Choose an Icon") : _("Add a Source"), folder, NULL,
                                 filters},
                 on_file_chosen, attribute);
}

static void add_phase(AeWindow *self, const char *unused) {
  ae_machine_canvas_add_phase(self->canvas);
}
static void fit(AeWindow *self, const char *unused) { ae_machine_canvas_fit(self->canvas); }

/* From the selected phase to the one after it; its form can then change both. */
static void add_transition(AeWindow *self, const char *unused) {
  const SalMachine *machine = ae_draft_get_block(self->draft)->machine;
  AeItem item = ae_machine_canvas_get_selected(self->canvas);
  int from = item.kind == AE_ITEM_PHASE ? item.index
             : item.kind                ? machine->transitions[item.index].to
                                        : machine->initial;
  ae_machine_canvas_open(self->canvas, ae_machine_add_transition(
                                           self->draft, from, (from + 1) % machine->phase_count));
}

static void remove_item(AeWindow *self, const char *unused) {
  AeItem item = ae_machine_canvas_get_selected(self->canvas);
  ae_machine_canvas_select(self->canvas, (AeItem){0});
  if (item.kind)
    report(self, ae_machine_remove(self->draft, item));
}

static void make_initial(AeWindow *self, const char *unused) {
  AeItem item = ae_machine_canvas_get_selected(self->canvas);
  if (item.kind == AE_ITEM_PHASE)
    ae_draft_set(self->draft, "machine@initial",
                 ae_draft_get_block(self->draft)->machine->phases[item.index].name);
}

static void on_take_over(gpointer self, const char *answer, const char *unused) {
  report(self, ae_draft_take_over(AE_WINDOW(self)->draft));
}

static void take_over(AeWindow *self, const char *unused) {
  ed_ask(self, _("Replace the Drawing with Its C?"),
         _("From then on you edit the code, and the block has no drawing. To keep both, make a "
           "copy first."),
         (EdAnswer[]){{"replace", _("_Replace"), ADW_RESPONSE_DESTRUCTIVE}, {0}}, on_take_over,
         NULL);
}

#define GIVEN "(given)"

typedef struct {
  const char *name;
  void (*activate)(AeWindow *self, const char *argument);
  bool (*is_enabled)(AeWindow *self); /* or NULL */
  const char *keys;                   /* or NULL */
  const char *argument;               /* a fixed one, or GIVEN by whoever activates it */
  const char *title;                  /* for the menu; or NULL */
} Action;

static const Action actions[] = {
    {"new", new_atomic, NULL, "<Control>n", NULL, N_("_New Atomic…")},
    {"open", open_other, NULL, "<Control>o", NULL, N_("_Open…")},
    {"save", save, can_edit, "<Control>s", NULL, N_("_Save")},
    {"copy", copy, .title = N_("Make My _Copy…")},
    {"reload", .activate = reload},
    {"answer-recovery", ae_answer_recovery, .argument = GIVEN},
    {"find", find, NULL, "<Control>f", NULL, N_("_Find and Replace")},
    {"find-next", find_next, .keys = "<Control>g"},
    {"find-previous", find_next, .keys = "<Control><Shift>g", .argument = "back"},
    {"next-problem", next_problem, NULL, "F8", NULL, N_("Next _Problem")},
    {"next-page", turn_page, NULL, "<Control>Page_Down", NULL, N_("Next Pa_ge")},
    {"previous-page", turn_page, .keys = "<Control>Page_Up", .argument = "back"},
    {"test", test, can_test, "F5", NULL, N_("Run the _Test Bench")},
    {"run", run, can_run, .keys = "<Control>F5"},
    {"step", step, .keys = "F4"},
    {"about", about, .title = N_("_About Saltus")},
    {"close", close_window, NULL, "<Control>w", NULL, N_("C_lose")},
    {"undo", undo, .is_enabled = can_edit},
    {"redo", undo, can_edit, .argument = "redo"},
    {"add", add, can_edit, .argument = GIVEN},
    {"remove", remove_element, can_edit, .argument = GIVEN},
    {"move-up", move_up, can_edit, .argument = GIVEN},
    {"move-down", move_down, can_edit, .argument = GIVEN},
    {"unset", unset, can_edit, .argument = GIVEN},
    {"choose-icon", choose_file, can_edit, .argument = "icon"},
    {"add-source", choose_file, .is_enabled = can_edit},
    {"add-phase", add_phase, .is_enabled = can_draw},
    {"add-transition", add_transition, .is_enabled = can_draw},
    {"remove-item", remove_item, .is_enabled = can_draw},
    {"make-initial", make_initial, .is_enabled = can_draw},
    {"take-over", take_over, .is_enabled = can_draw},
    {"fit", .activate = fit},
};

static void on_activate(GSimpleAction *simple, GVariant *parameter, AeWindow *window) {
  g_autoptr(AeWindow) self = g_object_ref(window);
  const Action *action = g_object_get_data(G_OBJECT(simple), "action");
  g_autofree char *argument =
      parameter ? g_variant_dup_string(parameter, NULL) : g_strdup(action->argument);
  ae_window_settle(self);
  action->activate(self, argument);
}

static void update_actions(AeWindow *self) {
  for (size_t i = 0; self->checker && i < G_N_ELEMENTS(actions); i++)
    g_simple_action_set_enabled(
        G_SIMPLE_ACTION(g_action_map_lookup_action(G_ACTION_MAP(self), actions[i].name)),
        !actions[i].is_enabled || actions[i].is_enabled(self));
}

static void add_shortcut(GtkShortcutController *controller, const char *keys, const char *action) {
  gtk_shortcut_controller_add_shortcut(
      controller,
      gtk_shortcut_new(gtk_shortcut_trigger_parse_string(keys), gtk_named_action_new(action)));
}

void ae_add_actions(AeWindow *self) {
  for (size_t i = 0; i < G_N_ELEMENTS(actions); i++) {
    const Action *action = &actions[i];
    g_autofree char *name = g_strconcat("win.", action->name, NULL);
    g_autoptr(GSimpleAction) simple = g_simple_action_new(
        action->name, g_strcmp0(action->argument, GIVEN) == 0 ? G_VARIANT_TYPE_STRING : NULL);
    g_object_set_data(G_OBJECT(simple), "action", (gpointer)action);
    g_signal_connect(simple, "activate", G_CALLBACK(on_activate), self);
    g_action_map_add_action(G_ACTION_MAP(self), G_ACTION(simple));
    if (action->keys)
      gtk_application_set_accels_for_action(gtk_window_get_application(GTK_WINDOW(self)), name,
                                            (const char *[]){action->keys, NULL});
  }
  /* These reach the window only if the text that has the focus does not take them. */
  GtkShortcutController *late = ed_add_controller(self, gtk_shortcut_controller_new());
  add_shortcut(late, "<Control>z", "win.undo");
  add_shortcut(late, "<Control><Shift>z|<Control>y", "win.redo");
  ed_connect_to(self->draft, "changed", update_actions, self);
  update_actions(self);
}

GMenuModel *ae_menu_new(void) {
  GMenu *menu = g_menu_new();
  for (size_t i = 0; i < G_N_ELEMENTS(actions); i++) {
    g_autofree char *name = g_strconcat("win.", actions[i].name, NULL);
    if (actions[i].title)
      g_menu_append(menu, _(actions[i].title), name);
  }
  return G_MENU_MODEL(menu);
}
