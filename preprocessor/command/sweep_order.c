/* Reads a sweep's arguments, fills in from the model what they leave out, and lays out the grid. */
#include "command/sweep.h"

#include "support/files.h"
#include "sweep/chart.h"

#include <glib/gstdio.h>
#include <string.h>
#include <unistd.h>

enum { MOST_JOBS = 4096 };

const char *sal_sweep_help(void) {
  return _("  --vary NAME=EXPR      a vector of values for a variable; several make a grid\n"
           "  --measure NAME=EXPR   a column of results, from final, min, max, mean, rms and std\n"
           "  --runs N              replications of each point, each with its own seed\n"
           "  --jobs N              runs at a time; by default one a core\n"
           "  --timeout S           fail a run that takes longer\n"
           "  -o FILE, --plot FILE  a row a run; and the measures against the first variable\n"
           "  --summary FILE        means and confidence intervals; by default beside -o\n");
}

/* Options of `run` that mean nothing for many runs at once. */
static const char *const refused_options[] = {"--sample",    "--trace",    "--interactive",
                                              "--stats",     "--realtime", "--live",
                                              "--no-output", "--values",   "--prepared"};

typedef struct {
  GPtrArray *varied; /* SalParam */
  const char *runs, *jobs, *timeout;
} Words;

static bool add_varied(GPtrArray *varied, const char *text) {
  g_auto(GStrv) sides = g_strsplit(text, "=", 2);
  if (!sides[0] || !sides[1] || !*g_strstrip(sides[0]) || !*g_strstrip(sides[1]))
    return !sal_complain("--vary needs NAME=EXPR, such as f=1:10, not \"%s\"", text);
  sal_params_add(varied, sides[0], sides[1]);
  return true;
}

/* Takes the sweep's own option at *next, if it is one. False after a message. */
static bool take_own_option(SalSweepOrder *order, Words *words, const char *const **next,
                            bool *is_own) {
  const char *varied = NULL;
  const struct {
    const char *name, **value;
  } options[] = {{"--vary", &varied},         {"--runs", &words->runs},
                 {"--jobs", &words->jobs},    {"--timeout", &words->timeout},
                 {"-o", &order->output},      {"--output", &order->output},
                 {"--plot", &order->plot},    {"--summary", &order->summary},
                 {"--curves", &order->curves}};
  *is_own = true;
  for (size_t i = 0; i < G_N_ELEMENTS(options); i++)
    if (sal_take_option(next, options[i].name, options[i].value))
      return *options[i].value && **options[i].value
                 ? !varied || add_varied(words->varied, varied)
                 : !sal_complain("%s needs a value", options[i].name);
  for (size_t i = 0; i < G_N_ELEMENTS(refused_options); i++)
    if (sal_take_option(next, refused_options[i], &varied))
      return !sal_complain("sweep does not take %s", refused_options[i]);
  *is_own = g_str_equal(**next, "--progress");
  order->shows_progress_lines |= *is_own;
  return true;
}

static bool read_arguments(SalSweepOrder *order, Words *words, const char *const *next) {
  g_autoptr(GPtrArray) others = g_ptr_array_new_null_terminated(1, NULL, TRUE);
  for (bool is_own = false; *next; next++) {
    if (!take_own_option(order, words, &next, &is_own))
      return false;
    if (is_own)
      continue;
    g_ptr_array_add(others, (gpointer)*next);
    if (sal_option_takes_value(*next) && next[1])
      g_ptr_array_add(others, (gpointer) * ++next);
  }
  guint64 jobs = g_get_num_processors();
  if (words->jobs && !(sal_parse_count(words->jobs, &jobs) && jobs >= 1 && jobs <= MOST_JOBS))
    return !sal_complain("--jobs needs a whole number from 1 to %d, not \"%s\"", MOST_JOBS,
                         words->jobs);
  if (words->timeout && !(sal_parse_number(words->timeout, &order->timeout) && order->timeout > 0))
    return !sal_complain("--timeout needs a number above 0, not \"%s\"", words->timeout);
  order->jobs = (int)jobs;
  order->request = sal_request_new("sweep", (const char *const *)others->pdata, NULL);
  return order->request != NULL;
}

