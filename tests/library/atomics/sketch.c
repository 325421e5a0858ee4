#include "sketch.h"

void sketch_write(const char *folder, const char *sketch, bool classic) {
  g_autoptr(GString) xml = g_string_new("<model format='1'>\n");
  g_string_append_printf(xml, "<experiment semantics='%s'/>\n", classic ? "classic" : "parallel");
  g_auto(GStrv) statements = g_strsplit(sketch, ";", -1);
  int recorded = 0;
  for (char **statement = statements; *statement; statement++) {
    g_auto(GStrv) words = g_strsplit(g_strstrip(*statement), " ", -1);
    if (!words[0])
      continue;
    if (!g_str_equal(words[1], ">"))
      test_append_block(xml, words[0], words[1], words + 2);
    else if (words[2])
      g_string_append_printf(xml, "<wire from='%s' to='%s'/>\n", words[0], words[2]);
    else
      g_string_append_printf(xml, "<wire from='%s' to='results.u%d'/>\n", words[0], ++recorded);
  }
  if (recorded)
    g_string_append_printf(
        xml,
        "<block name='results' type='sinks/recorder'><param name='inputs'>%d</param></block>\n",
        recorded);
  g_string_append(xml, "</model>\n");
  test_write_file(folder, "model.saltus", xml->str);
}

TestTable *sketch_simulate(const char *folder, const char *sketch, const char *options) {
  g_autofree char *place = folder ? g_strdup(folder) : test_dup_scratch();
  sketch_write(place, sketch, false);
  return test_simulate_file(place, "model.saltus", options);
}

void sketch_assert_fails(const char *folder, const char *sketch, const char *message) {
  g_autofree char *place = folder ? g_strdup(folder) : test_dup_scratch();
  sketch_write(place, sketch, false);
  g_autoptr(TestRun) run = test_saltus(place, "run model.saltus --until 5 --no-output");
  assert_contains(run->err, message);
  assert_contains(run->err, "\"b\"");
  ck_assert_msg(run->status == 1 || run->status == 2, "exit status %d:\n%.2000s", run->status,
                run->err);
}

char *dup_columns(const TestTable *table) {
  GString *text = g_string_new(NULL);
  for (int column = 1; column < table->columns; column++)
    for (int row = 0; row < table->rows; row++)
      g_string_append_printf(text, "%s%.9g",
                             row          ? " "
                             : column > 1 ? " | "
                                          : "",
                             test_cell(table, row, column));
  return g_string_free(text, FALSE);
}

void scenario_check(Scenario scenario) {
  for (int classic = 0; classic <= 1; classic++) {
    g_autofree char *folder = test_dup_scratch();
    sketch_write(folder, scenario.sketch, classic);
    g_autoptr(TestTable) table = test_simulate_file(folder, "model.saltus", scenario.options);
    g_autofree char *columns = dup_columns(table);
    ck_assert_msg(g_str_equal(columns, scenario.columns), "in %s DEVS: %s, not %s",
                  classic ? "classic" : "parallel", columns, scenario.columns);
  }
}
