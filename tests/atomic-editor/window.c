/* The atomic editor's windows, worked with real keys and clicks. */
#include "editor/driver.h"
#include "support/command.h"
#include "support/paths.h"
#include "support/suite.h"
#include "ui/application.h"
#include "ui/private.h"

/* In the start window, whose name field has the focus. */
static AeWindow *create(const char *name, const char *folder, const char *template) {
  gpointer before = drive_get_window();
  drive_type(name);
  drive("key Tab");
  drive_type(folder);
  if (template)
    drive_click(drive_center_of(template));
  drive_click(drive_center_of("Create"));
  drive_until(drive_get_window() != before && !drive_find("Create"));
  drive_focus(drive_get_window());
  return drive_get_window();
}

static void show_page(AeWindow *window, const char *title, const char *name) {
  drive_click(drive_center_of(title));
  drive_until(g_str_equal(gtk_stack_get_visible_child_name(GTK_STACK(window->stack)), name));
}

static GtkTextBuffer *get_buffer(AeWindow *window) {
  return gtk_text_view_get_buffer(
      ae_code_pane_get_view(AE_CODE_PANE(gtk_stack_get_visible_child(GTK_STACK(window->stack)))));
}

static bool is_marked(GtkTextBuffer *buffer, int line) {
  g_autoptr(GSList) marks =
      gtk_source_buffer_get_source_marks_at_line(GTK_SOURCE_BUFFER(buffer), line - 1, "error");
  return marks != NULL;
}

static bool has_code(AeWindow *window, const char *part) {
  g_autofree char *code = ae_source_dup_text(ae_draft_get_source(window->draft));
  return strstr(code, part);
}

static bool has_xml(AeWindow *window, const char *part) {
  return strstr(ae_draft_get_xml(window->draft), part);
}

static bool is_sound(AeWindow *window) {
  return ae_checker_is_current(window->checker) &&
         ae_checker_get_problems(window->checker)->len == 0;
}

/* The bench compiles a model, so this waits as long as the test may take. */
static const GPtrArray *run_bench(AeWindow *window) {
  const AeBenchStatus *status = ae_bench_get_status(window->bench);
  drive("key F5");
  drive_until(status->is_running || status->rows->len > 0);
  while (status->is_running)
    drive_work();
  ck_assert_msg(!status->has_failed, "%s", status->messages->str);
  return status->rows;
}

START_TEST(an_atomic_is_written_mended_and_simulated) {
  g_autofree char *folder = test_dup_scratch();
  drive_start(ae_application_new, NULL);
  AeWindow *window = create("clock", folder, "Empty");
  show_page(window, "Parameters", "parameters");
  drive_click(drive_center_of("Add a Parameter"));
  drive_await("param:0@name");
  drive_type("period\n");
  drive_until(has_xml(window, "<param name=\"period\""));

  show_page(window, "Time advance", "time_advance");
  drive("key Down End BackSpace ctrl+BackSpace");
  drive_type("2 * p->per");
  drive_await("double");
  drive("key Return semicolon");
  drive_until(has_code(window, "  return 2 * p->period;\n"));
  show_page(window, "Internal", "internal");
  drive_type("s->sigma += 10;");
  show_page(window, "Output", "output");
  GtkTextBuffer *output = get_buffer(window);
  drive_type("double next = s->sigma + 1;\nsal_send(out, PORT_Y, nxt);");
  show_page(window, "State", "state");

  drive_until(has_code(window, "nxt);") && ae_checker_is_current(window->checker));
  drive_await("Output, line 3: ");
  ck_assert(is_marked(output, 3) && !is_marked(output, 2) && !is_marked(get_buffer(window), 3));
  drive("key F8");
  drive_until(get_buffer(window) == output);
  drive("key Right e End");
  drive_until(has_code(window, "next);") && is_sound(window));
  ck_assert(!is_marked(output, 3));

  run_bench(window);
  drive_await("y = 21");
  test_write_file(
      folder, "m.saltus",
      "<model format='1'><block name='c' type='clock'><param name='period'>2</param></block>"
      "<block name='r' type='sinks/recorder'/><wire from='c.y' to='r.u1' label='y'/></model>");
  g_autoptr(TestRun) run = test_saltus(folder, "run m.saltus --until 12 --sample 4");
  ck_assert_str_eq(run->out, "time,y\n0,0\n4,1\n8,11\n12,21\n");

  drive("key ctrl+f");
  drive_type("+= 10");
  drive_until(g_str_equal(gtk_stack_get_visible_child_name(GTK_STACK(window->stack)), "internal"));
  drive("key Escape Delete");
  drive_until(has_code(window, "s->sigma ;"));
  drive("key ctrl+z");
  drive_until(!ae_draft_is_modified(window->draft));

  test_write_file(folder, "clock.c", "typedef struct { int elsewhere; } State;\n");
  drive_until(has_code(window, "elsewhere"));
  drive_finish();
}
END_TEST

static DrivePoint point_at(AeWindow *window, int x, int y) {
  DrivePoint origin = drive_point_in(window->canvas, 0, 0);
  SalPoint place = ae_machine_canvas_place(window->canvas, (SalPoint){x, y});
  return (DrivePoint){origin.x + place.x, origin.y + place.y};
}

static DrivePoint rim_of(AeWindow *window, int phase) {
  g_autoptr(AeFigure) figure =
      ae_figure_new(ae_draft_get_block(window->draft)->machine, (AeItem){0}, (SalPoint){0});
  EdRect box = figure->phases[phase].box;
  return point_at(window, ed_rect_center(box).x, ed_rect_end(box).y + AE_RIM / 2);
}

