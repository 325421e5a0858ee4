/* Saving, libraries, trust and tools. */
#include "editor/cases.h"
#include "editor/sheets.h"

#include "catalog/user_libraries.h"
#include "edit/blocks.h"
#include "edit/placement.h"
#include "import/load.h"
#include "store/autosave.h"
#include "store/library.h"
#include "store/saving.h"
#include "store/settings.h"
#include "store/tools.h"
#include "store/trust.h"
#include "support/scratch.h"

START_TEST(missing_types_are_kept) {
  g_autoptr(EdSheet) sheet = sheet_of("<block name='a' type='sources/sine'/>"
                                      "<block name='b' type='gone/type'><param "
                                      "name='p'>7</param></block><wire from='a.y' to='b.in'/>");
  g_autoptr(SalDiagnostics) diagnostics = sal_diagnostics_new();
  g_autofree char *folder = test_dup_scratch(), *path = g_build_filename(folder, "m.saltus", NULL);
  sheet_select(sheet, "b");
  ed_nudge(sheet, (SalPoint){10, 0});
  ed_set_param(sheet, sheet_shape(sheet, "b")->node, "q", "8");
  ck_assert(!ed_save(ed_sheet_get_model(sheet), "/dev/null/m.saltus", diagnostics));
  ck_assert(ed_model_is_modified(ed_sheet_get_model(sheet)));
  ck_assert(ed_save(ed_sheet_get_model(sheet), path, diagnostics));
  g_autofree char *saved = test_read_file(folder, "m.saltus");
  assert_contains(saved, "type=\"gone/type\"");
  assert_contains(saved, "<param name=\"p\">7</param>");
  assert_contains(saved, "<wire from=\"a.y\" to=\"b.in\"/>");
}
END_TEST

START_TEST(code_beside_a_model_needs_trust_and_follows_it) {
  g_autoptr(SalDiagnostics) diagnostics = sal_diagnostics_new();
  g_autofree char *folder = test_dup_scratch(), *other = test_dup_scratch();
  g_autofree char *path = test_dup_file(folder, "m.saltus",
                                        "<model format='1'><block name='a' type='own'/>"
                                        "<block name='q' type='queueing/queue'/></model>");
  g_autofree char *copy = g_build_filename(other, "m.saltus", NULL);
  test_write_file(folder, "own.block",
                  "<block-type format='1' title='Own'><atomic file='own.c'/></block-type>");
  test_write_file(folder, "own.c", "");
  g_autoptr(EdModel) model = ed_model_new(sal_document_load(path, diagnostics));
  g_auto(GStrv) untrusted = ed_dup_untrusted_types(model);
  ck_assert_int_eq(g_strv_length(untrusted), 1);
  ed_trust_types((const char *const *)untrusted);
  ck_assert(ed_save(model, copy, diagnostics));
  ck_assert_ptr_nonnull(sal_catalog_find(ed_model_get_catalog(model), "own", NULL));
  g_auto(GStrv) still = ed_dup_untrusted_types(model);
  ck_assert_int_eq(g_strv_length(still), 0);
}
END_TEST

START_TEST(undo_after_saving_elsewhere_keeps_the_paths_right) {
  g_autoptr(SalDiagnostics) diagnostics = sal_diagnostics_new();
  g_autofree char *folder = test_dup_scratch(), *below = g_build_filename(folder, "below", NULL);
  g_autofree char *path = test_dup_file(
      folder, "m.saltus",
      "<model format='1'><block name='g' type='structure/coupled' icon='g.svg'/></model>");
  g_autofree char *copy = g_build_filename(below, "m.saltus", NULL);
  g_autoptr(EdModel) model = ed_model_new(sal_document_load(path, diagnostics));
  ed_model_set_text(model, "", &ed_model_get_document(model)->description, "edited");
  ck_assert_int_eq(g_mkdir_with_parents(below, 0700), 0);
  ck_assert(ed_save(model, copy, diagnostics));
  ck_assert(!ed_model_is_modified(model));
  ed_model_undo(model);
  assert_contains(ed_model_get_xml(model), "icon=\"../g.svg\"");
  ck_assert_ptr_null(ed_model_get_document(model)->description);
  ed_model_redo(model);
  ck_assert(!ed_model_is_modified(model));
}
END_TEST

