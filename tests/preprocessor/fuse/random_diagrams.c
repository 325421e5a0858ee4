/* Fused and unfused, a diagram takes quite different paths through the compiler and the engine. */
#include "support/command.h"
#include "support/suite.h"

#include <math.h>

enum { STATES = 4, BLOCKS = 22 };

/* Each has a slope of at most 1, so that the loops through the integrators contract. A block that
 * switches is steered by time alone: a state that grazed its level could go either way. */
static const struct {
  const char *type, *params, *inputs[3];
} kinds[] = {
    {"sources/sine", "frequency=%g", {NULL}},
    {"sources/triangle", "frequency=%g", {NULL}},
    {"sources/square", "frequency=%g", {NULL}},
    {"sources/step", "start=%g", {NULL}},
    {"continuous/gain", "k=-%g", {"u"}},
    {"math/sum", "weights=[0.5,-0.5*%g]", {"u1", "u2"}},
    {"math/expression", "inputs=2 formula=%g*sin(u1)*tanh(u2)/2", {"u1", "u2"}},
    {"math/abs", "", {"u"}},
    {"math/max", "", {"u1", "u2"}},
    {"discontinuous/saturation", "lower=-0.1 upper=%g", {"u"}},
    {"discontinuous/dead-zone", "lower=-0.1 upper=0.1*%g", {"u"}},
    {"logic/switch", "level=0.5*%g", {"u1", "u2", "control"}},
    {"discrete/sample-hold", "period=%g", {"u"}},
    {"discrete/unit-delay", "period=%g", {"u"}},
    {"continuous/delay", "tau=%g", {"u"}},
    {"continuous/transfer-function", "denominator=[%g,1]", {"u"}},
};

static void add_block(GString *xml, const char *name, int number, const char *type,
                      const char *params) {
  g_auto(GStrv) settings = g_strsplit(params, " ", -1);
  g_autofree char *numbered = g_strdup_printf("%s%d", name, number);
  test_append_block(xml, numbered, type, settings);
}

static void add_wire(GString *xml, const char *from, int source, const char *to, int target,
                     const char *port) {
  g_string_append_printf(xml, "<wire from='%s%d.y' to='%s%d.%s'/>\n", from, source, to, target,
                         port);
}

/* Blocks b0 to b3 are the integrators, b4 a triangle, and each later one reads earlier ones. */
static char *dup_random_diagram(GRand *random) {
  GString *xml = g_string_new("<model format='1'><experiment until='6' dqrel='0' dqmin='1e-7'/>\n");
  add_block(xml, "record", 0, "sinks/recorder", "inputs=4");
  for (int b = STATES; b < BLOCKS; b++) {
    int kind = b == STATES ? 1 : g_rand_int_range(random, 0, G_N_ELEMENTS(kinds));
    g_autofree char *params =
        g_strdup_printf(kinds[kind].params, g_rand_int_range(random, 3, 11) / 10.0);
    add_block(xml, "b", b, kinds[kind].type, params);
    for (int i = 0; i < 3 && kinds[kind].inputs[i]; i++)
      add_wire(xml, "b", i == 2 ? STATES : g_rand_int_range(random, 0, b), "b", b,
               kinds[kind].inputs[i]);
  }
  for (int s = 0; s < STATES; s++) {
    g_autofree char *start = g_strdup_printf("x0=%g", g_rand_double_range(random, -1, 1));
    g_autofree char *column = g_strdup_printf("u%d", s + 1);
    add_block(xml, "b", s, "continuous/integrator", start);
    add_block(xml, "slope", s, "math/sum", "weights=[-3,1,1]");
    add_wire(xml, "b", s, "slope", s, "u1");
    add_wire(xml, "b", BLOCKS - 1 - s, "slope", s, "u2");
    add_wire(xml, "b", BLOCKS - 1 - STATES - s, "slope", s, "u3");
    add_wire(xml, "slope", s, "b", s, "u");
    add_wire(xml, "b", s, "record", 0, column);
  }
  return g_string_free(g_string_append(xml, "</model>\n"), FALSE);
}

START_TEST(fused_and_unfused_agree) {
  static const char *const methods[] = {"qss3", "liqss3", "qss2", "cheqss3"};
  g_autoptr(GRand) random = g_rand_new_with_seed((guint32)_i);
  g_autofree char *model = dup_random_diagram(random);
  g_autofree char *options =
      g_strconcat("--no-fuse --sample 0.05 --method ", methods[_i % 4], NULL);
  g_autoptr(TestTable) unfused = test_simulate(model, options);
  g_autoptr(TestTable) fused = test_simulate(model, options + strlen("--no-fuse "));
  ck_assert_int_eq(fused->rows, 121);
  for (int row = 0; row < fused->rows; row++)
    for (int column = 1; column <= STATES; column++) {
      double gap = fabs(test_cell(fused, row, column) - test_cell(unfused, row, column));
      ck_assert_msg(gap < 30 * 1e-7, "%g apart at t = %g in column %d", gap,
                    test_cell(fused, row, 0), column);
    }
}
END_TEST

Suite *test_suite(void) {
  Suite *suite = suite_create("fuse");
  tcase_add_loop_test(test_case_new(suite, "random diagrams"), fused_and_unfused_agree, 0, 6);
  return suite;
}
