/* The Console and Sweep pages, beside the plots. */
#pragma once

#include "run/console.h"
#include "ui/window/window.h"

/* The console lasts as long as the window. */
EdConsole *ed_add_console(EdWindow *self);
void ed_add_sweep(EdWindow *self, EdConsole *console);