START_TEST(a_block_becomes_a_type) {
  g_autoptr(EdSheet) sheet = sheet_of_example("dc_drive.saltus");
  g_autoptr(SalDiagnostics) diagnostics = sal_diagnostics_new();
  g_autofree char *library = sal_dup_personal_library();
  ed_set_param(sheet, sheet_shape(sheet, "motor")->node, "method", "qss2");
  g_autofree char *motor =
      ed_add_to_library(sheet, sheet_shape(sheet, "motor"), library, diagnostics);
  g_autofree char *tuned =
      ed_add_to_library(sheet, sheet_shape(sheet, "controller"), library, diagnostics);
  g_autoptr(EdSheet) other = sheet_of("");
  ed_insert_block(other, motor, (SalPoint){0}, NULL);
  ed_insert_block(other, tuned, (SalPoint){200, 0}, NULL);
  ck_assert_ptr_nonnull(ed_shape_find_port(sheet_shape(other, "motor"), "current", true));
  const EdShape *copy = sheet_shape(other, "motor"), *controller = sheet_shape(other, "controller");
  ck_assert_str_eq(sal_node_param_text(copy->node, copy->type, "method"), "qss2");
  ck_assert_str_eq(sal_node_param_text(controller->node, controller->type, "ki"), "0.4");
}
END_TEST

START_TEST(the_library_is_searched) {
  static const char *const queries[][2] = {{"integ", "continuous/integrator"},
                                           {"GAIN", "continuous/gain"},
                                           {"scope", "sinks/plot"},
                                           {"sum", "math/sum"},
                                           {"transfer", "continuous/transfer-function"}};
  g_autoptr(SalCatalog) catalog = sal_catalog_new(NULL);
  for (size_t i = 0; i < G_N_ELEMENTS(queries); i++) {
    g_autoptr(GPtrArray) types = ed_search_types(catalog, queries[i][0]);
    ck_assert_str_eq(((const SalBlockType *)types->pdata[0])->id, queries[i][1]);
  }
}
END_TEST

START_TEST(a_living_editors_copy_is_not_offered) {
  g_autoptr(EdSheet) sheet = sheet_of("");
  EdAutosave *autosave = ed_autosave_new(ed_sheet_get_model(sheet));
  ed_write_note(sheet, NULL, (SalPoint){0}, "unsaved");
  ck_assert(ed_autosave_flush(autosave));
  g_autoptr(SalDiagnostics) newer = sal_diagnostics_new();
  g_autoptr(GPtrArray) orphans = ed_find_orphans(newer);
  ck_assert_int_eq(orphans->len, 0);
  ed_autosave_free(autosave);
}
END_TEST

START_TEST(a_tools_arguments_stay_whole) {
  g_auto(GStrv) arguments = ed_tool_dup_arguments("Name\tshow {file} '{folder}/x' {block}",
                                                  "/a b/m;.saltus", "g/k", NULL);
  g_autofree char *joined = g_strjoinv("|", arguments);
  ck_assert_str_eq(joined, "show|/a b/m;.saltus|/a b/x|g/k");
  ck_assert(!ed_add_tool("Bad", "'unclosed", NULL));
}
END_TEST

START_TEST(a_latin_1_path_does_not_cost_a_list_its_other_items) {
  ed_settings_list_add("paths", "/plain", 9);
  ed_settings_list_add("paths", "/se\xf1or", 9);
  ck_assert(ed_settings_list_has("paths", "/plain"));
}
END_TEST

void add_store_tests(Suite *suite) {
  TCase *tcase = test_case_new(suite, "store");
  tcase_add_test(tcase, missing_types_are_kept);
  tcase_add_test(tcase, code_beside_a_model_needs_trust_and_follows_it);
  tcase_add_test(tcase, undo_after_saving_elsewhere_keeps_the_paths_right);
  tcase_add_test(tcase, a_block_becomes_a_type);
  tcase_add_test(tcase, the_library_is_searched);
  tcase_add_test(tcase, a_living_editors_copy_is_not_offered);
  tcase_add_test(tcase, a_latin_1_path_does_not_cost_a_list_its_other_items);
  tcase_add_test(tcase, a_tools_arguments_stay_whole);
}
