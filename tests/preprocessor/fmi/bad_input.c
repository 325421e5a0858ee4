/* Whatever is wrong with an FMU, the message names it and the cause. */
#include "cases.h"
#include "samples.h"
#include "support/pattern.h"

#include <zip.h>

static void assert_refused(const char *folder, const char *options, int status,
                           const char *message) {
  g_autoptr(TestRun) run = test_saltus(folder, "run ball.fmu --no-output %s", options);
  assert_status(run, status);
  assert_contains(run->err, "ball.fmu");
  assert_contains(run->err, message);
}

static const struct {
  const char *old, *replacement;
  int library, status;
  const char *message;
} faults[] = {
    {"'3.0'", "'1.0'", 3, 2, "it is for FMI 1.0"},
    {"</ModelVariables>", "</Variables>", 3, 2, "modelDescription.xml, line 17"},
    {"<fmiM", "<!DOCTYPE a [<!ENTITY b 'c'>]><fmiM", 3, 2, "document type declaration"},
    {"<fmiM", "<!DOCTYPE a [<!ENTITY % b SYSTEM 'c.txt'> %b;]><fmiM", 3, 2,
     "document type declaration"},
    {"valueReference='3'", "", 3, 2, "line 8: variable \"g\": it has no valueReference"},
    {"name='g'", "name='h'", 3, 2, "another has the same name"},
    {"name='g'", "name='g' clocks='1'", 3, 2, "one of its clocks does not exist"},
    {"<ModelExchange modelIdentifier='sample'/>\n<CoSimulation", "<ScheduledExecution", 3, 2,
     "Scheduled Execution, which Saltus does not support"},
    {"<ModelExchange modelIdentifier='sample'/>\n<CoSimulation modelIdentifier='sample'",
     "<CoSimulation modelIdentifier='other'", 3, 2, "/other.so is missing"},
    {"'sample'", "'forged'", 3, 1, "fmi3InstantiateCoSimulation failed: wrong token"},
    {"Ball", "Ball", 2, 1, "lacks the function fmi3InstantiateCoSimulation"},
    {"Ball", "Ball", 0, 1, "sample.so cannot be loaded"},
    {"<Int32", "<Int8", 3, 1, "lacks the function fmi3GetInt8"},
};

START_TEST(a_faulty_fmu_is_refused) {
  g_autofree char *folder = test_dup_scratch();
  g_autoptr(GString) description = test_ball_description(3);
  test_edit(description, faults[_i].old, faults[_i].replacement);
  test_write_fmu(folder, "ball.fmu", description, faults[_i].library);
  assert_refused(folder, "", faults[_i].status, faults[_i].message);
}

static const struct {
  const char *pattern;
  int count;
  const char *message;
} excesses[] = {
    {"`<a>` `</a>`</ModelVariables>", 255, "limit of 256 levels"},
    {"`<Float64 name='a#' valueReference='10#' causality='parameter' variability='fixed' start='0'>"
     "<Dimension start='1000000'/></Float64>`</ModelVariables>",
     21, "start values have more elements than the limit of 20000000"},
};

START_TEST(an_fmu_past_a_limit_is_refused) {
  g_autofree char *folder = test_dup_scratch();
  g_autofree char *excess = test_dup_expanded(excesses[_i].pattern, excesses[_i].count);
  g_autoptr(GString) description = test_ball_description(3);
  test_edit(description, "</ModelVariables>", excess);
  test_write_fmu(folder, "ball.fmu", description, 0);
  assert_refused(folder, "", 2, excesses[_i].message);
}

START_TEST(an_error_status_ends_the_run_and_keeps_the_results) {
  g_autofree char *folder = test_dup_scratch();
  test_write_ball(folder, "ball.fmu", _i);
  g_autoptr(TestRun) run = test_saltus(folder, "run ball.fmu --sample 0.125 --set fail_at=1.5");
  assert_status(run, 1);
  assert_contains(run->err, _i == 2
                                ? "ball.fmu: fmi2DoStep returned an error: it burst after 1 bounces"
                                : "ball.fmu: fmi3DoStep returned an error: it burst");
  assert_contains(run->out, "\n1.375,");
}

