#include "simulator/options.h"

#include "devs/translate.h"

#include <errno.h>
#include <locale.h>
#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

typedef enum {
  FLAG,
  PATH,
  NUMBER,
  POSITIVE,
  NOT_NEGATIVE,
  COUNT,
  SEED,
  METHOD,
  OVERRIDE,
  SPEED,
  OVERRUN,
  PRIORITY,
  CPU,
  MEGABYTES,
  MEASURE,
  LANGUAGE
} Kind;

typedef struct {
  const char *name;
  Kind kind;
  size_t offset;
} Option;

#define FIELD(name) offsetof(SalOptions, name)

static const Option known_options[] = {
    {"--from", NUMBER, FIELD(from)},
    {"--until", NUMBER, FIELD(until)},
    {"-o", PATH, FIELD(output)},
    {"--output", PATH, FIELD(output)},
    {"--sample", POSITIVE, FIELD(sample)},
    {"--plot", PATH, FIELD(plot)},
    {"--no-output", FLAG, FIELD(no_output)},
    {"--set", OVERRIDE, FIELD(overrides)},
    {"--method", METHOD, FIELD(method)},
    {"--dqrel", NOT_NEGATIVE, FIELD(dqrel)},
    {"--dqmin", POSITIVE, FIELD(dqmin)},
    {"--refine", POSITIVE, FIELD(refine)},
    {"--no-fuse", FLAG, FIELD(no_fuse)},
    {"--seed", SEED, FIELD(seed)},
    {"--max-events", COUNT, FIELD(max_events)},
    {"--realtime", SPEED, FIELD(speed)},
    {"--no-realtime", FLAG, FIELD(no_realtime)},
    {"--overrun", OVERRUN, FIELD(stops_on_overrun)},
    {"--max-lateness", POSITIVE, FIELD(max_lateness)},
    {"--priority", PRIORITY, FIELD(privileges.priority)},
    {"--lock-memory", FLAG, FIELD(privileges.locks_memory)},
    {"--cpu", CPU, FIELD(privileges.cpu)},
    {"--ring-size", MEGABYTES, FIELD(ring_size)},
    {"--live", FLAG, FIELD(live)},
    {"--trace", FLAG, FIELD(trace)},
    {"--interactive", FLAG, FIELD(interactive)},
    {"--stats", FLAG, FIELD(stats)},
    {"--progress", FLAG, FIELD(progress)},
    {"--curves", PATH, FIELD(curves)},
    {"--curves-limit", POSITIVE, FIELD(curves_limit)},
    {"--values", PATH, FIELD(values)},
    {"--measure", MEASURE, FIELD(measures)},
    {"--workspace", LANGUAGE, FIELD(language)},
    {"--workspace-timeout", POSITIVE, FIELD(workspace_timeout)},
    {"--variables", PATH, FIELD(variables)},
    {"--session", PATH, FIELD(session)},
    {"--prepared", FLAG, FIELD(is_prepared)},
    {"-h", FLAG, FIELD(help)},
    {"--help", FLAG, FIELD(help)},
    {NULL, FLAG, 0},
};

const char *sal_options_help(void) {
  return sal_translate(
      "  --from T, --until T   start and final time\n"
      "  -o, --output FILE     CSV of the recorded signals; - is standard output\n"
      "  --sample DT           one row every DT, in place of one row an event\n"
      "  --plot FILE           plot as .png, .svg or .pdf, through gnuplot\n"
      "  --no-output           record nothing, for timing\n"
      "  --set NAME=EXPR       replace a workspace variable or a Modelica parameter\n"
      "  --method M            integration method, such as qss3 or liqss2\n"
      "  --dqrel R, --dqmin A  relative and smallest quantum\n"
      "  --refine K            divide every quantum by K\n"
      "  --no-fuse             one DEVS atomic a block\n"
      "  --seed N              seed of the random numbers\n"
      "  --max-events N        events allowed without progress in time\n"
      "  --realtime[=K]        pace the whole run by the clock, K times as fast\n"
      "  --no-realtime         wait for nothing, and leave every device alone\n"
      "  --overrun WHAT        catch-up (the default) or stop, when an event is too late\n"
      "  --max-lateness S      what is too late, in seconds; 0.001 by default\n"
      "  --priority N          in real time, use SCHED_FIFO at this priority\n"
      "  --lock-memory         in real time, keep all memory resident\n"
      "  --cpu N               in real time, stay on this CPU\n"
      "  --ring-size MB        in real time, room for output not yet written; 8 by default\n"
      "  --live                read knobs and buttons from standard input; update displays\n"
      "  --measure NAME=EXPR   reduce the run to a number, such as max(y) or mean(y, 5, 10)\n"
      "  --workspace LANGUAGE  built-in, scilab or octave, in place of the model's choice\n"
      "  --workspace-timeout S seconds that Scilab or Octave may take over one request\n"
      "  --variables FILE      start from the variables in FILE, and save them there\n"
      "  --trace               log every transition on standard error\n"
      "  --interactive         a shell to step and inspect\n"
      "  --stats               steps, events and seconds on standard error\n"
      "  --progress            progress lines on standard error, for programs\n"
      "  --curves FILE         stream the signals' polynomial pieces, for programs\n"
      "  --curves-limit MB     end that stream at this size, and run on\n"
      "  -h, --help            show this help\n");
}

