/* The model's workspace: its statements, and the values that they come to. */
#pragma once

#include "ui/widgets/code.h"
#include "ui/widgets/form.h"

void ed_show_workspace(EdCode *code, EdModel *model);
/* The owner is the model. */
void ed_describe_variables(EdForm *form, gpointer model);
