/* Asks for the name and the folder of a new block type, makes it, and opens it. */
#pragma once

#include "ui/window.h"

/* With an `original` it makes a copy of that window's block, and takes the window's place. With
 * NULL it offers the templates. */
GtkWindow *ae_start_window_new(GtkApplication *application, AeWindow *original);
