#include "ui/experiments/settings.h"

#include "simulator/options.h"

/* A row's key is its list's name and its place, as "vary-0". The last of a list is empty. */
static GPtrArray *find_rows(EdModel *model, const char *key, guint *index) {
  const SalSweep *sweep = &ed_model_get_document(model)->sweep;
  *index = (guint)g_ascii_strtoull(strchr(key, '-') + 1, NULL, 10);
  return g_str_has_prefix(key, "vary") ? sweep->varied : sweep->measures;
}

static bool is_taken(const GPtrArray *rows, const char *name, const SalParam *except) {
  for (guint i = 0; i < rows->len; i++)
    if (rows->pdata[i] != except && g_str_equal(((SalParam *)rows->pdata[i])->name, name))
      return true;
  return false;
}

/* Splits "name = expression". Returns why it is refused, or NULL. */
static const char *read_row(EdModel *model, const char *key, const char *text, GStrv *sides) {
  const SalSweep *sweep = &ed_model_get_document(model)->sweep;
  guint index = 0;
  const GPtrArray *rows = find_rows(model, key, &index);
  const SalParam *own = index < rows->len ? rows->pdata[index] : NULL;
  char **parts = *sides = g_strsplit(text, "=", 2);
  if (!parts[0] || !parts[1] || !sal_is_variable_name(g_strstrip(parts[0])) ||
      !*g_strstrip(parts[1]))
    return _("Write a name, = and an expression");
  return is_taken(sweep->varied, parts[0], own) || is_taken(sweep->measures, parts[0], own)
             ? _("Another row has this name")
             : NULL;
}

static const char *apply_row(gpointer model, const char *key, const char *text) {
  guint index = 0;
  GPtrArray *rows = find_rows(model, key, &index);
  g_auto(GStrv) sides = NULL;
  const char *refusal = *text ? read_row(model, key, text, &sides) : NULL;
  if (refusal)
    return refusal;
  ed_model_begin(model, _("Change Sweep"), NULL);
  if (index < rows->len && sides) {
    SalParam *row = rows->pdata[index];
    g_free(row->name);
    g_free(row->value);
    row->name = g_strdup(sides[0]);
    row->value = g_strdup(sides[1]);
  } else if (index < rows->len) {
    g_ptr_array_remove_index(rows, index);
  } else if (sides) {
    sal_params_add(rows, sides[0], sides[1]);
  }
  ed_model_commit(model);
  return NULL;
}

static EdPreview preview_varied(gpointer model, const char *key, const char *text) {
  g_auto(GStrv) sides = NULL;
  if (!*text || read_row(model, key, text, &sides))
    return (EdPreview){0};
  return ed_preview_expression(ed_model_get_context(model, "").scope, NULL, sides[1]);
}

static void describe_rows(EdForm *form, const GPtrArray *rows, EdFieldSpec spec) {
  for (guint i = 0; i <= rows->len; i++) {
    const SalParam *row = i < rows->len ? rows->pdata[i] : NULL;
    g_autofree char *key = g_strdup_printf("%s-%u", spec.key, i);
    g_autofree char *text = row ? g_strdup_printf("%s = %s", row->name, row->value) : NULL;
    EdFieldSpec field = spec;
    field.key = key;
    field.value = text;
    field.title = i == 0 ? spec.title : _("and");
    field.apply = apply_row;
    ed_form_field(form, field);
  }
}

static const char *apply_runs(gpointer model, const char *key, const char *text) {
  ed_model_set_text(model, _("Change Sweep"), &ed_model_get_document(model)->sweep.runs, text);
  return NULL;
}

static EdPreview preview_runs(gpointer model, const char *key, const char *text) {
  const SalParamSpec rule = {.type = SAL_PARAM_INTEGER, .min = 1, .max = INFINITY};
  return ed_preview_expression(ed_model_get_context(model, "").scope, &rule, text);
}

