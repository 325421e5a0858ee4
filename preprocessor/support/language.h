/* The user's language. See docs/developing.md. */
#pragma once

#include "devs/translate.h"

#include <glib/gi18n.h>

/* First in every `main`. Children inherit it. Numbers keep their decimal point. */
void sal_use_language(void);

/* For showing a block type's title, help and the like; never for storing it. Line breaks do not
 * count. A text that is NULL, or is not one of Saltus's own, is returned as it is. */
const char *sal_translate_prose(const char *text);
