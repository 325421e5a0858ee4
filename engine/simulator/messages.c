#include "simulator/messages.h"

#include "devs/failure.h"
#include "devs/translate.h"
#include "simulator/number.h"
#include "simulator/pacing.h"

#include <inttypes.h>

enum { LOG_SIZE = 4096 };

void sal_start_message(SalSession *session, const char *path) {
  sal_progress_hide(&session->progress);
  fprintf(stderr, "%s: ", sal_run_locate(session->run, path ? path : ""));
}

void sal_report_fault(SalSession *session, const SalFault *fault) {
  sal_start_message(session, fault->path);
  if (fault->path)
    fprintf(stderr, sal_translate_tag("block \"%s\": "), fault->path);
  fprintf(stderr, "%s\n", fault->message);
}

typedef struct {
  double time;
  char texts[LOG_SIZE]; /* the path, and then the message */
} LogEntry;

static void print_log(void *session, const void *bytes, size_t size) {
  const char *path = (const char *)bytes + offsetof(LogEntry, texts);
  sal_start_message(session, path);
  char text[LOG_SIZE + 64];
  sal_word_timed(text, sizeof text, path, *(const double *)bytes, path + strlen(path) + 1);
  fprintf(stderr, "%s%s\n", sal_translate_tag("note: "), text);
}

void sal_take_log(void *data, const char *path, double time, const char *message) {
  const SalSession *session = data;
  LogEntry entry = {.time = time};
  const int length =
      snprintf(entry.texts, sizeof entry.texts, "%.2000s%c%.2000s", path, 0, message);
  sal_pacer_defer(session->pacer, print_log, data, &entry, offsetof(LogEntry, texts) + length + 1);
}

void sal_report_losses(SalSession *session) {
  const SalPacerReport *report = sal_pacer_report(session->pacer);
  sal_start_message(session, NULL);
  fprintf(stderr,
          sal_translate(
              "the ring overflowed at t = %.15g, and %.0f writes were lost, so the files have "
              "gaps; record less, write to a faster place, or raise --ring-size\n"),
          report->first_loss, (double)report->lost_chores);
}

void sal_print_statistics(const SalSession *session, double seconds) {
  fprintf(stderr, "steps: %" PRIu64 "\nevents: %" PRIu64 "\nseconds: %s\n",
          sal_run_steps(session->run), sal_run_events(session->run),
          sal_number_text(round(seconds * 1e6) / 1e6).text);
  if (session->is_realtime)
    sal_print_pacing(sal_pacer_report(session->pacer));
}
