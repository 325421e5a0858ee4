/* An exported FMU's variables, as its modelDescription.xml and as C. */
#include "emit/c_text.h"
#include "fmi/bag.h"
#include "fmi/face.h"
#include "fmi/markup.h"
#include "simulator/number.h"
#include "support/config.h"

#define NUMBER(value) sal_number_text(value).text

static const struct {
  const char *constant, *type, *causality, *description;
} roles[] = {
    [SAL_FMU_TIME] = {"TIME", "Float64", "independent", NULL},
    [SAL_FMU_PARAMETER] = {"PARAMETER", "Float64", "parameter", NULL},
    [SAL_FMU_SIGNAL_IN] = {"SIGNAL_IN", "Float64", "input", NULL},
    [SAL_FMU_SIGNAL_OUT] = {"SIGNAL_OUT", "Float64", "output", NULL},
    [SAL_FMU_VALUE_OUT] = {"VALUE_OUT", "Float64", "output", "The latest number that was sent"},
    [SAL_FMU_TIME_ADVANCE] = {"TIME_ADVANCE", "Clock", "input", "The next internal event"},
    [SAL_FMU_CLOCK_IN] = {"CLOCK_IN", "Clock", "input", "Events arrive"},
    [SAL_FMU_CLOCK_OUT] = {"CLOCK_OUT", "Clock", "output", "Events are sent"},
    [SAL_FMU_BAG_IN] = {"BAG_IN", "Binary", "input", "The events that arrive"},
    [SAL_FMU_BAG_OUT] = {"BAG_OUT", "Binary", "output", "The events that are sent"},
    [SAL_FMU_SEED] = {"SEED", "UInt64", "parameter", "Decides the random numbers"},
};

static bool is_output(const SalFaceVariable *variable) {
  return g_str_equal(roles[variable->role].causality, "output");
}

/* XML Schema has its own words for what is not finite. */
char *sal_face_dup_start(const SalFace *face, const SalFaceVariable *variable) {
  if (variable->role == SAL_FMU_SEED)
    return g_strdup_printf("%" G_GUINT64_FORMAT, face->seed);
  if (variable->role != SAL_FMU_PARAMETER && variable->role != SAL_FMU_SIGNAL_IN)
    return NULL;
  GString *text = g_string_new(NULL);
  for (int i = 0; i < variable->rows * variable->columns; i++) {
    const double value = g_array_index(face->starts, double, variable->first + i);
    g_string_append_printf(text, "%s%s", i ? " " : "",
                           isfinite(value) ? NUMBER(value)
                           : isnan(value)  ? "NaN"
                           : value > 0     ? "INF"
                                           : "-INF");
  }
  return g_string_free(text, FALSE);
}

static void write_variable(SalXmlWriter *writer, const SalFace *face, guint reference) {
  const SalFaceVariable *variable = sal_face_variable(face, reference);
  const SalFmuRole role = variable->role;
  const bool is_bag = role == SAL_FMU_BAG_IN || role == SAL_FMU_BAG_OUT;
  const bool is_triggered = role == SAL_FMU_CLOCK_IN || role == SAL_FMU_CLOCK_OUT;
  g_autofree char *start = sal_face_dup_start(face, variable);
  sal_markup_open(writer, roles[role].type, "name", variable->name, "valueReference",
                  NUMBER(reference), "causality", roles[role].causality, "variability",
                  role == SAL_FMU_PARAMETER || role == SAL_FMU_SEED       ? "fixed"
                  : role >= SAL_FMU_TIME_ADVANCE || variable->is_discrete ? "discrete"
                                                                          : "continuous",
                  "intervalVariability",
                  role == SAL_FMU_TIME_ADVANCE ? "countdown"
                  : is_triggered               ? "triggered"
                                               : NULL,
                  "clocks",
                  is_bag                      ? NUMBER(reference - 1)
                  : role == SAL_FMU_CLOCK_OUT ? NUMBER(SAL_FACE_TIME_ADVANCE)
                                              : NULL,
                  "mimeType", is_bag ? SAL_BAG_MIME_TYPE : NULL, "start", start, "description",
                  roles[role].description, NULL);
  if (variable->rows > 1)
    sal_markup_leaf(writer, "Dimension", "start", NUMBER(variable->rows), NULL);
  if (variable->columns > 1)
    sal_markup_leaf(writer, "Dimension", "start", NUMBER(variable->columns), NULL);
  if (role == SAL_FMU_BAG_IN)
    sal_markup_leaf(writer, "Start", "value", "", NULL);
  sal_markup_close(writer, roles[role].type);
}

