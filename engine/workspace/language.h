/* Scilab and GNU Octave: how each is started, and the script that makes it answer requests.
 *
 * A request is a 32-bit length, that many bytes of statements, and a 32-bit number. The reply
 * stands among what the statements print, between two marks: the number, 0 or 1 for an error, the
 * line of the error or 0, and its message. Values travel in the file `data` (see value_file.h). */
#ifndef SAL_WORKSPACE_LANGUAGE_H
#define SAL_WORKSPACE_LANGUAGE_H

#include <stdbool.h>

enum { SAL_REPLY_START = 1, SAL_REPLY_END = 2 };

typedef struct {
  const char *name;    /* in a model file and after --workspace */
  const char *title;   /* in messages */
  const char *program; /* unless the environment variable names another */
  const char *variable;
  const char *package;

  const char *const *arguments; /* the script's path follows, unless it reads standard input */
  const char *script_name, *script;
  bool reads_standard_input; /* rather than opening the pipe by name */

  /* Statements. */
  const char *evaluate; /* the file's last value, a text, with the others as local variables */
  const char *take;     /* an expression: the file's one value */
  const char *list;     /* writes every variable that is a real matrix or a text */
  const char *clear;
  const char *seed; /* of the variable sal_seed, which it removes */
  const char *echo; /* first on a line, makes it show results as a console does */

  /* Lexical traits. */
  const char *comment_starts; /* single characters; // and block comments are always comments */
  bool has_backslash_escapes;
} SalLanguage;

#define SAL_BUILT_IN_LANGUAGE "built-in"

/* NULL for any other name, and so for the built-in language. */
const SalLanguage *sal_language_find(const char *name);

#endif
