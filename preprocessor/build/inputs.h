/* The files that a build reads from outside its project, such as a header that is included by its
 * absolute path. The cache cannot know them by their text, so it goes by their stamps. */
#pragma once

#include <glib.h>
#include <stdbool.h>

/* With its terminator, so that no two lists of texts give the same bytes. */
void sal_digest_text(GChecksum *digest, const char *text);

/* Appends a line that changes whenever the file does, or comes, or goes. */
void sal_add_stamp(GString *identity, const char *path);
/* `paths` has one a line, as the functions below give them. */
char *sal_dup_stamps(const char *paths);
/* Whether all of them were last changed before that file was. */
bool sal_are_older(const char *paths, const char *than);

/* Those in the rule that the compiler's -MD has written, but for the system's and the engine's. */
char *sal_dup_outside_headers(const char *rule_file, const char *engine);
/* The objects and the static libraries that link flags may name. */
char *sal_dup_linked_files(const GPtrArray *flags);
