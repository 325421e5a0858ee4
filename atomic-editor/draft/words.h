/* What can be typed next in a draft's code. */
#pragma once

#include "draft/draft.h"

typedef struct {
  char *text;
  char *detail; /* its type or its arguments; may be empty */
} AeWord;

/* `before` is the line up to the start of the word that is being typed. Returns AeWord. */
GArray *ae_dup_words(AeDraft *draft, const char *before);