static const char *const escapes[] = {"../escaped", "resources/../../escaped", "/escaped",
                                      "resources\\..\\..\\escaped"};

static void add_entry(const char *path, const char *name, const char *text) {
  zip_t *zip = zip_open(path, 0, NULL);
  const zip_int64_t index =
      zip_file_add(zip, name, zip_source_buffer(zip, text, strlen(text), 0), 0);
  ck_assert_int_eq(zip_set_file_compression(zip, (zip_uint64_t)index, ZIP_CM_STORE, 0), 0);
  ck_assert_int_eq(zip_close(zip), 0);
}

START_TEST(a_path_may_not_leave_the_archive) {
  g_autofree char *folder = test_dup_scratch(), *path = g_build_filename(folder, "ball.fmu", NULL);
  test_write_ball(folder, "ball.fmu", 3);
  add_entry(path, escapes[_i], "text");
  assert_refused(folder, "", 2, "leads out of the archive");
}

/* Offsets are from a text's last place in the file. The directory at the end has an entry's
 * unpacked size 22 bytes before its name. */
static const struct {
  const char *near;
  int offset;
  const char *bytes, *message;
} damage[] = {
    {"PK\5\6", 0, "??", "damaged, or is not a zip file"},
    {"modelDescription.xml", 0, "M", "the archive has no modelDescription.xml"},
    {"the contents", 0, "T", "damaged at resources/table"},
    {"resources/table", -19, "\xf0", "too large: it unpacks to more than the limit of 2048 MiB"},
    {"resources/table", -22, "\x03", "resources/table"},
};

START_TEST(a_damaged_archive_is_refused) {
  g_autofree char *folder = test_dup_scratch(), *path = g_build_filename(folder, "ball.fmu", NULL);
  gsize size = 0;
  test_write_ball(folder, "ball.fmu", 3);
  add_entry(path, "resources/table", "the contents");
  g_autofree char *bytes = test_read_bytes(folder, "ball.fmu", &size);
  char *found = bytes + size - strlen(damage[_i].near);
  while (memcmp(found, damage[_i].near, strlen(damage[_i].near)) != 0)
    found--;
  memcpy(found + damage[_i].offset, damage[_i].bytes, strlen(damage[_i].bytes));
  test_write_bytes(folder, "ball.fmu", bytes, size);
  assert_refused(folder, "", 2, damage[_i].message);
}

static const struct {
  const char *arguments, *message;
} misuses[] = {
    {"-o model.saltus", "must end in .fmu"},
    {"--split -o a.fmu", "must end in .ssp"},
    {"--split --block x -o a.ssp", "not both"},
    {"--block gian -o a.fmu", "there is no block \"gian\"; did you mean \"gain\"?"},
    {"--block u -o a.fmu", "a port is not a block"},
};

START_TEST(a_misuse_of_the_verb_is_refused) {
  g_autoptr(TestRun) run =
      test_saltus_on("fmu",
                     "<model format='1'><block name='u' type='structure/inport'/>"
                     "<block name='gain' type='continuous/gain'/></model>",
                     misuses[_i].arguments);
  assert_status(run, 2);
  assert_contains(run->err, misuses[_i].message);
}

void add_bad_input_cases(Suite *suite) {
  TCase *tcase = test_case_new(suite, "bad input");
  test_add_each(tcase, a_faulty_fmu_is_refused, faults);
  test_add_each(tcase, an_fmu_past_a_limit_is_refused, excesses);
  tcase_add_loop_test(tcase, an_error_status_ends_the_run_and_keeps_the_results, 2, 4);
  test_add_each(tcase, a_path_may_not_leave_the_archive, escapes);
  test_add_each(tcase, a_damaged_archive_is_refused, damage);
  test_add_each(tcase, a_misuse_of_the_verb_is_refused, misuses);
}
