/* From the values that the importer has set to a started run. */
#include "fmi_export/instance.h"
#include "simulator/number.h"

#include <stdlib.h>

enum { ERROR_SIZE = 2048 };

Model *sal_fmu_model_new(void) {
  const SalFmuDefinition *definition = &sal_fmu_definition;
  Model *model = calloc(1, sizeof *model);
  if (!model)
    return NULL;
  *model = (Model){.mode = INSTANTIATED,
                   .numbers = calloc((size_t)definition->number_count + 1, sizeof(double)),
                   .slots = calloc((size_t)definition->variable_count, sizeof(Slot)),
                   .seed = definition->seed};
  if (!model->numbers || !model->slots) {
    sal_fmu_model_free(model);
    return NULL;
  }
  memcpy(model->numbers, definition->starts, (size_t)definition->number_count * sizeof(double));
  return model;
}

void sal_fmu_discard_run(Model *model) {
  sal_run_free(model->run);
  sal_trace_clear(&model->trace);
  sal_options_clear(&model->options);
  free(model->courses);
  model->run = NULL;
  model->simulator = NULL;
  model->courses = NULL;
  model->trace = (SalTrace){0};
  sal_options_init(&model->options);
}

void sal_fmu_model_free(Model *model) {
  if (!model)
    return;
  sal_fmu_discard_run(model);
  for (int i = 0; model->slots && i < sal_fmu_definition.variable_count; i++)
    free(model->slots[i].bag.data);
  sal_post_clear(&model->inputs);
  free(model->settings.data);
  free(model->slots);
  free(model->numbers);
  free(model);
}

static bool append(SalBytes *text, const char *more) {
  return sal_bytes_append(text, more, strlen(more));
}

/* As --set=NAME=[1,2;3,4], with its terminator. */
static bool write_setting(SalBytes *text, const SalFmuVariable *variable, const double *numbers) {
  bool ok = append(text, "--set=") && append(text, variable->name) && append(text, "=[");
  for (int i = 0; ok && i < length_of(variable); i++)
    ok = append(text, i == 0                  ? ""
                      : i % variable->columns ? ","
                                              : ";") &&
         append(text, sal_number_text(numbers[i]).text);
  return ok && sal_bytes_append(text, "]", sizeof "]");
}

/* A parameter that has its start value is not set, so that it follows those that it comes from. */
static bool write_settings(Model *model) {
  bool ok = true;
  model->settings.size = 0;
  for (int i = 0; ok && i < sal_fmu_definition.variable_count; i++) {
    const SalFmuVariable *variable = variable_at((size_t)i);
    const double *numbers = model->numbers + variable->first;
    if (variable->role == SAL_FMU_PARAMETER &&
        memcmp(numbers, sal_fmu_definition.starts + variable->first,
               (size_t)length_of(variable) * sizeof *numbers) != 0)
      ok = write_setting(&model->settings, variable, numbers);
  }
  return ok;
}

static bool choose_options(Instance *fmu, char *error) {
  Model *model = fmu->model;
  SalOptions *options = &model->options;
  const char *const *built_in = sal_program_arguments(sal_fmu_program);
  int count = 0;
  while (built_in[count])
    count++;
  sal_options_init(options);
  bool ok = sal_options_parse(options, count, built_in, error, ERROR_SIZE) && write_settings(model);
  for (int at = 0; ok && at < model->settings.size;) {
    const char *setting = (const char *)model->settings.data + at;
    ok = sal_options_parse(options, 1, &setting, error, ERROR_SIZE);
    at += (int)strlen(setting) + 1;
  }
  options->from = model->start;
  options->until = isnan(model->stop) ? INFINITY : model->stop;
  options->dqrel = isnan(model->tolerance) ? options->dqrel : model->tolerance;
  options->has_seed = true;
  options->seed = model->seed;
  options->data_folder = fmu->resources;
  return ok;
}

static void take_piece(void *data, int signal, double time, const SalSegment *piece) {
  ((Model *)data)->courses[signal] = (SalPiece){time, *piece};
}

static void pass_on_message(void *fmu, const char *path, double time, const char *message) {
  sal_fmu_warn(fmu, "block \"%s\" at t = %.15g: %s", path, time, message);
}

static void ignore_message(void *fmu, const char *path, double time, const char *message) {}

static bool make_run(Instance *fmu, bool is_trial) {
  Model *model = fmu->model;
  char error[ERROR_SIZE] = "out of memory";
  if (choose_options(fmu, error))
    model->run = sal_run_new(sal_fmu_program, &model->options, error, sizeof error);
  if (model->run)
    model->courses = calloc((size_t)sal_run_info(model->run)->signal_count + 1, sizeof(SalPiece));
  if (!model->courses)
    return sal_fmu_refuse(fmu, "%s", error);
  model->simulator = sal_run_simulator(model->run);
  sal_fmu_connect_ports(fmu);
  sal_run_follow(model->run, take_piece, model);
  sal_simulator_set_log(model->simulator, is_trial ? ignore_message : pass_on_message, fmu);
  if (fmu->traces && !fmu->trace_stream)
    fmu->trace_stream = open_memstream(&fmu->trace_text, &fmu->trace_size);
  if (fmu->traces && !is_trial)
    sal_trace_attach(&model->trace, model->run, fmu->trace_stream);
  model->has_announced = false;
  return sal_fmu_check(fmu,
                       sal_simulator_start(model->simulator, model->start, model->options.until));
}

/* An importer may read the output signals at once, but the events at the start may have to wait for
 * its ticks. A trial run gives the values; if it fails, so will the real one. */
static bool find_first_outputs(Instance *fmu) {
  if (sal_fmu_program->recorded_count == 0)
    return true;
  if (!make_run(fmu, true))
    return false;
  sal_fmu_finish_instant(fmu);
  sal_fmu_discard_run(fmu->model);
  return true;
}

bool sal_fmu_start(Instance *fmu) {
  if (fmu->model->run)
    return true;
  if (fmu->uses_event_mode && sal_fmu_definition.has_event_ports)
    return find_first_outputs(fmu) && make_run(fmu, false);
  return make_run(fmu, false) && sal_fmu_check(fmu, sal_fmu_finish_instant(fmu));
}
