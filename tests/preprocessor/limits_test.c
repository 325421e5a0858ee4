/* Past a limit comes a message that says where and which; up to it, models work. */
#include "check/check.h"
#include "document/model_file.h"
#include "elaborate/system.h"
#include "flatten/flat_model.h"
#include "import/load.h"
#include "preprocessor/import/pdm_text.h"
#include "support/pattern.h"
#include "support/scratch.h"
#include "support/suite.h"

#include <glib/gstdio.h>
#include <sys/stat.h>
#include <unistd.h>

static void write_pattern(const char *name, const char *pattern, int count) {
  g_autofree char *text = test_dup_expanded(pattern, count);
  g_unlink(name);
  ck_assert(g_file_set_contents_full(name, text, -1, G_FILE_SET_CONTENTS_NONE, 0600, NULL));
}

static void enter_scratch(void) {
  g_autofree char *folder = test_dup_scratch();
  ck_assert_int_eq(g_chdir(folder), 0);
}

/* As the editors check it. */
static char *dup_messages(const char *file) {
  g_autoptr(SalDiagnostics) diagnostics = sal_diagnostics_new();
  g_autoptr(SalDocument) document = sal_document_load(file, diagnostics);
  g_autoptr(SalCatalog) catalog = sal_catalog_new(document);
  if (document)
    g_hash_table_unref(sal_check_document(document, catalog, diagnostics));
  return sal_diagnostics_to_string(diagnostics);
}

static void assert_says(const char *file, const char *where, const char *what) {
  g_autofree char *messages = dup_messages(file);
  assert_contains(messages, where);
  assert_contains(messages, what);
  ck_assert_msg(strchr(messages, '\n')[1] == '\0', "more than one message:\n%.2000s", messages);
}

static void assert_passes(const char *file) {
  g_autofree char *messages = dup_messages(file);
  ck_assert_msg(!*messages, "%.2000s", messages);
}

#define WORKSPACE(text) MODEL("<workspace>" text "</workspace>")
#define OWN MODEL(BLOCK("b", "own", ""))
#define MACHINE(advance)                                                                           \
  TYPE("<machine><phase name='a' advance='" advance "'/><transition from='a' to='a'/></machine>")

