/* Odd names and failing disks, in the real window. Broken markup is a warning, which fails a test.
 */
#include "editor/user.h"
#include "support/scratch.h"
#include "support/suite.h"

#include <signal.h>
#include <sys/resource.h>

#define ODD "<b>a_b</b> &amp; `c` $d: 'ñ\""

/* Markup or a mnemonic would have taken a part of the name away. */
static int count_whole_names(GtkWidget *widget) {
  const char *text = GTK_IS_LABEL(widget) ? gtk_label_get_text(GTK_LABEL(widget)) : "";
  const char *tip = gtk_widget_get_tooltip_text(widget);
  int count = 0;
  for (const char **shown = (const char *[]){text, tip, NULL}; *shown; shown++)
    if (strstr(*shown, "`c`")) {
      assert_contains(*shown, "<b>a_b<");
      assert_contains(*shown, " &amp; `c` $d: 'ñ\"");
      count++;
    }
  for (GtkWidget *child = gtk_widget_get_first_child(widget); child;
       child = gtk_widget_get_next_sibling(child))
    count += count_whole_names(child);
  return count;
}

static char *dup_odd_model(const char *folder) {
  g_autofree char *name = g_strdelimit(g_strdup(ODD), "/", '|');
  g_autofree char *type = g_markup_printf_escaped(
      "<block-type format='1' title='%s'><summary>%s</summary><help>%s</help>"
      "<input name='u'/><output name='y'/><param name='k' type='real' default='1' title='%s'>%s"
      "</param><equations>equation der(y) = k + u;</equations></block-type>",
      ODD, ODD, ODD, ODD, ODD);
  g_autofree char *model = g_markup_printf_escaped(
      "<model format='1' name='%s'><experiment until='1'/>"
      "<block name='%s' type='mine' at='100 100'/>"
      "<block name='p' type='sinks/plot' at='300 100'><param name='title'>%s</param></block>"
      "<wire from='%s.y' to='p.u1'/></model>",
      ODD, name, ODD, name);
  g_autofree char *inner = g_strconcat(folder, "/\xe9 ", name, NULL);
  g_autofree char *file = g_strconcat(name, ".saltus", NULL);
  test_write_file(inner, "mine.block", type);
  return test_dup_file(inner, file, model);
}

START_TEST(names_stay_text_and_a_full_disk_loses_nothing) {
  g_autofree char *folder = test_dup_scratch(), *path = dup_odd_model(folder);
  g_autofree char *name = g_strdelimit(g_strdup(ODD), "/", '|');
  g_autofree char *before = test_read_file("/", path);
  EdWindow *window = user_start(path);
  drive_click(user_block(window, name));
  drive_await("k");
  drive("key F5");
  user_await_run(window, ED_END_DONE);
  const SalDiagnostics *messages = ed_runner_get_status(window->runner)->messages;
  ck_assert_int_eq(messages->items->len, 1);
  ck_assert_pstr_eq(((const SalDiagnostic *)messages->items->pdata[0])->block, name);
  ed_window_toast(window, "%s", ODD);
  ck_assert_int_ge(count_whole_names(GTK_WIDGET(window)), 8);

  user_fill("k", "2");
  drive_until(user_sees(window, ">2<"));
  struct rlimit usual, full;
  ck_assert(getrlimit(RLIMIT_FSIZE, &usual) == 0 && signal(SIGXFSZ, SIG_IGN) != SIG_ERR);
  full = (struct rlimit){100, usual.rlim_max};
  /* No assertion may come meanwhile, since Check notes each in a file. */
  setrlimit(RLIMIT_FSIZE, &full);
  ed_autosave_flush(window->autosave);
  gtk_widget_activate_action(GTK_WIDGET(window), "win.save", NULL);
  setrlimit(RLIMIT_FSIZE, &usual);
  drive_await("Unsaved changes would not survive");
  drive_await("The Model Was Not Saved");
  assert_file_is("/", path, before);
  ck_assert(ed_model_is_modified(window->model));

  gtk_widget_activate_action(GTK_WIDGET(window), "win.save", NULL);
  assert_file_contains("/", path, ">2<");
  drive_until(!drive_find("Unsaved changes would not survive"));
  user_finish();
}
END_TEST

Suite *test_suite(void) {
  Suite *suite = suite_create("window-files");
  tcase_add_test(test_case_new(suite, "files"), names_stay_text_and_a_full_disk_loses_nothing);
  return suite;
}
