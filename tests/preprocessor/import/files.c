/* Opening a file by its extension, with the settings that a .pdm or a .mo brings. */
#include "cases.h"
#include "import/load.h"
#include "support/scratch.h"

static SalDocument *load(const char *folder, const char *name, const char *text, char **messages) {
  g_autofree char *path = test_dup_file(folder, name, text);
  g_autoptr(SalDiagnostics) diagnostics = sal_diagnostics_new();
  SalDocument *document = sal_document_load(path, diagnostics);
  if (messages)
    *messages = sal_diagnostics_to_string(diagnostics);
  return document;
}

START_TEST(the_times_come_from_the_file_beside) {
  g_autofree char *folder = test_dup_scratch();
  test_write_file(folder, "a.b.stm", "2\r\n30.5\r\n");
  g_autoptr(SalDocument) document = load(folder, "a.b.pdm", ROOT(""), NULL);
  ck_assert_pstr_eq(document->experiment.from, "2");
  ck_assert_pstr_eq(document->experiment.until, "30.5");

  test_write_file(folder, "a.b.stm", "0\nlong\n");
  g_autofree char *messages = NULL;
  ck_assert_ptr_null(load(folder, "a.b.pdm", ROOT(""), &messages));
  assert_contains(messages, "a.b.stm:2: the final time must be a number");
}
END_TEST

START_TEST(modelica_outputs_are_plotted_in_order) {
  g_autofree char *folder = test_dup_scratch();
  g_autoptr(SalDocument) document = load(folder, "m.mo",
                                         "model plot output Real z, a; equation der(z) = 1; a = z;"
                                         " annotation(experiment(StopTime = 0.1)); end plot;",
                                         NULL);
  assert_wires(document->diagram, "plot.z>scope.u1[z] plot.a>scope.u2[a]");
  ck_assert_pstr_eq(document->experiment.until, "0.1");
  ck_assert_int_eq(sal_node_find_param(sal_document_find(document, "plot"), "equations")->line, 1);
}
END_TEST

static const struct {
  const char *text, *value; /* NULL where it is ignored */
} settings[] = {
    {"2*3600", "7200"},     {"-(1 + 2)^2 / 4", "-2.25"},
    {"-2", "-2"},           {"+1e-3", "0.001"},
    {"10 * T", "5"},        {"max(sqrt(16), 3)", "4"},
    {"2 * x", NULL},        {"loop_", NULL},
    {"2 * f(a = 1)", NULL}, {"cos(Modelica.Constants.pi)", "-1"},
};

START_TEST(an_annotation_takes_whole_expressions) {
  g_autofree char *folder = test_dup_scratch(), *messages = NULL;
  const char *given = settings[_i].text;
  g_autofree char *text = g_strdup_printf(
      "model M parameter Real f = 2, T = 1 / f, loop_ = loop_; Real x;\n"
      "annotation(experiment(StartTime = %s, Interval = 1/8, StopTime = %s, Tolerance = %s));"
      "end M;",
      given, given, given);
  g_autoptr(SalDocument) document = load(folder, "m.mo", text, &messages);
  ck_assert_pstr_eq(document->experiment.from, settings[_i].value);
  ck_assert_pstr_eq(document->experiment.until, settings[_i].value);
  ck_assert_pstr_eq(document->experiment.dqrel, settings[_i].value);
  ck_assert((strstr(messages, "m.mo:2: warning: StopTime is ignored") != NULL) ==
            !settings[_i].value);
}
END_TEST

START_TEST(another_extension_is_refused) {
  g_autofree char *folder = test_dup_scratch();
  g_autofree char *messages = NULL;
  ck_assert_ptr_null(load(folder, "m.txt", "", &messages));
  assert_contains(messages, "Saltus opens .saltus, .pdm, .mo");
}
END_TEST

void add_file_tests(Suite *suite) {
  TCase *files = test_case_new(suite, "files");
  tcase_add_test(files, the_times_come_from_the_file_beside);
  tcase_add_test(files, modelica_outputs_are_plotted_in_order);
  test_add_each(files, an_annotation_takes_whole_expressions, settings);
  tcase_add_test(files, another_extension_is_refused);
}