/* Each passes at the size `most`, unless that is 0, and is refused at the next. */
static const struct {
  const char *file, *pattern;
  int most;
  const char *where, *what;
} edges[] = {
    {"m.saltus", MODEL("`<block name='c' type='structure/coupled'>` `</block>`"), 103,
     "m.saltus:2:", "limit of 100 levels"},
    {"m.saltus", MODEL("<note `xmlns:a#='urn:a' `/>"), 1000,
     "m.saltus:2:", "attributes than the limit of 1000"},
    {"m.saltus", WORKSPACE("a = `(`1`)`"), 398, "m.saltus:2:", "limit is 400 levels"},
    {"m.saltus", WORKSPACE("`if 1, ` `end; `"), 399, "m.saltus:2:", "limit is 400 levels"},
    {"m.saltus", WORKSPACE("a = 1` + 1`"), 1998, "m.saltus:2:", "limit is 2000 in a chain"},
    {"m.saltus", WORKSPACE("a = 0:2e7"), 0, "m.saltus:2:", "limit is 20000000 elements"},
    {"m.saltus", WORKSPACE("a = kron(1:1e5, 1:1e5)"), 0, "m.saltus:2:", "limit is 20000000"},
    {"m.saltus", MODEL(BLOCK("g", "sources/sine", PARAM("width", "19999999 + #"))), 1,
     "m.saltus:2: block \"g\"", "limit of 20000000"},
    {"m.saltus", MODEL(BLOCK("g", "vector/mux", PARAM("inputs", "10001"))), 0,
     "m.saltus:2: block \"g\"", "10000"},
    {"m.pdm", ROOT("`Coupled\n{\nPorts = 0 ; 0\nSystem\n{\n` `}\n}\n`"), 101,
     "m.pdm:", "limit of 100 levels"},
    {"m.mo", MODELICA("Real x;", "x = `(`1`)`;"), 99, "m.mo:4:", "limit of 200 levels"},
    {"m.mo", MODELICA("Real x;", "x = time` + time`;"), 1000, "m.mo:4:", "limit of 1000"},
    {"m.mo", MODELICA("Real x;", "`for i# in 1:1 loop ` x = 1; `end for;`"), 8,
     "m.mo:4:", "limit of 8 levels"},
    {"m.mo", MODELICA("Real x;", "when {`time > #, ` time > 0} then x = 1; end when;"), 999,
     "m.mo:4:", "conditions than the limit of 1000"},
    {"m.mo",
     MODELICA("Real x;",
              "if `time < # then x = 1; elseif `time > 0 then x = 2; else x = 3; end if;"),
     998, "m.mo:4:", "branches or conditions than the limit of 1000"},
    {"m.mo", MODELICA("`parameter Real p# = p$;` parameter Real p$ = 1;", ""), 1000,
     "m.mo:2:", "chain longer than the limit of 1000"},
    {"m.mo", MODELICA("parameter Real p0 = 1; `parameter Real p# = p@;`", ""), 1000,
     "m.mo:2:", "chain longer than the limit of 1000"},
    {"m.mo", MODELICA("Real x[20000001];", ""), 0, "m.mo:2:", "limit is 20000000"},
    {"m.mo", MODELICA("Real x;", "x = sum(ones(1e9));"), 0, "m.mo:4:", "limit of 20000000"},
    {"m.mo", MODELICA("", "for i in 1:1e9 loop end for;"), 0, "m.mo:4:", "limit of 20000000"},
    {"m.mo", MODELICA("", "for i in 1:1e6 loop for j in 1:1e6 loop end for; end for;"), 0,
     "m.mo:4:", "turns than the limit of 200000000"},
    {"m.mo", MODELICA("`Real x#[2e7];`", "`x# = ones(2e7);`"), 10, "block \"M\"",
     "limit of 200000000 elements"},
    {"own.block", MACHINE("`(`1`)`"), 99, "own.block:2:", "limit is 100 levels"},
    {"own.block",
     TYPE("<machine>`<variable name='v#'/>`<phase name='a' advance='1'/>"
          "<transition from='a' to='a'/></machine>"),
     10000, "own.block:2:", "v10001: more variables have no start value than the limit of 10000"},
};

START_TEST(a_limit_is_exact_and_named) {
  const char *model = g_str_has_suffix(edges[_i].file, ".block") ? "m.saltus" : edges[_i].file;
  write_pattern("m.saltus", OWN, 1);
  if (edges[_i].most > 0) {
    write_pattern(edges[_i].file, edges[_i].pattern, edges[_i].most);
    assert_passes(model);
  }
  write_pattern(edges[_i].file, edges[_i].pattern, edges[_i].most + 1);
  assert_says(model, edges[_i].where, edges[_i].what);
}

START_TEST(a_large_file_is_refused) {
  write_pattern("m.saltus", MODEL(""), 1);
  ck_assert_int_eq(truncate("m.saltus", ((off_t)SAL_MAX_FILE_MIB << 20) + 1), 0);
  assert_says("m.saltus", "m.saltus:", "limit of 256");
}

START_TEST(what_could_not_be_opened_is_not_saved) {
  write_pattern("m.saltus", MODEL(""), 1);
  g_autoptr(SalDocument) document = sal_document_new("m");
  SalDiagram *diagram = document->diagram;
  for (int level = 0; level < 2 * SAL_MAX_NESTING; level++) {
    SalNode *node = sal_node_new("c", SAL_COUPLED_TYPE);
    g_ptr_array_add(diagram->nodes, node);
    diagram = node->diagram;
  }
  g_autoptr(SalDiagnostics) diagnostics = sal_diagnostics_new();
  ck_assert(!sal_document_save(document, "m.saltus", diagnostics));
  g_autofree char *messages = sal_diagnostics_to_string(diagnostics);
  assert_contains(messages, "limit of 100 levels");
  assert_passes("m.saltus");
}

/* The model holds the type t`count`. Each type holds `contents`, and t0 nothing. */
static void write_types(const char *contents, int count) {
  g_autofree char *pattern = g_strdup_printf(TYPE("<diagram>%s</diagram>"), contents);
  write_pattern("t0.block", TYPE("<diagram/>"), 1);
  for (int i = 1; i <= count; i++) {
    g_autofree char *name = g_strdup_printf("t%d.block", i);
    write_pattern(name, pattern, i);
  }
  write_pattern("m.saltus", MODEL(BLOCK("top", "t#", "")), count);
}

