/* From a sweep's order to the commands that make its runs. */
#include "command/sweep.h"

#include "build/inputs.h"
#include "devs/scramble.h"
#include "program/program.h"
#include "support/paths.h"

#include <glib/gstdio.h>
#include <unistd.h>

enum { MOST_TRIES = 8 };

void sal_sweep_plan_clear(SalSweepPlan *sweep) {
  if (sweep->variables)
    g_unlink(sweep->variables);
  g_free(sweep->variables);
  g_free(sweep->identity);
  g_strfreev(sweep->recipe.simulate);
  g_strfreev(sweep->recipe.rebuild);
  sal_sweep_order_clear(&sweep->order);
}

/* A kept Scilab or Octave must run the statements once a run, so here the model is only checked. */
static bool is_built_by_each_run(const SalSweepPlan *sweep) {
  return sweep->recipe.keeps && sweep->order.request->options.language;
}

static bool build_for(SalSweepPlan *sweep, int run) {
  SalRequest *request = sweep->order.request;
  const SalGrid *grid = sweep->order.grid;
  sal_request_unbuild(request);
  for (guint i = 0; i < grid->axes->len; i++) {
    g_autofree char *setting = sal_grid_dup_setting(grid, run, i);
    sal_request_add_option(request, "--set", setting);
  }
  SalWorkspaceError error;
  if (!is_built_by_each_run(sweep))
    return (!request->interpreter || sal_interpreter_clear(request->interpreter, &error) ||
            !sal_complain("%s", error.message)) &&
           sal_request_build(request, false);
  g_clear_pointer(&request->interpreter, sal_interpreter_free);
  sal_request_check(request);
  return request->diagnostics->error_count == 0;
}

/* A value that the model refuses must fail its own run only, so other points are tried. If none
 * will do, the first one's errors stand. */
static bool build(SalSweepPlan *sweep) {
  SalRequest *request = sweep->order.request;
  const SalGrid *grid = sweep->order.grid;
  if (build_for(sweep, 0))
    return true;
  int points = (int)sal_grid_size(grid) / grid->replications, tries = MIN(MOST_TRIES, points - 1);
  for (int i = 1; i <= tries && !request->project; i++) {
    if (request->interpreter && sal_interpreter_is_lost(request->interpreter))
      break;
    SalDiagnostics *first = request->diagnostics;
    request->diagnostics = sal_diagnostics_new();
    bool is_built = build_for(sweep, (int)((gint64)(points - 1) * i / tries) * grid->replications);
    sal_diagnostics_free(is_built ? first : request->diagnostics);
    if (is_built)
      return true;
    request->diagnostics = first;
  }
  for (guint i = 0; i < request->diagnostics->items->len; i++)
    for (guint axis = 0; axis < grid->axes->len; axis++) {
      char **message = &((SalDiagnostic *)request->diagnostics->items->pdata[i])->message;
      g_autofree char *start =
          g_strdup_printf("--set %s:", ((SalAxis *)grid->axes->pdata[axis])->name);
      g_autofree char *old = g_str_has_prefix(*message, start) ? *message : NULL;
      *message = old ? g_strconcat("--vary", old + strlen("--set"), NULL) : *message;
    }
  return false;
}

static char *dup_identity(const SalSweepOrder *order) {
  g_autoptr(GChecksum) sum = g_checksum_new(G_CHECKSUM_SHA256);
  const SalRequest *request = order->request;
  for (guint i = 0; request->flat && i < request->flat->blocks->len; i++) {
    const GPtrArray *params = ((const SalInstance *)request->flat->blocks->pdata[i])->params;
    for (guint p = 0; p < params->len; p++)
      sal_digest_text(sum, ((const SalFlatParam *)params->pdata[p])->expression);
  }
  sal_digest_text(sum, request->document->workspace ? request->document->workspace : "");
  for (guint i = 0; i < request->arguments->len; i++)
    sal_digest_text(sum, request->arguments->pdata[i]);
  for (guint i = 0; i < order->grid->axes->len; i++) {
    const GArray *values = ((const SalAxis *)order->grid->axes->pdata[i])->values;
    g_checksum_update(sum, (const guchar *)values->data, (gssize)(values->len * sizeof(double)));
    sal_digest_text(sum, "");
  }
  return g_strdup_printf("%s %d", g_checksum_get_string(sum), order->grid->replications);
}

