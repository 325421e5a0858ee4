/* Reading and changing texts. What is not there fails the test. */
#pragma once

#include <glib.h>

/* A literal and its size, as two arguments or fields. It may hold zeros. */
#define BYTES(literal) literal, sizeof(literal) - 1

/* The number that follows the label, such as "steps: ". */
double test_figure(const char *text, const char *label);
/* Replaces the first `old`. */
void test_edit(GString *text, const char *old, const char *replacement);
/* For g_ptr_array_sort. */
int test_compare_texts(gconstpointer a, gconstpointer b);

/* Appends a block to a model. `settings` are NAME=VALUE, and end with NULL. */
void test_append_block(GString *xml, const char *name, const char *type, char *const *settings);
