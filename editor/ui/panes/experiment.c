#include "ui/panes/experiment.h"

#include "kernel/method.h"

typedef struct {
  const char *key; /* its name in a file */
  const char *title, *fallback, *help;
  SalParamSpec rule;
} Setting;

#define ANY                                                                                        \
  { .min = -INFINITY, .max = INFINITY }
#define POSITIVE                                                                                   \
  { .max = INFINITY }
#define COUNT(least)                                                                               \
  { .type = SAL_PARAM_INTEGER, .min = (least), .max = INFINITY }

static const Setting settings[] = {
    {"from", N_("Start time"), "0", NULL, ANY},
    {"until", N_("Final time"), SAL_DEFAULT_UNTIL, NULL, ANY},
    {"realtime",
     N_("Real-time speed"),
     "0",
     N_("1 keeps to the clock, and 2 goes twice as fast. With 0, only real-time blocks wait."),
     {.min = 0, .max = INFINITY}},
    {"method", N_("Method"), SAL_DEFAULT_METHOD,
     N_("For every integrator that names none. The LIQSS methods and bdf suit stiff models; rk45 "
        "and adams are the classic solvers for the rest."),
     ANY},
    {"dqrel", N_("Relative quantum"), SAL_DEFAULT_DQREL,
     N_("The error allowed in a state, as a share of its size: a classic solver's relative "
        "tolerance."),
     POSITIVE},
    {"dqmin", N_("Least quantum"), SAL_DEFAULT_DQMIN,
     N_("The error allowed in a state near 0: a classic solver's absolute tolerance."), POSITIVE},
    {"semantics", N_("Semantics"), "parallel",
     N_("Whether blocks that are due at once go together, or one at a time by priority."), ANY},
    {"seed", N_("Seed"), "1", N_("The same seed gives the same random numbers."), COUNT(0)},
    {"runs", N_("Runs"), "1", N_("Each takes the next seed, and all are plotted together."),
     COUNT(1)},
    {"max-events", N_("Illegitimacy limit"), "100000",
     N_("The run ends after so many events without progress in time."), COUNT(1)},
};

static const Setting *find_setting(const char *key) {
  const Setting *setting = settings;
  while (!g_str_equal(setting->key, key))
    setting++;
  return setting;
}

static char **find_text(EdModel *model, const char *key) {
  const SalExperimentField *field = sal_experiment_fields;
  while (!g_str_equal(field->name, key))
    field++;
  return sal_experiment_field(&ed_model_get_document(model)->experiment, field);
}

static const char *apply(gpointer model, const char *key, const char *text) {
  ed_model_set_text(model, _("Change Simulation"), find_text(model, key), text);
  return NULL;
}

static EdPreview preview(gpointer model, const char *key, const char *text) {
  return ed_preview_expression(ed_model_get_context(model, "").scope, &find_setting(key)->rule,
                               text);
}

static GStrv dup_choices(const char *key) {
  g_autoptr(GStrvBuilder) choices = g_strv_builder_new();
  if (g_str_equal(key, "semantics"))
    g_strv_builder_add_many(choices, NC_("choice", "parallel"), NC_("choice", "classic"), NULL);
  else if (g_str_equal(key, "method"))
    for (const SalMethod *method = sal_methods; method->name; method++)
      g_strv_builder_add(choices, method->name);
  else
    return NULL;
  return g_strv_builder_end(choices);
}

void ed_describe_experiment(EdForm *form, gpointer model) {
  for (size_t i = 0; i < G_N_ELEMENTS(settings); i++) {
    const Setting *setting = &settings[i];
    const char *value = *find_text(model, setting->key);
    g_auto(GStrv) choices = dup_choices(setting->key);
    ed_form_field(form, (EdFieldSpec){.key = setting->key,
                                      .title = _(setting->title),
                                      .value = !value && choices ? setting->fallback : value,
                                      .help = setting->help ? _(setting->help) : NULL,
                                      .placeholder = choices ? NULL : setting->fallback,
                                      .translates_choices = true,
                                      .choices = (const char *const *)choices,
                                      .apply = apply,
                                      .preview = choices ? NULL : preview});
  }
  ed_form_buttons(
      form, NULL,
      (EdButtonSpec[]){{NULL, _("Check Accuracy"), "win.check-accuracy", NULL, false}, {0}});
}
