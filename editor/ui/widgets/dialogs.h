/* Questions and file choosers. Only here are the GTK classes used that later releases replace. */
#pragma once

#include "ui/widgets/parts.h"

typedef struct {
  const char *id, *label;
  AdwResponseAppearance appearance;
} EdAnswer;

/* With an answer's id, or the path chosen. It is not called on Cancel. */
typedef void (*EdReply)(gpointer window, const char *reply, const char *context);

/* Cancel is added to the answers, which end with a NULL id. `context` is copied, and may be NULL.
 */
void ed_ask(gpointer window, const char *heading, const char *body, const EdAnswer *answers,
            EdReply reply, const char *context);
void ed_tell(gpointer window, const char *heading, const char *body);

typedef struct {
  GtkFileChooserAction action;
  const char *title;
  const char *folder, *name; /* to start with; or NULL */
  const char *filters;       /* lines of "NAME:PATTERN PATTERN"; or NULL */
} EdFileRequest;

/* A name typed with no extension gets that of the chosen filter. */
void ed_choose_file(gpointer window, EdFileRequest request, EdReply reply, const char *context);

void ed_show_about(gpointer window);
