/* Models that are split into FMUs, against their native runs. */
#include "cases.h"
#include "fmi/archive.h"

#include <math.h>

/* Every transition and event of the atomics, in a list for each. An FMU logs its own trace. */
static GHashTable *histories_in(const char *log, bool is_split) {
  GHashTable *histories =
      g_hash_table_new_full(g_str_hash, g_str_equal, g_free, (GDestroyNotify)g_ptr_array_unref);
  for (const char *at = log, *end; (end = strchr(at, '\n')); at = end + 1) {
    g_autofree char *line = g_strndup(at, (gsize)(end - at));
    g_auto(GStrv) fields = g_strsplit(line, "\t", 4);
    const char *word = strrchr(fields[0], ' ');
    if (g_strv_length(fields) < 3 || !word == is_split || *fields[2] == '(')
      continue;
    if (!g_hash_table_contains(histories, fields[2]))
      g_hash_table_insert(histories, g_strdup(fields[2]), g_ptr_array_new_with_free_func(g_free));
    g_ptr_array_add(g_hash_table_lookup(histories, fields[2]),
                    g_strdup(word ? line + (word + 1 - fields[0]) : line));
  }
  return histories;
}

typedef struct {
  int atomics, internal, external, confluent;
} Tally;

static Tally compare_runs(const char *folder, const char *model, const char *options) {
  g_autoptr(TestRun) native = test_saltus(folder, "run %s --trace %s", model, options);
  g_autoptr(TestRun) split = test_saltus(folder, "run split.ssp --trace %s", options);
  assert_status(native, 0);
  assert_status(split, 0);
  g_autoptr(TestTable) expected = test_table_parse(native->out);
  g_autoptr(TestTable) got = test_table_parse(split->out);
  g_autoptr(GHashTable) wanted = histories_in(native->err, false);
  g_autoptr(GHashTable) found = histories_in(split->err, true);
  Tally tally = {0};
  GHashTableIter iterator;
  g_hash_table_iter_init(&iterator, wanted);
  for (gpointer path, value; g_hash_table_iter_next(&iterator, &path, &value); tally.atomics++) {
    const GPtrArray *lines = value, *others = g_hash_table_lookup(found, path);
    for (guint i = 0; i < lines->len; i++) {
      const char *line = lines->pdata[i],
                 *other = others && i < others->len ? others->pdata[i] : "";
      if (!g_str_equal(line, other))
        ck_abort_msg("with %s, line %u is \"%s\", not \"%s\"", options, i, other, line);
      tally.internal += g_str_has_prefix(line, "internal");
      tally.external += g_str_has_prefix(line, "external");
      tally.confluent += g_str_has_prefix(line, "confluent");
    }
    ck_assert_uint_eq(others ? others->len : 0, lines->len);
  }
  assert_same_table(got, expected, 0);
  return tally;
}

START_TEST(the_cruise_control_is_six_fmus_with_the_same_trace) {
  const char *model = TEST_EXAMPLE("cruise_control");
  g_autofree char *folder = test_dup_scratch(), *path = g_build_filename(folder, "split.ssp", NULL);
  g_autofree char *arguments = g_strdup_printf("%s --split -o split.ssp", model);
  test_export(folder, arguments);
  g_autoptr(SalDiagnostics) diagnostics = sal_diagnostics_new();
  g_autoptr(SalArchive) archive = sal_archive_open(path, diagnostics);
  ck_assert_uint_eq(sal_archive_get_entries(archive)->len, 1 + 6);
  /* The case study's 4,800, 3,200 and 2,400, and those of the two meters. */
  const Tally tally = compare_runs(folder, model, "--sample 0.1");
  ck_assert_int_eq(tally.internal, 4800 + 1600);
  ck_assert_int_eq(tally.external, 3200 + 1600);
  ck_assert_int_eq(tally.confluent, 2400);
  compare_runs(folder, model, "--sample 0.05 --set h=0.05 --set headway=2 --until 5");
}

