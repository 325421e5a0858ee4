#include "cases.h"
#include "machine/verify.h"
#include "support/command.h"
#include "support/pattern.h"

/* The machine's own elements start on line 3. */
#define DESCRIPTOR                                                                                 \
  "<block-type format='1'><input name='u'/><input name='go' type='event'/><output name='y'/>"      \
  "<output name='count' type='integer'/><output name='ping' type='event'/>"                        \
  "<param name='k' type='real' default='1'/><param name='v' type='vector' default='[1 2]'/>"       \
  "<param name='mode' type='choice' choices='low high' default='low'/>\n<machine>"                 \
  "<variable name='x' start='0'/><variable name='n' type='integer' start='0'/>"                    \
  "<variable name='m' type='integer' start='0'/><variable name='b' type='boolean' start='true'/>"  \
  "<variable name='unset'/>\n%s</machine></block-type>"
#define GO(from, to, label)                                                                        \
  "<transition from='" from "' to='" to "'><![CDATA[" label "]]></transition>"
#define TIMED(label) "<phase name='a' advance='1'/>\n" GO("a", "a", label)
#define PASSIVE(label) "<phase name='a'/>\n" GO("a", "a", label)

static char *dup_messages(const char *parts) {
  g_autofree char *xml = g_strdup_printf(DESCRIPTOR, parts);
  g_autoptr(SalDiagnostics) diagnostics = sal_diagnostics_new();
  g_autoptr(SalBlockType) type = sal_block_type_parse(xml, "/m.block", "m", diagnostics);
  g_autofree char *code = type ? sal_machine_to_c(type) : NULL;
  if (type)
    ck_assert(sal_machine_verify(type, diagnostics) == (code != NULL));
  return sal_diagnostics_to_string(diagnostics);
}

static const struct {
  const char *parts, *message;
} faults[] = {
    {TIMED("!count = x"), ":4: transition from a to a: what is sent on count must be an integer"},
    {TIMED("/ n = n / 2"), "n must be an integer, but this is a real number; use round"},
    {TIMED("[n] !y = 1"), "the guard must be true or false, but this is an integer"},
    {TIMED("!y = b + 1"), "each side of \"+\" must be a number"},
    {TIMED("[b == 1]"), "cannot compare true or false with an integer"},
    {TIMED("[0 < x < 1]"), "each side of \"<\" must be a number"},
    {TIMED("[mode == \"mid\"]"), "\"mid\" is not one of mode's choices: low, high"},
    {TIMED("!y = v(x)"), "an index must be an integer"},
    {"<phase name='a' advance='b'/>" GO("a", "a", ""),
     ":3: phase a: its time advance must be a number"},
    {TIMED("!y = (1 + "), "expected a value at the end"},
    {TIMED("[x = 1]"), "to compare, write =="},
    {TIMED("x = 1"), "expected ?input, !output or / and the actions before \"x = 1\""},
    {TIMED("/ x = 1 n = 2"), "expected \";\" before \"n = 2\""},
    {TIMED("!y = unsett"), "\"unsett\" is not a variable, a parameter or an input; did you mean"},
    {TIMED("!y = sqr(2)"), "there is no function \"sqr\"; did you mean \"sqrt\"?"},
    {TIMED("!y = min(2)"), "min takes two arguments"},
    {TIMED("/ k = 2"), "only a variable can be set"},
    {TIMED("!y = u"), "has a value only in a transition that starts with ?u"},
    {TIMED("!y"), "y needs a value"},
    {TIMED("!ping = 1"), "ping is an event and carries no value"},
    {TIMED("[uniform(0, 1) < 0.5]"), "a guard cannot draw a random number"},
    {TIMED("!u = 1"), "u is an input"},
    {PASSIVE("?y"), "y is an output"},
    {PASSIVE("?u !y = 1"), "an external transition cannot send"},
    {PASSIVE("?go / x = go"), "carries no value"},
    {"<phase name='a' advance='e'/>" GO("a", "a", ""), "e is known only in a transition"},
    {"<phase name='a' advance='1 - 2'/>" GO("a", "a", ""), "its time advance must be 0 or more"},
    {"<variable name='e' start='0'/>" TIMED(""), ":3: \"e\" has a meaning of its own"},
    {TIMED("!y = unset / unset = 1"), ":4: transition from a to a: unset may be read before"},
    {TIMED("/ unset += 1"), "unset may be read before it is set"},
    {"<phase name='a'/><phase name='c' advance='unset'/>" GO("a", "c", "?u / unset = u")
         GO("a", "c", "?go") GO("c", "a", ""),
     "phase c: unset may be read before it is set"},
    {"<variable name='p' start='q'/><variable name='q' start='1'/>" TIMED(""),
     "only the variables above it"},
    {PASSIVE("!y = 1"), ":4: transition from a to a: this internal transition leaves a passive"},
    {"<phase name='a' advance='inf'/>" GO("a", "a", ""), "leaves a passive phase"},
    {"<phase name='a'/>", ":3: warning: phase a: it is passive and has no external transition"},
    {"<phase name='a' advance='x'/>" GO("a", "a", "?u"),
     ":3: phase a: it has a time advance, but no"},
    {TIMED("") "<phase name='c'/>" GO("c", "a", "?u"), "warning: phase c: it cannot be reached"},
    {TIMED("[x > 0]") GO("a", "a", "[x < 1]"), "warning: transition from a to a: it may conflict"},
    {PASSIVE("?u") GO("a", "a", "[u > k] ?u"), "it may conflict"},
    {TIMED("[n > 0 and n < 1]"), "its guard can never be true"},
    {"<phase name='idle'/>" GO("idle", "idel", "?u"), "to cannot be \"idel\""},
    {"<phase name='a'/><phase name='a'/>", "the name \"a\" is taken"},
    {"<variable name='k'/><phase name='a'/>", "the name \"k\" is taken"},
    {"", "a state machine needs a phase"},
};

