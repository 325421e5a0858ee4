/* What the window's own parts share. */
#pragma once

#include "run/checker.h"
#include "store/autosave.h"
#include "ui/panes/messages_pane.h"
#include "ui/panes/plot_pane.h"
#include "ui/widgets/code.h"
#include "ui/widgets/dialogs.h"
#include "ui/widgets/form.h"
#include "ui/widgets/pages.h"
#include "ui/window/window.h"

struct _EdWindow {
  AdwApplicationWindow parent;
  EdModel *model;
  EdRunner *runner;
  EdChecker *checker;
  EdAutosave *autosave;
  EdTab *tab;

  GPtrArray *groups; /* EdActionGroup */
  GListStore *diagram_shortcuts;
  GMenu *menus[ED_MENU_COUNT], *main_menu, *open_menu, *recent_menu, *tools_menu;

  AdwToastOverlay *toasts;
  AdwWindowTitle *title;
  AdwTabView *tabs;
  GtkWidget *undo, *redo, *run, *progress, *status, *notices, *library, *below;
  EdPages *places[ED_PLACE_COUNT];
  EdForm *inspector, *experiment, *stepping, *variables;
  EdCode *workspace, *definition;
  EdPlotPane *plots;
  EdMessagesPane *messages;
  bool shows_grid;

  GFileMonitor *monitor;
  char *disk_checksum; /* of the file as it was opened or last saved */
  GPtrArray *orphans;  /* EdOrphan, on offer */
  char *run_xml;       /* the model as the latest run had it */
  char *run_alone;     /* the coupled block that it ran; or NULL */
};

typedef struct {
  const char *title;
  const EdAction *actions;
} EdActionGroup;

/* window.c */
EdTab *ed_window_add_tab(EdWindow *self, const char *path);
/* The model's file; or NULL. */
const char *ed_window_get_file(EdWindow *self);

/* layout.c */
void ed_build_layout(EdWindow *self);
void ed_remember_layout(EdWindow *self);
/* Makes a form that commits with the model, and is described anew after each edit. */
EdForm *ed_model_form_new(EdWindow *self, EdDescribe describe);
/* Such a form, as a page of its own. */
EdForm *ed_add_form(EdWindow *self, EdPlace place, const char *name, const char *title,
                    EdDescribe describe);

/* actions.c */
const EdAction *ed_find_action(EdWindow *self, const char *name);

/* shortcuts.c */
void ed_show_shortcuts(EdWindow *self, const char *unused);

/* menus.c */
void ed_create_menus(EdWindow *self);
void ed_fill_menus(EdWindow *self);
void ed_append_targeted(GMenu *menu, const char *label, const char *action, const char *target);

/* files.c */
/* NULL if no window has the file. */
EdWindow *ed_find_window_of(EdWindow *self, const char *path);
/* Takes the document to a new window, which replaces `self` if that is blank. */
EdWindow *ed_open_document(EdWindow *self, SalDocument *document);
void ed_tell_of_opening(EdWindow *self, const SalDiagnostics *diagnostics, bool is_open);
/* The model's folder; NULL if it has none, or is an example. */
const char *ed_get_own_folder(EdWindow *self);
/* Asks where to write, and suggests that folder and the model's name followed by `extension`. */
void ed_choose_target(EdWindow *self, const char *title, const char *extension, const char *filters,
                      EdReply reply, const char *context);

/* disk.c */
void ed_watch_file(EdWindow *self);
bool ed_has_file_changed(EdWindow *self);

/* recovery.c */
void ed_offer_recovery(EdWindow *self);

/* problems.c */
void ed_gather_problems(EdWindow *self);

/* features.c: calls each part's ed_add_... below, and those of the features. */
void ed_add_features(EdWindow *self);
void ed_add_files(EdWindow *self);
void ed_add_disk(EdWindow *self);
void ed_add_recovery(EdWindow *self);
void ed_add_editing(EdWindow *self);
void ed_add_hierarchy(EdWindow *self);
void ed_add_viewing(EdWindow *self);
void ed_add_simulating(EdWindow *self);
void ed_add_problems(EdWindow *self);
void ed_add_libraries(EdWindow *self);
void ed_add_tools(EdWindow *self);
void ed_add_help(EdWindow *self);

static inline EdShape *ed_window_get_shape(EdWindow *self) {
  return ed_sheet_get_single_shape(ed_window_get_sheet(self));
}
