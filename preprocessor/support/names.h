/* Making names that are valid and unique. */
#pragma once

#include <glib.h>

GHashTable *sal_name_set_new(void);
/* Takes `name`, and returns one like it that `taken` did not hold, and now owns: "x", then "x_2".
 */
const char *sal_claim_name(GHashTable *taken, char *name);
/* `format` joins the name and its number. */
const char *sal_claim_name_as(GHashTable *taken, char *name, const char *format);

/* As a name in Saltus or in C: "der(x[1])" gives "der_x_1". */
char *sal_dup_identifier(const char *name);
