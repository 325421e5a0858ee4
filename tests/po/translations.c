/* The catalogue against the sources, and what a Spanish locale changes and does not. */
#include "preprocessor/fmi/host.h"
#include "store/library.h"
#include "support/command.h"
#include "support/pattern.h"
#include "support/spanish.h"
#include "support/suite.h"

#include <locale.h>
#include <math.h>
#include <unistd.h>

START_TEST(the_catalogue_has_every_message) {
  g_autoptr(TestRun) run = test_spawn(NULL, TEST_SOURCE_ROOT "/po/update", "--check");
  ck_assert_msg(run->status == 0, "run po/update, and translate:\n%.1500s%.500s", run->out,
                run->err);
}

/* Returns how many files below `folder` have messages. */
static int assert_scanned(const char *folder, const GRegex *message, const char *template) {
  static const char *const others[] = {"tests", "docs", "po", "data/examples", NULL};
  g_autofree char *absolute = g_build_filename(TEST_SOURCE_ROOT, folder, NULL);
  g_autofree char *build_mark = g_build_filename(absolute, "build.ninja", NULL);
  g_autoptr(GDir) listing = g_dir_open(absolute, 0, NULL);
  if (!listing || g_strv_contains(others, folder) || g_file_test(build_mark, G_FILE_TEST_EXISTS))
    return 0;
  int count = 0;
  for (const char *name; (name = g_dir_read_name(listing));) {
    g_autofree char *path = g_build_filename(folder, name, NULL);
    g_autofree char *text = g_regex_match_simple("\\.(c|h|ui|block|in)$", name, 0, 0)
                                ? test_read_file(TEST_SOURCE_ROOT, path)
                                : NULL;
    if (text && g_regex_match(message, text, 0, NULL)) {
      ck_assert_msg(strstr(template, path), "po/update does not scan %s", path);
      count++;
    } else if (*name != '.' && !g_str_has_prefix(path, "build") && !g_str_equal(path, "debian")) {
      count += assert_scanned(path, message, template);
    }
  }
  return count;
}

START_TEST(every_source_with_messages_is_scanned) {
  g_autoptr(TestRun) run = test_spawn(NULL, TEST_SOURCE_ROOT "/po/update", "--template");
  assert_status(run, 0);
  g_autoptr(GRegex) message = g_regex_new(
      "\\b(N?_|SAL_TEXT|ngettext|sal_(translate|error|warning|complain|\\w*(fail|refuse|fault)))"
      "\\([^\";]*\"[a-zA-Z]+ [a-z]|<summary>\\w|translatable=|^Comment=",
      G_REGEX_MULTILINE | G_REGEX_RAW, 0, NULL);
  ck_assert_int_gt(assert_scanned("", message, run->out), 200);
}

/* clang-format off */
static const char model[] = MODEL(
    "<workspace>tau = 1250.5 / 1000; gain = 0.25</workspace><experiment until='2.5'/>"
    BLOCK("lag", "continuous/equations", PARAM("equations",
          "model Lag output Real x(start = 1.5); equation der(x) = -x / tau; end Lag;"))
    BLOCK("data", "sources/csv", PARAM("file", "data.csv"))
    BLOCK("bins", "queueing/histogram", PARAM("edges", "[0.25 0.5 1.5]") PARAM("file", "bins.csv"))
    BLOCK("limit", "discontinuous/saturation", PARAM("upper", "gain"))
    BLOCK("out", "sinks/plot", PARAM("inputs", "2"))
    WIRE("data.y", "bins.in") WIRE("data.y", "limit.u")
    "<wire from='lag.x' to='out.u1' label='x'/><wire from='limit.y' to='out.u2' label='y'/>");
/* clang-format on */

static char *dup_folder_with_model(void) {
  char *folder = test_dup_scratch();
  test_write_file(folder, "m.saltus", model);
  test_write_file(folder, "data.csv", "0.5,0.375\n1.5,0.75\n");
  return folder;
}

