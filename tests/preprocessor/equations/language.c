/* What the equation language means, against values worked out by hand. Each model holds many
 * cases, since each costs a compilation. */
#include "support/command.h"
#include "support/suite.h"

#include <math.h>

typedef struct {
  const char *name;
  double value;
} Expected;

static const struct {
  const char *model, *options;
  double tolerance;
  Expected last[14];
} cases[] = {
    {"model Arrays parameter Integer N = 40; parameter Real k[3] = {2, 0, 5};"
     "  parameter Real c[N] = {i ^ 2 for i in 1:N}; Real x[N](start = c), running[N], odd[4];"
     "  output Real total = sum(x), last = running[N], largest = max(x), picked = k[turn],"
     "    dotted = k * {1, 2, 3}, mirrored = odd[1] - odd[4], follower = pulled[3], leader = "
     "pulled[1];"
     "  parameter Real A[2, 2] = [1, 2; 3, 4]; Real v[2] = {1, 10 * time}, w[2] = -A * v;"
     "  output Real negated = w[2], scaled = v * (3 * A / 2 * v), branch;"
     "  Real pulled[3](start = {1, 0, 0}); Integer turn = integer(time) + 2;"
     "equation der(x) = -x; running[1] = x[1];"
     "  for i in 2:N loop running[i] = running[i - 1] + x[i]; end for;"
     "  for i in 1:2:3 loop odd[i] = i; odd[5 - i] = -time * i; end for;"
     "  for i in 1:3 loop der(pulled[i]) = pulled[1] - 2 * pulled[i]; end for;"
     "  if sum(c) > 100 then branch = 1; else branch = 2; end if;"
     "end Arrays;",
     "--until 1 --dqrel 1e-9 --dqmin 1e-10",
     1e-7,
     {{"total", 22140 / M_E},
      {"last", 22140 / M_E},
      {"largest", 1600 / M_E},
      {"picked", 5},
      {"dotted", 17},
      {"mirrored", 2},
      {"negated", -43},
      {"scaled", 676.5},
      {"branch", 1},
      {"leader", 1 / M_E},
      {"follower", 1 / M_E - 1 / M_E / M_E}}},
    {"model Events discrete output Real ticks, first, second, seen, early, changes, both, swapped,"
     "    started(start = 5), branch; discrete Real other(start = 1); Boolean late = time >= 0.3;"
     "  output Real saw; Integer tenth = integer(time / 0.1);"
     "equation der(saw) = 1;"
     "  when sample(0.1, 0.1) then ticks = pre(ticks) + 1; end when;"
     "  when sample(0.3, 10) then seen = ticks; early = pre(ticks); end when;"
     "  when late then first = 1; elsewhen time >= 0.3 then first = 2; end when;"
     "  when time > 0.7 then second = 1; elsewhen late then second = pre(second) + 10; end when;"
     "  when change(tenth) then changes = pre(changes) + 1; end when;"
     "  when {late, sample(0.3, 0.3)} then both = pre(both) + 1; end when;"
     "  when sample(0, 0.4) then swapped = pre(other); other = pre(swapped); end when;"
     "  when initial() or time >= 0 then started = pre(started) + 1; end when;"
     "  when saw > 0.4 then reinit(saw, 0);"
     "    if time < 0.5 then branch = 7; else branch = 2 * pre(branch); end if; end when;"
     "end Events;",
     "--until 1",
     1e-12,
     {{"ticks", 10},
      {"seen", 3},
      {"early", 2},
      {"first", 1},
      {"second", 1},
      {"changes", 10},
      {"both", 3},
      {"swapped", 1},
      {"started", 6},
      {"saw", 0.2},
      {"branch", 14}}},
    {"model Functions output Real rectified, clipped, stairs, signs, wrapped, lagged(start = 1),"
     "    root, powered, chosen, quiet, decade = floor(log10(f)), logged; Real solved;"
     "  Real held(start = 1000); output Real held_decade = floor(log10(held));"
     "  parameter Real f = 1000;"
     "equation der(rectified) = abs(sin(pi * time)); der(clipped) = min(max(time - 1, 0), 0.5);"
     "  der(stairs) = floor(time ^ 2); der(signs) = sign(time - 0.5); der(wrapped) = mod(time, "
     "0.8);"
     "  der(lagged) = -delay(lagged, 1); solved = solve(solved ^ 2 - 1 - 4 * time, 1, 1e-12);"
     "  der(root) = solved; der(powered) = 2 ^ time * log(2);"
     "  if time < 1.5 then der(chosen) = 1; else der(chosen) = -1; end if;"
     "  der(quiet) = noEvent(if time > 1 then 1 else 0);"
     "  der(held) = 0; der(logged) = log10(1 + 4.5 * time);"
     "end Functions;",
     "--until 2 --dqrel 1e-9 --dqmin 1e-9",
     2e-6,
     {{"rectified", 4 / M_PI},
      {"clipped", 0.375},
      {"stairs", 5 - M_SQRT2 - 1.7320508075688772},
      {"signs", 1},
      {"wrapped", 0.72},
      {"lagged", -0.5},
      {"root", 13.0 / 3},
      {"powered", 3},
      {"chosen", 1},
      {"quiet", 1},
      {"decade", 3},
      {"held_decade", 3},
      {"logged", (10 - 9 / M_LN10) / 4.5}}},
};

