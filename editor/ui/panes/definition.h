/* The text behind the selected block: its own equations to edit, or its type's to read. */
#pragma once

#include "ui/widgets/code.h"

void ed_show_definition(EdCode *code, EdSheet *sheet);
/* The parameter that holds a block's own text; or NULL. */
const SalParamSpec *ed_find_code_param(const EdShape *shape);
