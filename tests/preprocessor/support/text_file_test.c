#include "support/scratch.h"
#include "support/suite.h"
#include "support/text.h"
#include "support/text_file.h"

#include <sys/stat.h>
#include <unistd.h>

static const struct {
  const char *bytes;
  size_t size;
} spellings[] = {
    {BYTES("é\nb\n")},
    {BYTES("\xef\xbb\xbfé\r\nb\r\n")},
    {BYTES("\xe9\rb\r")},
    {BYTES("\xff\xfe\xe9\0\r\0\n\0b\0\n\0")},
    {BYTES("\xfe\xff\0\xe9\0\n\0b\0\n")},
    {BYTES("\xe9\0\n\0b\0\n\0")},
};

static char *read_back(const char *bytes, size_t size, SalDiagnostics *diagnostics) {
  g_autofree char *folder = test_dup_scratch();
  g_autofree char *path = g_build_filename(folder, "text", NULL);
  test_write_bytes(folder, "text", bytes, size);
  return sal_read_text_file(path, diagnostics);
}

START_TEST(every_spelling_reads_alike) {
  g_autoptr(SalDiagnostics) diagnostics = sal_diagnostics_new();
  g_autofree char *text = read_back(spellings[_i].bytes, spellings[_i].size, diagnostics);
  ck_assert_pstr_eq(text, "é\nb\n");
}
END_TEST

/* iconv is the reference, on characters of every length. */
START_TEST(decoding_agrees_with_iconv) {
  static const char *const encodings[] = {"UTF-8", "UTF-16LE", "UTF-16BE", "CP1252"};
  g_autoptr(GString) text = g_string_new("text ");
  g_autoptr(SalDiagnostics) diagnostics = sal_diagnostics_new();
  for (gunichar c = ' '; c <= (_i < 3 ? 0x10ffff : 0x2200); c += c < 0x2200 ? 1 : 97) {
    char one[8] = "";
    g_unichar_to_utf8(c, one);
    g_autofree char *known = g_convert(one, -1, encodings[_i], "UTF-8", NULL, NULL, NULL);
    if (known && g_unichar_validate(c))
      g_string_append(text, one);
  }
  gsize size = 0;
  g_autofree char *bytes = g_convert(text->str, -1, encodings[_i], "UTF-8", NULL, &size, NULL);
  g_autofree char *decoded = read_back(bytes, size, diagnostics);
  ck_assert(text->len > 300 && g_strcmp0(decoded, text->str) == 0);
}
END_TEST

START_TEST(a_declared_code_page_is_used) {
  g_autoptr(SalDiagnostics) diagnostics = sal_diagnostics_new();
  g_autofree char *greek =
      read_back(BYTES("<?xml version='1.0' encoding='windows-1253'?>\xf9"), diagnostics);
  g_autofree char *saved_again =
      read_back(BYTES("<?xml version='1.0' encoding='windows-1253'?>ω"), diagnostics);
  assert_contains(greek, "?>ω");
  ck_assert_str_eq(greek, saved_again);
}
END_TEST

START_TEST(what_is_not_text_is_refused) {
  g_autoptr(SalDiagnostics) diagnostics = sal_diagnostics_new();
  g_autofree char *folder = test_dup_scratch();
  ck_assert_ptr_null(read_back(BYTES("PK\3\4\0\0"), diagnostics));
  ck_assert_ptr_null(sal_read_text_file(folder, diagnostics));
  ck_assert_int_eq(diagnostics->error_count, 2);
  g_autofree char *messages = sal_diagnostics_to_string(diagnostics);
  assert_contains(messages, "not a text file");
  assert_contains(messages, "cannot read");
}
END_TEST

START_TEST(writing_keeps_links_and_permissions) {
  g_autoptr(SalDiagnostics) diagnostics = sal_diagnostics_new();
  g_autofree char *folder = test_dup_scratch();
  g_autofree char *target = test_dup_file(folder, "target", "old");
  g_autofree char *alias = g_build_filename(folder, "alias", NULL);
  ck_assert(chmod(target, 0600) == 0 && symlink("target", alias) == 0);
  ck_assert(sal_write_text_file(alias, "new", diagnostics));
  assert_file_is(folder, "target", "new");
  struct stat status;
  ck_assert_int_eq(stat(target, &status), 0);
  ck_assert_uint_eq(status.st_mode & 0777, 0600);
}
END_TEST

START_TEST(a_failed_write_says_so) {
  g_autoptr(SalDiagnostics) diagnostics = sal_diagnostics_new();
  g_autofree char *folder = test_dup_scratch();
  g_autofree char *path = g_build_filename(folder, "missing", "file", NULL);
  ck_assert(!sal_write_text_file(path, "text", diagnostics));
  ck_assert(!sal_write_text_file(folder, "text", diagnostics));
  ck_assert_int_eq(diagnostics->error_count, 2);
}
END_TEST

Suite *test_suite(void) {
  Suite *suite = suite_create("text-file");
  TCase *files = test_case_new(suite, "files");
  test_add_each(files, every_spelling_reads_alike, spellings);
  tcase_add_loop_test(files, decoding_agrees_with_iconv, 0, 4);
  tcase_add_test(files, a_declared_code_page_is_used);
  tcase_add_test(files, what_is_not_text_is_refused);
  tcase_add_test(files, writing_keeps_links_and_permissions);
  tcase_add_test(files, a_failed_write_says_so);
  return suite;
}
