#include "ui/panes/stepping.h"

/* The fields are no part of the model, so their texts are kept on the runner under these keys. */
#define COUNT_KEY "step count"
#define TIME_KEY "step time"

enum { MOST_FACTS = 60 };

static const char *get_text(gpointer runner, const char *key) {
  const char *text = g_object_get_data(runner, key);
  return text ? text : g_str_equal(key, COUNT_KEY) ? "10" : "1";
}

static const char *apply(gpointer runner, const char *key, const char *text) {
  g_object_set_data_full(runner, key, g_strdup(text), g_free);
  return NULL;
}

static EdPreview preview(gpointer runner, const char *key, const char *text) {
  const SalParamSpec count = {.type = SAL_PARAM_INTEGER, .min = 1, .max = 1e15};
  return ed_preview_expression(ed_model_get_context(ed_runner_get_model(runner), "").scope,
                               g_str_equal(key, COUNT_KEY) ? &count : NULL, text);
}

double ed_stepping_get_count(EdRunner *runner) {
  return ed_model_evaluate(ed_runner_get_model(runner), get_text(runner, COUNT_KEY));
}

double ed_stepping_get_time(EdRunner *runner) {
  return ed_model_evaluate(ed_runner_get_model(runner), get_text(runner, TIME_KEY));
}

static void describe_time(EdForm *form, const char *name, double time) {
  g_autofree char *text = isinf(time) ? g_strdup(_("never")) : g_strdup_printf("%.10g", time);
  ed_form_pair(form, name, text);
}

static void describe_state(EdForm *form, const EdStepper *stepper) {
  ed_form_heading(form, stepper->can_move ? _("Paused") : _("At the End"));
  describe_time(form, _("Time"), stepper->time);
  describe_time(form, _("Next event"), stepper->next);
  if (stepper->shown)
    ed_form_heading(form, stepper->shown);
  for (guint i = 0; i < MIN(stepper->facts->len, MOST_FACTS); i++) {
    g_auto(GStrv) parts = g_strsplit(stepper->facts->pdata[i], "\t", 2);
    ed_form_pair(form, parts[0], parts[1]);
  }
}

void ed_describe_stepping(EdForm *form, gpointer runner) {
  const EdStepper *stepper = ed_runner_get_status(runner)->stepper;
  ed_form_field(form, (EdFieldSpec){.key = COUNT_KEY,
                                    .title = _("Events"),
                                    .value = get_text(runner, COUNT_KEY),
                                    .apply = apply,
                                    .preview = preview});
  ed_form_field(form, (EdFieldSpec){.key = TIME_KEY,
                                    .title = _("Time"),
                                    .value = get_text(runner, TIME_KEY),
                                    .apply = apply,
                                    .preview = preview});
  ed_form_buttons(form, NULL,
                  (EdButtonSpec[]){{NULL, _("Step One"), "win.step", NULL, false},
                                   {NULL, _("Step Many"), "win.step-many", NULL, false},
                                   {NULL, _("Run to Time"), "win.run-until", NULL, false},
                                   {0}});
  if (stepper)
    describe_state(form, stepper);
  else
    ed_form_text(form,
                 _("Each step lights up the blocks that acted, and shows a block’s state and "
                   "the values at its ports. Select any block to see its own."),
                 "caption dim-label section");
}
