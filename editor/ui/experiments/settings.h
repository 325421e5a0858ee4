/* The forms that set up a model's sweep and choose its workspace. Their owner is the EdModel. */
#pragma once

#include "ui/widgets/form.h"

void ed_describe_sweep(EdForm *form, gpointer model);
void ed_describe_workspace_choice(EdForm *form, gpointer model);
