/* Every seed, and every input that once found a fault, goes through its harness. */
#include "harnesses.h"
#include "support/suite.h"

#include <glib.h>

/* A seed that is refused would give the fuzzer little to start from. */
static int replay(const char *kind, const NamedHarness *harness, bool must_pass) {
  g_autofree char *folder =
      g_build_filename(TEST_SOURCE_ROOT, "tests/fuzz", kind, harness->name, NULL);
  g_autoptr(GDir) listing = g_dir_open(folder, 0, NULL);
  int count = 0;
  for (const char *name; listing && (name = g_dir_read_name(listing)); count++) {
    g_autofree char *path = g_build_filename(folder, name, NULL), *bytes = NULL;
    gsize size = 0;
    ck_assert(g_file_get_contents(path, &bytes, &size, NULL));
    ck_assert_msg(harness->run(bytes, size) || !must_pass, "%s is refused", path);
  }
  return count;
}

START_TEST(seeds_are_accepted_and_findings_do_no_harm) {
  g_log_set_always_fatal(G_LOG_LEVEL_CRITICAL | G_LOG_LEVEL_WARNING);
  ck_assert_int_gt(replay("seeds", &harnesses[_i], true), 0);
  replay("findings", &harnesses[_i], false);
}
END_TEST

Suite *test_suite(void) {
  Suite *suite = suite_create("fuzz");
  int count = 0;
  while (harnesses[count].name)
    count++;
  tcase_add_loop_test(test_case_new(suite, "replay"), seeds_are_accepted_and_findings_do_no_harm, 0,
                      count);
  return suite;
}
