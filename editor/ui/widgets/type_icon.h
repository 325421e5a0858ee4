/* A block type's icon, on its colour. */
#pragma once

#include "catalog/block_type.h"
#include "ui/widgets/parts.h"

/* `type` may be NULL, and need not outlive the widget. */
GtkWidget *ed_type_icon_new(const SalBlockType *type, int size);
