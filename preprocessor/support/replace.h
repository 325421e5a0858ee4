/* Writing a file so that a full disk, a kill or a power cut leaves either the old one or the new.
 */
#pragma once

#include <glib.h>
#include <stdbool.h>

/* Follows symbolic links, and keeps the file's permissions. A device or a pipe is written as it is.
 * The error's message is the cause alone, without the path. */
bool sal_replace_file(const char *path, const void *bytes, size_t size, GError **error);
