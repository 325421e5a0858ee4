#include "sweep/ledger.h"

#include <math.h>
#include <stdio.h>
#include <string.h>
#include <unistd.h>

enum { BAR_WIDTH = 24, MOST_FAILURES_SHOWN = 20, MOST_LINES_SHOWN = 20 };
enum { REFRESH_TIME = 100 * G_TIME_SPAN_MILLISECOND };

static void hide_bar(SalLedger *ledger) {
  if (ledger->is_on_screen)
    fputs("\r\033[K", stderr);
  ledger->is_on_screen = false;
}

static void draw_bar(SalLedger *ledger, gint64 now) {
  int count = ledger->results->count, made = ledger->finished - ledger->resumed;
  g_autoptr(GString) bar = g_string_new("\r[");
  for (int i = 0; i < BAR_WIDTH; i++)
    g_string_append_c(bar, i < (gint64)BAR_WIDTH * ledger->finished / count ? '#' : '.');
  g_string_append_printf(g_string_append(bar, "] "),
                         ngettext("%d of %d run", "%d of %d runs", count), ledger->finished, count);
  if (ledger->failed)
    g_string_append_printf(bar, ngettext(", %d failed", ", %d failed", ledger->failed),
                           ledger->failed);
  if (made > 0)
    g_string_append_printf(
        bar, _(", about %.0f s left"),
        ceil(1e-6 * (double)(now - ledger->started_at) / made * (count - ledger->finished)));
  fprintf(stderr, "%s\033[K", bar->str);
  ledger->is_on_screen = true;
}

static void show_progress(SalLedger *ledger) {
  gint64 now = g_get_monotonic_time();
  int count = ledger->results->count;
  bool is_hidden = ledger->progress == SAL_SHOW_BAR && !ledger->is_on_screen;
  if (now < ledger->shown_at + REFRESH_TIME && ledger->finished < count && !is_hidden)
    return;
  ledger->shown_at = now;
  if (ledger->progress == SAL_SHOW_BAR)
    draw_bar(ledger, now);
  else if (ledger->progress == SAL_SHOW_LINES)
    fprintf(stderr, "progress: %.4f %d %d\n", (double)ledger->finished / count, ledger->finished,
            count);
}

void sal_ledger_open(SalLedger *ledger) {
  g_mutex_init(&ledger->lock);
  ledger->said = g_hash_table_new_full(g_str_hash, g_str_equal, g_free, NULL);
  for (int run = 0; run < ledger->results->count; run++)
    ledger->resumed += ledger->results->states[run] == SAL_RUN_DONE;
  ledger->finished = ledger->resumed;
  ledger->started_at = g_get_monotonic_time();
  if (ledger->resumed)
    fprintf(stderr, sal_translate_tag("saltus: resuming, with %d of %d runs done\n"),
            ledger->resumed, ledger->results->count);
  show_progress(ledger);
}

void sal_ledger_close(SalLedger *ledger) {
  hide_bar(ledger);
  g_hash_table_unref(ledger->said);
  g_mutex_clear(&ledger->lock);
}

int sal_ledger_take(SalLedger *ledger) {
  g_autoptr(GMutexLocker) locker = g_mutex_locker_new(&ledger->lock);
  const SalResults *results = ledger->results;
  while (ledger->next < results->count && results->states[ledger->next] != SAL_RUN_PENDING)
    ledger->next++;
  bool has_more = ledger->next < results->count && !ledger->is_hopeless && !sal_sweep_is_stopped();
  return has_more ? ledger->next++ : -1;
}

/* What successful runs print is shown once, and only so much of it. */
static void show_messages(SalLedger *ledger, const char *messages) {
  if (g_hash_table_size(ledger->said) > MOST_LINES_SHOWN)
    return;
  g_auto(GStrv) lines = g_strsplit(messages, "\n", -1);
  for (char **line = lines; *line && g_hash_table_size(ledger->said) <= MOST_LINES_SHOWN; line++) {
    if (!**line || !g_hash_table_add(ledger->said, g_strdup(*line)))
      continue;
    hide_bar(ledger);
    fprintf(stderr, "%s\n",
            g_hash_table_size(ledger->said) > MOST_LINES_SHOWN
                ? _("saltus: further messages of successful runs are left out")
                : *line);
  }
}

static void show_failure(SalLedger *ledger, int run, const char *messages) {
  g_autofree char *title = sal_grid_dup_title(ledger->results->grid, run);
  hide_bar(ledger);
  if (ledger->failed <= MOST_FAILURES_SHOWN)
    fprintf(stderr, _("%s\nsaltus: %s failed\n"), messages, title);
  else if (ledger->failed == MOST_FAILURES_SHOWN + 1)
    fputs(_("saltus: further failures are only marked in the results\n"), stderr);
}

void sal_ledger_record(SalLedger *ledger, int run, const SalReport *report) {
  g_autoptr(GMutexLocker) locker = g_mutex_locker_new(&ledger->lock);
  SalResults *results = ledger->results;
  if (report->outcome == SAL_REPORT_STOPPED || ledger->is_hopeless)
    return;
  /* The first run decides, so that the number of jobs does not. */
  if (report->outcome == SAL_REPORT_MISTAKE && run == 0) {
    hide_bar(ledger);
    fprintf(stderr, "%s\n", report->messages);
    ledger->is_hopeless = true;
    return;
  }
  ledger->finished++;
  if (report->outcome == SAL_REPORT_DONE) {
    results->states[run] = SAL_RUN_DONE;
    memcpy(sal_results_of(results, run), report->measures,
           results->grid->measures->len * sizeof(double));
    if (ledger->journal)
      sal_journal_add(ledger->journal, results, run);
    show_messages(ledger, report->messages);
  } else {
    results->states[run] = SAL_RUN_FAILED;
    ledger->failed++;
    show_failure(ledger, run, report->messages);
  }
  show_progress(ledger);
}

void sal_ledger_work(SalLedger *ledger, const SalRecipe *recipe) {
  SalWorker worker = {recipe, NULL};
  for (int run; (run = sal_ledger_take(ledger)) >= 0;) {
    g_auto(SalReport) report = sal_worker_run(&worker, run);
    sal_ledger_record(ledger, run, &report);
  }
  sal_worker_clear(&worker);
}