static bool names_one_file(const char *a, const char *b) {
  g_autofree char *clean_a = g_canonicalize_filename(a, NULL);
  g_autofree char *clean_b = g_canonicalize_filename(b, NULL);
  return g_str_equal(clean_a, clean_b) || sal_is_same_file(a, b);
}

/* Before the runs, rather than after hours of them. */
static bool check_files(const SalSweepOrder *order) {
  const char *files[] = {order->request->model, order->output, order->summary, order->plot,
                         order->curves};
  for (size_t i = 1; i < G_N_ELEMENTS(files); i++) {
    if (!files[i])
      continue;
    g_autofree char *folder = g_path_get_dirname(files[i]);
    const char *needed = g_file_test(files[i], G_FILE_TEST_EXISTS) ? files[i] : folder;
    if (!g_str_equal(files[i], "-") &&
        (g_access(needed, W_OK) != 0 || g_file_test(files[i], G_FILE_TEST_IS_DIR)))
      return !sal_complain("cannot write \"%s\"", files[i]);
    for (size_t other = 0; other < i; other++)
      if (files[other] && names_one_file(files[i], files[other]))
        return !sal_complain(other ? N_("two outputs would be written to \"%s\"")
                                   : N_("\"%s\" is the model; write the results elsewhere"),
                             files[i]);
  }
  const char *objection = order->plot ? sal_sweep_objection_to_plot(order->plot) : NULL;
  return !objection || !sal_complain("--plot %s: %s", order->plot, objection);
}

static SalPlace place_of(const SalRequest *request, int line) {
  return (SalPlace){line ? request->document->file : NULL, line, NULL};
}

static bool has_name(const char *expression) {
  for (const char *at = expression; *at; at += MAX(1, strspn(at, SAL_NAME_CHARACTERS)))
    if (g_ascii_isalpha(*at) || *at == '_')
      return true;
  return false;
}

/* An expression of numbers alone needs no workspace, and so starts no Scilab. A workspace that
 * fails here may do for the runs, with their values. */
static bool evaluate(SalRequest *request, const char *what, const char *expression, int line,
                     SalValue *value) {
  const SalOptions *options = &request->options;
  SalWorkspaceError error;
  SalScope *scope = NULL;
  if (has_name(expression) && !sal_request_host(request))
    return false;
  if (has_name(expression))
    scope = sal_host_open((SalHost){request->interpreter, options->variables, false},
                          request->document->workspace, options->has_seed ? options->seed : 1,
                          options->overrides, options->override_count, &error);
  scope = scope ? scope : sal_scope_new_root(0);
  bool done = sal_scope_evaluate(scope, expression, what, value, &error);
  sal_scope_free(scope);
  if (!done)
    sal_error(request->diagnostics, place_of(request, line), "%s: in \"%s\": %s", what, expression,
              error.message);
  return done;
}

static bool add_axis(SalSweepOrder *order, const SalParam *varied) {
  SalRequest *request = order->request;
  g_autofree char *what = g_strconcat("--vary ", varied->name, NULL);
  SalValue value = {0};
  if (!evaluate(request, what, varied->value, varied->line, &value))
    return false;
  bool fits = sal_value_length(&value) > 0 && (value.rows == 1 || value.columns == 1);
  for (int i = 0; i < sal_value_length(&value); i++)
    fits &= isfinite(value.numbers[i]) != 0;
  if (fits)
    sal_grid_add_axis(order->grid, varied->name, value.numbers, sal_value_length(&value));
  else
    sal_error(request->diagnostics, place_of(request, varied->line),
              "%s: \"%s\" must give a vector of one or more finite numbers", what, varied->value);
  sal_value_clear(&value);
  return fits;
}

