#include "edit/history.h"

/* Old steps are forgotten once they hold this many blocks and wires: some 200 MB. */
enum { MOST_PARTS = 800000, FEWEST_STEPS = 20 };

EdStep *ed_step_new(SalDocument *document, const char *title, const char *path) {
  EdStep *step = g_new(EdStep, 1);
  *step = (EdStep){.document = document, .title = g_strdup(title), .path = g_strdup(path)};
  return step;
}

void ed_step_free(EdStep *step) {
  sal_document_free(step->document);
  g_free(step->title);
  g_free(step->path);
  g_free(step->renamed[0]);
  g_free(step->renamed[1]);
  g_free(step);
}

void ed_history_clear(EdHistory *history) {
  g_queue_clear_full(&history->past, (GDestroyNotify)ed_step_free);
  g_queue_clear_full(&history->future, (GDestroyNotify)ed_step_free);
}

static guint count_parts(const SalDiagram *diagram) {
  guint parts = diagram->nodes->len + diagram->wires->len;
  for (guint i = 0; i < diagram->nodes->len; i++) {
    const SalNode *node = diagram->nodes->pdata[i];
    if (node->diagram)
      parts += count_parts(node->diagram);
  }
  return parts;
}

void ed_history_record(EdHistory *history, EdStep *step) {
  guint most_steps = MOST_PARTS / (1 + count_parts(step->document->diagram));
  g_queue_clear_full(&history->future, (GDestroyNotify)ed_step_free);
  g_queue_push_head(&history->past, step);
  while (history->past.length > MAX(most_steps, FEWEST_STEPS))
    ed_step_free(g_queue_pop_tail(&history->past));
}

const EdStep *ed_history_travel(EdHistory *history, SalDocument **document, bool forward) {
  EdStep *step = g_queue_pop_head(forward ? &history->future : &history->past);
  if (!step)
    return NULL;
  SalDocument *other = step->document;
  step->document = *document;
  *document = other;
  g_queue_push_head(forward ? &history->past : &history->future, step);
  return step;
}
