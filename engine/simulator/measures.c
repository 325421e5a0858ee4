#include "simulator/measures.h"

#include "devs/translate.h"
#include "simulator/number.h"
#include "simulator/reduction.h"

#include <stdlib.h>

/* A call, which a variable of this name replaces in its measure's expression. */
#define STAND_IN "reduced_signal_%d"

static const char *const function_names[] = {
    [SAL_FINAL] = "final", [SAL_MIN] = "min", [SAL_MAX] = "max",
    [SAL_MEAN] = "mean",   [SAL_RMS] = "rms", [SAL_STD] = "std"};

typedef struct {
  int signal;
  SalPiece piece; /* the present one */
  SalReduction reduction;
} Call;

struct SalMeasures {
  const SalRunInfo *info;
  const SalOptions *options;
  SalScope *workspace;
  char **expressions;
  Call *calls;
  int call_count;
  /* While reading a measure. */
  const char *name;
  SalFault *fault;
};

static const char *skip_spaces(const char *at) { return at + strspn(at, " \t\n"); }

/* The comma or bracket that ends the argument at `at`, or the end of the text. */
static const char *end_of_argument(const char *at) {
  for (int depth = 0; *at && (depth > 0 || !strchr(",)", *at)); at++)
    depth += !!strchr("([", *at) - !!strchr(")]", *at);
  return at;
}

/* If the argument at `at` is that name, bare or in quotes, returns its end. */
static const char *match(const char *at, const char *name) {
  const size_t length = strlen(name), quotes = *at == '"' || *at == '\'';
  if (strncmp(at + quotes, name, length) != 0 || (quotes && at[length + 1] != *at))
    return NULL;
  at = skip_spaces(at + length + 2 * quotes);
  return !*at || *at == ',' || *at == ')' ? at : NULL;
}

static bool refuse_signal(const SalMeasures *m, const char *name, const char *closest) {
  char known[256] = "";
  size_t used = 0;
  for (int i = 0; i < m->info->signal_count && used < sizeof known; i++)
    used += snprintf(known + used, sizeof known - used, "%s%s", i ? ", " : "",
                     m->info->signals[i].name);
  if (!used)
    return sal_fault(m->fault, NULL,
                     "--measure %s: \"%s\" is not a recorded signal; add a plot or a recorder",
                     m->name, name);
  return sal_fault(
      m->fault, NULL,
      closest ? SAL_TEXT("--measure %s: \"%s\" is not a recorded signal; did you mean \"%s\"?")
              : SAL_TEXT("--measure %s: \"%s\" is not a recorded signal; those are %s"),
      m->name, name, closest ? closest : known);
}

/* A call on something else is the workspace's own, such as max(a, b), unless it cannot be. */
static bool check_other_call(const SalMeasures *m, SalReductionKind kind, const char *argument) {
  const char *end = end_of_argument(argument);
  const char *second = *end == ',' ? skip_spaces(end + 1) : NULL;
  char name[128];
  snprintf(name, sizeof name, "%.*s", (int)(end - argument), argument);
  const char *closest = NULL;
  for (int i = 0, best = 0; i < m->info->signal_count; i++)
    if (sal_is_closer_name(name, m->info->signals[i].name, &best))
      closest = m->info->signals[i].name;
  const bool is_unknown_name =
      sal_is_variable_name(name) && !sal_scope_get(m->workspace, name) &&
      !sal_find_override(m->options->measures, m->options->measure_count, name);
  const bool has_window = second && *second != '[' && *end_of_argument(second) == ',';
  return !(kind == SAL_FINAL || kind == SAL_RMS || has_window || (closest && is_unknown_name)) ||
         refuse_signal(m, name, closest);
}

static bool read_time(const SalMeasures *m, const char **at, double *time) {
  const char *end = end_of_argument(*at + 1);
  char *text = strndup(*at + 1, (size_t)(end - *at - 1));
  SalScope *scope = sal_scope_new_built_in(m->workspace);
  SalValue value = {0};
  SalWorkspaceError error;
  sal_workspace_refuse(&error, "a time must be one number");
  const bool is_read = text && scope && sal_scope_evaluate(scope, text, m->name, &value, &error) &&
                       sal_value_length(&value) == 1;
  if (is_read)
    *time = value.numbers[0];
  else
    sal_fault(m->fault, NULL, "--measure %s: in \"%s\": %s", m->name, text ? text : "",
              error.message);
  sal_value_clear(&value);
  sal_scope_free(scope);
  free(text);
  *at = end;
  return is_read;
}

/* A window such as (T - 0.3, 3 * 0.1) may miss the run's ends by a rounding error. */
static bool fit_window(const SalMeasures *m, SalReduction *window) {
  const double from = m->info->from, until = m->info->until;
  const double slack = 1e-12 * fmax(fabs(from), fabs(until));
  if (!(from - slack <= window->from && window->from <= window->until &&
        window->until <= until + slack))
    return sal_fault(m->fault, NULL,
                     "measure %s: the times %.15g to %.15g do not lie, in that order, within the "
                     "run, which goes from %.15g to %.15g",
                     m->name, window->from, window->until, from, until);
  window->from = fmin(fmax(window->from, from), until);
  window->until = fmin(fmax(window->until, from), until);
  return true;
}