START_TEST(types_that_double_are_counted_before_they_are_opened) {
  write_types(BLOCK("a", "t@", "") BLOCK("b", "t@", ""), 64);
  assert_says("m.saltus", "block \"top/a/a/", "limit of 1000000 blocks");
}

START_TEST(types_within_types_have_a_limit) {
  write_types(BLOCK("a", "t@", ""), SAL_MAX_HIERARCHY + 1);
  assert_says("m.saltus", "t1.block:2:", "limit of 500 levels");
  write_pattern("m.saltus", MODEL(BLOCK("top", "t#", "")), SAL_MAX_HIERARCHY);
  assert_passes("m.saltus");
  /* A type that was measured near the top is as deep wherever else it is used. */
  write_pattern("m.saltus", MODEL(BLOCK("x", "t#", "") COUPLED_BLOCK("y", BLOCK("z", "t#", ""))),
                SAL_MAX_HIERARCHY);
  assert_says("m.saltus", "block \"y/z\"", "limit of 500 levels");
}

START_TEST(a_type_that_contains_itself_is_named_with_its_cycle) {
  write_types(COUPLED_BLOCK("c", BLOCK("a", "t@", "")), 3);
  write_pattern("t0.block", TYPE("<diagram>" BLOCK("back", "t2", "") "</diagram>"), 1);
  assert_says("m.saltus", "t0.block:2: block \"top/c/a/c/a/c/a/back\"",
              "the block type \"t2\" contains itself: t2 -> t1 -> t0 -> t2\n");
  write_pattern("t3.block", TYPE("<diagram>" BLOCK("me", "t3", "") "</diagram>"), 1);
  assert_says("m.saltus", "t3.block:2:", "contains itself: t3 -> t3\n");
  write_pattern("t3.block", TYPE("<diagram><block name='me' type='t3' disabled='true'/></diagram>"),
                1);
  assert_passes("m.saltus");
}

static const char *const doctypes[] = {
    "<!DOCTYPE a [<!ENTITY e# SYSTEM 'secret.txt'>]>",
    "<!DOCTYPE a [<!ENTITY % p SYSTEM 'secret.txt'> %p;]>",
    "<!DOCTYPE a SYSTEM 'secret.txt'>",
    "<!DOCTYPE a [<!ENTITY e0 'x'>`<!ENTITY e# '&e@;&e@;&e@;'>`]>",
};

/* Reading the pipe would never end. */
START_TEST(no_entity_is_read_or_expanded) {
  ck_assert_int_eq(mkfifo("secret.txt", 0600), 0);
  g_autofree char *model = g_strconcat(doctypes[_i], MODEL("<note>&e#;</note>"), NULL);
  g_autofree char *type = g_strconcat(doctypes[_i], TYPE("<help>&e#;</help><diagram/>"), NULL);
  write_pattern("m.saltus", model, 30);
  assert_says("m.saltus", "m.saltus:1:", "<!DOCTYPE> is not allowed");
  write_pattern("m.saltus", OWN, 1);
  write_pattern("own.block", type, 30);
  g_autofree char *messages = dup_messages("m.saltus");
  assert_contains(messages, "own.block:1: a <!DOCTYPE> is not allowed");
}

START_TEST(work_on_equations_ends_at_its_limit) {
  write_pattern("m.mo", MODELICA("", "for i in 1:1e4 loop for j in 1:2 loop end for; end for;"), 1);
  g_autoptr(SalDiagnostics) diagnostics = sal_diagnostics_new();
  g_autoptr(SalDocument) document = sal_document_load("m.mo", diagnostics);
  g_autoptr(SalCatalog) catalog = sal_catalog_new(document);
  g_autoptr(SalFlatModel) model = sal_flatten(document, catalog, (SalSettings){0}, diagnostics);
  ck_assert(sal_tally(model, (SalPlace){0}, SAL_TALLY_STEPS, SAL_MAX_EQUATION_STEPS - 5000));
  ck_assert_ptr_null(sal_check_model(model));
  g_autofree char *messages = sal_diagnostics_to_string(diagnostics);
  ck_assert_str_eq(messages, "m.mo:1: block \"M\": writing out the model's equations passes the "
                             "limit of 100000000 steps here\n");
}

