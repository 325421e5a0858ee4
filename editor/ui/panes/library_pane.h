/* The block types, to search and to drag onto a diagram. */
#pragma once

#include "edit/model.h"
#include "ui/widgets/parts.h"

#define ED_TYPE_LIBRARY_PANE (ed_library_pane_get_type())
G_DECLARE_FINAL_TYPE(EdLibraryPane, ed_library_pane, ED, LIBRARY_PANE, GtkBox)

/* Each tile is named after its type's id. Its focus goes to the search box. */
EdLibraryPane *ed_library_pane_new(EdModel *model);
