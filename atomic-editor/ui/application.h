/* The program. With --linked it was started by the diagram editor, and the two exchange lines whose
 * fields are separated by tabs.
 *
 * It prints:  created PATH, copied PATH, saved PATH, run, step
 * It reads:   new, open PATH [LINE FILE], light PATH PHASE TRANSITION (each from 1, or 0)
 * A PATH is a descriptor's. */
#pragma once

#include <gtk/gtk.h>
#include <stdbool.h>

GApplication *ae_application_new(void);

/* Of the default application. */
bool ae_is_linked(void);
/* `path` may be NULL. */
void ae_tell_editor(const char *verb, const char *path);

/* Where new block types go. */
char *ae_dup_usual_folder(void);

/* Opens a window on the block type, or says why not over `parent` and returns NULL. */
GtkWindow *ae_open_window(GtkWindow *parent, const char *path);
/* Asks which first. `then` is told of `parent` if one was opened, and may be NULL. */
void ae_choose_and_open(GtkWindow *parent, void (*then)(GtkWindow *parent));