/* The model's first block or turns show what is coming, so little is made before the refusal. */
static const struct {
  const char *file, *pattern;
  int count;
  const char *message;
} foreseen[] = {
    {"m.saltus", MODEL("`" BLOCK("b#", "vector/mux", PARAM("inputs", "10000")) "`"), 600,
     "m.saltus:501: block \"b500\": the model passes the limit of 5000000 ports"},
    {"m.saltus",
     MODEL("`" COUPLED_BLOCK("c#", BLOCK("b", "vector/mux", PARAM("inputs", "10000"))) "`"), 600,
     "block \"c500/b\": the model passes the limit of 5000000 ports"},
    {"m.saltus", MODEL("`" BLOCK("b#", "continuous/gain", PARAM("k", "zeros(1e6, 1)")) "`"), 300,
     "block \"b250\": the model's parameters and names pass the limit of 2000 MB"},
    {"m.mo",
     MODELICA("",
              "for i in 1:100 loop for j in 1:# loop for k in 1:2 loop end for; end for; end for;"),
     500000, "limit of 100000000 steps"},
    {"m.mo", MODELICA("Real x[#];", "for i in 1:# loop der(x[i]) = x[mod(i * i, #) + 1]; end for;"),
     10000000, "limit of 100000000 steps"},
    {"m.mo", MODELICA("Real x[#];", "for i in 1:# loop der(x[i]) = sum(x[1:i]); end for;"), 100000,
     "limit of 200000000 elements"},
    {"m.mo",
     MODELICA("discrete Real d[#];", "when time > 1 then for i in 1:# loop "
                                     "d[i] = pre(d[mod(i * i, #) + 1]); end for; end when;"),
     10000000, "limit of 100000000 steps"},
    {"m.mo",
     MODELICA(
         "parameter Real k[30] = ones(30); Real x[#];",
         "if sum(k) > 9 then for i in 1:# loop der(x[i]) = x[mod(i * i, #) + 1]; end for; end if;"),
     10000000, "limit of 100000000 steps"},
    {"m.mo", MODELICA("`parameter Real p#[2e7] = fill(#, 2e7);`", ""), 11,
     "limit of 200000000 elements"},
    {"m.saltus",
     MODEL("<workspace>p = ones(1e6, 1)</workspace>`" BLOCK(
         "b#", "continuous/equations",
         PARAM("equations", "model M parameter Real p[:]; end M;")) "`"),
     300, "block \"b250\": the model's parameters and names pass the limit of 2000 MB"},
};

static guint count_definitions(const SalSystem *system) {
  guint count = 0;
  for (guint i = 0; i < system->variables->len; i++)
    count += ((SalVariable *)system->variables->pdata[i])->defs->len;
  return count;
}

START_TEST(a_limit_is_seen_coming) {
  write_pattern(foreseen[_i].file, foreseen[_i].pattern, foreseen[_i].count);
  g_autoptr(SalDiagnostics) diagnostics = sal_diagnostics_new();
  g_autoptr(SalDocument) document = sal_document_load(foreseen[_i].file, diagnostics);
  g_autoptr(SalCatalog) catalog = sal_catalog_new(document);
  g_autoptr(SalFlatModel) model = sal_flatten(document, catalog, (SalSettings){0}, diagnostics);
  g_autoptr(SalSystem) system =
      diagnostics->error_count ? sal_system_new(model) : sal_elaborate(model);
  g_autofree char *messages = sal_diagnostics_to_string(diagnostics);
  assert_contains(messages, foreseen[_i].message);
  ck_assert_int_eq(diagnostics->items->len, 1);
  guint params = 0;
  for (guint i = 0; i < model->blocks->len; i++)
    params += ((SalInstance *)model->blocks->pdata[i])->params->len;
  ck_assert_int_lt(params, 60);
  ck_assert_int_lt(count_definitions(system), 50000);
}