START_TEST(each_fault_gets_one_message) {
  g_autofree char *messages = dup_messages(faults[_i].parts);
  assert_contains(messages, faults[_i].message);
  ck_assert_msg(strchr(messages, '\n')[1] == '\0', "more than one message:\n%s", messages);
}
END_TEST

static const char *const sound[] = {
    TIMED("!y = x / k / x = x / 2; n++"),
    TIMED("[x < k] !y = 1, !count = n, !ping") GO("a", "a", "[k <= x] /"),
    TIMED("[mode == \"low\"]") GO("a", "a", "[mode == \"high\"]"),
    TIMED("/ unset = 1; x = unset"),
    TIMED("") "<transition from='a' to='a' priority='1'/>",
    "<phase name='a' advance='1' random='true'/>" GO("a", "a", "") GO("a", "a", ""),
    PASSIVE("?u") GO("a", "a", "?go"),
    "<phase name='a'/><phase name='c' advance='unset'/>" GO("a", "c", "?u / unset := u")
        GO("c", "a", "!y = unset"),
};

START_TEST(a_sound_machine_gets_none) {
  g_autofree char *messages = dup_messages(sound[_i]);
  ck_assert_str_eq(messages, "");
}
END_TEST

/* A guard, with its truth for every n and m from -1 to 4, and each b. */
enum { VALUES = 6, CASES = VALUES * VALUES * 2 };
typedef struct {
  char text[1024];
  bool holds[CASES];
} Guard;

static Guard random_comparison(GRand *random) {
  static const char *const symbols[] = {"<", "<=", "==", "!=", ">=", ">"};
  int subject = g_rand_int_range(random, 0, 3), symbol = g_rand_int_range(random, 0, 6);
  double bound = g_rand_int_range(random, 0, 7) / 2.0;
  Guard guard = {.text = "b"};
  if (subject < 2)
    g_snprintf(guard.text, sizeof guard.text, "%c %s %g", "nm"[subject], symbols[symbol], bound);
  for (int i = 0; i < CASES; i++) {
    int value = (subject ? i / VALUES : i) % VALUES - 1;
    bool truths[] = {
        value<bound, value <= bound, value == bound, value != bound, value >= bound, value> bound};
    guard.holds[i] = subject < 2 ? truths[symbol] : i >= CASES / 2;
  }
  return guard;
}

