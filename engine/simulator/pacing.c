#include "simulator/pacing.h"

#include "simulator/guard.h"
#include "simulator/number.h"

#include <inttypes.h>

enum { MEGABYTE = 1 << 20 };

SalPacerSettings sal_pacing_for(const SalOptions *options, const SalRunInfo *info) {
  const bool is_asked_for = options->speed > 0;
  return (SalPacerSettings){
      .speed = is_asked_for ? options->speed : info->speed,
      .is_offline = options->no_realtime || (options->interactive && !is_asked_for),
      .tolerance = options->max_lateness,
      .stops_on_overrun = options->stops_on_overrun,
      .ring_size = (size_t)(options->ring_size * MEGABYTE),
      .privileges = options->privileges,
      .is_live = options->live && !options->interactive,
      .stop_requested = sal_stop_flag(),
      .was_suspended = sal_suspension_flag(),
  };
}

static void print_seconds(const char *key, double seconds) {
  fprintf(stderr, "%s: %s\n", key, sal_number_text(round(seconds * 1e9) / 1e9).text);
}

void sal_print_pacing(const SalPacerReport *report) {
  const SalLateness *lateness = &report->lateness;
  fprintf(stderr, "paced: %" PRIu64 "\n", lateness->count);
  print_seconds("median-lateness", sal_lateness_quantile(lateness, 0.5));
  print_seconds("mean-lateness", lateness->count ? lateness->sum / (double)lateness->count : 0);
  print_seconds("p99-lateness", sal_lateness_quantile(lateness, 0.99));
  print_seconds("max-lateness", lateness->most);
  fprintf(stderr,
          "overruns: %" PRIu64 "\ninterrupts: %" PRIu64 "\ndrops: %" PRIu64
          "\nlost-writes: %" PRIu64 "\n",
          report->overruns, report->interrupts, report->drops, report->lost_chores);
}
