#include "cases.h"

#include "support/spanish.h"

START_TEST(reads_numbers_exactly_in_any_locale) {
  test_speak_spanish();
  g_autoptr(SalScope) scope = sal_scope_new_root(1);
  g_autoptr(GRand) random = g_rand_new_with_seed(3);
  for (int i = 0; i < 5000; i++) {
    double number = ldexp(g_rand_double(random), g_rand_int_range(random, -1070, 1020));
    char text[G_ASCII_DTOSTR_BUF_SIZE];
    if (number_of(scope, g_ascii_dtostr(text, sizeof text, number)) != number)
      ck_abort_msg("%s does not read back", text);
  }
  ck_assert_double_eq(number_of(scope, "9007199254740993.00000000000000000000001"), 0x1p53 + 2);
}
END_TEST

START_TEST(random_numbers_depend_on_seed_and_name_alone) {
  g_autoptr(SalScope) plain = scope_after("x = rand(1, 3)", 1);
  g_autoptr(SalScope) crowded = scope_after("y = rand; for i = 1:3, x(i) = rand(); end", 1);
  g_autoptr(SalScope) reseeded = scope_after("x = rand(1, 3)", 2);
  ck_assert_double_eq(number_of(plain, "x(3)"), number_of(crowded, "x(3)"));
  ck_assert_double_ne(number_of(plain, "x(3)"), number_of(reseeded, "x(3)"));
  ck_assert_double_ne(number_of(crowded, "x(1)"), number_of(crowded, "y"));
  ck_assert_double_eq(number_of(plain, "rand"), number_of(crowded, "rand"));
}
END_TEST

/* Each is 0 in theory. The bounds of the statistics are about four standard errors. */
static const struct {
  const char *expression;
  double bound;
} residuals[] = {
    {"mean(u) - 1/2", 4e-3},
    {"var(u) - 1/12", 1e-3},
    {"mean((u(2:$) - 0.5) .* (u(1:$-1) - 0.5))", 1.1e-3},
    {"mean(g)", 1.3e-2},
    {"var(g) - 1", 1.8e-2},
    {"mean(rand(1e5, 1, 'normal') > 1) - erfc(1 / sqrt(2)) / 2", 5e-3},
    {"norm(A * inv(A) - eye(30), 1)", 1e-10},
    {"norm((A / B) * B - A, 1)", 1e-10},
    {"det(A * B) / det(A) / det(B) - 1", 1e-10},
    {"norm(T' * (T * (T \\ b) - b))", 1e-11},
    {"norm(T)^2 / norm(T' * T) - 1", 1e-12},
    {"norm(expm([0 -9; 9 0]) - [cos(9) -sin(9); sin(9) cos(9)])", 1e-13},
    {"polyval(conv(b, A(:, 1)), 0.7) - polyval(b, 0.7) * polyval(A(:, 1), 0.7)", 1e-12},
};

START_TEST(agrees_with_theory) {
  g_autoptr(SalScope) scope = scope_after("u = rand(1e5, 1); g = randn(1e5, 1); A = randn(30)\n"
                                          "B = randn(30); T = randn(30, 7); b = randn(30, 1)",
                                          1);
  ck_assert_double_eq_tol(number_of(scope, residuals[_i].expression), 0, residuals[_i].bound);
}
END_TEST

void add_numeric_tests(Suite *suite) {
  TCase *tcase = test_case_new(suite, "numerics");
  tcase_add_test(tcase, reads_numbers_exactly_in_any_locale);
  tcase_add_test(tcase, random_numbers_depend_on_seed_and_name_alone);
  test_add_each(tcase, agrees_with_theory, residuals);
}