/* The program's name in the cache follows its code; the files that its blocks read count too. */
char *sal_sweep_dup_journal_identity(const SalSweepPlan *sweep) {
  const SalRequest *request = sweep->order.request;
  g_autoptr(GChecksum) sum = g_checksum_new(G_CHECKSUM_SHA256);
  sal_digest_text(sum, sweep->identity);
  sal_digest_text(sum, request->program);
  for (guint i = 0; i < request->flat->blocks->len; i++) {
    const GPtrArray *params = ((const SalInstance *)request->flat->blocks->pdata[i])->params;
    for (guint p = 0; p < params->len; p++) {
      const SalFlatParam *param = params->pdata[p];
      GStatBuf status;
      if (param->rule.takes == SAL_TAKES_FILE && g_stat(param->expression, &status) == 0)
        g_checksum_update(sum, (const guchar *)&status.st_mtim, sizeof status.st_mtim);
    }
  }
  return g_strdup(g_checksum_get_string(sum));
}

static bool write_recipe(SalSweepPlan *sweep) {
  SalRequest *request = sweep->order.request;
  g_clear_pointer(&request->interpreter, sal_interpreter_free);
  if (sweep->recipe.keeps && !request->options.language && !request->options.variables) {
    int file = g_file_open_tmp("saltus-variables-XXXXXX", &sweep->variables, NULL);
    if (file < 0)
      return !sal_complain("cannot write in %s", g_get_tmp_dir());
    close(file);
    sal_request_add_option(request, "--variables", sweep->variables);
  }
  sal_request_add_option(request, "--no-output", NULL);
  sal_request_add_option(request, "--no-realtime", NULL);

  g_autofree char *saltus = sal_dup_path(SAL_PATH_COMMAND);
  g_autoptr(GStrvBuilder) rebuild = g_strv_builder_new();
  g_strv_builder_add_many(rebuild, saltus, "run", request->model,
                          request->origin ? "--origin" : NULL, request->origin, NULL);
  g_strv_builder_addv(rebuild, (const char **)request->arguments->pdata);
  sweep->recipe.rebuild = g_strv_builder_end(rebuild);
  if (is_built_by_each_run(sweep))
    return true;
  g_autoptr(GStrvBuilder) simulate = sal_request_start_command(request);
  if (!simulate)
    return false;
  sweep->recipe.simulate = g_strv_builder_end(simulate);
  g_free(sweep->recipe.simulate[0]);
  sweep->recipe.simulate[0] = g_strdup(request->program);
  return true;
}

int sal_sweep_prepare(SalSweepPlan *sweep, const char *const *arguments, bool shows_warnings) {
  SalSweepOrder *order = &sweep->order;
  if (!sal_sweep_order_read(order, arguments))
    return SAL_BAD_INPUT;
  SalRequest *request = order->request;
  const SalOptions *options = &request->options;
  sweep->recipe = (SalRecipe){.grid = order->grid,
                              .options = options,
                              .timeout = order->timeout,
                              .keeps = request->document->keeps_workspace || options->variables ||
                                       options->session};
  bool is_built = build(sweep);
  if (!is_built || (shows_warnings && !is_built_by_each_run(sweep)))
    sal_request_report(request);
  if (!is_built)
    return SAL_BAD_INPUT;
  const SalFlatParam *seed = sal_find_param(request->flat->blocks->pdata[0], "seed");
  order->grid->first_seed = options->has_seed ? options->seed
                            : seed            ? (guint64)seed->value.numbers[0]
                                              : SAL_DEFAULT_SEED;
  g_ptr_array_set_size(request->diagnostics->items, 0);
  sweep->identity = dup_identity(order);
  return write_recipe(sweep) ? SAL_OK : SAL_FAILED;
}
