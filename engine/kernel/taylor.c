/* The elementary functions on truncated Taylor series. Each follows from a differential equation
 * y' = g u', which in coefficients is k y[k] = sum over j of j u[j] g[k - j]. */
#include "kernel/shape.h"

#include <string.h>

enum { LARGEST_MULTIPLIED_POWER = 16 };

static double chain(const double *u, const double *g, int k) {
  double sum = 0;
  for (int j = 1; j <= k; j++)
    sum += j * u[j] * g[k - j];
  return sum / k;
}

static double product_term(const double *a, const double *b, int k) {
  double sum = 0;
  for (int j = 0; j <= k; j++)
    sum += a[j] * b[k - j];
  return sum;
}

/* Fills y[1...] from y' d = n, where n is a derivative: n[k] is k times the coefficient k. */
static void integrate_quotient(double *y, const double *n, const double *d, int terms) {
  for (int k = 1; k < terms; k++) {
    double sum = n[k];
    for (int j = 1; j < k; j++)
      sum -= j * y[j] * d[k - j];
    y[k] = sum == 0 ? 0 : sum / (k * d[0]);
  }
}

static void integrate_over(double *y, const double *u, const double *d, int terms) {
  double n[SAL_TAYLOR_TERMS] = {0};
  for (int k = 1; k < terms; k++)
    n[k] = k * u[k];
  integrate_quotient(y, n, d, terms);
}

void sal_taylor_exp(double *y, const double *u, int terms) {
  y[0] = exp(u[0]);
  for (int k = 1; k < terms; k++)
    y[k] = chain(u, y, k);
}

void sal_taylor_log(double *y, const double *u, int terms) {
  y[0] = log(u[0]);
  integrate_over(y, u, u, terms);
}

void sal_taylor_log10(double *y, const double *u, int terms) {
  sal_taylor_log(y, u, terms);
  y[0] = log10(u[0]);
  for (int k = 1; k < terms; k++)
    y[k] /= log(10);
}

/* A series that rests at 0 has the root 0, not 0 / 0. */
void sal_taylor_sqrt(double *y, const double *u, int terms) {
  y[0] = sqrt(u[0]);
  for (int k = 1; k < terms; k++) {
    double sum = u[k];
    for (int j = 1; j < k; j++)
      sum -= y[j] * y[k - j];
    y[k] = sum == 0 ? 0 : sum / (2 * y[0]);
  }
}

/* y' = g u' and g' = sign y u': the circular functions for -1, the hyperbolic ones for 1. */
static void rotate(double *y, double g0, double sign, const double *u, int terms) {
  double g[SAL_TAYLOR_TERMS] = {g0};
  for (int k = 1; k < terms; k++) {
    y[k] = chain(u, g, k);
    g[k] = sign * chain(u, y, k);
  }
}

void sal_taylor_sin(double *y, const double *u, int terms) {
  double angle = u[0];
  y[0] = sin(angle);
  rotate(y, cos(angle), -1, u, terms);
}

void sal_taylor_cos(double *y, const double *u, int terms) {
  double angle = u[0];
  y[0] = cos(angle);
  rotate(y, -sin(angle), -1, u, terms);
}

void sal_taylor_sinh(double *y, const double *u, int terms) {
  y[0] = sinh(u[0]);
  rotate(y, cosh(u[0]), 1, u, terms);
}

void sal_taylor_cosh(double *y, const double *u, int terms) {
  y[0] = cosh(u[0]);
  rotate(y, sinh(u[0]), 1, u, terms);
}

/* y' = (1 + sign y^2) u' */
static void tangent(double *y, double sign, const double *u, int terms) {
  double g[SAL_TAYLOR_TERMS] = {1 + sign * y[0] * y[0]};
  for (int k = 1; k < terms; k++) {
    y[k] = chain(u, g, k);
    g[k] = sign * product_term(y, y, k);
  }
}

void sal_taylor_tan(double *y, const double *u, int terms) {
  y[0] = tan(u[0]);
  tangent(y, 1, u, terms);
}

void sal_taylor_tanh(double *y, const double *u, int terms) {
  y[0] = tanh(u[0]);
  tangent(y, -1, u, terms);
}

void sal_taylor_asin(double *y, const double *u, int terms) {
  double square[SAL_TAYLOR_TERMS] = {0};
  double root[SAL_TAYLOR_TERMS] = {0};
  for (int k = 0; k < terms; k++)
    square[k] = (k == 0) - product_term(u, u, k);
  sal_taylor_sqrt(root, square, terms);
  y[0] = asin(u[0]);
  integrate_over(y, u, root, terms);
}

void sal_taylor_acos(double *y, const double *u, int terms) {
  sal_taylor_asin(y, u, terms);
  y[0] = acos(u[0]);
  for (int k = 1; k < terms; k++)
    y[k] = -y[k];
}

void sal_taylor_atan(double *y, const double *u, int terms) {
  const double one[SAL_TAYLOR_TERMS] = {1};
  sal_taylor_atan2(y, u, one, terms);
}

/* y' (u^2 + v^2) = u' v - v' u */
void sal_taylor_atan2(double *y, const double *u, const double *v, int terms) {
  double n[SAL_TAYLOR_TERMS] = {0};
  double d[SAL_TAYLOR_TERMS] = {0};
  for (int k = 0; k < terms; k++) {
    n[k] = k ? k * (chain(u, v, k) - chain(v, u, k)) : 0;
    d[k] = product_term(u, u, k) + product_term(v, v, k);
  }
  y[0] = atan2(u[0], v[0]);
  integrate_quotient(y, n, d, terms);
}

/* Whole powers are products, which stay right where u passes through 0. Otherwise y' u = p y u'. */
void sal_taylor_pow(double *y, const double *u, double exponent, int terms) {
  if (exponent >= 0 && exponent <= LARGEST_MULTIPLIED_POWER && exponent == floor(exponent)) {
    memset(y, 0, (size_t)terms * sizeof *y);
    y[0] = 1;
    for (int power = 0; power < (int)exponent; power++)
      for (int k = terms - 1; k >= 0; k--)
        y[k] = product_term(y, u, k);
    return;
  }
  y[0] = pow(u[0], exponent);
  for (int k = 1; k < terms; k++) {
    double sum = 0;
    for (int j = 1; j <= k; j++)
      sum += (exponent * j - (k - j)) * u[j] * y[k - j];
    y[k] = sum == 0 ? 0 : sum / (k * u[0]);
  }
}

/* exp(exponent log u) */
void sal_taylor_power(double *y, const double *u, const double *exponent, int terms) {
  double logarithm[SAL_TAYLOR_TERMS] = {0};
  double product[SAL_TAYLOR_TERMS] = {0};
  bool is_constant = true;
  for (int k = 1; k < terms; k++)
    is_constant &= exponent[k] == 0;
  if (is_constant) {
    sal_taylor_pow(y, u, exponent[0], terms);
    return;
  }
  sal_taylor_log(logarithm, u, terms);
  for (int k = 0; k < terms; k++)
    product[k] = product_term(exponent, logarithm, k);
  y[0] = pow(u[0], exponent[0]);
  for (int k = 1; k < terms; k++)
    y[k] = chain(product, y, k);
}