void ed_describe_sweep(EdForm *form, gpointer model) {
  const SalDocument *document = ed_model_get_document(model);
  describe_rows(form, document->sweep.varied,
                (EdFieldSpec){.key = "vary",
                              .title = _("Vary"),
                              .placeholder = _("name = first:step:last"),
                              .help = _("A workspace variable and a vector of its values. Several "
                                        "make a grid. Empty a row to remove it."),
                              .preview = preview_varied});
  describe_rows(
      form, document->sweep.measures,
      (EdFieldSpec){.key = "measure",
                    .title = _("Measure"),
                    .placeholder = _("name = max(signal)"),
                    .help = _("One number from each run: final(s), or min, max, mean, rms "
                              "or std of (s) or (s, from, to), where s is a plotted or "
                              "recorded signal. Empty a row to remove it.")});
  ed_form_field(
      form,
      (EdFieldSpec){.key = "replications",
                    .title = _("Runs a point"),
                    .value = document->sweep.runs,
                    .placeholder = document->experiment.runs ? document->experiment.runs : "1",
                    /* xgettext:no-c-format */
                    .help = _("Each has its own seed. Several give means with their 95 % "
                              "confidence intervals."),
                    .apply = apply_runs,
                    .preview = preview_runs});
}

/* Whoever chooses Scilab or Octave expects its variables to stay. */
static const char *apply_language(gpointer model, const char *key, const char *text) {
  SalDocument *document = ed_model_get_document(model);
  ed_model_begin(model, _("Change Workspace"), NULL);
  document->keeps_workspace |= sal_language_find(text) && !document->workspace_language;
  g_free(document->workspace_language);
  document->workspace_language = sal_language_find(text) ? g_strdup(text) : NULL;
  ed_model_commit(model);
  return NULL;
}

static const char *apply_keep(gpointer model, const char *key, const char *text) {
  ed_model_begin(model, _("Change Workspace"), NULL);
  ed_model_get_document(model)->keeps_workspace = g_str_equal(text, "1");
  ed_model_commit(model);
  return NULL;
}

static const char *apply_timeout(gpointer model, const char *key, const char *text) {
  double seconds = 0;
  if (*text && !(sal_parse_number(text, &seconds) && seconds > 0))
    return _("It must be a number of seconds above 0");
  ed_model_set_text(model, _("Change Workspace"), &ed_model_get_document(model)->workspace_timeout,
                    text);
  return NULL;
}

void ed_describe_workspace_choice(EdForm *form, gpointer model) {
  static const char *const languages[] = {NC_("choice", "built-in"), "scilab", "octave", NULL};
  const SalDocument *document = ed_model_get_document(model);
  const char *language = document->workspace_language;
  g_autofree char *usual_timeout = g_strdup_printf("%d", SAL_DEFAULT_WORKSPACE_TIMEOUT);
  ed_form_field(form, (EdFieldSpec){.key = "language",
                                    .title = _("Workspace"),
                                    .value = language ? language : SAL_BUILT_IN_LANGUAGE,
                                    .help = _("What runs the workspace, the parameters, Command "
                                              "blocks and the console."),
                                    .translates_choices = true,
                                    .choices = languages,
                                    .apply = apply_language});
  ed_form_field(form, (EdFieldSpec){.key = "keep",
                                    .title = _("Keep variables"),
                                    .value = document->keeps_workspace ? "1" : "0",
                                    .help = _("A run starts with what the last run and the console "
                                              "left, rather than with nothing. A sweep then makes "
                                              "its runs one at a time."),
                                    .is_switch = true,
                                    .apply = apply_keep});
  if (language)
    ed_form_field(form, (EdFieldSpec){.key = "timeout",
                                      .title = _("Timeout (s)"),
                                      .value = document->workspace_timeout,
                                      .placeholder = usual_timeout,
                                      .help = _("A run fails if one request takes longer."),
                                      .apply = apply_timeout});
}
