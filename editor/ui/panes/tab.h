/* A canvas with its breadcrumbs, its zoom buttons, and the boxes that float over it. */
#pragma once

#include "ui/panes/canvas.h"

#define ED_TYPE_TAB (ed_tab_get_type())
G_DECLARE_FINAL_TYPE(EdTab, ed_tab, ED, TAB, GtkBox)

EdTab *ed_tab_new(EdModel *model, const char *path, GMenuModel *context_menu);
EdSheet *ed_tab_get_sheet(EdTab *self);
EdCanvas *ed_tab_get_canvas(EdTab *self);

/* Each asks in a search box. */
void ed_tab_insert(EdTab *self, const char *first_letters);
void ed_tab_find(EdTab *self);
void ed_tab_connect(EdTab *self);
/* Edits the selected item's text in place, or with nothing selected, writes a note. */
void ed_tab_write(EdTab *self);
void ed_tab_reveal(EdTab *self, const char *block_path);
