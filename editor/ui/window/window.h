/* The window of one model, and the places where a feature adds to it. features.c lists them all.
 *
 * Signals:
 *   selected     the selection changed, or the diagram in front, or the model
 *   open-block   (const EdShape *) a block was double-clicked; return TRUE to take it over
 *   open-source  (const char *file, int line) a message about another file was clicked */
#pragma once

#include "run/runner.h"
#include "ui/panes/tab.h"

#define ED_TYPE_WINDOW (ed_window_get_type())
G_DECLARE_FINAL_TYPE(EdWindow, ed_window, ED, WINDOW, AdwApplicationWindow)

/* Takes the document. NULL makes an empty one. */
EdWindow *ed_window_new(GtkApplication *application, SalDocument *document);

EdModel *ed_window_get_model(EdWindow *self);
EdRunner *ed_window_get_runner(EdWindow *self);
/* Those in front. */
EdTab *ed_window_get_tab(EdWindow *self);
EdSheet *ed_window_get_sheet(EdWindow *self);

/* The action "win.NAME". Whatever is half typed is committed before `activate` is called. */
typedef struct {
  const char *name;
  const char *title; /* untranslated, for menus and the list of shortcuts; or NULL */
  void (*activate)(EdWindow *self, const char *argument);
  const char *keys;                   /* such as "<Control>y|<Control><Shift>z"; or NULL */
  bool (*is_enabled)(EdWindow *self); /* or NULL, for always */
  bool (*is_on)(EdWindow *self, const char *argument); /* makes it a check item; or NULL */
  const char *argument;                                /* a fixed one */
  bool takes_argument;                                 /* a string, from whoever activates it */
  bool on_diagram;                                     /* its keys work only on the canvas */
} EdAction;

/* The list is static, and ends with a NULL name. `group` heads it in the list of shortcuts. */
void ed_window_add_actions(EdWindow *self, const char *group, const EdAction *actions);
/* Asks every action again whether it is enabled. Edits, selections and runs do so already. */
void ed_window_update_actions(EdWindow *self);

typedef enum {
  ED_MENU_EXPORT,
  ED_MENU_EDIT,
  ED_MENU_VIEW,
  ED_MENU_SIMULATE,
  ED_MENU_TOOLS,
  ED_MENU_CONTEXT, /* of the canvas; it leaves out what is disabled */
  ED_MENU_COUNT,
} EdMenu;

/* Appends a section. `actions` are names with spaces between, already added. */
void ed_window_add_to_menu(EdWindow *self, EdMenu menu, const char *actions);

typedef enum {
  ED_PLACE_SIDE,    /* on the right, with the inspector */
  ED_PLACE_RESULTS, /* below on the left, with the plots */
  ED_PLACE_TEXTS,   /* below on the right, with the workspace and the messages */
  ED_PLACE_COUNT,
} EdPlace;

/* `tools` go at the end of the bar above the page; or NULL. */
void ed_window_add_page(EdWindow *self, EdPlace place, const char *name, const char *title,
                        GtkWidget *page, GtkWidget *tools);
/* Brings it into view, and leaves the focus where it is. */
void ed_window_show_page(EdWindow *self, const char *name);

void ed_window_toast(EdWindow *self, const char *format, ...) G_GNUC_PRINTF(2, 3);
/* Calls `then` at once, or if the model brings C code of its own, once the user has agreed. */
void ed_window_when_trusted(EdWindow *self, void (*then)(EdWindow *self, const char *argument),
                            const char *argument);
