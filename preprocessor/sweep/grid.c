#include "sweep/grid.h"

#include "devs/decimal_time.h"
#include "support/language.h"
#include "workspace/variables_file.h"

static void axis_free(gpointer data) {
  SalAxis *axis = data;
  g_free(axis->name);
  g_array_unref(axis->values);
  g_free(axis);
}

SalGrid *sal_grid_new(void) {
  SalGrid *grid = g_new(SalGrid, 1);
  *grid = (SalGrid){g_ptr_array_new_with_free_func(axis_free),
                    g_ptr_array_new_with_free_func(g_free), 1, 1};
  return grid;
}

void sal_grid_free(SalGrid *grid) {
  if (!grid)
    return;
  g_ptr_array_unref(grid->axes);
  g_ptr_array_unref(grid->measures);
  g_free(grid);
}

/* Whoever writes 0.1:0.1:0.5 means 0.3, not 0.30000000000000004. */
void sal_grid_add_axis(SalGrid *grid, const char *name, const double *values, int count) {
  SalAxis *axis = g_new(SalAxis, 1);
  *axis = (SalAxis){g_strdup(name), g_array_sized_new(FALSE, FALSE, sizeof(double), count)};
  for (int i = 0; i < count; i++) {
    double value =
        isfinite(values[i]) ? copysign(sal_snap_time(fabs(values[i])), values[i]) + 0.0 : values[i];
    g_array_append_val(axis->values, value);
  }
  g_ptr_array_add(grid->axes, axis);
}

double sal_grid_size(const SalGrid *grid) {
  double size = grid->replications;
  for (guint i = 0; i < grid->axes->len; i++)
    size *= ((const SalAxis *)grid->axes->pdata[i])->values->len;
  return size;
}

double sal_grid_value(const SalGrid *grid, int run, guint axis) {
  guint point = run / grid->replications;
  for (guint i = axis + 1; i < grid->axes->len; i++)
    point /= ((const SalAxis *)grid->axes->pdata[i])->values->len;
  const GArray *values = ((const SalAxis *)grid->axes->pdata[axis])->values;
  return g_array_index(values, double, point % values->len);
}

guint64 sal_grid_seed(const SalGrid *grid, int run) {
  return grid->first_seed + run % grid->replications;
}

char *sal_grid_dup_setting(const SalGrid *grid, int run, guint axis) {
  return g_strdup_printf("%s=%s", ((const SalAxis *)grid->axes->pdata[axis])->name,
                         sal_literal_of(sal_grid_value(grid, run, axis)).text);
}

char *sal_grid_dup_title(const SalGrid *grid, int run) {
  g_autoptr(GString) settings = g_string_new(NULL);
  for (guint i = 0; i < grid->axes->len; i++) {
    g_autofree char *setting = sal_grid_dup_setting(grid, run, i);
    g_string_append_printf(settings, "%s, ", setting);
  }
  return g_strdup_printf(_("run %d (%sseed %llu)"), run + 1, settings->str,
                         (unsigned long long)sal_grid_seed(grid, run));
}
