#pragma once

#include "support/suite.h"
#include "workspace/workspace.h"

#include <glib.h>

G_DEFINE_AUTOPTR_CLEANUP_FUNC(SalScope, sal_scope_free)

typedef struct {
  const char *source, *expected;
} Example;

/* Such as 2, [1 2;3 4], [T F], [](0x3) or "text", to 12 digits. */
char *dup_shown(const SalValue *value);
/* The value as shown, or the error as LINE:COLUMN: MESSAGE. */
char *dup_outcome(SalScope *scope, const char *expression);
/* A new root scope after these statements, which must succeed. */
SalScope *scope_after(const char *statements, uint64_t seed);
double number_of(SalScope *scope, const char *expression);

void add_expression_tests(Suite *suite);
void add_statement_tests(Suite *suite);
void add_numeric_tests(Suite *suite);
