/* What every view of code has in common, in both editors. */
#pragma once

#include "ui/widgets/parts.h"

#include <gtksourceview/gtksource.h>

/* With line numbers, indentation by two spaces, and colours that follow the theme. */
GtkWidget *ed_source_view_new(void);
/* `language` is GtkSourceView's id. */
void ed_source_view_set_language(GtkWidget *view, const char *language);
/* Replaces the text, in a way that cannot be undone. */
void ed_source_view_load(GtkWidget *view, const char *text);
/* Lines and columns count from 1, and are brought within the text. */
GtkTextIter ed_source_view_locate(GtkWidget *view, int line, int column);
/* Line 0 leaves the cursor where it is. */
void ed_source_view_focus(GtkWidget *view, int line, int column);
