/* What the parts of the window share. */
#pragma once

#include "bench/bench.h"
#include "draft/autosave.h"
#include "ui/code_pane.h"
#include "ui/machine_canvas.h"
#include "ui/widgets/form.h"
#include "ui/widgets/pages.h"
#include "ui/window.h"

struct _AeWindow {
  AdwApplicationWindow parent;
  AeDraft *draft;
  AeChecker *checker;
  AeBench *bench;
  EdAutosave *autosave;
  EdOrphan *orphan; /* on offer; or NULL */
  GFileMonitor *monitors[2];
  GtkWidget *title, *notices, *toasts, *sidebar, *stack, *problems;
  struct AeSearch *search;
  struct AeBenchPane *bench_pane;
  EdPages *results;
  AeMachineCanvas *canvas;
  EdForm *item_form;
  GPtrArray *forms;      /* EdForm */
  GPtrArray *code_panes; /* AeCodePane, in the sidebar's order */
};

/* window.c */
void ae_window_toast(AeWindow *self, const char *text);
/* Applies whatever is half typed in a form. */
void ae_window_settle(AeWindow *self);

/* pages.c: the sidebar, and the page that each of its rows shows. */
void ae_add_pages(AeWindow *self);
void ae_show_page(AeWindow *self, const char *name);
void ae_turn_page(AeWindow *self, int direction);
/* Whether this kind of block has the page. */
bool ae_has_page(AeWindow *self, const char *name);
/* The name of the page that shows a problem; or NULL. */
const char *ae_page_of(AeWindow *self, const AeProblem *problem);

/* forms.c. Each form's owner is the draft. */
void ae_describe_block(EdForm *form, gpointer draft);
void ae_describe_ports(EdForm *form, gpointer draft);
void ae_describe_parameters(EdForm *form, gpointer draft);
void ae_describe_variables(EdForm *form, gpointer draft);
void ae_describe_build(EdForm *form, gpointer draft);
/* A field for what the spec's key names, as in draft/elements.h. */
void ae_form_field(EdForm *form, AeDraft *draft, EdFieldSpec spec);
GtkWidget *ae_help_editor_new(AeDraft *draft);

/* machine_page.c */
GtkWidget *ae_machine_page_new(AeWindow *self);

/* problems.c */
void ae_add_problem_list(AeWindow *self);
void ae_show_problem(AeWindow *self, const AeProblem *problem);
void ae_show_next_problem(AeWindow *self);

/* search_bar.c */
GtkWidget *ae_search_bar_new(AeWindow *self);
void ae_search_begin(AeWindow *self);
void ae_search_next(AeWindow *self, int direction);

/* bench_pane.c */
void ae_add_bench_pane(AeWindow *self);
void ae_bench_pane_run(AeWindow *self);

/* files.c */
void ae_watch_files(AeWindow *self);
/* False if the files are not up to date afterwards; the user is then told, or asked. */
bool ae_save(AeWindow *self);
void ae_reload(AeWindow *self);
void ae_try_in_model(AeWindow *self);

/* recovery.c */
void ae_add_recovery(AeWindow *self);
void ae_answer_recovery(AeWindow *self, const char *answer);

/* actions.c */
void ae_add_actions(AeWindow *self);
GMenuModel *ae_menu_new(void);
