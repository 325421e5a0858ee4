/* A round knob that is dragged or scrolled. A spin button on the same adjustment serves the
 * keyboard. */
#pragma once

#include "ui/widgets/parts.h"

GtkWidget *ed_dial_new(GtkAdjustment *adjustment);
