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
