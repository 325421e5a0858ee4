/* What a release's editors stored, and the standard blocks that its models count on. */
#include "catalog/catalog.h"
#include "document/model_file.h"
#include "draft/autosave.h"
#include "promises/cases.h"
#include "store/autosave.h"
#include "store/settings.h"

static void add_ports(GString *facts, const char *direction, const GPtrArray *ports) {
  for (guint i = 0; i < ports->len; i++)
    g_string_append_printf(facts, "%s %s\t", direction, ((SalPortSpec *)ports->pdata[i])->name);
}

/* In the words of standard-blocks.txt. */
static GStrv dup_facts(const SalBlockType *type) {
  g_autoptr(GString) facts = g_string_new(NULL);
  add_ports(facts, "input", type->inputs);
  add_ports(facts, "output", type->outputs);
  for (guint i = 0; i < type->params->len; i++) {
    const SalParamSpec *param = type->params->pdata[i];
    g_string_append_printf(facts, "%s=%s\t", param->name, param->fallback);
    for (int k = 0; param->choices && param->choices[k]; k++)
      g_string_append_printf(facts, "%s %d %s\t", param->name, k, param->choices[k]);
  }
  return g_strsplit(g_strdelimit(facts->str, "\n", ' '), "\t", -1);
}

/* A model leaves out the parameters that are at their defaults, so those are promised too. */
START_TEST(standard_blocks_keep_their_names_and_defaults) {
  g_autofree char *text =
      test_read_file(TEST_SOURCE_ROOT "/tests/promises", "release-0.1/standard-blocks.txt");
  g_auto(GStrv) lines = g_strsplit(g_strchomp(text), "\n", -1);
  g_autoptr(SalCatalog) catalog = sal_catalog_new(NULL);
  ck_assert_uint_eq(g_strv_length(lines), 105);
  for (char **line = lines; *line; line++) {
    if (**line == '#')
      continue;
    g_auto(GStrv) promised = g_strsplit(*line, "\t", -1);
    const SalBlockType *type = sal_catalog_find(catalog, promised[0], NULL);
    ck_assert_msg(type, "%s is gone", promised[0]);
    g_auto(GStrv) facts = dup_facts(type);
    for (char **fact = promised + 1; *fact; fact++)
      ck_assert_msg(g_strv_contains((const char *const *)facts, *fact), "%s has lost \"%s\"",
                    promised[0], *fact);
  }
}
END_TEST

static const char *const blocks[] = {"ball", "divider", "foreman", "lag", "shelf/drives/amplifier",
                                     "tally"};

START_TEST(blocks_open_in_the_atomic_editor) {
  g_autofree char *path =
      g_strconcat(TEST_SOURCE_ROOT "/tests/promises/release-0.1/", blocks[_i], ".block", NULL);
  g_autoptr(SalDiagnostics) diagnostics = sal_diagnostics_new();
  g_autoptr(AeDraft) draft = ae_draft_open(path, diagnostics);
  ck_assert_msg(draft, "%s", sal_diagnostics_to_string(diagnostics));
  ck_assert(!ae_draft_is_modified(draft));
}
END_TEST

START_TEST(the_editor_finds_its_settings_and_unsaved_work) {
  g_autofree char *folder = dup_release("release-0.1");
  ck_assert_int_eq(ed_settings_get_int("theme", 0), 2);
  ck_assert(ed_settings_list_has("recent-files", "/srv/models/buck.saltus"));
  g_autoptr(SalDiagnostics) newer = sal_diagnostics_new();
  g_autoptr(GPtrArray) orphans = ed_find_orphans(newer);
  ck_assert_uint_eq(orphans->len, 1);
  const SalDocument *document = ((EdOrphan *)orphans->pdata[0])->document;
  g_autofree char *xml = sal_document_to_xml(document);
  ck_assert_str_eq(document->file, "/srv/models/motor.saltus");
  assert_contains(xml, "Never saved.");
}
END_TEST

START_TEST(the_atomic_editor_finds_its_unsaved_work) {
  g_autofree char *folder = dup_release("release-0.1");
  g_autofree char *path = g_build_filename(folder, "ball.block", NULL);
  test_write_file(folder, "home/state/saltus/recovery/block.lock", path);
  g_autoptr(SalDiagnostics) diagnostics = sal_diagnostics_new();
  g_autoptr(AeDraft) draft = ae_draft_open(path, diagnostics);
  EdOrphan *orphan = ae_find_orphan(draft);
  ck_assert_ptr_nonnull(orphan);
  ck_assert_pstr_eq(ae_recover_orphan(draft, orphan), NULL);
  ed_orphan_free(orphan);
  g_autofree char *code = ae_source_dup_text(ae_draft_get_source(draft));
  ck_assert_str_eq(ae_draft_get_block(draft)->title, "Unsaved");
  assert_contains(code, "never_saved");
}
END_TEST

/* A mistaken search and replace would otherwise mend the very test that it breaks. */
START_TEST(the_frozen_files_are_unchanged) {
  g_autoptr(TestRun) run =
      test_spawn(TEST_SOURCE_ROOT "/tests/promises", "sha256sum", "--check --quiet frozen.sha256");
  ck_assert_msg(run->status == 0, "%s%s", run->out, run->err);
}
END_TEST

void add_stored_tests(Suite *suite) {
  TCase *tcase = test_case_new(suite, "stored");
  tcase_add_test(tcase, standard_blocks_keep_their_names_and_defaults);
  test_add_each(tcase, blocks_open_in_the_atomic_editor, blocks);
  tcase_add_test(tcase, the_editor_finds_its_settings_and_unsaved_work);
  tcase_add_test(tcase, the_atomic_editor_finds_its_unsaved_work);
  tcase_add_test(tcase, the_frozen_files_are_unchanged);
}
