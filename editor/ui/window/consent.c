/* Asks before a model runs code that came with it. */
#include "ui/window/private.h"

#include "store/trust.h"

typedef struct {
  void (*then)(EdWindow *self, const char *argument);
} Waiting;

static void on_trusted(gpointer window, const char *answer, const char *argument) {
  EdWindow *self = window;
  g_auto(GStrv) files = ed_dup_untrusted_types(self->model);
  const Waiting *waiting = g_object_get_data(window, "waiting for trust");
  ed_trust_types((const char *const *)files);
  waiting->then(self, argument);
}

void ed_window_when_trusted(EdWindow *self, void (*then)(EdWindow *self, const char *argument),
                            const char *argument) {
  g_auto(GStrv) files = ed_dup_untrusted_types(self->model);
  if (!*files) {
    then(self, argument);
    return;
  }
  const EdAnswer answers[] = {{"trust", _("_Trust and Run"), ADW_RESPONSE_DESTRUCTIVE}, {0}};
  g_autofree char *list = g_strjoinv("\n", files);
  g_autofree char *body = g_strdup_printf(
      _("These hold code that can do anything that you can on this computer:\n\n%s"), list);
  g_object_set_data_full(G_OBJECT(self), "waiting for trust",
                         g_memdup2(&(Waiting){then}, sizeof(Waiting)), g_free);
  ed_ask(self, _("Run the Code That Came with This Model?"), body, answers, on_trusted, argument);
}