/* Events go out on the tick, before any input of their instant is read. */
static void write_structure(SalXmlWriter *writer, const SalFace *face) {
  sal_markup_open(writer, "ModelStructure", NULL);
  for (guint i = 0; i < face->variables->len; i++) {
    const SalFaceVariable *variable = sal_face_variable(face, i);
    if (is_output(variable))
      sal_markup_leaf(writer, "Output", "valueReference", NUMBER(i), "dependencies",
                      variable->role > SAL_FMU_TIME_ADVANCE ? NUMBER(SAL_FACE_TIME_ADVANCE)
                      : variable->follows_inputs            ? NULL
                                                            : "",
                      NULL);
  }
  for (guint i = 0; i < face->variables->len; i++)
    if (is_output(sal_face_variable(face, i)) &&
        sal_face_variable(face, i)->role != SAL_FMU_BAG_OUT &&
        sal_face_variable(face, i)->role != SAL_FMU_CLOCK_OUT)
      sal_markup_leaf(writer, "InitialUnknown", "valueReference", NUMBER(i), NULL);
  sal_markup_close(writer, "ModelStructure");
}

static const char *flag(bool holds) { return holds ? "true" : NULL; }

char *sal_face_dup_description(const SalFace *face) {
  SalXmlWriter writer = sal_markup_begin();
  sal_markup_open(&writer, "fmiModelDescription", "fmiVersion", "3.0", "modelName", face->name,
                  "instantiationToken", face->token, "description", face->description,
                  "generationTool", "Saltus " SAL_VERSION, NULL);
  sal_markup_leaf(
      &writer, "CoSimulation", "modelIdentifier", face->identifier, "hasEventMode", "true",
      "canHandleVariableCommunicationStepSize", "true", "mightReturnEarlyFromDoStep", "true",
      "maxOutputDerivativeOrder", NUMBER(SAL_SEGMENT_TERMS - 1), "canGetAndSetFMUState",
      flag(face->capabilities.keeps_all_in_memory), "canBeInstantiatedOnlyOncePerProcess",
      flag(face->capabilities.has_static_variables), NULL);
  sal_markup_open(&writer, "LogCategories", NULL);
  sal_markup_leaf(&writer, "Category", "name", "logEvents", "description",
                  "Every event and transition", NULL);
  sal_markup_leaf(&writer, "Category", "name", "logStatusWarning", NULL);
  sal_markup_leaf(&writer, "Category", "name", "logStatusError", NULL);
  sal_markup_close(&writer, "LogCategories");
  sal_markup_leaf(&writer, "DefaultExperiment", "startTime", NUMBER(face->from), "stopTime",
                  isfinite(face->until) ? NUMBER(face->until) : NULL, "stepSize",
                  isnan(face->step) ? NULL : NUMBER(face->step), NULL);
  sal_markup_open(&writer, "ModelVariables", NULL);
  for (guint i = 0; i < face->variables->len; i++)
    write_variable(&writer, face, i);
  sal_markup_close(&writer, "ModelVariables");
  write_structure(&writer, face);
  sal_markup_close(&writer, "fmiModelDescription");
  return g_string_free(writer.out, FALSE);
}

char *sal_face_dup_tables(const SalFace *face) {
  GString *out = g_string_new("/* Generated by Saltus: the FMU's variables. */\n"
                              "#include <fmi_export/definition.h>\n\n"
                              "/* name, role, first number, rows, columns, block */\n"
                              "static const SalFmuVariable variables[] = {\n");
  for (guint i = 0; i < face->variables->len; i++) {
    const SalFaceVariable *variable = sal_face_variable(face, i);
    sal_write_c_string(g_string_append(out, "  {"), variable->own_name);
    g_string_append_printf(out, ", SAL_FMU_%s, %d, %d, %d, ", roles[variable->role].constant,
                           variable->first, variable->rows, variable->columns);
    sal_write_c_string(out, variable->block);
    g_string_append(out, "},\n");
  }
  g_string_append(out, "};\n\nstatic const double starts[] = {\n");
  for (guint i = 0; i < face->starts->len; i++) {
    sal_write_c_number(g_string_append(out, "  "), g_array_index(face->starts, double, i));
    g_string_append(out, ",\n");
  }
  g_string_append_printf(
      out,
      "  0,\n};\n\nconst SalFmuDefinition sal_fmu_definition = {\n  .token = \"%s\",\n"
      "  .variables = variables,\n  .variable_count = %u,\n  .starts = starts,\n"
      "  .number_count = %u,\n  .seed = %" G_GUINT64_FORMAT "U,\n  .has_event_ports = %d,\n"
      "  .can_save = %d,\n  .can_reset = %d,\n};\n",
      face->token, face->variables->len, face->starts->len, face->seed, face->has_event_ports,
      face->capabilities.keeps_all_in_memory, !face->capabilities.has_static_variables);
  return g_string_free(out, FALSE);
}
