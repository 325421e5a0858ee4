/* The one place where users' text files are read and written. */
#pragma once

#include "support/diagnostics.h"

/* The file as UTF-8 with \n line ends, whether it was UTF-8, UTF-16 or Latin-1, with or without a
 * byte-order mark. NULL after an error. */
char *sal_read_text_file(const char *path, SalDiagnostics *diagnostics);

/* Replaces the file whole or not at all. */
bool sal_write_text_file(const char *path, const char *text, SalDiagnostics *diagnostics);
