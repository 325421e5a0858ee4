#include "support/language.h"

#include "support/paths.h"

#include <locale.h>

void sal_use_language(void) {
  g_autofree char *folder = sal_dup_path(SAL_PATH_LOCALE);
  g_setenv(SAL_LOCALE_VARIABLE, folder, TRUE);
  /* GLib converts the system's messages from this character set. */
  (void)setlocale(LC_CTYPE, "");
  sal_follow_language();
  textdomain(SAL_TEXT_DOMAIN);
}

const char *sal_translate_prose(const char *text) {
  if (!text)
    return NULL;
  g_autoptr(GString) line = g_string_new(NULL);
  for (const char *c = text; *c; c++)
    if (!g_ascii_isspace(*c))
      g_string_append_c(line, *c);
    else if (line->len > 0 && c[1] && !g_ascii_isspace(c[1]))
      g_string_append_c(line, ' ');
  const char *found = sal_translate(line->str);
  return found == line->str ? text : found;
}
