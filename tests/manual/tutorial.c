/* The tutorial from first to last, in the real windows. */
#include "editor/user.h"
#include "manual/cases.h"
#include "support/scratch.h"

#include <unistd.h>

static void insert(EdWindow *window, const char *name, int x, int y) {
  const GPtrArray *nodes = ed_sheet_get_diagram(ed_window_get_sheet(window))->nodes;
  guint before = nodes->len;
  drive_move(user_point(window, x, y));
  drive("key %c", name[0]);
  drive_await("EdPicker");
  drive_type(name + 1);
  drive("key Return");
  drive_until(nodes->len == before + 1 && !drive_find("EdPicker"));
}

static void set(EdWindow *window, const char *block, const char *parameter, const char *value) {
  drive_click(user_block(window, block));
  user_fill(parameter, value);
}

static void run(EdWindow *window) {
  drive("key F5");
  drive_until(g_strcmp0(window->run_xml, ed_model_get_xml(window->model)) == 0);
  user_await_run(window, ED_END_DONE);
}

static void draw(EdWindow *window) {
  insert(window, "step", 70, 160);
  insert(window, "sum", 210, 170);
  insert(window, "pid", 350, 170);
  insert(window, "transfer", 520, 170);
  insert(window, "plot", 730, 170);
  user_wire(window, "step.y", "sum.u1");
  user_wire(window, "sum.y", "pid.u");
  user_wire(window, "pid.y", "transfer_function.u");
  user_wire(window, "transfer_function.y", "plot.u1");
  user_wire(window, "transfer_function.y", "sum.u2");
  set(window, "sum", "weights", "[1 -1]");
  set(window, "transfer_function", "denominator", "[1 2 1]");
  drive_double_click(user_point(window, 660, 170));
  drive_type("speed\n");
  drive_until(user_sees(window, "to=\"plot.u1\" label=\"speed\""));
  run(window);
}

static void change_a_parameter(EdWindow *window) {
  drive("key alt+6");
  drive_type("K = 4");
  set(window, "pid", "kp", "K");
  run(window);
  drive_click(drive_center_of("Previous Run"));
  drive_until(!ed_plot_pane_is_busy(window->plots));
  take_picture("tutorial");
}

static void save(EdWindow *window) {
  drive("key ctrl+s");
  drive_focus(gtk_widget_get_root(drive_await("GtkFileChooserWidget")));
  drive("key ctrl+a");
  drive_type("loop.saltus");
  drive("key Return");
  drive_until(ed_window_get_file(window));
  drive_focus(window);
}

static const char *get_listing(const Page *page) {
  for (guint i = 0; i < page->fences->len; i++)
    if (g_str_equal(((Fence *)page->fences->pdata[i])->language, "c"))
      return g_strchomp(((Fence *)page->fences->pdata[i])->text);
  ck_abort_msg("the tutorial has no C");
}

static bool file_holds(const char *folder, const char *name, const char *part) {
  g_autofree char *text = test_read_file(folder, name);
  return strstr(text, part) != NULL;
}

static void write_a_block(EdWindow *window, const char *folder, const char *line) {
  drive("key ctrl+shift+b");
  drive_focus_other("^New Atomic");
  drive_type("digital");
  drive("key Tab Tab Tab Down Down Down alt+c");
  drive_until(user_sees(window, "type=\"digital\""));
  drive_focus_other("^digital");
  drive("key ctrl+Next ctrl+Next ctrl+Next ctrl+Next Down Home shift+End");
  drive_type(line);
  /* F5 would also compile the test bench, which has its own tests. */
  drive("key %s", wants_pictures() ? "F5" : "ctrl+s");
  drive_until(file_holds(folder, "digital.c", line));
  take_picture("atomic-editor");
  drive("key ctrl+w");
  drive_focus(window);
  drive("getwindowfocus windowraise");
}

static void use_the_block(EdWindow *window) {
  DrivePoint place = user_block(window, "pid");
  drive_click(place);
  drive("key Delete");
  drive_until(!user_sees(window, "pid"));
  drive_drag(user_block(window, "digital"), place);
  user_fill("period", "0.1");
  user_fill("kp", "K");
  user_wire(window, "sum.y", "digital.error");
  user_wire(window, "digital.command", "transfer_function.u");
  run(window);
  drive("key ctrl+s");
  drive_until(!ed_model_is_modified(window->model));
}

START_TEST(the_tutorial_works_from_an_empty_diagram) {
  g_autoptr(Page) page = page_read(TUTORIAL);
  g_autofree char *folder = test_dup_scratch();
  ck_assert_int_eq(chdir(folder), 0);
  /* Windows then show "~" for it. */
  g_setenv("HOME", folder, TRUE);
  /* The file chooser needs it for the recent files. */
  g_set_prgname("saltus-editor");
  EdWindow *window = user_start(NULL);
  draw(window);
  change_a_parameter(window);
  save(window);
  write_a_block(window, folder, get_listing(page));
  use_the_block(window);
  user_finish();
  g_autofree char *fault = dup_command_fault(page, folder);
  ck_assert_msg(!fault, "%s", fault);
}
END_TEST

void add_tutorial_tests(Suite *suite) {
  TCase *tcase = test_case_new(suite, "tutorial");
  tcase_set_timeout(tcase, 400);
  tcase_add_test(tcase, the_tutorial_works_from_an_empty_diagram);
}
