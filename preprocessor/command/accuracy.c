#define _GNU_SOURCE /* for memfd_create */
#include "command/accuracy.h"

#include "program/program.h"
#include "sweep/table.h"

#include <sys/mman.h>
#include <sys/wait.h>
#include <unistd.h>

enum { FINER = 100, SAMPLES = 2000 };
/* An error above this share of a signal is visible in its plot. */
#define COARSE 0.01

static void add_number(GStrvBuilder *command, const char *option, double number) {
  char text[G_ASCII_DTOSTR_BUF_SIZE];
  g_strv_builder_add_many(command, option, g_ascii_dtostr(text, sizeof text, number), NULL);
}

static double setting_of(const SalRequest *request, double option, int number) {
  const SalInstance *model = request->flat->blocks->pdata[0];
  return isnan(option) ? ((const SalFlatParam *)model->params->pdata[number])->value.numbers[0]
                       : option;
}

/* The samples keep clear of round times, where a jump may fall either side. */
static int simulate(const SalRequest *request, int finer, const char *output, SalTable *table) {
  const SalOptions *options = &request->options;
  g_autoptr(GStrvBuilder) builder = sal_request_start_command(request);
  if (!builder)
    return SAL_FAILED;
  double span = setting_of(request, options->until, SAL_EXPERIMENT_UNTIL) -
                setting_of(request, options->from, SAL_EXPERIMENT_FROM);
  g_strv_builder_add_many(builder, "--no-realtime", "--no-output", "-o", output, NULL);
  add_number(builder, "--sample", span > 0 ? span / (SAMPLES - G_LN2) : 1);
  add_number(builder, "--refine", options->refine * finer);
  g_auto(GStrv) command = g_strv_builder_end(builder);
  g_free(command[0]);
  command[0] = g_strdup(request->program);
  g_autofree char *csv = NULL, *messages = NULL;
  int status = 0;
  if (!g_spawn_sync(NULL, command, NULL,
                    G_SPAWN_LEAVE_DESCRIPTORS_OPEN | G_SPAWN_STDOUT_TO_DEV_NULL, NULL, NULL, NULL,
                    &messages, &status, NULL) ||
      status != 0 || !g_file_get_contents(output, &csv, NULL, NULL)) {
    fputs(messages ? messages : "", stderr);
    sal_complain(finer > 1 ? N_("accuracy cannot be checked: the run with finer quanta failed")
                           : N_("accuracy cannot be checked: the run failed"));
    return WIFEXITED(status) && WEXITSTATUS(status) == SAL_BAD_INPUT ? SAL_BAD_INPUT : SAL_FAILED;
  }
  *table = sal_table_parse(csv);
  return SAL_OK;
}

G_GNUC_PRINTF(1, 2) static void conclude(const char *format, ...) {
  va_list arguments;
  va_start(arguments, format);
  fputs(sal_translate_tag("accuracy: "), stderr);
  vfprintf(stderr, format, arguments);
  va_end(arguments);
}

/* Returns the relative error. */
static double report_signal(const SalTable *coarse, const SalTable *fine, guint column) {
  guint width = fine->names->len, count = MIN(fine->numbers->len, coarse->numbers->len);
  double squares = 0, sizes = 0, largest = 0, when = 0;
  for (guint i = column; i < count; i += width) {
    double value = g_array_index(fine->numbers, double, i);
    double error = fabs(g_array_index(coarse->numbers, double, i) - value);
    if (!isfinite(error))
      continue;
    squares += error * error;
    sizes += value * value;
    when = error > largest ? g_array_index(fine->numbers, double, i - column) : when;
    largest = MAX(largest, error);
  }
  double relative = squares == 0 ? 0 : sqrt(squares / (sizes > 0 ? sizes : squares));
  conclude(_("%s: estimated error %.1e relative (rms); at most %.1e, near t = %.4g\n"),
           (const char *)fine->names->pdata[column], relative, largest, when);
  return relative;
}

int sal_check_accuracy(const SalRequest *request) {
  const SalOptions *options = &request->options;
  if (options->interactive || options->curves)
    return sal_complain("--check-accuracy cannot be used with --interactive or --curves");
  if (request->system->recorded->len == 0)
    return sal_complain("--check-accuracy needs a recorded signal: add a plot or a recorder");
  g_auto(SalTable) coarse = {0}, fine = {0};
  /* Not standard output, where a block may print. */
  const int file = memfd_create("saltus-samples", 0);
  g_autofree char *output = g_strdup_printf("/proc/self/fd/%d", file);
  /* The user's own run comes last, so that the files which its blocks write are its own. */
  int status = simulate(request, FINER, output, &fine);
  status = status ? status : simulate(request, 1, output, &coarse);
  close(file);
  if (status)
    return status;
  double worst = 0;
  for (guint column = 1; column < fine.names->len; column++)
    worst = fmax(worst, report_signal(&coarse, &fine, column));
  if (worst > COARSE)
    conclude(_("the quanta are too coarse: with ones %d times finer, a signal differs by "
               "%.2g %%; try --refine %d and check again\n"),
             FINER, 100 * worst, FINER);
  else
    conclude(_("with quanta %d times finer, every signal agrees within %.2g %%\n"), FINER,
             100 * worst);
  return SAL_OK;
}