void sal_options_init(SalOptions *options) {
  *options = (SalOptions){.from = NAN,
                          .until = NAN,
                          .sample = NAN,
                          .dqrel = NAN,
                          .dqmin = NAN,
                          .refine = 1,
                          .max_lateness = 1e-3,
                          .ring_size = 8,
                          .curves_limit = INFINITY,
                          .workspace_timeout = SAL_DEFAULT_WORKSPACE_TIMEOUT};
}

void sal_options_clear(SalOptions *options) {
  for (int i = 0; i < options->override_count; i++)
    free((char *)options->overrides[i].name);
  free(options->overrides);
  for (int i = 0; i < options->measure_count; i++)
    free((char *)options->measures[i].name);
  free(options->measures);
  sal_options_init(options);
}

typedef struct {
  char *text;
  size_t size;
} Error;

/* Adds to the message, and returns false. */
static SAL_PRINTF(2, 3) bool complain(Error error, const char *format, ...) {
  const size_t used = strlen(error.text);
  va_list arguments;
  va_start(arguments, format);
  vsnprintf(error.text + used, error.size - used, sal_translate(format), arguments);
  va_end(arguments);
  return false;
}

bool sal_parse_number(const char *text, double *number) {
  const locale_t plain = newlocale(LC_ALL_MASK, "C", (locale_t)0);
  if (!plain)
    return false;
  const locale_t users = uselocale(plain);
  char *end;
  *number = strtod(text, &end);
  uselocale(users);
  freelocale(plain);
  return end != text && !*end && isfinite(*number);
}

bool sal_parse_count(const char *text, uint64_t *count) {
  if (text[0] && !text[strspn(text, "0123456789")]) {
    errno = 0;
    *count = strtoull(text, NULL, 10);
    return errno == 0;
  }
  double number;
  if (!sal_parse_number(text, &number) || number < 0 || number > 0x1p53 || number != floor(number))
    return false;
  *count = (uint64_t)number;
  return true;
}

static bool read_number(const Option *option, const char *text, double *number, Error error) {
  const char *refusal = NULL;
  if (!sal_parse_number(text, number))
    refusal = SAL_TEXT("%s needs a finite number, not \"%s\"");
  else if ((option->kind == POSITIVE || option->kind == SPEED) && *number <= 0)
    refusal = SAL_TEXT("%s needs a number above 0, not \"%s\"");
  else if (option->kind == MEGABYTES && (*number < 0.125 || *number > 1024))
    refusal = SAL_TEXT("%s needs a number from 0.125 to 1024, not \"%s\"");
  else if (option->kind == NOT_NEGATIVE && *number < 0)
    refusal = SAL_TEXT("%s needs a number that is not negative, not \"%s\"");
  return !refusal || complain(error, refusal, option->name, text);
}

static bool read_count(const Option *option, const char *text, uint64_t *count, Error error) {
  const unsigned least = option->kind == COUNT;
  return (sal_parse_count(text, count) && *count >= least) ||
         complain(error, "%s needs a whole number from %u up, not \"%s\"", option->name, least,
                  text);
}

static bool read_priority(const char *text, uint64_t *priority, Error error) {
  return (sal_parse_count(text, priority) && *priority >= 1 && *priority <= 99) ||
         complain(error, "--priority needs a whole number from 1 to 99, not \"%s\"", text);
}

static bool read_overrun(const char *text, bool *stops, Error error) {
  *stops = strcmp(text, "stop") == 0;
  return *stops || strcmp(text, "catch-up") == 0 ||
         complain(error, "--overrun needs catch-up or stop, not \"%s\"", text);
}

static bool read_method(const char *text, SalOptions *options, Error error) {
  options->method = sal_method_find(text);
  if (options->method)
    return true;
  complain(error, "--method: \"%s\" is not a method; choose from", text);
  for (const SalMethod *method = sal_methods; method->name; method++)
    complain(error, "%s %s", method == sal_methods ? "" : ",", method->name);
  return false;
}

static bool read_named(const Option *option, const char *text, SalOverride **list, int *count,
                       Error error) {
  text += strspn(text, " ");
  const size_t length = strcspn(text, " =");
  const char *equals = text + length + strspn(text + length, " ");
  if (length == 0 || *equals != '=' || !equals[1])
    return complain(error, "%s needs NAME=EXPR, not \"%s\"", option->name, text);
  SalOverride *longer = realloc(*list, (*count + 1) * sizeof *longer);
  if (longer)
    *list = longer;
  const char *name = longer ? strndup(text, length) : NULL;
  if (!name)
    return complain(error, "out of memory");
  longer[(*count)++] = (SalOverride){name, equals + 1};
  return true;
}

