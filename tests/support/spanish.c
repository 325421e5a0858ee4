#include "support/spanish.h"

#include "support/process.h"
#include "support/scratch.h"

#include <check.h>
#include <locale.h>

/* A whole locale takes seconds to compile, so all but its numbers are those of C.UTF-8. */
void test_speak_spanish(void) {
  g_autofree char *folder = test_dup_scratch();
  test_write_file(
      folder, "comma.txt",
      "LC_NUMERIC\ndecimal_point \",\"\nthousands_sep \".\"\ngrouping 3\nEND LC_NUMERIC\n");
  test_run_free(test_spawn(folder, "localedef", "--force -i comma.txt ./comma"));
  test_run_free(test_spawn(folder, "cp", "-r /usr/lib/locale/C.utf8 es_ES"));
  test_run_free(test_spawn(folder, "cp", "comma/LC_NUMERIC es_ES"));
  g_setenv("LOCPATH", folder, TRUE);
  g_setenv("LC_ALL", "es_ES", TRUE);
  ck_assert_ptr_nonnull(setlocale(LC_NUMERIC, ""));
  ck_assert_str_eq(localeconv()->decimal_point, ",");
}
