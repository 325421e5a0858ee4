#include "devs/translate.h"

#include <locale.h>
#include <stdbool.h>
#include <stdlib.h>
#include <string.h>

/* Elsewhere gettext may be a library of its own, which the engine must not need. */
#ifdef __GLIBC__
#include <langinfo.h>
#include <libintl.h>

/* The empty text would give the catalogue's header. */
const char *sal_translate(const char *text) {
  return *text ? dgettext(SAL_TEXT_DOMAIN, text) : text;
}

const char *sal_translate_plural(const char *one, const char *many, long count) {
  return dngettext(SAL_TEXT_DOMAIN, one, many, (unsigned long)labs(count));
}

/* Loading a locale takes as long as a short simulation, and these would change no message. */
static bool asks_for_english(void) {
  static const char *const variables[] = {"LANGUAGE", "LC_ALL", "LC_MESSAGES", "LANG"};
  for (size_t i = 0; i < sizeof variables / sizeof *variables; i++) {
    const char *name = getenv(variables[i]);
    if (name && *name)
      return !strchr(name, ':') && (strncmp(name, "C.", 2) == 0 || strncmp(name, "en_US", 5) == 0);
  }
  return true;
}

void sal_follow_language(void) {
  const char *folder = getenv(SAL_LOCALE_VARIABLE);
  if (!asks_for_english())
    (void)setlocale(LC_MESSAGES, "");
  /* A static glibc can set LC_MESSAGES only in a program that links this function. */
  (void)nl_langinfo(YESEXPR);
  if (folder)
    bindtextdomain(SAL_TEXT_DOMAIN, folder);
  /* Messages quote names from models, which are in UTF-8. */
  bind_textdomain_codeset(SAL_TEXT_DOMAIN, "UTF-8");
  /* Or strerror would lose its accents. */
  if (strcmp(setlocale(LC_CTYPE, NULL), "C") == 0)
    bind_textdomain_codeset("libc", "UTF-8");
}
#else
const char *sal_translate(const char *text) { return text; }

const char *sal_translate_plural(const char *one, const char *many, long count) {
  return count == 1 ? one : many;
}

void sal_follow_language(void) {}
#endif

const char *sal_translate_tag(const char *tag) {
  return getenv(SAL_PLAIN_TAGS_VARIABLE) ? tag : sal_translate(tag);
}
