/* On a stable linear system x' = V L V^-1 x, the error of a QSS method stays within
 * |V| |Re(L)^-1 L| |V^-1| times the quanta. BQSS and CQSS may hold a state still, so that equations
 * see different q, and their bound is |V| |Re(L)^-1| |V^-1| |A|. The systems are made from their
 * eigenvectors. */
#include "cases.h"
#include "kernel/method.h"

#include <complex.h>
#include <stdbool.h>

enum { N = 4 };

typedef struct {
  double complex values[N], vectors[N][N], inverse[N][N];
  double start[N];
} System;

/* One oscillating pair and two real modes, mixed by shears, which are easily undone. */
static System random_system(GRand *random) {
  double complex pair =
      -g_rand_double_range(random, 0.3, 2) + I * g_rand_double_range(random, 1, 6);
  System s = {.values = {pair, conj(pair), -g_rand_double_range(random, 0.1, 2),
                         -g_rand_double_range(random, 2, 100)},
              .vectors = {{1, 1}, {I, -I}, {0, 0, 1}, {0, 0, 0, 1}},
              .inverse = {{0.5, -0.5 * I}, {0.5, 0.5 * I}, {0, 0, 1}, {0, 0, 0, 1}}};
  for (int shear = 0; shear < 2 * N; shear++) {
    int to = shear % N, from = (to + 1 + shear / N) % N;
    double factor = g_rand_double_range(random, -0.5, 0.5);
    for (int k = 0; k < N; k++) {
      s.vectors[to][k] += factor * s.vectors[from][k];
      s.inverse[k][from] -= factor * s.inverse[k][to];
    }
    s.start[to] = g_rand_double_range(random, -1, 1);
  }
  return s;
}

static double element_of(const System *s, int i, int j) {
  double complex sum = 0;
  for (int k = 0; k < N; k++)
    sum += s->vectors[i][k] * s->values[k] * s->inverse[k][j];
  return creal(sum);
}

static void write_options(GString *options, const System *s) {
  g_string_append(options, " --set 'A=[");
  for (int i = 0; i < N; i++)
    for (int j = 0; j < N; j++)
      g_string_append_printf(options, "%s%.17g", j ? ", " : i ? "; " : "", element_of(s, i, j));
  g_string_append_printf(options, "]' --set 'x0=[%.17g, %.17g, %.17g, %.17g]'", s->start[0],
                         s->start[1], s->start[2], s->start[3]);
}

static void assert_within_bound(const TestTable *table, const System *s, int i, double quantum,
                                bool holds) {
  for (int row = 0; row < table->rows; row++) {
    double complex exact = 0;
    double bound = 0;
    for (int k = 0; k < N; k++)
      for (int j = 0; j < N; j++) {
        double complex share = s->vectors[i][k] * s->inverse[k][j];
        exact += share * cexp(s->values[k] * test_cell(table, row, 0)) * s->start[j];
        double gain = holds ? 0 : cabs(s->values[k]);
        for (int m = 0; holds && m < N; m++)
          gain += fabs(element_of(s, j, m));
        bound += cabs(share / creal(s->values[k])) * gain * quantum;
      }
    double error = fabs(test_cell(table, row, 1 + i) - creal(exact));
    if (!(error <= bound))
      ck_abort_msg("x[%d] is %g off in row %d, past its bound of %g", i + 1, error, row, bound);
  }
}

START_TEST(errors_stay_within_the_bound) {
  const char *model = "model Linear parameter Real A[4, 4], x0[4]; output Real x[4](start = x0); "
                      "equation for i in 1:4 loop der(x[i]) = sum(A[i, j] * x[j] for j in 1:4); "
                      "end for; end Linear;";
  g_autoptr(GRand) random = g_rand_new_with_seed((guint32)_i);
  for (const SalMethod *method = sal_methods; method->name && method->family <= SAL_CQSS;
       method++) {
    System system = random_system(random);
    double quantum = pow(10, -g_rand_double_range(random, 2, method->order == 1 ? 3 : 6));
    g_autoptr(GString) options = g_string_new(NULL);
    g_string_printf(options, "--until 10 --sample 0.05 --method %s --dqrel 0 --dqmin %.17g",
                    method->name, quantum);
    write_options(options, &system);
    g_autoptr(TestTable) table = test_simulate(model, options->str);
    ck_assert_int_eq(table->rows, 201);
    for (int i = 0; i < N; i++)
      assert_within_bound(table, &system, i, quantum, method->family >= SAL_BQSS);
  }
}
END_TEST

void add_bound_cases(Suite *suite) {
  tcase_add_loop_test(test_case_new(suite, "bounds"), errors_stay_within_the_bound, 0, 3);
}
