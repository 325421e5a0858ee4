/* Users' texts and numbers as C, in any locale. A text never becomes code. */
#pragma once

#include <glib.h>

/* NULL becomes NULL. */
void sal_write_c_string(GString *out, const char *text);
/* Always of type double, and in brackets if negative. */
void sal_write_c_number(GString *out, double number);
void sal_write_c_comment(GString *out, const char *format, ...) G_GNUC_PRINTF(2, 3);
/* Letters, digits and _ alone. */
char *sal_dup_c_name(const char *text);
