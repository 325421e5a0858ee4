/* The widgets that stand for a running model's knobs, buttons and displays. A control sends its
 * values straight to the runner's simulator. */
#pragma once

#include "run/runner.h"
#include "ui/widgets/parts.h"

GtkWidget *ed_knob_new(EdRunner *runner, const char *path, double value, double lower,
                       double upper);
GtkWidget *ed_push_button_new(EdRunner *runner, const char *path, bool latches);
GtkWidget *ed_display_new(const char *path);
/* `numbers` are as the simulator prints them, and end with NULL. */
void ed_display_show(GtkWidget *display, const char *const *numbers);