START_TEST(ends_with_the_expected_values) {
  g_autoptr(TestTable) table = test_simulate(cases[_i].model, cases[_i].options);
  for (const Expected *e = cases[_i].last; e->name; e++) {
    double value = test_last(table, test_column(table, e->name));
    ck_assert_msg(fabs(value - e->value) <= cases[_i].tolerance * fmax(1, fabs(e->value)),
                  "%s is %.12g, not %.12g", e->name, value, e->value);
  }
}
END_TEST

/* Each is line 2 of a model that declares x, y and the parameter p. */
static const struct {
  const char *text, *message;
} faults[] = {
    {"equation x = 1; y = z;", "\"z\" is not defined"},
    {"equation x = 1; y = sinn(x);", "did you mean \"sin\"?"},
    {"equation x = 1; y = (x;", "expected \")\" before \";\""},
    {"equation x = 1; y = 2; x = 3;", "\"x\" has more than one equation"},
    {"equation x = 1; x + y = 2;", "causal equations"},
    {"equation x = y; y = x + 1;", "algebraic loop: "},
    {"equation x = 1; y = 1; p = 2;", "is a parameter"},
    {"Real a[2]; equation x = 1; y = a[3]; a = {1, 2};", "a[3] does not exist"},
    {"equation x = 1; y = 1; when time > 1 then reinit(x, 0); end when;", "is not a state"},
    {"initial equation x = 2; equation x = 1; y = 1;", "an initial equation cannot set it"},
    {"parameter Real A[2, 2] = [1, 2; 3, 4]; equation x = 1; y = sum(A[:, 1:2]);",
     "must be one row or one column"},
    {"equation x = 1; y = delay(x, -p);", "may not be negative"},
    {"equation x = 1; y = if x then 1 else 0;", "a condition must be true or false"},
    {"equation x = 1; y = 1; assert(p > 1, \"p is too small\");", "p is too small"},
    {"algorithm x := 1;", "\"algorithm\" is outside the subset"},
    {"equation connect(x, y);", "\"connect\" is outside the subset"},
};

START_TEST(a_fault_is_named_with_its_line) {
  g_autofree char *model =
      g_strdup_printf("model M Real x, y; parameter Real p = 1;\n%s\nend M;", faults[_i].text);
  g_autoptr(TestRun) run = test_saltus_on("check", model, "");
  assert_status(run, 2);
  assert_contains(run->err, "model.mo:2: ");
  assert_contains(run->err, faults[_i].message);
}
END_TEST

Suite *test_suite(void) {
  Suite *suite = suite_create("equations");
  TCase *tcase = test_case_new(suite, "language");
  test_add_each(tcase, ends_with_the_expected_values, cases);
  test_add_each(tcase, a_fault_is_named_with_its_line, faults);
  return suite;
}
