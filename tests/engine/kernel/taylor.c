/* Taylor coefficients against Cauchy's integral formula, through the complex functions of libm. */
#include "cases.h"
#include "kernel/shape.h"

#include <complex.h>

static const double u[SAL_TAYLOR_TERMS] = {0.4, 0.7, -0.3, 0.2, 0.5, -0.6};
static const double v[SAL_TAYLOR_TERMS] = {1.3, -0.2, 0.6, 0.1, -0.4, 0.3};

static double complex at(const double *series, double complex s) {
  double complex sum = 0;
  for (int k = SAL_TAYLOR_TERMS - 1; k >= 0; k--)
    sum = sum * s + series[k];
  return sum;
}

static void assert_series(const double *y, double complex (*f)(double complex), bool of_u) {
  enum { POINTS = 64 };
  for (int k = 0; k < SAL_TAYLOR_TERMS; k++) {
    double complex sum = 0;
    for (int i = 0; i < POINTS; i++) {
      double complex s = 0.2 * cexp(2 * M_PI * I * i / POINTS);
      sum += f(of_u ? at(u, s) : s) / cpow(s, k);
    }
    ck_assert_double_eq_tol(y[k], creal(sum) / POINTS, 1e-10);
  }
}

static const struct {
  SalTaylorFunction *series;
  double complex (*f)(double complex);
} functions[] = {{sal_taylor_exp, cexp},   {sal_taylor_log, clog},   {sal_taylor_sqrt, csqrt},
                 {sal_taylor_sin, csin},   {sal_taylor_cos, ccos},   {sal_taylor_tan, ctan},
                 {sal_taylor_asin, casin}, {sal_taylor_acos, cacos}, {sal_taylor_atan, catan},
                 {sal_taylor_sinh, csinh}, {sal_taylor_cosh, ccosh}, {sal_taylor_tanh, ctanh}};

START_TEST(expands_a_function) {
  double y[SAL_TAYLOR_TERMS];
  functions[_i].series(y, u, SAL_TAYLOR_TERMS);
  assert_series(y, functions[_i].f, true);
}
END_TEST

static double complex cubed(double complex x) { return x * x * x; }
static double complex to_a_fraction(double complex x) { return cpow(x, -1.7); }
static double complex u_to_the_v(double complex s) { return cpow(at(u, s), at(v, s)); }
static double complex angle(double complex s) { return catan(at(u, s) / at(v, s)); }

START_TEST(expands_powers_and_angles) {
  double y[SAL_TAYLOR_TERMS];
  sal_taylor_pow(y, u, 3, SAL_TAYLOR_TERMS);
  assert_series(y, cubed, true);
  sal_taylor_pow(y, u, -1.7, SAL_TAYLOR_TERMS);
  assert_series(y, to_a_fraction, true);
  sal_taylor_power(y, u, v, SAL_TAYLOR_TERMS);
  assert_series(y, u_to_the_v, false);
  sal_taylor_atan2(y, u, v, SAL_TAYLOR_TERMS);
  assert_series(y, angle, false);
}
END_TEST

void add_taylor_cases(Suite *suite) {
  TCase *tcase = test_case_new(suite, "taylor");
  test_add_each(tcase, expands_a_function, functions);
  tcase_add_test(tcase, expands_powers_and_angles);
}
