#include "simulator/progress.h"

#include "devs/translate.h"
#include "simulator/number.h"

#include <stdio.h>
#include <string.h>
#include <unistd.h>

enum { BAR_WIDTH = 24 };
static const double quiet_seconds = 0.5;

static bool prints_as_it_goes(const SalOptions *options) {
  const bool is_csv_printed = options->output
                                  ? strcmp(options->output, "-") == 0
                                  : !options->no_output && !options->plot && !options->curves;
  return options->trace || options->interactive || (is_csv_printed && isatty(STDOUT_FILENO));
}

SalProgress sal_progress_for(const SalOptions *options, const SalRunInfo *info) {
  SalProgress progress = {SAL_NO_PROGRESS, info->from, info->until, false};
  if (options->progress)
    progress.kind = SAL_PROGRESS_LINES;
  else if (isatty(STDERR_FILENO) && !prints_as_it_goes(options))
    progress.kind = SAL_PROGRESS_BAR;
  return progress;
}

static void draw_bar(double fraction, double time, double seconds) {
  char bar[BAR_WIDTH + 1] = {0};
  for (int i = 0; i < BAR_WIDTH; i++)
    bar[i] = i < (int)(fraction * BAR_WIDTH) ? '#' : '.';
  char left[48] = "";
  if (fraction > 1e-3)
    snprintf(left, sizeof left, sal_translate(", about %.0f s left"),
             ceil(seconds / fraction - seconds));
  fprintf(stderr, "\r[%s] %3d %%  t = %.6g%s\033[K", bar, (int)(100 * fraction), time, left);
  fflush(stderr);
}

void sal_progress_show(SalProgress *progress, double time, double seconds) {
  const double fraction =
      time < progress->until ? (time - progress->from) / (progress->until - progress->from) : 1;
  if (progress->kind == SAL_PROGRESS_LINES) {
    fprintf(stderr, "progress: %s %s\n", sal_number_text(floor(fraction * 1e4) / 1e4).text,
            sal_number_text(time).text);
  } else if (progress->kind == SAL_PROGRESS_BAR && seconds >= quiet_seconds) {
    draw_bar(fraction, time, seconds);
    progress->is_on_screen = true;
  }
}

void sal_progress_hide(SalProgress *progress) {
  if (!progress->is_on_screen)
    return;
  fputs("\r\033[K", stderr);
  fflush(stderr);
  progress->is_on_screen = false;
}