/* At the cost of the first turns, these would pass the limit several times. */
START_TEST(turns_that_grow_cheaper_are_not_refused) {
  write_pattern("m.mo",
                MODELICA("", "for i in 1:20000 loop if i < 20 then for j in 1:5000 loop "
                             "for k in 1:2 loop end for; end for; end if; end for;"),
                1);
  assert_passes("m.mo");
}

/* With enough counted beforehand, the model is probed as soon as its first equation is read. */
START_TEST(a_probe_leaves_no_trace) {
  write_pattern(
      "m.mo",
      MODELICA("parameter Integer n = 300; parameter Real k[n] = {i for i in 1:n};"
               "Real first, x[n], y[n], z; discrete Real d[n];",
               "first = 1; for i in 1:n loop"
               " der(x[i]) = if x[mod(i * i, n) + 1] > 0 then k[i] else sum(x[1:i]);"
               " y[i] = delay(x[i], 1); when y[i] > 1 then d[i] = time; end when; end for;"
               "if sum(k) > 9 then z = 1; else der(z) = 1; end if;"),
      1);
  guint made[2][3];
  for (int probes = 0; probes <= 1; probes++) {
    g_autoptr(SalDiagnostics) diagnostics = sal_diagnostics_new();
    g_autoptr(SalDocument) document = sal_document_load("m.mo", diagnostics);
    g_autoptr(SalCatalog) catalog = sal_catalog_new(document);
    g_autoptr(SalFlatModel) model = sal_flatten(document, catalog, (SalSettings){0}, diagnostics);
    sal_tally(model, (SalPlace){0}, SAL_TALLY_STEPS, (size_t)probes * SAL_MAX_EQUATION_STEPS / 2);
    g_autoptr(SalSystem) system = sal_check_model(model);
    ck_assert_int_eq(diagnostics->items->len, 0);
    made[probes][0] = system->variables->len;
    made[probes][1] = system->actions->len;
    made[probes][2] = count_definitions(system);
  }
  ck_assert_mem_eq(made[0], made[1], sizeof *made);
}

START_TEST(a_pdm_has_a_limit_on_lines) {
  g_autofree char *text = g_strnfill(SAL_MAX_PDM_LINES + 1, '\n');
  ck_assert(g_file_set_contents_full("m.pdm", text, -1, G_FILE_SET_CONTENTS_NONE, 0600, NULL));
  assert_says("m.pdm", "m.pdm:", "more lines than the limit of 20000000");
}

#define PDM_GAIN ATOMIC("g#", "qss/qss_gain.h", "1 ; 1", PARAMETERS(STR("2")))

/* Each output on the net is followed along every line of it. */
START_TEST(a_pdm_has_a_limit_on_connections) {
  write_pattern("m.pdm", ROOT(POINT "`" PDM_GAIN LINE("Cmp ; # ; 1 ; 0", "Pnt ; 1") "`"), 3200);
  assert_says("m.pdm", "m.pdm:", "limit of 10000000 connections");
}

/* A route for each input, point by point, would pass the limit on connections. */
START_TEST(inputs_along_a_pdm_line_share_it) {
  write_pattern("m.pdm",
                ROOT(POINT "`" PDM_GAIN POINT LINE("Pnt ; $", "Cmp ; # ; 1 ; -1") SECTION(
                    "Line", "Source = Pnt ; #\nSink = Pnt ; $\n"
                            "PointX = @0 ; @3 ; @6 ; #0\nPointY = 0 ; 0 ; 0 ; 0\n") "`" PDM_GAIN
                         LINE("Cmp ; $ ; 1 ; 0", "Pnt ; 1")),
                2300);
  g_autoptr(SalDiagnostics) diagnostics = sal_diagnostics_new();
  g_autoptr(SalDocument) document = sal_document_load("m.pdm", diagnostics);
  ck_assert_int_eq(diagnostics->error_count, 0);
  ck_assert_int_eq(document->diagram->wires->len, 2300);
}

