/* The simulation panel: how the model is run. */
#pragma once

#include "ui/widgets/form.h"

/* The owner is the model. */
void ed_describe_experiment(EdForm *form, gpointer model);
