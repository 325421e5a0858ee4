/* The user's language. See docs/translating.md. */
#pragma once

#include "devs/translate.h"

#include <glib/gi18n.h>

/* First in every `main`. Children inherit it. Numbers keep their decimal point. */
void sal_use_language(void);
