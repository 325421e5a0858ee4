/* Takes a coupled block's parameters out of the expressions inside it. */
#pragma once

#include "catalog/catalog.h"

/* Writes each parameter's expression wherever its name is used, and gives the method and the quanta
 * to the blocks that inherited them. False, with the work half done, where a name is used in
 * equations, which have a language of their own. */
bool ed_substitute_params(SalNode *coupled, SalCatalog *catalog);