static bool count_replications(SalSweepOrder *order, const char *given) {
  SalRequest *request = order->request;
  const SalDocument *document = request->document;
  const char *text = given                  ? given
                     : document->sweep.runs ? document->sweep.runs
                                            : document->experiment.runs;
  int line = given ? 0 : document->sweep.runs ? document->sweep.line : document->experiment.line;
  SalValue value = {0};
  if (!evaluate(request, "--runs", text ? text : "1", line, &value))
    return false;
  double runs = sal_value_length(&value) == 1 ? value.numbers[0] : 0;
  sal_value_clear(&value);
  if (runs >= 1 && runs <= SAL_MOST_RUNS && runs == floor(runs)) {
    order->grid->replications = (int)runs;
    return true;
  }
  sal_error(request->diagnostics, place_of(request, line),
            "--runs needs a whole number from 1 to %d, not \"%s\"", SAL_MOST_RUNS, text);
  return false;
}

static void add_measures(SalSweepOrder *order) {
  SalRequest *request = order->request;
  const GPtrArray *saved = request->document->sweep.measures;
  for (guint i = 0, count = request->options.measure_count ? 0 : saved->len; i < count; i++) {
    const SalParam *measure = saved->pdata[i];
    g_autofree char *text = g_strdup_printf("%s=%s ", measure->name, measure->value);
    sal_request_add_option(request, "--measure", g_strdelimit(text, "\n", ' '));
  }
  for (int i = 0; i < request->options.measure_count; i++)
    g_ptr_array_add(order->grid->measures, g_strdup(request->options.measures[i].name));
}

static bool check_grid(const SalGrid *grid) {
  g_autoptr(GHashTable) names = g_hash_table_new(g_str_hash, g_str_equal);
  g_hash_table_add(names, "failed");
  if (grid->replications > 1)
    g_hash_table_add(names, "seed");
  for (guint i = 0; i < grid->axes->len + grid->measures->len; i++) {
    char *name = i < grid->axes->len ? ((SalAxis *)grid->axes->pdata[i])->name
                                     : grid->measures->pdata[i - grid->axes->len];
    if (!sal_is_variable_name(name))
      return !sal_complain("\"%s\" cannot be a name: use letters, digits and _", name);
    if (!g_hash_table_add(names, name))
      return !sal_complain("two columns of the results would be named \"%s\"", name);
  }
  if (grid->measures->len == 0)
    return !sal_complain("sweep needs a --measure, such as --measure 'peak=max(y)'");
  return sal_grid_size(grid) <= SAL_MOST_RUNS ||
         !sal_complain("the grid has %.0f runs, and the limit is %d", sal_grid_size(grid),
                       SAL_MOST_RUNS);
}

static bool lay_out(SalSweepOrder *order, const Words *words) {
  SalRequest *request = order->request;
  if (!sal_request_load(request))
    return false;
  add_measures(order);
  const GPtrArray *varied = words->varied->len ? words->varied : request->document->sweep.varied;
  for (guint i = 0; i < varied->len; i++) {
    const SalParam *param = varied->pdata[i];
    /* --set pins a variable that the model's own sweep varies. */
    bool is_set =
        sal_find_override(request->options.overrides, request->options.override_count, param->name);
    if (!(is_set && !words->varied->len) && !add_axis(order, param))
      return false;
  }
  return count_replications(order, words->runs) && check_grid(order->grid);
}

bool sal_sweep_order_read(SalSweepOrder *order, const char *const *arguments) {
  g_autoptr(GPtrArray) varied = sal_params_new();
  Words words = {.varied = varied};
  *order = (SalSweepOrder){.grid = sal_grid_new(), .output = "-"};
  if (!read_arguments(order, &words, arguments) || !check_files(order))
    return false;
  bool is_laid_out = lay_out(order, &words);
  sal_request_report(order->request);
  return is_laid_out;
}

void sal_sweep_order_clear(SalSweepOrder *order) {
  sal_request_free(order->request);
  sal_grid_free(order->grid);
}
