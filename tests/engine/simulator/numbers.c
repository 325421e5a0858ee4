/* The formatter against the C library's conversions. */
#include "cases.h"
#include "simulator/number.h"

#include <float.h>
#include <glib.h>
#include <math.h>

static const struct {
  double value;
  const char *text;
} forms[] = {
    {0, "0"},
    {-0.0, "-0"},
    {0.1, "0.1"},
    {-12.5, "-12.5"},
    {1200, "1200"},
    {0.1 + 0.2, "0.30000000000000004"},
    {0.00001, "0.00001"},
    {2.5e-7, "2.5e-7"},
    {1e15, "1000000000000000"},
    {1e16, "1e16"},
    {5e-324, "5e-324"},
    {-DBL_MIN, "-2.2250738585072014e-308"},
    {DBL_MAX, "1.7976931348623157e308"},
    {-INFINITY, "-inf"},
    {NAN, "nan"},
};

START_TEST(numbers_have_their_usual_forms) {
  const SalNumberText number = sal_number_text(forms[_i].value);
  ck_assert_str_eq(number.text, forms[_i].text);
}
END_TEST

static void check_reads_back(double value) {
  const SalNumberText number = sal_number_text(value);
  if (isfinite(value) && g_ascii_strtod(number.text, NULL) != value)
    ck_abort_msg("%.17g became %s", value, number.text);
}

START_TEST(every_double_reads_back) {
  g_autoptr(GRand) random = g_rand_new_with_seed(1);
  for (int i = 0; i < 200000; i++) {
    const uint64_t high = g_rand_int(random), bits = high << 32 | g_rand_int(random);
    double value;
    memcpy(&value, &bits, sizeof value);
    check_reads_back(value);
    check_reads_back((double)(bits >> (bits % 16))); /* integers are where exact ties are */
  }
  for (int exponent = -1074; exponent < 1024; exponent++) {
    const double power = ldexp(1, exponent);
    check_reads_back(nextafter(power, 0));
    check_reads_back(power);
    check_reads_back(nextafter(power, INFINITY));
  }
}
END_TEST

/* A decimal of up to 15 digits is the shortest that reads as its double. */
START_TEST(a_short_decimal_keeps_its_digits) {
  g_autoptr(GRand) random = g_rand_new_with_seed(2);
  for (int i = 0; i < 50000; i++) {
    const double leading = floor(g_rand_double_range(random, 1, pow(10, 1 + i % 14)));
    g_autofree char *digits = g_strdup_printf("%.0f%d", leading, g_rand_int_range(random, 1, 10));
    g_autofree char *text = g_strdup_printf("%c.%se%d", digits[0], digits + 1,
                                            g_rand_int_range(random, 40, 300) * (i % 2 ? 1 : -1));
    const SalNumberText number = sal_number_text(g_ascii_strtod(text, NULL));
    if (strcmp(number.text, text) != 0)
      ck_abort_msg("%s became %s", text, number.text);
  }
}
END_TEST

void add_number_cases(Suite *suite) {
  TCase *tcase = test_case_new(suite, "numbers");
  test_add_each(tcase, numbers_have_their_usual_forms, forms);
  tcase_add_test(tcase, every_double_reads_back);
  tcase_add_test(tcase, a_short_decimal_keeps_its_digits);
}
