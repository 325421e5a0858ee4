#include "fmi/face.h"

#include "fmi/markup.h"

static void variable_clear(SalFaceVariable *variable) {
  g_free(variable->own_name);
  g_free(variable->block);
}

void sal_face_free(SalFace *face) {
  if (!face)
    return;
  g_array_unref(face->variables);
  g_array_unref(face->starts);
  g_hash_table_unref(face->names);
  g_free(face->name);
  g_free(face->identifier);
  g_free(face->description);
  g_free(face->token);
  g_free(face);
}

const SalFaceVariable *sal_face_find(const SalFace *face, SalFmuRole role, const char *own_name) {
  for (guint i = 0; i < face->variables->len; i++)
    if (sal_face_variable(face, i)->role == role &&
        g_str_equal(sal_face_variable(face, i)->own_name, own_name))
      return sal_face_variable(face, i);
  return NULL;
}

/* Valid until the next is added. */
static SalFaceVariable *add_variable(SalFace *face, SalFmuRole role, const char *name,
                                     const char *suffix) {
  char *wanted = g_strdelimit(g_strconcat(name, suffix, NULL), "\t\r\n", ' ');
  SalFaceVariable variable = {.role = role,
                              .name = sal_claim_name(face->names, wanted),
                              .own_name = g_strdup(name),
                              .rows = 1,
                              .columns = 1};
  g_array_append_val(face->variables, variable);
  return &g_array_index(face->variables, SalFaceVariable, face->variables->len - 1);
}

static void give_numbers(SalFace *face, SalFaceVariable *variable, int rows, int columns) {
  variable->first = (int)face->starts->len;
  variable->rows = rows;
  variable->columns = columns;
  g_array_set_size(face->starts, face->starts->len + (guint)(rows * columns));
}

static const SalPartPort *port_at(const SalPart *part, const SalInstance *stand_in) {
  for (guint i = 0; i < part->ports->len; i++)
    if (g_str_equal(((const SalPartPort *)part->ports->pdata[i])->stand_in, stand_in->path))
      return part->ports->pdata[i];
  return NULL;
}

/* What is recorded at an output port; with no port, all that the model's own sinks record. */
static void add_recorded(SalFace *face, const SalPart *part, const SalSystem *system,
                         const SalPartPort *port) {
  for (guint i = 0, first = 0; i < system->recorded->len; i++) {
    const SalFlatPort *input = system->recorded->pdata[i];
    first += (guint)input->width;
    if (port_at(part, input->block) != port)
      continue;
    g_autofree char *path = sal_dup_port_path(input);
    const char *name = port ? port->name : g_hash_table_lookup(part->column_names, path);
    SalFaceVariable *variable = add_variable(face, SAL_FMU_SIGNAL_OUT, name ? name : path, "");
    variable->first = (int)first - input->width;
    variable->rows = input->width;
    variable->is_discrete = !input->variable || !input->variable->is_continuous;
    variable->follows_inputs = sal_follows_events(input);
    if (!port) {
      g_free(variable->own_name);
      variable->own_name = g_steal_pointer(&path);
    }
  }
}

static void add_port(SalFace *face, const SalPartPort *port) {
  if (sal_is_signal(port->traffic.cargo)) {
    SalFaceVariable *input = add_variable(face, SAL_FMU_SIGNAL_IN, port->name, "");
    input->block = g_strdup(port->stand_in);
    input->is_discrete = port->traffic.cargo == SAL_CARRIES_STEPS;
    give_numbers(face, input, port->traffic.width, 1);
    return;
  }
  face->has_event_ports = true;
  add_variable(face, port->is_output ? SAL_FMU_CLOCK_OUT : SAL_FMU_CLOCK_IN, port->name, "")
      ->block = g_strdup(port->stand_in);
  add_variable(face, port->is_output ? SAL_FMU_BAG_OUT : SAL_FMU_BAG_IN, port->name, "_data");
  if (port->is_output && port->traffic.cargo != SAL_CARRIES_STRUCTS) {
    SalFaceVariable *value = add_variable(face, SAL_FMU_VALUE_OUT, port->name, "_value");
    value->is_discrete = value->follows_inputs = true;
    give_numbers(face, value, port->traffic.width, 1);
  }
}