/* Input number n branches off after 2 n + 1 points. */
START_TEST(far_along_a_pdm_zigzag_wires_lose_their_routes) {
#define PLACED SECTION("Graphic", "Position = #000 ; 0\n")
  write_pattern(
      "m.pdm",
      ROOT(POINT "`" ATOMIC("g#", "qss/qss_gain.h", "1 ; 1", PARAMETERS(STR("2")) PLACED)
               POINT LINE("Pnt ; $", "Cmp ; # ; 1 ; -1") SECTION(
                   "Line", "Source = Pnt ; #\nSink = Pnt ; $\nPointX = @000 ; #000 ; #000\n"
                           "PointY = @000 ; @000 ; #000\n") "`" LINE("Cmp ; # ; 1 ; 0", "Pnt ; 1")),
      60);
  g_autoptr(SalDiagnostics) diagnostics = sal_diagnostics_new();
  g_autoptr(SalDocument) document = sal_document_load("m.pdm", diagnostics);
  g_autofree char *messages = sal_diagnostics_to_string(diagnostics);
  assert_contains(messages, "more than 100 corners");
  ck_assert_int_eq(diagnostics->items->len, 1);
  const GPtrArray *wires = document->diagram->wires;
  ck_assert_int_eq(wires->len, 60);
  ck_assert_int_gt(((SalWire *)wires->pdata[48])->via->len, 90);
  ck_assert_int_eq(((SalWire *)wires->pdata[49])->via->len, 0);
}

/* Following each tap back to the source would pass the limit on connections. */
START_TEST(a_signal_that_is_handed_on_is_followed_once) {
  enum { STAGES = 3300 };
  write_pattern("m.saltus",
                MODEL(BLOCK("b0", "sources/time", PARAM("width", "3")) "`" COUPLED_BLOCK(
                    "b#", INPORT("u") OUTPORT("y") WIRE("u.y", "y.u")) WIRE("b@.y", "b#.u")
                          BLOCK("r#", "sinks/recorder", "") WIRE("b#.y", "r#.u1") "`"),
                STAGES);
  g_autoptr(SalDiagnostics) diagnostics = sal_diagnostics_new();
  g_autoptr(SalDocument) document = sal_document_load("m.saltus", diagnostics);
  g_autoptr(SalCatalog) catalog = sal_catalog_new(document);
  g_autoptr(GHashTable) widths = sal_check_document(document, catalog, diagnostics);
  ck_assert_int_eq(diagnostics->items->len, 0);
  ck_assert_int_eq(GPOINTER_TO_INT(g_hash_table_lookup(widths, "b3300.y")), 3);
}

/* As a tree, this value has 2^60 operations. */
START_TEST(a_shared_operand_is_evaluated_once) {
  write_pattern("m.mo", MODELICA("parameter Real p = -2; Real x[`abs(`p`)`];", "x = {1, 2};"), 60);
  assert_passes("m.mo");
}

Suite *test_suite(void) {
  Suite *suite = suite_create("limits");
  TCase *tcase = test_case_new(suite, "limits");
  tcase_add_checked_fixture(tcase, enter_scratch, NULL);
  test_add_each(tcase, a_limit_is_exact_and_named, edges);
  tcase_add_test(tcase, a_large_file_is_refused);
  tcase_add_test(tcase, what_could_not_be_opened_is_not_saved);
  tcase_add_test(tcase, types_that_double_are_counted_before_they_are_opened);
  tcase_add_test(tcase, types_within_types_have_a_limit);
  tcase_add_test(tcase, a_type_that_contains_itself_is_named_with_its_cycle);
  test_add_each(tcase, no_entity_is_read_or_expanded, doctypes);
  tcase_add_test(tcase, work_on_equations_ends_at_its_limit);
  test_add_each(tcase, a_limit_is_seen_coming, foreseen);
  tcase_add_test(tcase, turns_that_grow_cheaper_are_not_refused);
  tcase_add_test(tcase, a_probe_leaves_no_trace);
  tcase_add_test(tcase, a_pdm_has_a_limit_on_lines);
  tcase_add_test(tcase, a_pdm_has_a_limit_on_connections);
  tcase_add_test(tcase, inputs_along_a_pdm_line_share_it);
  tcase_add_test(tcase, far_along_a_pdm_zigzag_wires_lose_their_routes);
  tcase_add_test(tcase, a_signal_that_is_handed_on_is_followed_once);
  tcase_add_test(tcase, a_shared_operand_is_evaluated_once);
  return suite;
}