static bool read_language(const char *text, SalOptions *options, Error error) {
  options->language = sal_language_find(text);
  return options->language || strcmp(text, SAL_BUILT_IN_LANGUAGE) == 0 ||
         complain(error, "--workspace: \"%s\" is not built-in, scilab or octave", text);
}

static bool apply(SalOptions *options, const Option *option, const char *value, Error error) {
  void *field = (char *)options + option->offset;
  switch (option->kind) {
  case FLAG: *(bool *)field = true; return true;
  case PATH:
    *(const char **)field = value;
    return value[0] || complain(error, "%s needs a file name", option->name);
  case SEED: options->has_seed = true; return read_count(option, value, field, error);
  case COUNT: return read_count(option, value, field, error);
  case CPU: options->privileges.has_cpu = true; return read_count(option, value, field, error);
  case PRIORITY: return read_priority(value, field, error);
  case OVERRUN: return read_overrun(value, field, error);
  case SPEED: options->no_realtime = false; return read_number(option, value, field, error);
  case METHOD: return read_method(value, options, error);
  case OVERRIDE: return read_named(option, value, field, &options->override_count, error);
  case MEASURE: return read_named(option, value, field, &options->measure_count, error);
  case LANGUAGE: return read_language(value, options, error);
  default: return read_number(option, value, field, error);
  }
}

static const Option *find_option(const char *name, size_t length) {
  for (const Option *option = known_options; option->name; option++)
    if (strlen(option->name) == length && strncmp(option->name, name, length) == 0)
      return option;
  return NULL;
}

bool sal_option_takes_value(const char *argument) {
  const Option *option = find_option(argument, strlen(argument));
  return option && option->kind != FLAG && option->kind != SPEED;
}

static bool reject_unknown(const char *argument, size_t length, Error error) {
  if (argument[0] != '-')
    return complain(error, "unexpected argument \"%s\"", argument);
  char name[64];
  snprintf(name, sizeof name, "%.*s", (int)length, argument);
  const char *closest = NULL;
  int best = 0;
  for (const Option *option = known_options; option->name; option++)
    if (sal_is_closer_name(name, option->name, &best))
      closest = option->name;
  complain(error, "unknown option \"%s\"", name);
  return closest ? complain(error, "; did you mean \"%s\"?", closest) : false;
}

/* Of --no-output and the options that ask for output, the later wins, so that a user can overrule
 * what was built in. */
static void settle_output(SalOptions *options, const Option *latest) {
  if (latest->offset == FIELD(no_output))
    options->output = options->plot = NULL;
  else if (options->output || options->plot)
    options->no_output = false;
}

bool sal_options_parse(SalOptions *options, int count, const char *const *arguments, char *error,
                       size_t error_size) {
  const Error message = {error, error_size};
  error[0] = '\0';
  for (int i = 0; i < count; i++) {
    const char *argument = arguments[i];
    const size_t length = strcspn(argument, "=");
    const Option *option = find_option(argument, length);
    if (!option)
      return reject_unknown(argument, length, message);
    const bool is_joined = argument[length] == '=';
    const char *value = argument + length + is_joined;
    if (option->kind == FLAG && is_joined)
      return complain(message, "%s takes no value", option->name);
    double speed;
    if (option->kind == SPEED && !is_joined) {
      value = i + 1 < count && sal_parse_number(arguments[i + 1], &speed) ? arguments[++i] : "1";
    } else if (option->kind != FLAG && !is_joined) {
      if (++i == count)
        return complain(message, "%s needs a value", option->name);
      value = arguments[i];
    }
    if (!apply(options, option, value, message))
      return false;
    settle_output(options, option);
  }
  return true;
}

bool sal_options_reach_interpreter(const SalOptions *options, const char *file,
                                   const char *statements, SalInterpreter **interpreter,
                                   SalWorkspaceError *error) {
  *interpreter = NULL;
  if (!options->language)
    return true;
  *interpreter = options->session
                     ? sal_interpreter_attach(options->language, options->session, error)
                     : sal_interpreter_start(options->language, error);
  if (*interpreter)
    sal_interpreter_set_timeout(*interpreter, options->workspace_timeout);
  if (*interpreter &&
      (!file || options->is_prepared || sal_interpreter_work_beside(*interpreter, file, error)))
    return true;
  statements = statements ? statements + strspn(statements, " \t\n") : "";
  const size_t length = strcspn(statements, "\n");
  return length > 0 &&
         sal_workspace_refuse(error, "cannot run \"%.*s\": %s", length > 60 ? 60 : (int)length,
                              statements, error->message);
}