/* Every file that the commands write, and what they print for programs. */
static char *dup_results(const char *folder) {
  static const char *const commands[] = {
      "run m.saltus --set tau=0.75 --dqrel 0.5e-3 -o out/run.csv --plot out/plot.svg "
      "--variables out/variables --measure 'top=max(x, 0.5, 1.5)'",
      "run m.saltus --sample 0.25 --until 0.75 --trace", "import m.saltus -o out/copy.saltus",
      "sweep m.saltus --vary tau=0.5:0.25:1 --runs 2 --jobs 1 --measure 'f=final(x)' --summary "
      "out/summary.csv -o out/sweep.csv --plot out/sweep.svg",
      "build m.saltus --until 1.25 -o out/built"};
  GString *all = g_string_new(NULL);
  test_write_file(folder, "out/.keep", "");
  for (size_t i = 0; i < G_N_ELEMENTS(commands); i++) {
    g_autoptr(TestRun) run = test_saltus(folder, "%s", commands[i]);
    assert_status(run, 0);
    g_string_append_printf(all, "%s%s", run->out, run->err);
  }
  g_autoptr(TestRun) sums = test_spawn(
      folder, "sh", "-c 'LC_ALL=C; find out bins.csv -type f -exec md5sum {} + | sort; rm -r out'");
  assert_contains(sums->out, "out/built/model.c");
  return g_string_free(g_string_append(all, sums->out), FALSE);
}

START_TEST(the_locale_changes_no_file_and_no_result) {
  g_autofree char *folder = dup_folder_with_model(), *english = dup_results(folder);
  test_speak_spanish();
  g_autofree char *spanish = dup_results(folder);
  ck_assert_msg(g_str_equal(spanish, english), "%.1500s\nagainst\n%.1500s", spanish, english);
}

static const struct {
  const char *arguments, *message;
} mistakes[] = {
    {"--help", "mostrar esta ayuda"},
    {"run m.saltus --untill 1", "opción desconocida \"--untill\"; ¿quiso decir \"--until\"?"},
    {"run m.saltus --set 'tau=[1 2](3)'", "no existe el elemento 3 en una matriz de 1x2"},
    {"run m.saltus --measure 'm=max(x, 0.5, 7.5)'", "los tiempos de 0.5 a 7.5 no están"},
    {"run m.saltus --set gain=-2", "bloque \"limit\": lower no debe ser mayor que upper"},
    {"check loose.saltus", "loose.saltus:2: aviso: bloque \"g\": la entrada u no está conectada"},
};

START_TEST(messages_are_in_spanish) {
  g_autofree char *folder = dup_folder_with_model();
  test_write_file(folder, "loose.saltus", MODEL(BLOCK("g", "continuous/gain", "")));
  test_speak_spanish();
  for (size_t i = 0; i < G_N_ELEMENTS(mistakes); i++) {
    g_autoptr(TestRun) run = test_saltus(folder, "%s", mistakes[i].arguments);
    assert_contains(*run->err ? run->err : run->out, mistakes[i].message);
  }
  test_run_free(test_saltus(folder, "build m.saltus --until 1.25 -o built"));
  g_autoptr(TestRun) alone =
      test_spawn(folder, "env", SAL_LOCALE_VARIABLE "='%s/po' built/model --help", TEST_BUILD_ROOT);
  assert_contains(alone->out, "Simula el modelo");
  test_write_file(folder, "data.csv", "1.5,1\n0.5,2\n");
  g_autoptr(TestRun) person = test_saltus(folder, "run m.saltus");
  assert_contains(person->err, "m.saltus:3: bloque \"data\" en t = ");
  g_setenv(SAL_PLAIN_TAGS_VARIABLE, "1", TRUE);
  g_autoptr(TestRun) program = test_saltus(folder, "run m.saltus");
  assert_contains(program->err, "m.saltus:3: block \"data\" en t = ");
  assert_contains(program->err, "el tiempo retrocede de 1.5 a 0.5");
}