static void add_parameter(SalFace *face, const char *name, const SalValue *value) {
  if (value->text || sal_value_length(value) == 0 || sal_face_find(face, SAL_FMU_PARAMETER, name))
    return;
  SalFaceVariable *variable = add_variable(
      face, SAL_FMU_PARAMETER, name, g_hash_table_contains(face->names, name) ? "_parameter" : "");
  give_numbers(face, variable, value->rows, value->columns);
  for (int i = 0; i < sal_value_length(value); i++)
    g_array_index(face->starts, double, variable->first + i) =
        value->numbers[i % value->columns * value->rows + i / value->columns];
}

/* Those of the workspace, and those of a Modelica model that --set reaches. */
static void add_parameters(SalFace *face, const SalFlatModel *model) {
  const SalScope *workspace = ((const SalInstance *)model->blocks->pdata[0])->scope;
  bool may_draw = sal_mentions(model->document->workspace, "rand");
  for (int i = 0; i < sal_scope_count(workspace); i++)
    add_parameter(face, sal_scope_name(workspace, i),
                  sal_scope_get(workspace, sal_scope_name(workspace, i)));
  for (guint b = 0; b < model->blocks->len; b++) {
    const SalInstance *block = model->blocks->pdata[b];
    may_draw |= sal_is_atomic(block) && !sal_is_stand_in(block->type);
    for (guint p = 0; p < block->params->len; p++) {
      const SalFlatParam *param = block->params->pdata[p];
      may_draw |= sal_mentions(param->expression, "rand");
      if (param->rule.settable)
        add_parameter(face, param->rule.name, &param->value);
    }
  }
  if (may_draw)
    add_variable(face, SAL_FMU_SEED, "seed", "");
}

static double setting_of(const SalFlatModel *model, const char *name, double option) {
  return isnan(option) ? sal_find_param(model->blocks->pdata[0], name)->value.numbers[0] : option;
}

SalFace *sal_face_new(const SalPart *part, const SalSystem *system, const SalOptions *options) {
  const SalFlatModel *model = system->model;
  SalFace *face = g_new(SalFace, 1);
  *face =
      (SalFace){.name = g_strdup(part->document->name),
                .identifier = sal_dup_identifier(part->document->name),
                .description = g_strdup(part->document->description),
                .variables = g_array_new(FALSE, FALSE, sizeof(SalFaceVariable)),
                .starts = g_array_new(FALSE, TRUE, sizeof(double)),
                .names = sal_name_set_new(),
                .seed = options->has_seed ? options->seed : (guint64)setting_of(model, "seed", NAN),
                .from = setting_of(model, "from", options->from),
                .until = setting_of(model, "until", options->until),
                .step = options->sample};
  g_array_set_clear_func(face->variables, (GDestroyNotify)variable_clear);
  for (guint i = 0; i < system->recorded->len; i++)
    g_array_set_size(face->starts,
                     face->starts->len +
                         (guint)((const SalFlatPort *)system->recorded->pdata[i])->width);
  add_variable(face, SAL_FMU_TIME, "time", "");
  add_variable(face, SAL_FMU_TIME_ADVANCE, "ta", "");
  for (int outputs = 0; outputs <= 1; outputs++)
    for (guint i = 0; i < part->ports->len; i++) {
      const SalPartPort *port = part->ports->pdata[i];
      if (port->is_output == outputs && outputs && sal_is_signal(port->traffic.cargo))
        add_recorded(face, part, system, port);
      else if (port->is_output == outputs)
        add_port(face, port);
    }
  add_recorded(face, part, system, NULL);
  add_parameters(face, model);
  return face;
}
