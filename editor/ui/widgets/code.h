/* Several lines of code, with the fault in them shown as they are typed. What is typed is applied
 * after a pause, and on leaving. */
#pragma once

#include "ui/widgets/field.h"

#define ED_TYPE_CODE (ed_code_get_type())
G_DECLARE_FINAL_TYPE(EdCode, ed_code, ED, CODE, GtkBox)

EdCode *ed_code_new(void);
/* Of the spec it takes the key, title, value, help and functions; with no `apply` the text is
 * read-only. `language` is GtkSourceView's id. With a NULL owner it applies nothing more. */
void ed_code_show(EdCode *self, gpointer owner, const char *language, EdFieldSpec spec);
void ed_code_settle(EdCode *self);
/* From 1; 0 leaves the cursor where it is. */
void ed_code_focus_line(EdCode *self, int line);
