/* Against tools that are not part of Saltus, where the environment says where they are:
 * SALTUS_REFERENCE_FMUS is a checkout of the Reference FMUs with built FMUs anywhere under it, and
 * SALTUS_FMPY is a command that runs FMPy. */
#include "cases.h"
#include "support/files.h"

#include <math.h>

static GStrv dup_cells(const char *row, bool has_arrays) {
  return g_strsplit_set(row, has_arrays ? ", " : ",", -1);
}

/* A text or a binary value is published, but is not recorded. */
static void compare_row(const TestTable *got, GStrv names, GStrv cells, bool has_arrays) {
  const double time = g_ascii_strtod(cells[0], NULL);
  for (int i = 1; cells[i]; i++) {
    if (!has_arrays && !g_strv_contains((const char *const *)got->names, names[i]))
      continue;
    const double value =
        test_value_at(got, has_arrays ? i : test_column(got, names[i]), time + 1e-9);
    ck_assert_double_eq(value, g_str_equal(cells[i], "true") ? 1 : g_ascii_strtod(cells[i], NULL));
  }
}

static void compare_with_published(const char *root, const char *fmu, const char *published) {
  g_auto(GStrv) rows = g_strsplit(published, "\n", -1);
  g_auto(GStrv) names = dup_cells(g_strchomp(rows[0]), false);
  g_autofree char *options = g_strdup_printf("--sample %g", g_ascii_strtod(rows[2], NULL));
  g_autoptr(TestTable) got = test_simulate_file(root, fmu, options);
  const bool has_arrays = strchr(got->names[1], '[');
  for (int row = 1; rows[row] && *rows[row]; row++) {
    g_auto(GStrv) cells = dup_cells(g_strchomp(rows[row]), has_arrays);
    compare_row(got, names, cells, has_arrays);
  }
}

/* What is published for Roberts is the result of BouncingBall. */
START_TEST(the_reference_fmus_give_their_published_results) {
  const char *root = g_getenv("SALTUS_REFERENCE_FMUS");
  g_autoptr(GPtrArray) files = sal_list_files(root);
  int compared = 0;
  for (guint i = 0; i < files->len; i++) {
    g_autofree char *name = g_path_get_basename(files->pdata[i]), *published = NULL;
    if (!g_str_has_suffix(name, ".fmu") || g_str_equal(name, "Roberts.fmu"))
      continue;
    *strrchr(name, '.') = '\0';
    g_autofree char *path = g_strdup_printf("%s/%s/%s_out.csv", root, name, name);
    if (g_file_get_contents(path, &published, NULL, NULL)) {
      compare_with_published(root, files->pdata[i], published);
      compared++;
    }
  }
  ck_assert_int_ge(compared, 6);
}

static const char *const examples[] = {"thermostat", "bouncing_ball", "digital_control"};

START_TEST(fmpy_validates_an_export_and_gets_the_native_result) {
  g_autofree char *folder = test_dup_scratch();
  g_autofree char *model =
      g_strdup_printf(TEST_SOURCE_ROOT "/data/examples/%s.saltus", examples[_i]);
  g_autofree char *arguments = g_strdup_printf("%s --until 8 -o model.fmu", model);
  test_export(folder, arguments);
  g_autoptr(TestRun) validated =
      test_spawn(folder, "env", "%s validate model.fmu", g_getenv("SALTUS_FMPY"));
  assert_status(validated, 0);
  g_autoptr(TestRun) simulated = test_spawn(
      folder, "env", "%s simulate model.fmu --output-interval 0.125 --output-file out.csv",
      g_getenv("SALTUS_FMPY"));
  assert_status(simulated, 0);
  g_autofree char *csv = test_read_file(folder, "out.csv");
  g_autoptr(GString) plain = g_string_new(csv);
  g_string_replace(plain, "\"", "", 0);
  g_autoptr(TestTable) got = test_table_parse(plain->str);
  g_autoptr(TestTable) native = test_simulate_file(folder, model, "--until 8 --sample 0.125");
  assert_same_table(got, native, 1e-9);
}

void add_outside_cases(Suite *suite) {
  TCase *tcase = test_case_new(suite, "outside");
  if (g_getenv("SALTUS_REFERENCE_FMUS"))
    tcase_add_test(tcase, the_reference_fmus_give_their_published_results);
  if (g_getenv("SALTUS_FMPY"))
    test_add_each(tcase, fmpy_validates_an_export_and_gets_the_native_result, examples);
}
