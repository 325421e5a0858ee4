#include "ui/window/private.h"

#include "support/paths.h"

static void append_section(EdWindow *self, GMenu *menu, const char *actions, bool hides_disabled) {
  g_autoptr(GMenu) section = g_menu_new();
  g_auto(GStrv) names = g_strsplit(actions, " ", -1);
  for (char **name = names; *name; name++) {
    const EdAction *action = ed_find_action(self, *name);
    g_autofree char *detailed = g_strconcat("win.", *name, NULL);
    g_autofree char *keys =
        action->keys ? g_strndup(action->keys, strcspn(action->keys, "|")) : NULL;
    g_autoptr(GMenuItem) item = g_menu_item_new(_(action->title), detailed);
    if (keys)
      g_menu_item_set_attribute(item, "accel", "s", keys);
    if (hides_disabled)
      g_menu_item_set_attribute(item, "hidden-when", "s", "action-disabled");
    g_menu_append_item(section, item);
  }
  g_menu_append_section(menu, NULL, G_MENU_MODEL(section));
}

void ed_window_add_to_menu(EdWindow *self, EdMenu menu, const char *actions) {
  append_section(self, self->menus[menu], actions, menu == ED_MENU_CONTEXT);
}

void ed_append_targeted(GMenu *menu, const char *label, const char *action, const char *target) {
  g_autoptr(GString) literal = g_string_new(label);
  g_string_replace(literal, "_", "__", 0);
  g_autoptr(GMenuItem) item = g_menu_item_new(literal->str, NULL);
  g_menu_item_set_action_and_target(item, action, "s", target);
  g_menu_append_item(menu, item);
}

static GMenu *add_section(GMenu *menu, const char *title) {
  g_autoptr(GMenu) section = g_menu_new();
  g_menu_append_section(menu, title, G_MENU_MODEL(section));
  return section; /* The menu keeps it. */
}

void ed_create_menus(EdWindow *self) {
  for (int i = 0; i < ED_MENU_COUNT; i++)
    self->menus[i] = g_menu_new();
  self->main_menu = g_menu_new();
  self->open_menu = g_menu_new();
  self->recent_menu = add_section(self->open_menu, NULL);
  self->tools_menu = add_section(self->menus[ED_MENU_TOOLS], NULL);
}

static int compare_names(gconstpointer a, gconstpointer b) {
  return strcmp(*(char *const *)a, *(char *const *)b);
}

static void add_examples(GMenu *section) {
  g_autofree char *data = sal_dup_path(SAL_PATH_DATA);
  g_autofree char *folder = g_build_filename(data, "examples", NULL);
  g_autoptr(GDir) listing = g_dir_open(folder, 0, NULL);
  g_autoptr(GPtrArray) names = g_ptr_array_new_with_free_func(g_free);
  g_autoptr(GMenu) examples = g_menu_new();
  for (const char *name; listing && (name = g_dir_read_name(listing));)
    if (g_str_has_suffix(name, ".saltus"))
      g_ptr_array_add(names, g_strdup(name));
  g_ptr_array_sort(names, compare_names);
  for (guint i = 0; i < names->len; i++) {
    char *name = names->pdata[i];
    g_autofree char *path = g_build_filename(folder, name, NULL);
    *strrchr(name, '.') = '\0';
    ed_append_targeted(examples, name, "win.open-file", path);
  }
  g_menu_append_submenu(section, _("_Examples"), G_MENU_MODEL(examples));
}

static void add_arranging(EdWindow *self, GMenu *parent) {
  g_autoptr(GMenu) menu = g_menu_new();
  append_section(self, menu, "rotate-right rotate-left flip-horizontally flip-vertically", false);
  append_section(self, menu,
                 "align-left align-center align-right align-top align-middle align-bottom", false);
  append_section(self, menu, "distribute-horizontally distribute-vertically", false);
  append_section(self, menu, "reroute arrange", false);
  g_menu_append_submenu(parent, _("_Arrange"), G_MENU_MODEL(menu));
}

static void fill_submenus(EdWindow *self) {
  static const struct {
    EdMenu menu;
    const char *actions;
  } sections[] = {
      {ED_MENU_EXPORT, "export-diagram export-plots"},
      {ED_MENU_EDIT, "cut copy paste duplicate delete select-all"},
      {ED_MENU_EDIT, "insert add-note connect rename comment"},
      {ED_MENU_EDIT, "group dissolve add-to-library remove-loose-wires"},
      {ED_MENU_VIEW, "zoom-in zoom-out zoom-reset zoom-fit find new-tab"},
      {ED_MENU_VIEW, "grid show-library show-side show-below"},
      {ED_MENU_VIEW, "theme-system theme-light theme-dark"},
      {ED_MENU_SIMULATE, "run pause stop"},
      {ED_MENU_SIMULATE, "step step-many run-until"},
      {ED_MENU_SIMULATE, "run-alone probe check-accuracy"},
      {ED_MENU_TOOLS, "manage-tools"},
      {ED_MENU_TOOLS, "manage-libraries reload-libraries"},
      {ED_MENU_CONTEXT, "enter probe insert-here add-note rename add-port remove-port"},
      {ED_MENU_CONTEXT, "cut copy paste duplicate delete"},
      {ED_MENU_CONTEXT, "group dissolve comment run-alone add-to-library"},
  };
  for (size_t i = 0; i < G_N_ELEMENTS(sections); i++)
    ed_window_add_to_menu(self, sections[i].menu, sections[i].actions);
  add_arranging(self, add_section(self->menus[ED_MENU_CONTEXT], NULL));
}

void ed_fill_menus(EdWindow *self) {
  fill_submenus(self);
  add_examples(add_section(self->open_menu, NULL));
  append_section(self, self->main_menu, "new open save save-as", false);
  GMenu *submenus = add_section(self->main_menu, NULL);
  g_menu_append_submenu(submenus, _("E_xport"), G_MENU_MODEL(self->menus[ED_MENU_EXPORT]));
  g_menu_append_submenu(submenus, _("_Edit"), G_MENU_MODEL(self->menus[ED_MENU_EDIT]));
  add_arranging(self, submenus);
  g_menu_append_submenu(submenus, _("_View"), G_MENU_MODEL(self->menus[ED_MENU_VIEW]));
  g_menu_append_submenu(submenus, _("S_imulate"), G_MENU_MODEL(self->menus[ED_MENU_SIMULATE]));
  g_menu_append_submenu(submenus, _("_Tools"), G_MENU_MODEL(self->menus[ED_MENU_TOOLS]));
  g_autoptr(GMenu) help = g_menu_new();
  append_section(self, help, "manual shortcuts about", false);
  g_menu_append_submenu(submenus, _("_Help"), G_MENU_MODEL(help));
}
