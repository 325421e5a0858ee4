#include "cases.h"
#include "workspace/assignments.h"

#include <stdlib.h>

/* What x is afterwards, or the error. */
static const Example programs[] = {
    {"a = 1, b = 2; c = 3\r\n\nx = a + b + c;", "6"},
    {"%{\nx = 1\n%}\nx = 2 %twice\n// x = 3", "2"},
    {"e = 2; sin = [5 6]; x = e * sin(2)", "12"},
    {"N = 4, x = 0.5 * ones(N, 1), x(1:2:N) = 5", "[5;0.5;5;0.5]"},
    {"x = 1:3; x(x > 1) = [7 8]", "[1 7 8]"},
    {"x = 1:3; x(3:-1:1) = x", "[3 2 1]"},
    {"x = 1:2; x($ + 2) = 9", "[1 2 0 9]"},
    {"x(2) = 9", "[0;9]"},
    {"x = [1 2; 3 4]; x(3, 3) = 9", "[1 2 0;3 4 0;0 0 9]"},
    {"x = []; x(:, 1) = [1 2]; x(:, 2) = [3; 4]", "[1 3;2 4]"},
    {"x = eye(2); x(:) = 1:4", "[1 3;2 4]"},
    {"x = 1:4; x([1 3]) = []", "[2 4]"},
    {"x = [1 2; 3 4]; x(:, 1) = []", "[2;4]"},
    {"a = 1:2; x = a; a(1) = 9", "[1 2]"},
    {"[r, c] = size(ones(2, 3)); [top, at] = max([4 9 2]); x = [r c top at]", "[2 3 9 2]"},
    {"[s, x] = sort([30 10 20])", "[2 3 1]"},
    {"if 1 > 2 then x = 1; elseif [1 1], x = 2; else x = 3; end", "2"},
    {"x = 1; if [1 0], x = 2, end; if [], x = 3, end", "1"},
    {"if 0\n x = 1\nelse\n if 1 x = 2; end\nend", "2"},
    {"x = 0; for i = 1:100, x = x + i; end", "5050"},
    {"x = []; for c = [1 2; 3 4] do x = [x; c]; end", "[1;3;2;4]"},
    {"x = 1:3; for i = x, x = [x(end) i]; end", "[2 3]"},
    {"x = 0; for i = 1:9, if i == 2, continue, elseif i == 5, break, end, x = x + i; end", "8"},
    {"x = 1; while x < 100, x = 2 * x; end", "128"},
    {"for i = 1:2e5, a(i) = i; end, x = sum(a)", "20000100000"},
    {"a = 1:1e6; b = a .* a; x = sum(b ./ a)", "500000500000"},

    {"a = 1\nx = a +* 2", "2:8: expected a value, not \"*\""},
    {"x = 1 y = 2", "1:7: expected an operator or the end of the statement, not \"y\""},
    {"x = 1\nif x\n x = 2", "2:1: this statement has no matching \"end\""},
    {"x = 1\nend", "2:1: this \"end\" belongs to no statement"},
    {"if x = 1, end", "1:6: expected \"==\" to compare, not \"=\""},
    {"break", "1:1: \"break\" is outside any loop"},
    {"%pi = 3", "1:1: only a variable or a part of one can be assigned to"},
    {"function y = f(x)", "1:1: functions cannot be defined in the workspace"},
    {"x = 1:3; x(1:2) = 1:3", "1:10: cannot put 3 values in 2 places"},
    {"x = eye(2); x(7) = 1", "1:13: there is no element 7 in a 2x2 matrix"},
    {"x = eye(2); x(1, 1) = []",
     "1:13: only whole rows or columns can be deleted, as in A(2, :) = []"},
    {"[x, y] = sin(1)", "1:10: sin gives only one result here"},
    {"x(1e9) = 1", "1:1: a 1000000000x1 matrix is too large: the limit is 20000000 elements"},
    {"if 1, error('N is odd'), end", "1:7: N is odd"},
};

static char *dup_result(const char *statements, const SalOverride *overrides, int count) {
  g_autoptr(SalScope) scope = sal_scope_new_root(1);
  SalWorkspaceError error;
  if (sal_scope_run(scope, statements, overrides, count, &error))
    return dup_outcome(scope, "x");
  return g_strdup_printf("%d:%d: %s", error.line, error.column, error.message);
}

START_TEST(runs_a_program) {
  g_autofree char *result = dup_result(programs[_i].source, NULL, 0);
  ck_assert_str_eq(result, programs[_i].expected);
}
END_TEST

static const Example endless[] = {
    {"while 1, end", "too long"},
    {"x = ones(2000); x = x * x", "too long"},
    {"x = 'ab'; while 1, x = x + x; end", "too large"},
};

START_TEST(gives_up_on_endless_work) {
  g_autofree char *result = dup_result(endless[_i].source, NULL, 0);
  assert_contains(result, endless[_i].expected);
}
END_TEST

START_TEST(overrides_replace_whole_assignments) {
  SalOverride overrides[] = {{"N", "9"}, {"x", "1:N"}, {"N", "k + 1"}};
  g_autofree char *result = dup_result("k = 2; N = undefined; x = 0; x(1) = 7", overrides, 3);
  ck_assert_str_eq(result, "[7 2 3]");
  g_autofree char *error = dup_result("a = 1\n  N = 1", overrides, 3);
  ck_assert_str_eq(error, "2:3: --set N=k + 1: \"k\" is not defined");
}
END_TEST

