#include "samples.h"

#include "fmi/description.h"
#include "support/scratch.h"
#include "support/suite.h"
#include "support/text.h"

#include <glib/gstdio.h>

static const struct {
  const char *name, *type, *attributes, *start;
} ball[] = {
    {"h", "Real", "causality='output' initial='exact'", "5"},
    {"der(h)", "Real", "causality='output'", NULL},
    {"g", "Real", "causality='parameter' variability='fixed'", "10"},
    {"push", "Real", "causality='input'", "0"},
    {"bounces", "Integer", "causality='output' variability='discrete'", NULL},
    {"fail_at", "Real", "causality='parameter' variability='fixed'", "1e9"},
    {"stop_at", "Real", "causality='parameter' variability='fixed'", "1e9"},
    {"first_push", "Real", "causality='output' variability='discrete'", NULL},
    {"impact", "Real", "causality='output' variability='discrete'", NULL},
    {"ring_at", "Real", "causality='parameter' variability='fixed'", "0.7"},
    {"rings", "Real", "causality='output' variability='discrete'", NULL},
};

GString *test_ball_description(int version) {
  GString *xml = g_string_new(NULL);
  g_string_printf(xml,
                  "<fmiModelDescription fmiVersion='%d.0' modelName='Ball' %s='sample' "
                  "numberOfEventIndicators='1'>\n<ModelExchange modelIdentifier='sample'/>\n"
                  "<CoSimulation modelIdentifier='sample' hasEventMode='true' "
                  "canGetAndSetFMUState='true' mightReturnEarlyFromDoStep='true' "
                  "canHandleVariableCommunicationStepSize='true'/>\n"
                  "<DefaultExperiment stopTime='2.25' stepSize='0.125'/>\n<ModelVariables>\n",
                  version, version == 2 ? "guid" : "instantiationToken");
  for (guint i = 0; i < G_N_ELEMENTS(ball); i++) {
    g_autofree char *start = g_strdup_printf(ball[i].start ? "start='%s'" : "", ball[i].start);
    const char *type = g_str_equal(ball[i].type, "Real") ? "Float64" : "Int32";
    g_string_append_printf(xml, "<%s name='%s' valueReference='%u' %s",
                           version == 2 ? "ScalarVariable" : type, ball[i].name, i + 1,
                           ball[i].attributes);
    if (version == 2)
      g_string_append_printf(xml, "><%s %s/></ScalarVariable>\n", ball[i].type, start);
    else
      g_string_append_printf(xml, " %s/>\n", start);
  }
  return g_string_append(xml, "</ModelVariables>\n<ModelStructure><Derivatives><Unknown/><Unknown/>"
                              "</Derivatives></ModelStructure>\n</fmiModelDescription>\n");
}

GString *test_timers_description(void) {
  GString *xml = test_ball_description(3);
  test_edit(xml, "</ModelVariables>",
            "<Clock name='period' valueReference='20' causality='input'"
            " intervalVariability='constant' intervalDecimal='0.3' shiftDecimal='0.1'/>"
            "<Float64 name='ticks' valueReference='21' causality='output' clocks='20'/>"
            "<Clock name='arrive' valueReference='22' causality='input'"
            " intervalVariability='triggered'/>"
            "<Float64 name='job' valueReference='23' causality='input' clocks='22' start='0'/>"
            "<Clock name='delay' valueReference='24' causality='input'"
            " intervalVariability='countdown'/>"
            "<Clock name='done' valueReference='25' causality='output'"
            " intervalVariability='triggered'/>"
            "<Float64 name='digits' valueReference='26' causality='output' clocks='25'/>"
            "<Clock name='growing' valueReference='27' causality='input'"
            " intervalVariability='changing'/>"
            "<Float64 name='growths' valueReference='28' causality='output' clocks='27'/>"
            "</ModelVariables>");
  return xml;
}

void test_pack(const char *contents, const char *folder, const char *name) {
  g_autoptr(SalDiagnostics) diagnostics = sal_diagnostics_new();
  g_autofree char *path = g_build_filename(folder, name, NULL), *parent = g_path_get_dirname(path);
  g_mkdir_with_parents(parent, 0700);
  ck_assert(sal_archive_pack(contents, path, diagnostics));
}

void test_write_fmu(const char *folder, const char *name, const GString *description, int version) {
  g_autofree char *contents = test_dup_scratch();
  const char *place = strstr(description->str, "guid") ? "binaries/linux64/sample.so"
                                                       : "binaries/" SAL_FMI_PLATFORM "/sample.so";
  if (version) {
    gsize size = 0;
    g_autofree char *library = g_strdup_printf("libsample%d.so", version);
    g_autofree char *bytes =
        test_read_bytes(TEST_BUILD_ROOT "/tests/preprocessor/fmi", library, &size);
    test_write_bytes(contents, place, bytes, size);
  } else {
    test_write_file(contents, place, "not a library");
  }
  test_write_file(contents, "modelDescription.xml", description->str);
  test_pack(contents, folder, name);
}

void test_write_ball(const char *folder, const char *name, int version) {
  g_autoptr(GString) description = test_ball_description(version);
  test_write_fmu(folder, name, description, version);
}

double test_ball_height(double g, double time) {
  const double fall = sqrt(2 * 5 / g);
  if (time <= fall)
    return 5 - g * time * time / 2;
  const double flight = time <= 2 * fall ? fall : fall / 2;
  const double since = time - (time <= 2 * fall ? fall : 2 * fall);
  return g * since * (flight - since) / 2;
}
