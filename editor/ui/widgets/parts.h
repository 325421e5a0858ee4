/* Small things that many widgets need. */
#pragma once

#include <adwaita.h>
#include <glib/gi18n.h>
#include <stdbool.h>

/* Set to the left. `classes` are style classes with spaces between, or NULL. */
GtkWidget *ed_label_new(const char *text, const char *classes);
GtkWidget *ed_paragraph_new(const char *text, const char *classes);
GtkWidget *ed_box_new(GtkOrientation orientation, int spacing, const char *classes);
/* With an icon, the title is its tooltip and its accessible name. `action` and `target` may be
 * NULL. */
GtkWidget *ed_button_new(const char *icon, const char *title, const char *action,
                         const char *target);
typedef struct {
  const char *icon, *title, *action, *target; /* as for ed_button_new */
  bool is_off;
} EdButtonSpec;

/* For a pane that has nothing to show. */
GtkWidget *ed_hint_new(const char *text);
/* Up and down only. */
GtkWidget *ed_scroller_new(GtkWidget *child);

void ed_add_classes(GtkWidget *widget, const char *classes);
void ed_set_class(GtkWidget *widget, const char *name, bool is_set);
void ed_set_accessible_name(GtkWidget *widget, const char *name);
void ed_empty_box(GtkWidget *box);
void ed_empty_list(GtkWidget *list_box);

/* Connects a handler that takes `object` as its first argument, for as long as that lives. */
#define ed_connect_to(instance, signal, handler, object)                                           \
  g_signal_connect_object(instance, signal, G_CALLBACK(handler), object, G_CONNECT_SWAPPED)

/* Adds the controller to the widget, and returns it. */
gpointer ed_add_controller(gpointer widget, gpointer controller);

/* Also while its window is inactive, as it is for a moment when a menu closes. */
bool ed_holds_focus(gpointer widget);

/* Calls `handler` from the main loop on SIGTERM, SIGINT or SIGHUP. */
void ed_on_termination(GSourceFunc handler, gpointer data);

bool ed_is_dark(void);
#define ed_on_theme_change(handler, object)                                                        \
  ed_connect_to(adw_style_manager_get_default(), "notify::dark", handler, object)
