#include "support/config.h"
#include "support/process.h"
#include "support/scratch.h"
#include "support/spanish.h"
#include "support/suite.h"
#include "support/table.h"

#include <glib/gstdio.h>
#include <math.h>

/* In a scratch folder, so it is not where Meson was told. The tests share it. */
static char *prefix;

/* A real install's log may belong to root, and `uninstall` needs it, so it is set aside. */
static void install(void) {
  const char *log = TEST_BUILD_ROOT "/meson-logs/install-log.txt";
  const char *kept = TEST_BUILD_ROOT "/meson-logs/install-log.kept";
  g_autofree char *folder = test_dup_scratch();
  const bool has_log = g_rename(log, kept) == 0;
  g_autoptr(TestRun) run =
      test_spawn(TEST_BUILD_ROOT, "meson", "install --no-rebuild --quiet --destdir '%s'", folder);
  ck_assert_int_eq(has_log ? g_rename(kept, log) : g_remove(log), 0);
  assert_status(run, 0);
  prefix = g_build_filename(folder, TEST_PREFIX, NULL);
}

static void forget_prefix(void) { g_free(prefix); }

static TestRun *run_example(const char *name, const char *options) {
  g_autofree char *folder = test_dup_scratch();
  g_setenv("XDG_CACHE_HOME", folder, TRUE);
  g_autofree char *saltus = g_build_filename(prefix, "bin", "saltus", NULL);
  return test_spawn(folder, saltus, "run '%s/share/saltus/examples/%s.saltus' -o - %s", prefix,
                    name, options);
}

/* Makes the C compiler write its arguments, and the headers that it reads, to the returned file. */
static char *dup_compiler_log(void) {
  g_autofree char *folder = test_dup_scratch();
  g_autofree char *compiler = g_find_program_in_path("cc");
  g_autofree char *script = g_strdup_printf(
      "#!/bin/sh\necho \"$@\" >> '%1$s/log'\nexec '%2$s' -H \"$@\" 2>> '%1$s/log'\n", folder,
      compiler);
  g_autofree char *wrapper = test_dup_script(folder, "cc", script);
  g_setenv("CC", wrapper, TRUE);
  return g_build_filename(folder, "log", NULL);
}

START_TEST(runs_models_with_nothing_from_the_checkout) {
  g_autofree char *log_path = dup_compiler_log();
  g_autoptr(TestRun) decay = run_example("decay", "--until 2 --sample 2");
  assert_status(decay, 0);
  g_autoptr(TestTable) table = test_table_parse(decay->out);
  ck_assert_double_eq_tol(test_last(table, 1), exp(-1), 2e-3);
  g_autoptr(TestRun) queue = run_example("mm1", "--until 10");
  assert_status(queue, 0);

  g_autofree char *log = test_read_file(log_path, NULL);
  assert_contains(log, prefix);
  ck_assert_ptr_null(strstr(log, TEST_SOURCE_ROOT "/"));
  ck_assert_ptr_null(strstr(log, TEST_BUILD_ROOT "/"));
}
END_TEST

START_TEST(takes_its_blocks_from_the_prefix) {
  g_autofree char *gain =
      g_build_filename(prefix, "share/saltus/blocks/continuous/gain.block", NULL);
  ck_assert_int_eq(g_remove(gain), 0);
  g_autoptr(TestRun) run = run_example("decay", "");
  assert_status(run, 2);
  assert_contains(run->err, "continuous/gain");
  /* With the prefix ~/.local, this is the user's own library. */
  ck_assert(!test_exists(prefix, "share/saltus/library"));
  test_speak_spanish();
  g_autoptr(TestRun) spanish = run_example("decay", "");
  assert_contains(spanish->err, "no existe el tipo de bloque");
}
END_TEST

static const struct {
  const char *name, *package, *output;
} embeddings[] = {
    /* Both levels are those of the same rules worked through in fractions. */
    {"federation", "saltus",
     "driving: level 1.5 after 100 steps\njoining: level 1.5 after 100 steps\n"},
    {"threads", "saltus-ode", "rk45: 500 bounces\nbdf: 250 bounces\n"},
};

START_TEST(the_embedding_examples_build_against_the_library) {
  g_autofree char *folder = test_dup_scratch();
  g_autofree char *packages = g_build_filename(prefix, SAL_LIB_DIR, "pkgconfig", NULL);
  g_setenv("PKG_CONFIG_PATH", packages, TRUE);
  for (size_t i = 0; i < G_N_ELEMENTS(embeddings); i++) {
    g_autoptr(TestRun) flags =
        test_spawn(folder, "pkg-config", "--define-variable=prefix='%s' --cflags --libs %s", prefix,
                   embeddings[i].package);
    assert_status(flags, 0);
    ck_assert((strstr(flags->out, "sundials") != NULL) == (i == 1));
    g_autoptr(TestRun) built = test_spawn(folder, "cc",
                                          "-std=c11 -Wall -Werror -pthread %s "
                                          "'%s/share/saltus/examples/embedding/%s.c' %s -o example",
                                          SAL_ENGINE_FLAGS, prefix, embeddings[i].name, flags->out);
    assert_status(built, 0);
    g_autofree char *program = g_build_filename(folder, "example", NULL);
    g_autoptr(TestRun) run = test_spawn(folder, program, "%s", "");
    assert_status(run, 0);
    ck_assert_str_eq(run->out, embeddings[i].output);
  }
}
END_TEST

Suite *test_suite(void) {
  Suite *suite = suite_create("install");
  TCase *tcase = test_case_new(suite, "install");
  tcase_add_unchecked_fixture(tcase, install, forget_prefix);
  tcase_add_test(tcase, runs_models_with_nothing_from_the_checkout);
  tcase_add_test(tcase, the_embedding_examples_build_against_the_library);
  tcase_add_test(tcase, takes_its_blocks_from_the_prefix); /* last, since it removes one */
  return suite;
}