static Guard random_guard(GRand *random, int depth) {
  int shape = g_rand_int_range(random, 0, 4);
  if (depth == 0 || shape == 3)
    return random_comparison(random);
  Guard a = random_guard(random, depth - 1), b = random_guard(random, depth - 1), guard;
  if (shape == 2)
    g_snprintf(guard.text, sizeof guard.text, "not (%s)", a.text);
  else
    g_snprintf(guard.text, sizeof guard.text, "(%s) %s (%s)", a.text, shape ? "||" : "and", b.text);
  for (int i = 0; i < CASES; i++)
    guard.holds[i] = shape == 2 ? !a.holds[i]
                     : shape    ? a.holds[i] || b.holds[i]
                                : a.holds[i] && b.holds[i];
  return guard;
}

START_TEST(conflicts_are_those_that_trying_all_values_finds) {
  g_autoptr(GRand) random = g_rand_new_with_seed(5);
  int conflicts = 0, trials = 300;
  for (int trial = 0; trial < trials; trial++) {
    Guard a = random_guard(random, 2), b = random_guard(random, 2);
    bool overlap = false;
    for (int i = 0; i < CASES; i++)
      overlap |= a.holds[i] && b.holds[i];
    g_autofree char *parts = g_strdup_printf(TIMED("[%s]") GO("a", "a", "[%s]"), a.text, b.text);
    g_autofree char *messages = dup_messages(parts);
    ck_assert_msg((strstr(messages, "may conflict") != NULL) == overlap, "[%s] [%s]: %s", a.text,
                  b.text, messages);
    conflicts += overlap;
  }
  ck_assert(conflicts > 30 && conflicts < trials - 30);
}
END_TEST

START_TEST(each_of_many_guards_finds_its_first_rival) {
  enum { GUARDS = 6 };
  g_autoptr(GRand) random = g_rand_new_with_seed(6);
  for (int trial = 0; trial < 200; trial++) {
    Guard guards[GUARDS];
    g_autoptr(GString) parts = g_string_new("<phase name='a' advance='1'/>");
    for (int i = 0; i < GUARDS; i++) {
      guards[i] = random_guard(random, trial % 3);
      g_string_append_printf(parts, "<phase name='p%d'/>" GO("a", "p%d", "[%s]"), i, i,
                             guards[i].text);
    }
    g_autofree char *messages = dup_messages(parts->str);
    for (int i = 0; i < GUARDS; i++) {
      int rival = -1;
      for (int other = i; other-- > 0;)
        for (int c = 0; c < CASES; c++)
          rival = guards[i].holds[c] && guards[other].holds[c] ? other : rival;
      g_autofree char *start = g_strdup_printf("to p%d: it may conflict with the one to p", i);
      const char *found = strstr(messages, start);
      ck_assert_msg((found ? found[strlen(start)] - '0' : -1) == rival, "%s", parts->str);
    }
  }
}
END_TEST

/* These guards exclude each other, but only a comparison of each pair can show it. */
START_TEST(guards_too_many_to_compare_are_left_to_chance) {
  g_autofree char *parts = test_dup_expanded(
      "<phase name='a' advance='1'/><phase name='z' advance='1'/>`" GO(
          "a", "z", "[not (n != #)]") "`" GO("z", "a", "[not (n != 1)]") GO("z", "a", "[n == 2]"),
      330);
  g_autofree char *xml = g_strdup_printf(DESCRIPTOR, parts);
  g_autoptr(SalDiagnostics) diagnostics = sal_diagnostics_new();
  g_autoptr(SalBlockType) type = sal_block_type_parse(xml, "/m.block", "m", diagnostics);
  ck_assert(sal_machine_verify(type, diagnostics));
  g_autofree char *messages = sal_diagnostics_to_string(diagnostics),
                  *code = sal_machine_to_c(type);
  assert_contains(messages, "phase a: it has too many transitions");
  ck_assert_int_eq(diagnostics->items->len, 1);
  assert_contains(code, "enabled[count++] = 330;");
  assert_contains(code, "return 332;");
}
END_TEST

START_TEST(each_of_many_variables_is_followed) {
  g_autofree char *parts = test_dup_expanded(
      "<phase name='p0' advance='1'/>`<variable name='w#'/><phase name='p#' advance='w#'/>" GO(
          "p@", "p#", "/ w# = 1") "`" GO("p#", "p0", "") GO("p98", "p100", "[b]"),
      150);
  g_autofree char *messages = dup_messages(parts);
  g_auto(GStrv) pieces = g_strsplit(messages, "may be read before", -1);
  ck_assert_int_eq(g_strv_length(pieces), 2);
  assert_contains(messages, "phase p100: w100 may be read before");
}
END_TEST

