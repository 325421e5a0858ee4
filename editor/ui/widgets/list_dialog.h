/* A window with a list of things that can be removed, and under it a way to add more. */
#pragma once

#include "ui/widgets/parts.h"

#define ED_TYPE_LIST_DIALOG (ed_list_dialog_get_type())
G_DECLARE_FINAL_TYPE(EdListDialog, ed_list_dialog, ED, LIST_DIALOG, AdwWindow)

/* `fill` adds the rows, now and after each removal. */
EdListDialog *ed_list_dialog_show(gpointer window, const char *title, const char *help,
                                  void (*fill)(EdListDialog *self),
                                  void (*remove_item)(EdListDialog *self, const char *key),
                                  GtkWidget *adder);
/* `control` may be NULL. With a NULL key the row cannot be removed. */
void ed_list_dialog_add(EdListDialog *self, const char *title, const char *detail,
                        GtkWidget *control, const char *key);
void ed_list_dialog_refresh(EdListDialog *self);