START_TEST(a_scope_sees_but_never_changes_its_parent) {
  g_autoptr(SalScope) root = scope_after("v = [1 2]; k = 5", 1);
  g_autoptr(SalScope) child = sal_scope_new(root);
  ck_assert(sal_scope_run(child, "v(1) = k; k = k + 1", NULL, 0, NULL));
  g_autofree char *inner = dup_outcome(child, "[v k]");
  g_autofree char *outer = dup_outcome(root, "[v k]");
  ck_assert_str_eq(inner, "[5 2 6]");
  ck_assert_str_eq(outer, "[1 2 5]");
}
END_TEST

START_TEST(a_large_scope_keeps_order_and_addresses) {
  g_autoptr(SalScope) scope = scope_after("first = 1", 1);
  const SalValue *first = sal_scope_get(scope, "first");
  g_autoptr(GString) source = g_string_new("v0 = 0\n");
  for (int i = 1; i < 50000; i++)
    g_string_append_printf(source, "v%d = v%d + 1\n", i, i - 1);
  g_string_append(source, "first = [v49999 2]");
  ck_assert(sal_scope_run(scope, source->str, NULL, 0, NULL));
  ck_assert_int_eq(sal_scope_count(scope), 50001);
  ck_assert_str_eq(sal_scope_name(scope, 1235), "v1234");
  ck_assert_ptr_eq(sal_scope_get(scope, "first"), first);
  ck_assert_double_eq(first->numbers[0], 49999);
}
END_TEST

/* Under the sanitizers, this also shows that no way out leaks or reads out of bounds. */
START_TEST(any_text_succeeds_or_gets_a_message) {
  static const char *const pieces[] = {
      "A",     "v",     "x",     "0",     "1",        "2",       "-1",      "nan",  "[]",   "'s'",
      "(",     "(",     ")",     ")",     "[",        "]",       ",",       ";",    " ",    ":",
      "$",     "'",     "+",     "*",     "/",        "\\",      "^",       ".*",   ">",    "~",
      "=",     "x=",    "A(",    "v(",    "if ",      " end",    "for x=",  "max(", "sum(", "diag(",
      "ones(", "sort(", "diff(", "norm(", "reshape(", "repmat(", "ifelse(", "%",    "..",   "\n"};
  g_autoptr(GRand) random = g_rand_new_with_seed(7);
  int successes = 0;
  for (int trial = 0; trial < 30000; trial++) {
    g_autoptr(SalScope) scope = scope_after("A = [1 2; 3 4]; v = 1:3; x = []", 1);
    g_autoptr(GString) source = g_string_new(NULL);
    for (int left = g_rand_int_range(random, 1, 9); left > 0; left--)
      g_string_append(source, pieces[g_rand_int_range(random, 0, G_N_ELEMENTS(pieces))]);
    SalWorkspaceError error = {0};
    if (sal_scope_run(scope, source->str, NULL, 0, &error))
      successes++;
    else if (error.line < 1 || error.column < 1 || !error.message[0])
      ck_abort_msg("no proper error for: %s", source->str);
  }
  ck_assert_int_gt(successes, 1000);
}
END_TEST

static const char *const replacements[][3] = {
    {"scilab", "f = 1, ff = 2; g = f == 3", "f = X , ff = 2; g = f == 3"},
    {"scilab", "f = [1, 2; 3\n4] // f = 2\nf(2) = 1", "f = ...\n X // f = 2\nf(2) = 1"},
    {"scilab", "s = 'a; f = 1'; b = a'; f = g(1, 2)'", "s = 'a; f = 1'; b = a'; f = X "},
    {"scilab", "if a then f = %pi else f = 2 end", "if a then f = X else f = X end"},
    {"scilab", "function y = h(x)\nif x then f = 1; end\nf = 2\nendfunction\nf = 3",
     "function y = h(x)\nif x then f = 1; end\nf = 2\nendfunction\nf = X "},
    {"scilab", "for f = 1:3, h(f = 2); end", "for f = 1:3, h(f = 2); end"},
    {"octave", "f = v(end) % it's; f = 2\ns = \"\\\"; f = 1\"",
     "f = X % it's; f = 2\ns = \"\\\"; f = 1\""},
};

START_TEST(an_override_replaces_whole_assignments) {
  bool is_assigned = false;
  char *text = sal_replace_assignments(sal_language_find(replacements[_i][0]), replacements[_i][1],
                                       &(SalOverride){"f", "X"}, 1, &is_assigned);
  ck_assert_str_eq(text, replacements[_i][2]);
  ck_assert_int_eq(is_assigned, strchr(text, 'X') != NULL);
  free(text);
}
END_TEST

void add_statement_tests(Suite *suite) {
  TCase *tcase = test_case_new(suite, "statements");
  test_add_each(tcase, runs_a_program, programs);
  test_add_each(tcase, gives_up_on_endless_work, endless);
  tcase_add_test(tcase, overrides_replace_whole_assignments);
  test_add_each(tcase, an_override_replaces_whole_assignments, replacements);
  tcase_add_test(tcase, a_scope_sees_but_never_changes_its_parent);
  tcase_add_test(tcase, a_large_scope_keeps_order_and_addresses);
  tcase_add_test(tcase, any_text_succeeds_or_gets_a_message);
}