/* *at is just past the signal's name, and moves past the call. */
static bool add_call(SalMeasures *m, SalReductionKind kind, int signal, const char **at) {
  SalReduction reduction = {.kind = kind, .from = m->info->from, .until = m->info->until};
  const bool has_window = **at == ',' && *end_of_argument(*at + 1) == ',' && kind != SAL_FINAL;
  if (has_window && !(read_time(m, at, &reduction.from) && read_time(m, at, &reduction.until)))
    return false;
  if (*(*at)++ != ')')
    return sal_fault(
        m->fault, NULL,
        kind == SAL_FINAL
            ? SAL_TEXT("--measure %s: expected %s(%s)")
            : SAL_TEXT("--measure %s: expected %s(%s), or the same with (signal, from, to)"),
        m->name, function_names[kind], m->info->signals[signal].name);
  Call *calls = realloc(m->calls, (m->call_count + 1) * sizeof *calls);
  if (!calls)
    return sal_fault(m->fault, NULL, "out of memory");
  m->calls = calls;
  calls[m->call_count++] = (Call){signal, {.start = m->info->from}, reduction};
  return fit_window(m, &calls[m->call_count - 1].reduction);
}

/* Copies the word at *at or, if it starts a call on a signal, writes that call's stand-in. */
static bool read_word(SalMeasures *m, const char **at, FILE *out) {
  const size_t length = strspn(*at, SAL_WORKSPACE_NAME_CHARACTERS);
  const char *word = *at, *bracket = skip_spaces(word + length);
  for (SalReductionKind kind = SAL_FINAL; *bracket == '(' && kind <= SAL_STD; kind++) {
    if (strlen(function_names[kind]) != length || strncmp(word, function_names[kind], length) != 0)
      continue;
    const char *argument = skip_spaces(bracket + 1);
    for (int signal = 0; signal < m->info->signal_count; signal++)
      if ((*at = match(argument, m->info->signals[signal].name))) {
        fprintf(out, STAND_IN, m->call_count);
        return add_call(m, kind, signal, at);
      }
    if (!check_other_call(m, kind, argument))
      return false;
  }
  *at = word + (length ? length : 1);
  fwrite(word, 1, (size_t)(*at - word), out);
  return true;
}

static bool read_measure(SalMeasures *m, int index) {
  const SalOverride *measure = &m->options->measures[index];
  m->name = measure->name;
  if (!sal_is_variable_name(m->name))
    return sal_fault(m->fault, NULL, "--measure %s: a name has letters, digits and _", m->name);
  size_t size = 0;
  FILE *out = open_memstream(&m->expressions[index], &size);
  bool is_read = out || sal_fault(m->fault, NULL, "out of memory");
  for (const char *at = measure->expression; is_read && *at;)
    is_read = read_word(m, &at, out);
  return out && (fclose(out) == 0 || sal_fault(m->fault, NULL, "out of memory")) && is_read;
}

static void take_piece(void *data, int signal, double time, const SalSegment *segment) {
  SalMeasures *m = data;
  for (Call *call = m->calls; call < m->calls + m->call_count; call++) {
    if (call->signal != signal)
      continue;
    if (time > call->reduction.from)
      sal_reduction_add(&call->reduction, &call->piece, time, false);
    call->piece = (SalPiece){time, *segment};
  }
}

SalMeasures *sal_measures_new(SalRun *run, const SalOptions *options, SalFault *fault) {
  SalMeasures *m = malloc(sizeof *m);
  if (m)
    *m = (SalMeasures){.info = sal_run_info(run),
                       .options = options,
                       .workspace = sal_run_workspace(run),
                       .expressions = calloc(options->measure_count, sizeof(char *)),
                       .fault = fault};
  bool is_read = m && m->expressions;
  if (!is_read)
    sal_fault(fault, NULL, "out of memory");
  for (int i = 0; is_read && i < options->measure_count; i++)
    is_read = read_measure(m, i);
  if (!is_read) {
    sal_measures_free(m);
    return NULL;
  }
  if (m->call_count > 0)
    sal_run_follow(run, take_piece, m);
  return m;
}

void sal_measures_free(SalMeasures *m) {
  if (!m)
    return;
  for (int i = 0; m->expressions && i < m->options->measure_count; i++)
    free(m->expressions[i]);
  free(m->expressions);
  free(m->calls);
  free(m);
}

static bool print_measure(const SalMeasures *m, int index, SalScope *scope, FILE *file,
                          SalFault *fault) {
  const char *name = m->options->measures[index].name;
  SalValue value = {0};
  SalWorkspaceError error;
  sal_workspace_refuse(&error, "it must be one number");
  const bool is_number = sal_scope_evaluate(scope, m->expressions[index], name, &value, &error) &&
                         sal_value_length(&value) == 1;
  if (is_number) {
    fprintf(file, SAL_MEASURE_PREFIX "%s = %s\n", name, sal_number_text(value.numbers[0]).text);
    sal_scope_set(scope, name, &value);
  }
  sal_value_clear(&value);
  return is_number || sal_fault(fault, NULL, "--measure %s: in \"%s\": %s", name,
                                m->options->measures[index].expression, error.message);
}

/* A run that a block has stopped may not have come to the end of the window, or to its start. */
static double result_of(Call *call, double end) {
  if (end < call->reduction.from)
    return NAN;
  sal_reduction_add(&call->reduction, &call->piece, end, true);
  return sal_reduction_result(&call->reduction);
}

bool sal_measures_print(SalMeasures *m, double end, FILE *file, SalFault *fault) {
  SalScope *scope = sal_scope_new(m->workspace);
  bool is_sound = scope;
  for (int i = 0; is_sound && i < m->call_count; i++) {
    double result = result_of(&m->calls[i], end);
    char name[48];
    snprintf(name, sizeof name, STAND_IN, i);
    is_sound = sal_define_copy(scope, name, &(SalValue){1, 1, &result, NULL, false});
  }
  if (!is_sound)
    sal_fault(fault, NULL, "out of memory");
  for (int i = 0; is_sound && i < m->options->measure_count; i++)
    is_sound = print_measure(m, i, scope, file, fault);
  sal_scope_free(scope);
  return is_sound;
}