START_TEST(a_mangled_label_is_refused_or_understood) {
  static const char label[] =
      "[n > 0 && !b] !y = if b then v(n) else -x^2 / k, !ping / n--; x := mod(x, 2.5e1)";
  g_autoptr(GRand) random = g_rand_new_with_seed(7);
  int refused = 0;
  for (int trial = 0; trial < 500; trial++) {
    g_autofree char *text = g_strndup(label, g_rand_int_range(random, 1, sizeof label));
    text[g_rand_int_range(random, 0, (int)strlen(text))] = "[?!/(),;=\"e.\\"[trial % 13];
    g_autofree char *parts = g_strdup_printf(TIMED("%s "), text), *messages = dup_messages(parts);
    ck_assert_msg(!*messages || g_str_has_prefix(messages, "/m.block:"), "%s", messages);
    refused += *messages != '\0';
  }
  ck_assert_int_gt(refused, 400);
  g_autofree char *deep = g_strnfill(5000, '('), *parts = g_strdup_printf(TIMED("!y = %s"), deep);
  g_autofree char *messages = dup_messages(parts);
  assert_contains(messages, "nested too deeply");
}
END_TEST

static const struct {
  const char *wire, *message; /* NULL for a sound wire */
} wires[] = {
    {"from='light.colour' to='x.u'", NULL},
    {"from='car.state' to='buffer.job'", NULL},
    {"from='sine.y' to='light.manual'", NULL},
    {"from='x.y' to='light.manual'",
     "input manual is of type boolean, but it is wired to x.y, which is of type real"},
    {"from='buffer.out' to='x.u'", "which is of type event"},
    {"from='car.state' to='scope.u1'", "which is of type Motion"},
    {"from='sine.y' to='meter.state'", "input state is of type Motion"},
    {"from='light.manual' to='x.u'", "\"manual\" is not an output"},
    {"from='x.y' to='light.colour'", "\"colour\" is not an input"},
};

START_TEST(check_finds_wires_of_the_wrong_type_or_direction) {
  g_autofree char *model = g_strdup_printf(
      "<model format='1'><library path='" TEST_SOURCE_ROOT "/data/examples'/>"
      "<block name='light' type='machines/traffic-light'/><block name='buffer' "
      "type='machines/buffer'/>"
      "<block name='x' type='machines/quantized-integrator'/><block name='car' "
      "type='cruise/vehicle'/>"
      "<block name='meter' type='cruise/meter'/><block name='sine' type='sources/sine'/>"
      "<block name='scope' type='sinks/plot'/><wire %s/></model>",
      wires[_i].wire);
  g_autoptr(TestRun) run = test_saltus_on("check", model, "");
  assert_status(run, wires[_i].message ? 2 : 0);
  if (wires[_i].message)
    assert_contains(run->err, wires[_i].message);
}
END_TEST

START_TEST(check_names_the_descriptor_and_the_block) {
  g_autofree char *folder = test_dup_scratch(),
                  *xml = g_strdup_printf(DESCRIPTOR, TIMED("!count = x"));
  test_write_file(folder, "m.block", xml);
  test_write_file(folder, "m.saltus", "<model format='1'><block name='one' type='m'/></model>");
  g_autoptr(TestRun) run = test_saltus(folder, "check m.saltus");
  assert_status(run, 2);
  assert_contains(run->err, "m.block:4: block \"one\": transition from a to a: what is sent");
}
END_TEST

void add_verifier_tests(Suite *suite) {
  TCase *tcase = test_case_new(suite, "verifier");
  test_add_each(tcase, each_fault_gets_one_message, faults);
  test_add_each(tcase, a_sound_machine_gets_none, sound);
  tcase_add_test(tcase, conflicts_are_those_that_trying_all_values_finds);
  tcase_add_test(tcase, each_of_many_guards_finds_its_first_rival);
  tcase_add_test(tcase, guards_too_many_to_compare_are_left_to_chance);
  tcase_add_test(tcase, each_of_many_variables_is_followed);
  tcase_add_test(tcase, a_mangled_label_is_refused_or_understood);
  test_add_each(tcase, check_finds_wires_of_the_wrong_type_or_direction, wires);
  tcase_add_test(tcase, check_names_the_descriptor_and_the_block);
}
