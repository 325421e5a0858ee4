/* Draws what the pointer is doing, or could do where it is. */
#pragma once

#include "edit/pointer.h"
#include "paint/painter.h"

void ed_paint_gesture(const EdPainter *painter, const EdPointer *pointer);
