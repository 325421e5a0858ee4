/* A column of fields that is described anew after every change. Rows that are described as before
 * keep their widgets, and so the focus and what is being typed. */
#pragma once

#include "ui/widgets/field.h"

#define ED_TYPE_FORM (ed_form_get_type())
G_DECLARE_FINAL_TYPE(EdForm, ed_form, ED, FORM, GtkBox)

/* Adds the rows, and is given what ed_form_set_owner was. */
typedef void (*EdDescribe)(EdForm *form, gpointer owner);

EdForm *ed_form_new(EdDescribe describe);
/* The owner is a GObject, or NULL for an empty form. */
void ed_form_set_owner(EdForm *self, gpointer owner);
/* Soon, and not from within a field's own handler. */
void ed_form_queue_refresh(EdForm *self);
void ed_form_settle(EdForm *self);
/* Of the field with this key; with NULL, of the first that has a preview. */
void ed_form_focus(EdForm *self, const char *key);

void ed_form_banner(EdForm *self, const SalBlockType *type, const char *title, const char *summary);
void ed_form_heading(EdForm *self, const char *text);
void ed_form_text(EdForm *self, const char *text, const char *classes);
void ed_form_pair(EdForm *self, const char *name, const char *value);
void ed_form_field(EdForm *self, EdFieldSpec spec);
/* `label` may be NULL. The buttons end with a NULL title. */
void ed_form_buttons(EdForm *self, const char *label, const EdButtonSpec *buttons);
/* Whether the user has opened it; if so, its rows should follow. */
bool ed_form_fold(EdForm *self, const char *title);
