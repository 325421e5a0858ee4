#include "command/sweep.h"

#include "support/paths.h"
#include "support/text_file.h"
#include "sweep/chart.h"

#include <unistd.h>

typedef struct {
  SalLedger *ledger;
  const SalRecipe *recipe;
} Job;

static gpointer work(gpointer data) {
  const Job *job = data;
  sal_ledger_work(job->ledger, job->recipe);
  return NULL;
}

static void make_runs(const SalSweepPlan *sweep, SalLedger *ledger, const SalRanks *ranks) {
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
  else
    sal_print_output(text, diagnostics);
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
static int open_journal(const SalSweepPlan *sweep, SalLedger *ledger) {
  const SalSweepOrder *order = &sweep->order;
  if (sweep->recipe.keeps || !is_plain_file(order->output))
    return SAL_OK;
  g_autofree char *path = g_strconcat(order->output, ".partial", NULL);
  g_autofree char *identity = sal_sweep_dup_journal_identity(sweep);
  ledger->journal = sal_journal_open(path, identity, ledger->results, order->request->diagnostics);
  return sal_request_report(order->request);
}

/* The ranks prepare after the first has, which reports the mistakes and fills a shared cache. */
static int join(SalSweepPlan *sweep, const char *const *arguments, const SalRanks *ranks,
                int status) {
  status = ranks->agree(status);
  if (status != SAL_OK)
    return status;
  status = ranks->agree(ranks->rank > 0 ? sal_sweep_prepare(sweep, arguments, false) : SAL_OK);
  if (status == SAL_OK && !ranks->matches_first(sweep->identity))
    status = sal_complain("rank %d has another model or other values than rank 0", ranks->rank);
  return ranks->agree(status);
}

int sal_sweep(const char *const *arguments, const SalRanks *ranks) {
  g_auto(SalSweepPlan) sweep = {0};
  bool leads = !ranks || ranks->rank == 0;
  int status = leads ? sal_sweep_prepare(&sweep, arguments, true) : SAL_OK;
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
