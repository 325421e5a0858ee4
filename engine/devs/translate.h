/* Messages in the user's language, through the C library's gettext. The program chooses the
 * language; until it calls setlocale, they are in English. See docs/developing.md. */
#ifndef SAL_DEVS_TRANSLATE_H
#define SAL_DEVS_TRANSLATE_H

#define SAL_TEXT_DOMAIN "saltus"
/* Names the folder of the catalogues, where that is not the system's. */
#define SAL_LOCALE_VARIABLE "SALTUS_LOCALE_DIR"
/* Set by a program that reads a child's messages. See sal_translate_tag. */
#define SAL_PLAIN_TAGS_VARIABLE "SALTUS_PLAIN_TAGS"

/* Marks a text that is translated later, such as one in a table. */
#define SAL_TEXT(text) text

const char *sal_translate(const char *text) __attribute__((format_arg(1)));
const char *sal_translate_plural(const char *one, const char *many, long count)
    __attribute__((format_arg(1), format_arg(2)));
/* For the words before a message by which programs sort it, such as `warning: ` and `block "x"`.
 * They stay in English for such a program. */
const char *sal_translate_tag(const char *tag) __attribute__((format_arg(1)));

/* For a `main`: follows the environment's language, and leaves numbers and the rest alone. */
void sal_follow_language(void);

#endif
