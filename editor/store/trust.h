/* C code that came with a model runs only once the user has agreed to it. The standard library
 * and the user's own libraries need no asking. */
#pragma once

#include "edit/model.h"

/* The descriptors of the C block types that a run would compile, and the model itself if Scilab or
 * Octave would run its texts, as far as they have not been agreed to. */
GStrv ed_dup_untrusted_types(EdModel *model);
void ed_trust_types(const char *const *files);
