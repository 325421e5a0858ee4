/* SSP files as other tools write them. */
#include "cases.h"
#include "samples.h"

/* The first ball's first push, 0, becomes 3 on the way to the second. */
static const char description[] =
    "<s:SystemStructureDescription xmlns:s='urn:s' version='1.0' name='pair'>\n"
    "<s:System name='root'><s:Connectors>"
    "<s:Connector name='gravity' kind='parameter'/>"
    "<s:Connector name='second in cm' kind='output'><Real unit='cm'/></s:Connector>"
    "<s:Connector name='first' kind='output'/></s:Connectors>\n"
    "<s:ParameterBindings><s:ParameterBinding source='resources/values.ssv'/></s:ParameterBindings>"
    "<s:Elements><s:Component name='a' source='resources/a%20ball.fmu'/>\n"
    "<s:System name='inner'><s:Connectors><s:Connector name='in.push' kind='input'/>"
    "<s:Connector name='height' kind='output'><Real unit='m'/></s:Connector></s:Connectors>"
    "<s:Elements><s:Component name='b' source='./resources/old.fmu' implementation='ModelExchange'>"
    "<s:ParameterBindings><s:ParameterBinding><s:ParameterValues><ParameterSet><Parameters>"
    "<Parameter name='g'><Real value='99'/></Parameter></Parameters></ParameterSet>"
    "</s:ParameterValues></s:ParameterBinding></s:ParameterBindings></s:Component></s:Elements>"
    "<s:Connections><s:Connection startConnector='in.push' endElement='b' endConnector='push'/>"
    "<s:Connection startConnector='height' endElement='b' endConnector='h'/></s:Connections>"
    "</s:System></s:Elements>\n<s:Connections>"
    "<s:Connection startConnector='gravity' endElement='a' endConnector='g'/>"
    "<s:Connection startElement='a' startConnector='first_push' endElement='inner'"
    " endConnector='in.push'><LinearTransformation offset='3'/></s:Connection>"
    "<s:Connection startElement='a' startConnector='h' endConnector='first'/>"
    "<s:Connection startElement='inner' startConnector='height' endConnector='second in cm'/>"
    "</s:Connections></s:System>\n<s:Units><Unit name='m'><BaseUnit m='1'/></Unit>"
    "<Unit name='cm'><BaseUnit m='1' factor='0.01'/></Unit></s:Units>"
    "<s:DefaultExperiment stopTime='2'/></s:SystemStructureDescription>";

static char *dup_system(const char *old, const char *replacement) {
  char *folder = test_dup_scratch();
  g_autofree char *contents = test_dup_scratch();
  g_autoptr(GString) text = g_string_new(description);
  if (old)
    test_edit(text, old, replacement);
  test_write_file(contents, "SystemStructure.ssd", text->str);
  test_write_file(
      contents, "resources/values.ssv",
      "<ParameterSet><Parameters><Parameter name='gravity'><Real value='10' "
      "unit='m/s2'/></Parameter>"
      "<Parameter name='inner.b.g'><Real value='11'/></Parameter></Parameters></ParameterSet>");
  test_write_ball(contents, "resources/a ball.fmu", 3);
  test_write_ball(contents, "resources/old.fmu", 2);
  test_pack(contents, folder, "pair.ssp");
  return folder;
}

START_TEST(systems_nest_bind_and_convert) {
  g_autofree char *folder = dup_system(NULL, NULL);
  g_autoptr(TestTable) table =
      test_simulate_file(folder, "pair.ssp", "--sample 0.25 --set gravity=7 --dqrel 1e-9");
  ck_assert_int_eq(table->rows, 9);
  ck_assert_int_eq(test_column(table, "second in cm"), 1);
  for (int row = 0; row < table->rows; row++) {
    ck_assert_double_eq_tol(test_cell(table, row, 1), 100 * test_ball_height(8, 0.25 * row), 1e-4);
    ck_assert_double_eq_tol(test_cell(table, row, 2), test_ball_height(7, 0.25 * row), 1e-10);
  }
}

START_TEST(an_imported_system_finds_its_fmus) {
  g_autofree char *folder = dup_system(NULL, NULL);
  g_autofree char *elsewhere = test_dup_scratch();
  g_autoptr(TestRun) imported = test_saltus(folder, "import pair.ssp -o %s/pair.saltus", elsewhere);
  assert_status(imported, 0);
  g_autoptr(TestRun) checked = test_saltus(elsewhere, "check pair.saltus");
  assert_status(checked, 0);
  ck_assert_str_eq(checked->err, "");
}

static const struct {
  const char *old, *replacement, *message;
} faults[] = {
    {"a%20ball.fmu", "../gone.fmu", "line 3: the source \"resources/../gone.fmu\" is not in"},
    {"resources/a%20ball.fmu", "resources/values.ssv",
     "pair.ssp/resources/values.ssv: the archive is damaged"},
    {"startConnector='h'", "startConnector='k'", "a has no input or output \"k\""},
    {"startConnector='h'", "startConnector='push'", "are not an output and an input"},
    {"LinearTransformation", "IntegerMappingTransformation", "Transformation is not supported"},
    {"name='a'", "name='a' type='application/x-ssp-package'", "it must be an FMU"},
    {"m='1' factor", "s='1' factor", "m cannot be converted to cm"},
    {"version='1.0'", "version='3.0'", "pair.ssp: the file is for SSP 3.0"},
    {"name='inner'", "name='a'", "a name of its own"},
};

START_TEST(a_faulty_system_is_refused) {
  g_autofree char *folder = dup_system(faults[_i].old, faults[_i].replacement);
  g_autoptr(TestRun) run = test_saltus(folder, "check pair.ssp");
  assert_status(run, 2);
  assert_contains(run->err, "pair.ssp");
  assert_contains(run->err, faults[_i].message);
}

#define IN_FEET(name)                                                                              \
  "<s:Connector name='" name "' kind='parameter'><Real unit='ft/s2'/></s:Connector>"

static const struct {
  const char *old, *replacement, *message;
} mismatches[] = {
    {"<s:Connector name='gravity' kind='parameter'/>", IN_FEET("gravity"),
     "\"gravity\" is in ft/s2, but its value is in m/s2 and is not converted"},
    {"ball.fmu'/>", "ball.fmu'><s:Connectors>" IN_FEET("g") "</s:Connectors></s:Component>",
     "block \"a\": \"g\" is in ft/s2, but its value is in m/s2"},
};

START_TEST(a_parameter_in_another_unit_gets_a_warning) {
  g_autofree char *folder = dup_system(mismatches[_i].old, mismatches[_i].replacement);
  g_autoptr(TestRun) run = test_saltus(folder, "check pair.ssp");
  assert_status(run, 0);
  assert_contains(run->err, mismatches[_i].message);
}

void add_ssp_cases(Suite *suite) {
  TCase *tcase = test_case_new(suite, "ssp");
  tcase_add_test(tcase, systems_nest_bind_and_convert);
  tcase_add_test(tcase, an_imported_system_finds_its_fmus);
  test_add_each(tcase, a_parameter_in_another_unit_gets_a_warning, mismatches);
  test_add_each(tcase, a_faulty_system_is_refused, faults);
}
