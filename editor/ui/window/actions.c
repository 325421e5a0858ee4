/* One table gives each action its menu item, its keys and its line in the list of shortcuts. */
#include "ui/window/private.h"

#define ENTRY "entry"

static bool is_enabled(EdWindow *self, const EdAction *action) {
  return !action->is_enabled || action->is_enabled(self);
}

static void on_activate(GSimpleAction *simple, GVariant *parameter, gpointer window) {
  g_autoptr(EdWindow) self = g_object_ref(window); /* The action may close it. */
  const EdAction *action = g_object_get_data(G_OBJECT(simple), ENTRY);
  g_autofree char *argument =
      parameter ? g_variant_dup_string(parameter, NULL) : g_strdup(action->argument);
  if (!self->tab)
    return;
  ed_model_settle(self->model);
  if (is_enabled(self, action))
    action->activate(self, argument);
  ed_window_update_actions(self);
}

static void add_keys(EdWindow *self, const EdAction *action, GListStore *anywhere) {
  g_autofree char *name = g_strconcat("win.", action->name, NULL);
  g_auto(GStrv) keys = g_strsplit(action->keys ? action->keys : "", "|", -1);
  for (char **key = keys; *key; key++) {
    g_autoptr(GtkShortcut) shortcut =
        gtk_shortcut_new(gtk_shortcut_trigger_parse_string(*key), gtk_named_action_new(name));
    g_list_store_append(action->on_diagram ? self->diagram_shortcuts : anywhere, shortcut);
  }
}

void ed_window_add_actions(EdWindow *self, const char *group, const EdAction *actions) {
  g_autoptr(GListStore) anywhere = g_list_store_new(GTK_TYPE_SHORTCUT);
  g_ptr_array_add(self->groups, g_memdup2(&(EdActionGroup){group, actions}, sizeof(EdActionGroup)));
  for (const EdAction *action = actions; action->name; action++) {
    const GVariantType *type = action->takes_argument ? G_VARIANT_TYPE_STRING : NULL;
    g_autoptr(GSimpleAction) simple =
        action->is_on
            ? g_simple_action_new_stateful(action->name, type, g_variant_new_boolean(FALSE))
            : g_simple_action_new(action->name, type);
    g_object_set_data(G_OBJECT(simple), ENTRY, (gpointer)action);
    g_signal_connect(simple, "activate", G_CALLBACK(on_activate), self);
    g_action_map_add_action(G_ACTION_MAP(self), G_ACTION(simple));
    add_keys(self, action, anywhere);
  }
  /* Keys bubble up to the window, so a text field keeps those that it knows. */
  ed_add_controller(self, gtk_shortcut_controller_new_for_model(G_LIST_MODEL(anywhere)));
}

void ed_window_update_actions(EdWindow *self) {
  for (guint i = 0; self->tab && i < self->groups->len; i++) {
    const EdActionGroup *group = self->groups->pdata[i];
    for (const EdAction *action = group->actions; action->name; action++) {
      GSimpleAction *simple =
          G_SIMPLE_ACTION(g_action_map_lookup_action(G_ACTION_MAP(self), action->name));
      g_simple_action_set_enabled(simple, is_enabled(self, action));
      if (action->is_on)
        g_simple_action_set_state(simple,
                                  g_variant_new_boolean(action->is_on(self, action->argument)));
    }
  }
}

const EdAction *ed_find_action(EdWindow *self, const char *name) {
  return g_object_get_data(G_OBJECT(g_action_map_lookup_action(G_ACTION_MAP(self), name)), ENTRY);
}
