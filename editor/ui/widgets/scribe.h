/* Edits a block's name, a wire's label or a note where it stands on the diagram. */
#pragma once

#include "edit/sheet.h"
#include "ui/widgets/parts.h"

#define ED_TYPE_SCRIBE (ed_scribe_get_type())
G_DECLARE_FINAL_TYPE(EdScribe, ed_scribe, ED, SCRIBE, GtkBox)

/* It is hidden until it is opened, and hands the focus to `home` when it closes. */
EdScribe *ed_scribe_new(EdSheet *sheet, GtkWidget *home);
/* On the one selected item, or with none on a new note at the point. Returns where on the diagram
 * it belongs. */
SalPoint ed_scribe_open(EdScribe *self, SalPoint point);