/* What it sends and when depends on all that it has received, in order, and on `salt`. */
static const char chaos_code[] =
    "typedef struct { uint64_t hash; double sigma; int hurried; } State;\n"
    "static void mix(State *s, double x) {\n"
    "  uint64_t bits; memcpy(&bits, &x, sizeof bits);\n"
    "  s->hash = (s->hash ^ bits ^ s->hash >> 29 ^ bits >> 40) * 0x9e3779b97f4a7c15 + 1;\n}\n"
    "static void choose(State *s, const Params *p) {\n"
    "  const double advances[] = {0, 0, 0.1, 0.25, 0.3, 0.5, 1 / 3.0, 1, sal_uniform(p->block), "
    "3};\n"
    "  s->sigma = advances[(s->hash >> 33) % 10];\n"
    "  s->hurried = s->sigma == 0 ? s->hurried + 1 : 0;\n"
    "  if (s->hurried > 2) s->sigma = 0.2;\n}\n"
    "static void init(State *s, const Params *p) { mix(s, p->salt); mix(s, sal_uniform(p->block)); "
    "choose(s, p); }\n"
    "static double time_advance(const State *s, const Params *p) { return s->sigma; }\n"
    "static void output(const State *s, const Params *p, SalOutput *out) {\n"
    "  for (uint64_t bits = s->hash >> 20, n = bits % 4; n > 0; n--, bits >>= 2)\n"
    "    sal_send(out, bits >> 5 & 1, (double)(bits >> 8 & 0xffff) / 7);\n}\n"
    "static void internal(State *s, const Params *p) { mix(s, 1); choose(s, p); }\n"
    "static void external(State *s, const Params *p, double elapsed, const SalBag *in) {\n"
    "  mix(s, elapsed);\n"
    "  for (int i = 0; i < sal_count(in); i++) mix(s, sal_value(in, i) + 1e5 * sal_port(in, i));\n"
    "  if (s->hash >> 62 == 0 && elapsed > 0) s->sigma = s->hash >> 58 & 3 ? 0 : INFINITY;\n"
    "  else if (s->hash >> 62 == 1 || isinf(s->sigma)) choose(s, p);\n"
    "  else s->sigma -= elapsed;\n}\n";

static void add_atomic(GString *model, const char *name) {
  g_string_append_printf(
      model, "<block name='%s' type='chaos'><param name='salt'>salt</param></block>", name);
}

/* Each input has one wire or two, from any outputs. */
static void add_wires(GString *model, GRand *random, const char *const *outputs,
                      const char *const *inputs) {
  const int count = (int)g_strv_length((GStrv)outputs);
  for (; *inputs; inputs++) {
    const int first = g_rand_int_range(random, 0, count);
    const int second = (first + g_rand_int_range(random, 1, count)) % count;
    g_string_append_printf(model, "<wire from='%s' to='%s'/>\n", outputs[first], *inputs);
    if (g_rand_int_range(random, 0, 3) > 0)
      g_string_append_printf(model, "<wire from='%s' to='%s'/>\n", outputs[second], *inputs);
  }
}

/* With `passes`, a wire also goes straight through it. */
static void add_coupled(GString *model, GRand *random, const char *name, bool passes) {
  g_string_append_printf(model, "<block name='%s' type='structure/coupled'>", name);
  g_string_append(
      model,
      "<block name='a' type='structure/inport'/><block name='b' type='structure/inport'/>"
      "<block name='x' type='structure/outport'/><block name='y' type='structure/outport'/>");
  add_atomic(model, "one");
  add_atomic(model, "two");
  add_wires(model, random, (const char *[]){"a.y", "b.y", "one.x", "one.y", "two.x", NULL},
            (const char *[]){"one.a", "one.b", "two.a", "two.b", NULL});
  g_string_append(model, "<wire from='one.x' to='x.u'/><wire from='two.x' to='x.u'/>"
                         "<wire from='two.y' to='y.u'/>");
  g_string_append(model, passes ? "<wire from='b.y' to='y.u'/></block>\n" : "</block>\n");
}

