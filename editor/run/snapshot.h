/* The copy of a model that is simulated. */
#pragma once

#include "edit/model.h"

/* With a plot for each probe. If `coupled` is a block's path, only that block is left, within the
 * blocks around it so that it sees their parameters, and its outputs are plotted. */
SalDocument *ed_snapshot_new(EdModel *model, const char *coupled);
