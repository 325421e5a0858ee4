#include "command/sweep.h"

#include "program/program.h"
#include "support/paths.h"
#include "support/text_file.h"
#include "sweep/chart.h"

#include <errno.h>
#include <glib/gstdio.h>
#include <unistd.h>

enum { MOST_TRIES = 8 };

typedef struct {
  SalSweepOrder order;
  SalRecipe recipe;
  char *identity;  /* of what is asked */
  char *variables; /* a temporary file that keeps the built-in workspace; or NULL */
} Sweep;

static void sweep_clear(Sweep *sweep) {
  if (sweep->variables)
    g_unlink(sweep->variables);
  g_free(sweep->variables);
  g_free(sweep->identity);
  g_strfreev(sweep->recipe.simulate);
  g_strfreev(sweep->recipe.rebuild);
  sal_sweep_order_clear(&sweep->order);
}
G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(Sweep, sweep_clear)

/* A kept Scilab or Octave must run the statements once a run, so here the model is only checked. */
static bool is_built_by_each_run(const Sweep *sweep) {
  return sweep->recipe.keeps && sweep->order.request->options.language;
}

static bool build_for(Sweep *sweep, int run) {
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
static bool build(Sweep *sweep) {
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

static void add_text(GChecksum *sum, const char *text) {
  g_checksum_update(sum, (const guchar *)text, (gssize)strlen(text) + 1);
}

static char *dup_identity(const SalSweepOrder *order) {
  g_autoptr(GChecksum) sum = g_checksum_new(G_CHECKSUM_SHA256);
  const SalRequest *request = order->request;
  for (guint i = 0; request->flat && i < request->flat->blocks->len; i++) {
    const GPtrArray *params = ((const SalInstance *)request->flat->blocks->pdata[i])->params;
    for (guint p = 0; p < params->len; p++)
      add_text(sum, ((const SalFlatParam *)params->pdata[p])->expression);
  }
  add_text(sum, request->document->workspace ? request->document->workspace : "");
  for (guint i = 0; i < request->arguments->len; i++)
    add_text(sum, request->arguments->pdata[i]);
  for (guint i = 0; i < order->grid->axes->len; i++) {
    const GArray *values = ((const SalAxis *)order->grid->axes->pdata[i])->values;
    g_checksum_update(sum, (const guchar *)values->data, (gssize)(values->len * sizeof(double)));
    add_text(sum, "");
  }
  return g_strdup_printf("%s %d", g_checksum_get_string(sum), order->grid->replications);
}

/* The program's name in the cache follows its code; the files that its blocks read count too. */
static char *dup_journal_identity(const Sweep *sweep) {
  const SalRequest *request = sweep->order.request;
  g_autoptr(GChecksum) sum = g_checksum_new(G_CHECKSUM_SHA256);
  add_text(sum, sweep->identity);
  add_text(sum, request->program);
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

static bool write_recipe(Sweep *sweep) {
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

static int prepare(Sweep *sweep, const char *const *arguments, bool shows_warnings) {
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
                                              : 1;
  g_ptr_array_set_size(request->diagnostics->items, 0);
  sweep->identity = dup_identity(order);
  return write_recipe(sweep) ? SAL_OK : SAL_FAILED;
}

typedef struct {
  SalLedger *ledger;
  const SalRecipe *recipe;
} Job;

static gpointer work(gpointer data) {
  const Job *job = data;
  sal_ledger_work(job->ledger, job->recipe);
  return NULL;
}

static void make_runs(const Sweep *sweep, SalLedger *ledger, const SalRanks *ranks) {
  Job job = {ledger, &sweep->recipe};
  int jobs = ranks || sweep->recipe.keeps ? 1 : MIN(sweep->order.jobs, ledger->results->count);
  g_autoptr(GPtrArray) threads =
      g_ptr_array_new_with_free_func((GDestroyNotify)(void (*)(void))g_thread_join);
  for (int i = 0; i < jobs; i++)
    g_ptr_array_add(threads, g_thread_new("job", work, &job));
  if (ranks && !sweep->recipe.keeps)
    ranks->dispatch(ledger);
}

static bool is_plain_file(const char *path) {
  return !g_str_equal(path, "-") && !g_str_has_prefix(path, "/dev/") &&
         (g_file_test(path, G_FILE_TEST_IS_REGULAR) || !g_file_test(path, G_FILE_TEST_EXISTS));
}

static void write_text(const char *path, char *text, SalDiagnostics *diagnostics) {
  if (!g_str_equal(path, "-"))
    sal_write_text_file(path, text, diagnostics);
  else if (fputs(text, stdout) < 0 || fflush(stdout) != 0)
    sal_error(diagnostics, (SalPlace){0}, "cannot write to standard output: %s", g_strerror(errno));
  g_free(text);
}

static void write_summary(const SalSweepOrder *order, const SalResults *results) {
  SalDiagnostics *diagnostics = order->request->diagnostics;
  if (order->summary) {
    write_text(order->summary, sal_results_dup_summary(results), diagnostics);
  } else if (order->grid->replications > 1 && is_plain_file(order->output)) {
    g_autofree char *path = sal_dup_summary_path(order->output);
    write_text(path, sal_results_dup_summary(results), diagnostics);
    if (diagnostics->error_count == 0)
      fprintf(stderr, _("saltus: means and 95 %% confidence intervals are in %s\n"), path);
  } else if (order->grid->replications > 1) {
    g_autofree char *summary = sal_results_dup_summary(results);
    fputs(summary, stderr);
  }
}

static bool write_results(const SalSweepOrder *order, const SalResults *results) {
  SalDiagnostics *diagnostics = order->request->diagnostics;
  write_text(order->output, sal_results_dup_table(results), diagnostics);
  write_summary(order, results);
  if (order->curves)
    sal_sweep_write_curves(results, order->curves, diagnostics);
  if (order->plot)
    sal_sweep_plot(results, order->plot, diagnostics);
  return sal_request_report(order->request) == SAL_OK;
}

/* Also closes the journal. */
static int conclude(const SalSweepOrder *order, const SalLedger *ledger) {
  int count = ledger->results->count;
  bool is_whole = ledger->finished == count && !ledger->is_hopeless;
  bool is_written = is_whole && write_results(order, ledger->results);
  sal_journal_close(ledger->journal, !is_written && !ledger->is_hopeless);
  if (ledger->is_hopeless)
    return SAL_BAD_INPUT;
  if (!is_whole)
    sal_complain(ledger->journal
                     ? N_("interrupted after %d of %d runs; the same command resumes the sweep")
                     : N_("interrupted after %d of %d runs"),
                 ledger->finished, count);
  else if (ledger->failed)
    sal_complain("%d of %d runs failed", ledger->failed, count);
  return is_written && !ledger->failed ? SAL_OK : SAL_FAILED;
}

/* Runs that build on one another cannot be taken up again. */
static int open_journal(const Sweep *sweep, SalLedger *ledger) {
  const SalSweepOrder *order = &sweep->order;
  if (sweep->recipe.keeps || !is_plain_file(order->output))
    return SAL_OK;
  g_autofree char *path = g_strconcat(order->output, ".partial", NULL);
  g_autofree char *identity = dup_journal_identity(sweep);
  ledger->journal = sal_journal_open(path, identity, ledger->results, order->request->diagnostics);
  return sal_request_report(order->request);
}

/* The ranks prepare after the first has, which reports the mistakes and fills a shared cache. */
static int join(Sweep *sweep, const char *const *arguments, const SalRanks *ranks, int status) {
  status = ranks->agree(status);
  if (status != SAL_OK)
    return status;
  status = ranks->agree(ranks->rank > 0 ? prepare(sweep, arguments, false) : SAL_OK);
  if (status == SAL_OK && !ranks->matches_first(sweep->identity))
    status = sal_complain("rank %d has another model or other values than rank 0", ranks->rank);
  return ranks->agree(status);
}

int sal_sweep(const char *const *arguments, const SalRanks *ranks) {
  g_auto(Sweep) sweep = {0};
  bool leads = !ranks || ranks->rank == 0;
  int status = leads ? prepare(&sweep, arguments, true) : SAL_OK;
  g_autoptr(SalResults) results =
      leads && status == SAL_OK ? sal_results_new(sweep.order.grid) : NULL;
  SalLedger ledger = {.results = results};
  if (results)
    status = open_journal(&sweep, &ledger);
  if (ranks)
    status = join(&sweep, arguments, ranks, status);
  if (status != SAL_OK) {
    sal_journal_close(ledger.journal, true);
    return status;
  }
  sal_sweep_catch_signals();
  if (!leads) {
    if (!sweep.recipe.keeps)
      ranks->serve(&sweep.recipe);
    return SAL_OK;
  }
  ledger.progress = sweep.order.shows_progress_lines ? SAL_SHOW_LINES
                    : isatty(STDERR_FILENO)          ? SAL_SHOW_BAR
                                                     : SAL_SHOW_NOTHING;
  sal_ledger_open(&ledger);
  make_runs(&sweep, &ledger, ranks);
  sal_ledger_close(&ledger);
  return conclude(&sweep.order, &ledger);
}

/* By the variables of Open MPI's mpirun, and of launchers such as Slurm's srun. */
static bool is_one_of_several_ranks(void) {
  const char *size = g_getenv("OMPI_COMM_WORLD_SIZE");
  size = size ? size : g_getenv("PMI_SIZE");
  return size ? !g_str_equal(size, "1") : g_getenv("PMIX_RANK") != NULL;
}

int sal_verb_sweep(const char *const *arguments) {
  if (!is_one_of_several_ranks())
    return sal_sweep(arguments, NULL);
  g_autofree char *saltus = sal_dup_path(SAL_PATH_COMMAND);
  g_autofree char *program = g_strconcat(saltus, "-mpi", NULL);
  if (!g_file_test(program, G_FILE_TEST_EXISTS))
    return sal_complain("this Saltus was built without MPI; install Open MPI (on Debian, "
                        "libopenmpi-dev) and build it again, or leave out mpirun");
  g_autoptr(GStrvBuilder) command = g_strv_builder_new();
  g_strv_builder_add(command, program);
  g_strv_builder_addv(command, (const char **)arguments);
  return sal_become(program, command);
}
