/* Opens block types in the atomic editor, which is a program of its own. */
#pragma once

#include "ui/window/window.h"

void ed_add_atomics(EdWindow *self);
