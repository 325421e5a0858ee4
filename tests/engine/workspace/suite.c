#include "cases.h"

char *dup_shown(const SalValue *value) {
  if (value->text)
    return g_strdup_printf("\"%s\"", value->text);
  if (sal_value_length(value) == 0)
    return g_strdup_printf("[](%dx%d)", value->rows, value->columns);
  GString *shown = g_string_new(NULL);
  for (int i = 0; i < value->rows; i++) {
    for (int j = 0; j < value->columns; j++) {
      double number = value->numbers[j * value->rows + i];
      g_string_append(shown, j ? " " : i ? ";" : "");
      if (value->logical)
        g_string_append(shown, number != 0 ? "T" : "F");
      else
        g_string_append_printf(shown, "%.12g", isnan(number) ? NAN : number + 0.0);
    }
  }
  if (sal_value_length(value) > 1)
    g_string_append_c(g_string_prepend_c(shown, '['), ']');
  return g_string_free(shown, FALSE);
}

char *dup_outcome(SalScope *scope, const char *expression) {
  SalValue value;
  SalWorkspaceError error;
  if (!sal_scope_evaluate(scope, expression, "test", &value, &error))
    return g_strdup_printf("%d:%d: %s", error.line, error.column, error.message);
  char *shown = dup_shown(&value);
  sal_value_clear(&value);
  return shown;
}

SalScope *scope_after(const char *statements, uint64_t seed) {
  SalScope *scope = sal_scope_new_root(seed);
  SalWorkspaceError error;
  if (!sal_scope_run(scope, statements, NULL, 0, &error))
    ck_abort_msg("%.200s\n%d:%d: %s", statements, error.line, error.column, error.message);
  return scope;
}

double number_of(SalScope *scope, const char *expression) {
  SalValue value;
  SalWorkspaceError error;
  if (!sal_scope_evaluate(scope, expression, "test", &value, &error))
    ck_abort_msg("%s: %s", expression, error.message);
  if (sal_value_length(&value) != 1)
    ck_abort_msg("%s is not a single number", expression);
  double number = value.numbers[0];
  sal_value_clear(&value);
  return number;
}

Suite *test_suite(void) {
  Suite *suite = suite_create("workspace");
  add_expression_tests(suite);
  add_statement_tests(suite);
  add_numeric_tests(suite);
  return suite;
}
