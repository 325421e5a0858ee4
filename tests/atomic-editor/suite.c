#include "cases.h"
#include "draft/create.h"

AeDraft *open_copy(const char *descriptor) {
  g_autoptr(SalDiagnostics) diagnostics = sal_diagnostics_new();
  g_autoptr(SalBlockType) original = sal_block_type_load(descriptor, "original", diagnostics);
  g_autofree char *folder = test_dup_scratch();
  g_autofree char *path =
      original ? ae_copy_block_type(original, folder, "mine", NULL, diagnostics) : NULL;
  AeDraft *draft = path ? ae_draft_open(path, diagnostics) : NULL;
  ck_assert_msg(draft, "%s", sal_diagnostics_to_string(diagnostics));
  return draft;
}

char *dup_folder_of(AeDraft *draft) { return g_path_get_dirname(ae_draft_get_block(draft)->file); }

void save(AeDraft *draft) {
  g_autoptr(SalDiagnostics) diagnostics = sal_diagnostics_new();
  ck_assert_msg(ae_draft_save(draft, diagnostics), "%s", sal_diagnostics_to_string(diagnostics));
}

int pane_named(const char *name) {
  int pane = 0;
  while (!g_str_equal(ae_panes[pane].name, name))
    pane++;
  return pane;
}

Suite *test_suite(void) {
  Suite *suite = suite_create("atomic editor");
  add_section_tests(suite);
  add_draft_tests(suite);
  add_checking_tests(suite);
  add_bench_tests(suite);
  return suite;
}
