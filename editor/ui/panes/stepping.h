/* The panel for stepping through a run, and the state of the block that acted. */
#pragma once

#include "run/runner.h"
#include "ui/widgets/form.h"

/* The owner is the runner. */
void ed_describe_stepping(EdForm *form, gpointer runner);

/* What the panel's fields come to; NAN if they are not a number. */
double ed_stepping_get_count(EdRunner *runner);
double ed_stepping_get_time(EdRunner *runner);
