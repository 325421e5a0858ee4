/* The editor in Spanish, with a decimal comma. */
#include "editor/user.h"
#include "support/scratch.h"
#include "support/spanish.h"
#include "support/suite.h"
#include "support/table.h"

/* A menu's sections share its letters, and each submenu has its own, among them its title's. */
static void assert_distinct_mnemonics(GMenuModel *menu, GString *taken) {
  for (int i = 0; i < g_menu_model_get_n_items(menu); i++) {
    g_autoptr(GMenuModel) section = g_menu_model_get_item_link(menu, i, G_MENU_LINK_SECTION);
    g_autoptr(GMenuModel) submenu = g_menu_model_get_item_link(menu, i, G_MENU_LINK_SUBMENU);
    g_autoptr(GString) fresh = g_string_new(NULL);
    g_autofree char *label = NULL;
    g_menu_model_get_item_attribute(menu, i, G_MENU_ATTRIBUTE_LABEL, "s", &label);
    const char *mark = label ? strchr(label, '_') : NULL;
    if (mark) {
      ck_assert_msg(!strchr(taken->str, g_ascii_tolower(mark[1])), "the letter of %s is taken",
                    label);
      g_string_append_c(taken, g_ascii_tolower(mark[1]));
      g_string_append_c(fresh, g_ascii_tolower(mark[1]));
    }
    if (section || submenu)
      assert_distinct_mnemonics(section ? section : submenu, section ? taken : fresh);
  }
}

static void assert_menus(EdWindow *window) {
  GMenu *menus[] = {window->main_menu, window->menus[ED_MENU_CONTEXT]};
  for (size_t i = 0; i < G_N_ELEMENTS(menus); i++) {
    g_autoptr(GString) taken = g_string_new(NULL);
    assert_distinct_mnemonics(G_MENU_MODEL(menus[i]), taken);
    ck_assert_int_gt(taken->len, 8);
  }
}

START_TEST(english_mnemonics_do_not_clash) {
  EdWindow *window = user_start(NULL);
  assert_menus(window);
  drive("key ctrl+question");
  drive_await("AdwPreferencesWindow");
  user_finish();
}

START_TEST(edits_saves_runs_and_exports) {
  g_autofree char *folder = test_dup_scratch();
  g_autofree char *decay = test_read_file(TEST_SOURCE_ROOT, "data/examples/decay.saltus");
  g_autofree char *path = test_dup_file(folder, "decay.saltus", decay);
  test_speak_spanish();
  sal_use_language();
  EdWindow *window = user_start(path);
  assert_menus(window);
  drive_click(user_block(window, "x"));
  drive_await("Estado inicial");
  user_fill("x0", "nada");
  drive("key F5");
  user_await_run(window, ED_END_FAILED);
  const SalDiagnostic *fault = ed_runner_get_status(window->runner)->messages->items->pdata[0];
  ck_assert_str_eq(fault->block, "x");
  assert_contains(fault->message, "\"nada\" no está definido");

  drive_click(user_block(window, "x"));
  user_fill("x0", "0.5 * 2.5");
  drive_await("= 1.25");
  drive("key ctrl+s F5");
  drive_until(ed_runner_get_status(window->runner)->end == ED_END_DONE);
  user_await_run(window, ED_END_DONE);
  g_autofree char *saved = test_read_file(path, NULL), *csv = g_strconcat(path, ".csv", NULL);
  assert_contains(saved, ">0.5 * 2.5<");
  ck_assert(ed_plot_pane_export(window->plots, csv, NULL));
  g_autoptr(TestTable) table = test_table_read(csv, NULL);
  ck_assert_int_gt(table->rows, 20);
  for (int row = 0; row < table->rows; row++)
    ck_assert_double_eq_tol(test_cell(table, row, 1), 1.25 * exp(-test_cell(table, row, 0) / 2),
                            2e-3);
  user_finish();
}

Suite *test_suite(void) {
  Suite *suite = suite_create("window-spanish");
  TCase *tcase = test_case_new(suite, "window");
  tcase_add_test(tcase, english_mnemonics_do_not_clash);
  tcase_add_test(tcase, edits_saves_runs_and_exports);
  return suite;
}