static char *dup_random_model(guint32 seed) {
  g_autoptr(GRand) random = g_rand_new_with_seed(seed);
  GString *model = g_string_new("<model format='1'><workspace>salt = 0</workspace>"
                                "<experiment until='30'/>\n");
  add_atomic(model, "p");
  add_coupled(model, random, "q", false);
  add_atomic(model, "r");
  add_coupled(model, random, "s", true);
  g_string_append(model,
                  "<block name='out' type='sinks/recorder'><param name='inputs'>2</param></block>");
  const char *const outputs[] = {"s.y", "p.x", "p.y", "q.x", "q.y", "r.x", "r.y", "s.x", NULL};
  add_wires(
      model, random, outputs,
      (const char *[]){"p.a", "p.b", "q.a", "q.b", "r.a", "r.b", "s.a", "out.u1", "out.u2", NULL});
  /* Events that come back to a coupled block through another lose their place in its bags. */
  add_wires(model, random, (const char *[]){"p.x", "p.y", "r.x", "r.y", "s.x", NULL},
            (const char *[]){"s.b", NULL});
  return g_string_free(g_string_append(model, "</model>"), FALSE);
}

START_TEST(random_models_have_the_same_traces) {
  g_autofree char *folder = test_dup_scratch(), *model = dup_random_model((guint32)_i);
  test_write_file(folder, "chaos.c", chaos_code);
  test_write_file(
      folder, "chaos.block",
      "<block-type format='1'><input name='a'/><input name='b'/><output name='x'/>"
      "<output name='y'/><param name='salt' type='real'/><atomic file='chaos.c'/></block-type>");
  test_write_file(folder, "model.saltus", model);
  test_export(folder, "model.saltus --split -o split.ssp");
  int confluent = 0;
  for (int salt = 0; salt < 4; salt++) {
    g_autofree char *options = g_strdup_printf("--sample 0.05 --set salt=%d", salt);
    confluent += compare_runs(folder, "model.saltus", options).confluent;
  }
  ck_assert_int_gt(confluent, 100);
}

/* Events and a signal drive a continuous plant, which cannot start with its signal at 0. */
static const char driven[] =
    "<model format='1'><experiment until='5' dqrel='1e-6' dqmin='1e-8'/>"
    "<block name='jobs' type='queueing/generator'/>"
    "<block name='offset' type='sources/constant'/>"
    "<block name='plant' type='continuous/equations'><param name='equations'>model Plant"
    " input Real u; input Real k; output Real x; equation der(x) = u - x / k; end "
    "Plant;</param></block>"
    "<block name='out' type='sinks/recorder'/>"
    "<wire from='jobs.out' to='plant.u'/><wire from='offset.y' to='plant.k'/>"
    "<wire from='plant.x' to='out.u1' label='x'/></model>";

START_TEST(devs_fmus_run_beside_continuous_ones) {
  g_autofree char *folder = test_dup_scratch();
  test_write_file(folder, "model.saltus", driven);
  test_export(folder, "model.saltus --split -o split.ssp");
  g_autoptr(TestTable) native = test_simulate_file(folder, "model.saltus", "--sample 0.13");
  g_autoptr(TestTable) split = test_simulate_file(folder, "split.ssp", "--sample 0.13");
  ck_assert_double_gt(test_last(native, 1), 1);
  assert_same_table(split, native, 1e-5);
}

START_TEST(blocks_that_take_turns_are_not_parted) {
  g_autoptr(TestRun) run = test_saltus_on("fmu",
                                          "<model format='1'><block name='p' type='petri/place'/>"
                                          "<block name='t' type='petri/transition'/>"
                                          "<block name='u' type='petri/transition'/></model>",
                                          "--split -o net.ssp");
  assert_status(run, 2);
  assert_contains(run->err, "put them in one coupled block");
}

/* SALTUS_RANDOM_MODELS asks for more. */
void add_split_cases(Suite *suite) {
  const char *count = g_getenv("SALTUS_RANDOM_MODELS");
  TCase *tcase = test_case_new(suite, "split");
  tcase_set_timeout(tcase, 400); /* each FMU is compiled, perhaps on a busy machine */
  tcase_add_test(tcase, the_cruise_control_is_six_fmus_with_the_same_trace);
  tcase_add_loop_test(tcase, random_models_have_the_same_traces, 0,
                      count ? (int)g_ascii_strtoll(count, NULL, 10) : 2);
  tcase_add_test(tcase, devs_fmus_run_beside_continuous_ones);
  tcase_add_test(tcase, blocks_that_take_turns_are_not_parted);
}
