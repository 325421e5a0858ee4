/* What the inspector says of a sheet: of what is selected, or with nothing, of the diagram. */
#pragma once

#include "ui/widgets/form.h"

/* The owner is the sheet. */
void ed_describe_selection(EdForm *form, gpointer sheet);

/* The coupled block that the inspector is about: the selected one, or else the one that the sheet
 * is inside. At the top it is "". */
char *ed_dup_inspected_path(EdSheet *sheet);
/* Its parameters, ports and icon, and its blocks' priorities. */
void ed_describe_coupled(EdForm *form, EdSheet *sheet);
/* The key of the field for a parameter's name. */
char *ed_dup_param_name_key(const char *name);
