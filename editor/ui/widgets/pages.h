/* Pages under a bar with their titles. */
#pragma once

#include "ui/widgets/parts.h"

#define ED_TYPE_PAGES (ed_pages_get_type())
G_DECLARE_FINAL_TYPE(EdPages, ed_pages, ED, PAGES, GtkBox)

EdPages *ed_pages_new(void);
/* `tools` is shown at the end of the bar while the page is; or NULL. */
void ed_pages_add(EdPages *self, const char *name, const char *title, GtkWidget *page,
                  GtkWidget *tools);
/* NULL if there is none of that name. */
GtkStackPage *ed_pages_find(EdPages *self, const char *name);
void ed_pages_show(EdPages *self, const char *name);