static void fill(const char *key, const char *text) {
  drive_until(gtk_widget_get_state_flags(drive_await(key)) & GTK_STATE_FLAG_FOCUS_WITHIN);
  drive("key ctrl+a");
  drive_type(text);
}

START_TEST(a_machine_is_drawn_verified_and_lit) {
  g_autofree char *folder = test_dup_scratch();
  drive_start(ae_application_new, NULL);
  AeWindow *window = create("relay", folder, "State machine");
  drive_double_click(point_at(window, 140, 130));
  fill("machine/phase:2@name", "rest\t2\n");
  drive_await("phase rest: it has a time advance, but no internal transition");
  drive_await("phase rest: it cannot be reached");

  drive_drag(rim_of(window, 2), point_at(window, 0, 0));
  fill("machine/transition:2", "!done = held > 0\n");
  drive_await("transition from rest to idle: what is sent on done must be a number");
  fill("machine/transition:2", "!done = -held\n");
  drive_drag(rim_of(window, 1), point_at(window, 140, 130));
  fill("machine/transition:3", "[held > 0]\n");
  drive_await("transition from busy to rest: it may conflict");
  drive("key Tab Tab Tab");
  fill("machine/transition:3@priority", "1\n");
  drive_until(is_sound(window));

  drive_drag(point_at(window, 140, 130), point_at(window, 200, 130));
  drive_until(has_xml(window, "name=\"rest\" at=\"200 130\" advance=\"2\""));
  g_autofree char *before = g_strdup(ae_draft_get_xml(window->draft));
  drive_hold(point_at(window, 200, 130), point_at(window, 260, 130));
  drive("key Escape");
  drive_release();
  ck_assert_str_eq(ae_draft_get_xml(window->draft), before);
  drive("key Delete");
  drive_until(!has_xml(window, "rest"));
  drive("key ctrl+z");
  drive_until(has_xml(window, "rest") && is_sound(window));

  const GPtrArray *rows = run_bench(window);
  ck_assert_str_eq(((const AeBenchRow *)rows->pdata[4])->sent->str, "done = -1");
  drive_click(drive_center_of("rest, held = 1"));
  const AeFigureState *state = ae_machine_canvas_get_state(window->canvas);
  drive_until(state->lit_phase == 3 && state->lit_transition == 4);
  drive_finish();
}
END_TEST

START_TEST(a_library_block_is_copied_before_it_is_changed) {
  g_autofree char *folder = test_dup_scratch();
  drive_start(ae_application_new, TEST_SOURCE_ROOT "/library/continuous/gain.block");
  AeWindow *window = drive_get_window();
  ck_assert_str_eq(gtk_stack_get_visible_child_name(GTK_STACK(window->stack)), "equations");
  drive_type("x");
  drive_click(drive_center_of("Make My Copy"));
  drive_focus(gtk_widget_get_root(drive_await("Create")));
  ck_assert(!ae_draft_is_modified(window->draft));
  window = create("twice", folder, NULL);
  drive("key ctrl+End BackSpace");
  drive_type(" * 2;");
  drive_until(has_xml(window, "y = k * u * 2;") && is_sound(window));
  drive("key ctrl+w");
  drive_focus(gtk_widget_get_root(drive_await("Save Changes?")));
  drive("key Return");
  drive_until(!drive_get_window());
  assert_file_contains(folder, "twice.block", "y = k * u * 2;");
  drive_finish();
}
END_TEST

START_TEST(a_newer_block_is_named_and_left_alone) {
  const char *newer = "<block-type format='999'/>";
  g_autofree char *folder = test_dup_scratch();
  g_autofree char *path = test_dup_file(folder, "later.block", newer);
  drive_start(ae_application_new, path);
  GtkRoot *dialog = gtk_widget_get_root(drive_await("The Block Type Cannot Be Opened"));
  assert_contains(adw_message_dialog_get_body(ADW_MESSAGE_DIALOG(dialog)),
                  "later.block:1: the file is in format 999");
  drive_finish();
  assert_file_is(folder, "later.block", newer);
}
END_TEST

START_TEST(unsaved_code_outlives_the_session) {
  g_autofree char *folder = test_dup_scratch(), *program = sal_dup_path(SAL_PATH_ATOMIC_EDITOR);
  g_autofree char *path = test_dup_file(
      folder, "late.block", "<block-type format='1'><atomic file='late.c'/></block-type>");
  test_write_file(folder, "late.c", "typedef struct { double a; } State;\n");
  g_setenv("XDG_STATE_HOME", folder, TRUE);
  drive_prepare();
  g_autoptr(GSubprocess) editor =
      g_subprocess_new(G_SUBPROCESS_FLAGS_NONE, NULL, program, path, NULL);
  drive("search --sync --onlyvisible --name '^late' windowfocus --sync key --window 0 at");
  drive("search --sync --onlyvisible --name '.late'");
  g_subprocess_send_signal(editor, SIGTERM);
  g_subprocess_wait(editor, NULL, NULL);
  ck_assert(g_subprocess_get_if_exited(editor));
  g_autoptr(TestRun) search = test_spawn(folder, "grep", "-r @typedef saltus");
  assert_status(search, 0);
}
END_TEST

Suite *test_suite(void) {
  Suite *suite = suite_create("atomic window");
  TCase *tcase = test_case_new(suite, "window");
  tcase_add_test(tcase, an_atomic_is_written_mended_and_simulated);
  tcase_add_test(tcase, a_machine_is_drawn_verified_and_lit);
  tcase_add_test(tcase, a_library_block_is_copied_before_it_is_changed);
  tcase_add_test(tcase, a_newer_block_is_named_and_left_alone);
  tcase_add_test(tcase, unsaved_code_outlives_the_session);
  return suite;
}
