/* Automatic layout: blocks in columns, so that signals flow from left to right. */
#pragma once

#include "scene/scene.h"

/* Moves the shapes whose nodes have no position, to below any that have one. */
void ed_arrange_unplaced(EdScene *scene);
