/* Real time in the window: the choice of it, and a strip under the diagram with the running
 * model's knobs, buttons and displays. The simulator says what those are. */
#pragma once

#include "ui/window/window.h"

void ed_add_live(EdWindow *window);
