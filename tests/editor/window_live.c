/* Knobs, buttons and displays, in the real window and with a real run. */
#include "editor/cases.h"
#include "editor/user.h"
#include "support/scratch.h"

static const char desk[] =
    "<model format='1'><experiment until='1000'/>"
    "<block name='level' type='realtime/knob' at='60 60'>"
    "  <param name='value'>20</param><param name='upper'>100</param></block>"
    "<block name='push' type='realtime/button' at='60 160'><param name='down'>1000</param></block>"
    "<block name='latch' type='realtime/button' at='60 260'>"
    "  <param name='down'>5000</param><param name='latches'>true</param></block>"
    "<block name='sum' type='math/sum' at='220 160'><param name='weights'>[1 1 1]</param></block>"
    "<block name='total' type='realtime/display' at='360 160'/>"
    "<wire from='level.y' to='sum.u1'/><wire from='push.y' to='sum.u2'/>"
    "<wire from='latch.y' to='sum.u3'/><wire from='sum.y' to='total.u'/></model>";

static bool shows(const char *number) {
  GtkWidget *display = drive_find("display total");
  return display && g_str_equal(gtk_label_get_text(GTK_LABEL(display)), number);
}

static void type_level(const char *text) {
  drive_click(drive_point_in(drive_await("knob level"), 10, 10));
  drive("key ctrl+a");
  drive_type(text);
}

START_TEST(the_controls_work_a_running_model) {
  g_autofree char *folder = test_dup_scratch(), *path = test_dup_file(folder, "desk.saltus", desk);
  EdWindow *window = user_start(path);
  drive("key ctrl+shift+F5");
  drive_until(user_sees(window, "realtime=\"1\""));
  drive("key F5");
  drive_until(shows("20"));

  const DrivePoint dial = drive_center_of("dial level");
  drive_drag(dial, (DrivePoint){dial.x, dial.y - 60});
  drive_until(shows("50"));
  type_level("12.25\n");
  drive_until(shows("12.25"));
  type_level("oops\n");

  drive_move(drive_center_of("button push"));
  drive("mousedown 1");
  drive_until(shows("1012.25"));
  drive_release();
  drive_until(shows("12.25"));
  drive_click(drive_center_of("button latch"));
  drive_until(shows("5012.25"));

  drive("key shift+F5");
  drive_await("Lateness: median");
  drive_until(!gtk_widget_is_sensitive(drive_find("dial level")));
  drive("key ctrl+shift+F5");
  drive_until(!user_sees(window, "realtime=\""));
  user_finish();
}
END_TEST

void add_window_live_tests(Suite *suite) {
  tcase_add_test(test_case_new(suite, "live"), the_controls_work_a_running_model);
}