START_TEST(an_fmu_ignores_its_hosts_locale) {
  g_autofree char *folder = dup_folder_with_model();
  test_speak_spanish();
  g_autoptr(TestRun) export = test_saltus(folder, "fmu m.saltus -o m.fmu");
  assert_status(export, 0);
  ck_assert_ptr_nonnull(setlocale(LC_ALL, ""));
  g_autoptr(TestHost) host = test_host_open(folder, "m.fmu");
  ck_assert_int_eq(chdir(folder), 0);
  void *instance = test_instantiate(host, false);
  test_set(host, instance, "gain", 0.625);
  test_initialise(host, instance, 0);
  test_step(host, instance, 0, 2.5);
  ck_assert_double_eq_tol(test_get(host, instance, "x"), 1.5 * exp(-2.5 / 1.2505), 2e-3);
  ck_assert_double_eq(test_get(host, instance, "y"), 0.625);
  assert_ok(host, FMI(host, SalFmiEnter, Terminate)(instance));
  FMI(host, SalFmiFree, FreeInstance)(instance);
  g_autofree char *bins = test_read_file(folder, "bins.csv");
  assert_contains(bins, "from,to,count\n0.25,0.5,");
  assert_contains(bins, "\n0.5,1.5,1\n");
}

START_TEST(scilab_gets_and_gives_the_same_numbers) {
  g_autofree char *folder = dup_folder_with_model();
  static const char command[] = "run m.saltus --sample 0.5 --set gain=0.625 --workspace %s";
  g_autoptr(TestRun) expected = test_saltus(folder, command, "built-in");
  test_speak_spanish();
  g_autoptr(TestRun) run = test_saltus(folder, command, "scilab");
  assert_status(run, 0);
  ck_assert_str_eq(run->out, expected->out);
}

START_TEST(blocks_are_found_in_both_languages) {
  static const char *const queries[][2] = {
      {"ganancia", "continuous/gain"},
      {"gain", "continuous/gain"},
      {"ESCALON", "sources/step"},
      {"función transferencia", "continuous/transfer-function"},
      {"osciloscopio", "sinks/plot"}};
  test_speak_spanish();
  sal_use_language();
  g_autoptr(SalCatalog) catalog = sal_catalog_new(NULL);
  for (size_t i = 0; i < G_N_ELEMENTS(queries); i++) {
    g_autoptr(GPtrArray) types = ed_search_types(catalog, queries[i][0]);
    ck_assert_int_gt(types->len, 0);
    ck_assert_str_eq(((const SalBlockType *)types->pdata[0])->id, queries[i][1]);
  }
  /* The text that is looked up must be the one that po/its/block.its extracts. */
  const GPtrArray *ids = sal_catalog_get_ids(catalog);
  for (guint i = 0; i < ids->len; i++) {
    const SalBlockType *type = sal_catalog_find(catalog, ids->pdata[i], NULL);
    ck_assert_str_ne(sal_translate_prose(type->summary), type->summary);
    if (strchr(type->help, '\n'))
      ck_assert_str_ne(sal_translate_prose(type->help), type->help);
  }
}

Suite *test_suite(void) {
  Suite *suite = suite_create("translations");
  TCase *tcase = test_case_new(suite, "catalogue");
  tcase_add_test(tcase, every_source_with_messages_is_scanned);
  tcase_add_test(tcase, the_catalogue_has_every_message);
  tcase = test_case_new(suite, "locale");
  tcase_add_test(tcase, the_locale_changes_no_file_and_no_result);
  tcase_add_test(tcase, messages_are_in_spanish);
  tcase_add_test(tcase, an_fmu_ignores_its_hosts_locale);
  if (test_is_installed("scilab-cli"))
    tcase_add_test(tcase, scilab_gets_and_gives_the_same_numbers);
  tcase_add_test(tcase, blocks_are_found_in_both_languages);
  return suite;
}
