/* An FMU whose input a controller couples while the model runs. */
#include "cases.h"
#include "samples.h"

#include <math.h>

/* It creates the ball unless one is drawn, and from t = 0.3 pushes it by 6. */
static const char thrower[] =
    "typedef struct { int phase; } State;\n"
    "static void init(State *s, const Params *p) {\n"
    "  if (!sal_exists(p->block, \"ball\"))\n"
    "    sal_create(p->block, \"ball\", \"ball.fmu\", NULL);\n"
    "  sal_couple(p->block, \"ball.bounces\", \".bounces\");\n"
    "}\n"
    "static double time_advance(const State *s, const Params *p) {\n"
    "  return s->phase == 0 ? 0.3 : s->phase == 1 ? 0 : INFINITY;\n"
    "}\n"
    "static void output(const State *s, const Params *p, SalOutput *out) {\n"
    "  sal_send(out, PORT_PUSH, 6);\n"
    "}\n"
    "static void internal(State *s, const Params *p) {\n"
    "  if (s->phase++ == 0)\n"
    "    sal_couple(p->block, \"self.push\", \"ball.push\");\n"
    "}\n";

static const char *const drawn_balls[] = {"",
                                          "<block name='ball' type='ball.fmu'><param "
                                          "name='fmi_interface'>model-exchange</param></block>"};

START_TEST(an_input_that_is_coupled_late_is_heeded) {
  g_autofree char *folder = test_dup_scratch();
  g_autofree char *model = g_strconcat(
      "<model format='1'><experiment until='2' dqrel='1e-9' dqmin='1e-9'/>"
      "<block name='yard' type='structure/coupled'><block name='thrower' type='thrower'/>",
      drawn_balls[_i],
      "<block name='bounces' type='structure/outport'/></block>"
      "<block name='out' type='sinks/recorder'/><wire from='yard.bounces' to='out.u1'/></model>",
      NULL);
  test_write_ball(folder, "ball.fmu", 3);
  test_write_file(folder, "thrower.c", thrower);
  test_write_file(folder, "thrower.block",
                  "<block-type format='1' title='Thrower'><output name='push'/>"
                  "<atomic file='thrower.c'><creates type='ball.fmu'/></atomic></block-type>");
  test_write_file(folder, "model.saltus", model);
  g_autoptr(TestTable) table = test_simulate_file(folder, "model.saltus", "");
  const double h = 5 - 5 * 0.3 * 0.3, v = -10 * 0.3, impact = 0.3 + (v + sqrt(v * v + 8 * h)) / 4;
  ck_assert_double_eq(test_value_at(table, 1, impact - 1e-6), 0);
  ck_assert_double_eq(test_value_at(table, 1, impact + 1e-6), 1);
}
END_TEST

void add_controlled_cases(Suite *suite) {
  TCase *tcase = test_case_new(suite, "controlled");
  test_add_each(tcase, an_input_that_is_coupled_late_is_heeded, drawn_balls);
}
