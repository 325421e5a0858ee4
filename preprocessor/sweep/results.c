#include "sweep/results.h"

#include "simulator/number.h"

#include <math.h>

SalResults *sal_results_new(const SalGrid *grid) {
  SalResults *results = g_new(SalResults, 1);
  int count = (int)sal_grid_size(grid);
  gsize numbers = (gsize)count * grid->measures->len;
  *results = (SalResults){grid, count, g_new0(guint8, count), g_new(double, numbers + 1)};
  for (gsize i = 0; i < numbers; i++)
    results->measures[i] = NAN;
  return results;
}

void sal_results_free(SalResults *results) {
  if (!results)
    return;
  g_free(results->states);
  g_free(results->measures);
  g_free(results);
}

/* P(|T| < t) with angle = atan(t / sqrt(degrees)). For whole degrees it is a finite sum of powers
 * of the angle's cosine. */
static double student_mass(int degrees, double angle) {
  bool is_odd = degrees % 2;
  double cosine = cos(angle), term = is_odd ? cosine : 1, sum = 0;
  for (int power = is_odd; power <= degrees - 2; power += 2) {
    sum += term;
    term *= cosine * cosine * (power + 1) / (power + 2);
  }
  return is_odd ? (angle + sin(angle) * sum) / G_PI_2 : sin(angle) * sum;
}

double sal_student_95(int degrees) {
  double low = 0, high = G_PI_2;
  for (int i = 0; i < 60; i++) {
    double middle = (low + high) / 2;
    *(student_mass(degrees, middle) < 0.95 ? &low : &high) = middle;
  }
  return sqrt(degrees) * tan(high);
}

SalEstimate sal_results_estimate(const SalResults *results, int point, guint measure) {
  int replications = results->grid->replications, count = 0;
  double mean = 0, squares = 0;
  for (int run = point * replications; run < (point + 1) * replications; run++) {
    if (results->states[run] != SAL_RUN_DONE)
      continue;
    double value = sal_results_of(results, run)[measure], step = value - mean;
    mean += step / ++count;
    squares += step * (value - mean);
  }
  if (count < 2)
    return (SalEstimate){count, count ? mean : NAN, NAN, NAN, NAN};
  double deviation = sqrt(squares / (count - 1));
  double reach = sal_student_95(count - 1) * deviation / sqrt(count);
  return (SalEstimate){count, mean, deviation, mean - reach, mean + reach};
}

static void add_number(GString *out, double number) {
  g_string_append_c(g_string_append(out, isnan(number) ? "nan" : sal_number_text(number).text),
                    ',');
}

static void end_row(GString *out) { out->str[out->len - 1] = '\n'; }

static GString *start_header(const SalGrid *grid) {
  GString *out = g_string_new(NULL);
  for (guint i = 0; i < grid->axes->len; i++)
    g_string_append_printf(out, "%s,", ((const SalAxis *)grid->axes->pdata[i])->name);
  return out;
}

static void start_row(GString *out, const SalGrid *grid, int run) {
  for (guint i = 0; i < grid->axes->len; i++)
    add_number(out, sal_grid_value(grid, run, i));
}

char *sal_results_dup_table(const SalResults *results) {
  const SalGrid *grid = results->grid;
  GString *out = start_header(grid);
  for (guint i = 0; i < grid->measures->len; i++)
    g_string_append_printf(out, "%s,", (const char *)grid->measures->pdata[i]);
  g_string_append(out, grid->replications > 1 ? "seed,failed\n" : "failed\n");
  for (int run = 0; run < results->count; run++) {
    start_row(out, grid, run);
    for (guint i = 0; i < grid->measures->len; i++)
      add_number(out, sal_results_of(results, run)[i]);
    if (grid->replications > 1)
      g_string_append_printf(out, "%" G_GUINT64_FORMAT ",", sal_grid_seed(grid, run));
    g_string_append(out, results->states[run] == SAL_RUN_DONE ? "0\n" : "1\n");
  }
  return g_string_free(out, FALSE);
}

char *sal_results_dup_summary(const SalResults *results) {
  const SalGrid *grid = results->grid;
  GString *out = start_header(grid);
  for (guint i = 0; i < grid->measures->len; i++) {
    const char *name = grid->measures->pdata[i];
    g_string_append_printf(out, "%s_mean,%s_std,%s_low,%s_high,", name, name, name, name);
  }
  g_string_append(out, "runs\n");
  for (int point = 0; point < results->count / grid->replications; point++) {
    start_row(out, grid, point * grid->replications);
    SalEstimate estimate = {0};
    for (guint i = 0; i < grid->measures->len; i++) {
      estimate = sal_results_estimate(results, point, i);
      const double numbers[] = {estimate.mean, estimate.deviation, estimate.low, estimate.high};
      for (size_t k = 0; k < G_N_ELEMENTS(numbers); k++)
        add_number(out, numbers[k]);
    }
    add_number(out, estimate.count);
    end_row(out);
  }
  return g_string_free(out, FALSE);
}

char *sal_dup_summary_path(const char *table) {
  gsize stem = strlen(table) - (g_str_has_suffix(table, ".csv") ? strlen(".csv") : 0);
  return g_strdup_printf("%.*s-summary.csv", (int)stem, table);
}
