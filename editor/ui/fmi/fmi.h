/* Exporting the model, or a block of it, as an FMU or an SSP file. */
#pragma once

#include "ui/window/window.h"

void ed_add_fmi(EdWindow *self);
