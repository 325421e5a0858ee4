/* The structure and the layout of a .pdm, and its faults. */
#include "cases.h"

#include "document/model_file.h"
#include "import/powerdevs/pdm.h"

#define GAIN(name, k) ATOMIC(name, "qss/qss_gain.h", "1 ; 1", PARAMETERS(STR(k)))
#define INTEGRATOR(name, method, dqmin)                                                            \
  ATOMIC(name, "qss/qss_integrator.h", "1 ; 1",                                                    \
         PARAMETERS("m = Lst; " method "%QSS%QSS3%LIQSS% ;\n" STR(dqmin) STR("1e-3") STR("0")))

// clang-format off
static const char nets[] = ROOT(
    GAIN("a", "1") GAIN("b", "1")
    ATOMIC("d", "qss/dqssv2o3.h", "2 ; 1", "")
    ATOMIC("p", "sink/gnuplot.h", "2 ; 0",
           PARAMETERS(STR("%Inputs") STR("") STR("") STR("with lines title 'Speed'")))
    POINT POINT
    LINE("Cmp ; 4 ; 2 ; -1", "Pnt ; 2 ; -1 ; 0")
    LINE("Pnt ; 1 ; -1 ; 0", "Cmp ; 1 ; 1 ; 0")
    LINE("Pnt ; 2 ; -1 ; 0", "Pnt ; 1 ; -1 ; 0")
    LINE("Pnt ; 1 ; -1 ; 0", "Pnt ; 2 ; -1 ; 0")
    LINE("Pnt ; 1 ; -1 ; 0", "Cmp ; 3 ; 1 ; -1")
    LINE("Cmp ; 2 ; 1 ; 0", "Cmp ; 4 ; 2 ; -1"));

static const char hierarchy[] = ROOT(
    GAIN("a/b", "1") GAIN("a_b", "2")
    COUPLED("c", "2 ; 1",
            "K = Str; 2*K ; Gain\nThe file = Str; a b.csv ;\nM = Lst; 1%LIQSS%QSS% ;\n",
            PORT("Outport", "out", "1") PORT("Inport", "in.2", "2") PORT("Inport", "in", "1")
            GAIN("own", "%K") GAIN("mixed", "K + %K")
            ATOMIC("r", "to_disk.h", "1 ; 0", PARAMETERS(STR("%The file")))
            ATOMIC("x", "qss_integrator.h", "1 ; 1", PARAMETERS(STR("%M")))
            ATOMIC("w", "Hybrid\\runscilabjob.h", "1 ; 0", PARAMETERS(STR("K=1\\;L=2")))
            LINE("Cmp ; 1 ; 1 ; -1", "Prt ; 2 ; 0 ; -1")
            LINE("Prt ; 1 ; 1 ; 0", "Cmp ; 1 ; 1 ; 0"))
    LINE("Cmp ; 1 ; 1 ; 0", "Cmp ; 3 ; 2 ; -1")
    LINE("Cmp ; 3 ; 1 ; 0", "Cmp ; 2 ; 1 ; -1"));

#define GRAPHIC(position, dimension, direction)                                                    \
  SECTION("Graphic", "Position = " position "\nDimension = " dimension "\nDirection = " direction "\n")
#define DRAWN_LINE(source, sink, xs, ys)                                                           \
  SECTION("Line", "Source = " source "\nSink = " sink "\nPointX = " xs "\nPointY = " ys "\n")

static const char drawn[] = ROOT(
    ATOMIC("a", "qss_gain.h", "1 ; 1", GRAPHIC("-2700 ; -340", "675 ; 675", "Right"))
    ATOMIC("b", "qss_multiplier.h", "2 ; 1", GRAPHIC("0 ; -150", "1350 ; 720", "Right"))
    ATOMIC("c", "qss_gain.h", "1 ; 1", GRAPHIC("0 ; 1800", "675 ; 675", "Left"))
    DRAWN_LINE("Cmp ; 1 ; 1 ; 0", "Cmp ; 2 ; 1 ; -1", "-1900 ; -1900 ; -135", "0 ; 0 ; 0")
    DRAWN_LINE("Cmp ; 3 ; 1 ; -1", "Cmp ; 2 ; 1 ; 0", "800 ; 2250 ; 2250 ; 1450",
               "2130 ; 2130 ; 210 ; 210"));
// clang-format on

START_TEST(a_net_runs_from_its_output_to_its_inputs) {
  g_autoptr(SalDocument) document = import_cleanly(nets);
  assert_wires(document->diagram, "a.y>d.tau a.y>p.u2[Speed] b.y>p.u2[Speed]");
  ck_assert_str_eq(document->experiment.semantics, "classic");
  const SalNode *first = sal_document_find(document, "a");
  ck_assert(first->line == 10 && !first->placed);
}
END_TEST

START_TEST(a_coupled_model_keeps_its_ports_and_parameters) {
  g_autoptr(SalDocument) document = import_cleanly(hierarchy);
  assert_wires(document->diagram, "a_b.y>c.in_2 c.out>a_b 2.u");
  const SalDiagram *inside = sal_document_find(document, "c")->diagram;
  assert_wires(inside, "in_2.y>own.u own.y>out.u");
  ck_assert_str_eq(((const SalNode *)inside->nodes->pdata[0])->name, "in");
  assert_node(document, "c", "structure/coupled K_2=2*K");
  assert_node(document, "c/own", "continuous/gain k=K_2");
  assert_node(document, "c/mixed", "continuous/gain k=K + K_2");
  assert_node(document, "c/r", "sinks/recorder file=a b.csv");
  ck_assert_pstr_eq(document->experiment.method, "liqss1");
  ck_assert_pstr_eq(document->workspace, "K=1;L=2");
  ck_assert_ptr_null(sal_document_find(document, "c/w"));
}
END_TEST

START_TEST(a_vector_fed_in_parts_is_summed) {
  g_autoptr(SalDocument) document = import_cleanly(
      ROOT(ATOMIC("a", "scalar2vec.h", "1 ; 1", "") ATOMIC("b", "index_shift.h", "1 ; 1", "")
               GAIN("c", "1") LINE("Cmp ; 1 ; 1 ; 0", "Cmp ; 3 ; 1 ; -1")
                   LINE("Cmp ; 2 ; 1 ; 0", "Cmp ; 3 ; 1 ; -1")));
  assert_wires(document->diagram, "a.y>c u.u1 b.y>c u.u2 c u.y>c.u");
  assert_node(document, "c u", "math/sum weights=ones(1, 2)");
}
END_TEST

START_TEST(sizes_and_bounds_come_from_the_neighbours) {
  // clang-format off
  g_autoptr(SalDocument) document = import_cleanly(ROOT(
      ATOMIC("put", "scalar2vec.h", "1 ; 1", PARAMETERS(STR("0")))
      ATOMIC("shift", "index_shift.h", "1 ; 1", PARAMETERS(STR("1")))
      ATOMIC("sum", "vector_sum.h", "1 ; 1", PARAMETERS(STR("1") STR("N")))
      ATOMIC("tau", "constant_sci.h", "0 ; 1", PARAMETERS(STR("2*T")))
      ATOMIC("delay", "dqssv2o3.h", "2 ; 1", "")
      ATOMIC("seedless", "normal_gen_vec.h", "0 ; 1",
             PARAMETERS(STR("0") STR("1") STR("2") "Size = Str; 3 ;\n"))
      LINE("Cmp ; 1 ; 1 ; 0", "Cmp ; 2 ; 1 ; -1")
      LINE("Cmp ; 2 ; 1 ; 0", "Cmp ; 3 ; 1 ; -1")
      LINE("Cmp ; 4 ; 1 ; 0", "Cmp ; 5 ; 1 ; -1")));
  // clang-format on
  assert_node(document, "put", "vector/put width=N");
  assert_node(document, "delay", "continuous/variable-delay longest=2*T");
  assert_node(document, "seedless", "sources/noise period=2 width=3");
}
END_TEST

START_TEST(the_commonest_settings_go_to_the_experiment) {
  g_autoptr(SalDocument) document = import_cleanly(
      ROOT(INTEGRATOR("a", "1", "1e-6") INTEGRATOR("b", "2", "1e-6") INTEGRATOR("c", "2", "dq")));
  ck_assert_pstr_eq(document->experiment.method, "qss3");
  ck_assert_pstr_eq(document->experiment.dqmin, "1e-6");
  ck_assert_pstr_eq(document->experiment.dqrel, "1e-3");
  assert_node(document, "a", "continuous/integrator method=qss1");
  assert_node(document, "b", "continuous/integrator");
  assert_node(document, "c", "continuous/integrator dqmin=dq");
}
END_TEST

START_TEST(the_layout_meets_our_ports) {
  g_autoptr(SalDocument) document = import_cleanly(drawn);
  const SalNode *a = sal_document_find(document, "a");
  const SalNode *b = sal_document_find(document, "b");
  const SalNode *c = sal_document_find(document, "c");
  ck_assert(a->at.x == 40 && b->at.x == 280 && b->size.x == 120 && a->size.x == 0);
  ck_assert_int_eq(c->facing, SAL_FACING_LEFT);
  ck_assert_int_eq(a->at.y + 30, b->at.y + 20); /* the straight wire is still straight */
  ck_assert_uint_eq(((const SalWire *)document->diagram->wires->pdata[0])->via->len, 0);
  const GArray *via = ((const SalWire *)document->diagram->wires->pdata[1])->via;
  const SalPoint corners[] = {{480, b->at.y + 30}, {480, c->at.y + 30}};
  ck_assert_uint_eq(via->len, 2);
  ck_assert_mem_eq(via->data, corners, sizeof corners);
}
END_TEST

START_TEST(what_has_no_block_is_kept_with_a_warning) {
  g_autoptr(SalDiagnostics) diagnostics = sal_diagnostics_new();
  g_autoptr(SalDocument) document = sal_import_pdm(
      ROOT(ATOMIC("mine", "Own\\Gate.h", "2 ; 3",
                  PARAMETERS("inputs = Val; 2 ;\nA b = Str; x\\;y ;\nM = Lst; 2%A%B% ;\n"))
               ATOMIC("job", "runscilabjob.h", "1 ; 0", PARAMETERS(STR("") STR("") STR("plot(y)")))
                   LINE("Cmp ; 1 ; 3 ; 0", "Cmp ; 1 ; 2 ; -1")
                       LINE("Cmp ; 1 ; 1 ; 0", "Cmp ; 2 ; 1 ; -1")),
      "m.pdm", diagnostics);
  assert_node(document, "mine",
              "structure/placeholder inputs=2 outputs=3 source=Own/Gate.h kinds=Val Str Lst "
              "inputs_2=2 A_b=x;y M=B");
  assert_node(document, "job", "workspace/command at_end=plot(y) on_error=warn");
  assert_wires(document->diagram, "mine.y3>mine.u2 mine.y1>job.u");
  g_autofree char *messages = sal_diagnostics_to_string(diagnostics);
  assert_contains(messages, "m.pdm:10: warning: block \"mine\": there is no block for the atomic");
}
END_TEST

static const struct {
  const char *text, *message;
} faults[] = {
    {"", "m.pdm:1: this is not a PowerDEVS model"},
    {"\n<model/>", "m.pdm:2: expected a PowerDEVS model"},
    {"Coupled\n{\nName = a\n", "m.pdm:3: the file ends before the Coupled section of line 1"},
    {"Coupled\n{\n}\n", "m.pdm:1: the Coupled section has no System"},
    {ROOT("stray\n"), "m.pdm:10: expected \"Key = value\""},
    {ROOT(ATOMIC("a", "qss_gain.h", "one", "")), "m.pdm:13: block \"a\": expected \"Ports ="},
    {ROOT(ATOMIC("a", "qss_gain.h", "1;1", PARAMETERS("k = 2\n"))),
     ":17: block \"a\": parameter k: expected Str"},
    {ROOT(INTEGRATOR("a", "9", "1")), ":17: block \"a\": parameter m: a list is written"},
    {ROOT(ATOMIC("a", "qss_wsum.h", "9;1", "")), "weights for only 8 inputs"},
    {ROOT(LINE("Cmp ; 1 ; 1 ; 0", "")),
     ":12: the line's Source is \"Cmp ; 1 ; 1 ; 0\": there is no"},
    {ROOT(GAIN("a", "1") LINE("Cmp ; 1 ; 2 ; 0", "")), "the block has no such port"},
    {ROOT(POINT LINE("Pnt ; 1", "Pnt ; 2")), "there is no such point"},
    {ROOT(COUPLED("c", "1;0", "", PORT("Inport", "i", "2"))),
     "CoupledPort must be a number from 1"},
};

START_TEST(a_fault_says_where_and_why) {
  g_autoptr(SalDiagnostics) diagnostics = sal_diagnostics_new();
  ck_assert_ptr_null(sal_import_pdm(faults[_i].text, "m.pdm", diagnostics));
  g_autofree char *messages = sal_diagnostics_to_string(diagnostics);
  assert_contains(messages, faults[_i].message);
}
END_TEST

static const char *const samples[] = {nets, hierarchy, drawn};

/* Either there is an error, or the result is a model that can be saved and opened. */
START_TEST(a_damaged_file_is_refused_or_whole) {
  static const char marks[] = "0129-;%{}=\n \\/";
  g_autoptr(GRand) random = g_rand_new_with_seed(_i);
  int whole = 0;
  for (int round = 0; round < 400; round++) {
    g_autofree char *text = g_strdup(samples[_i]);
    for (int i = 0; i <= round % 3; i++)
      text[g_rand_int_range(random, 0, (int)strlen(text))] =
          marks[g_rand_int_range(random, 0, sizeof marks - 1)];
    g_autoptr(SalDiagnostics) diagnostics = sal_diagnostics_new();
    g_autoptr(SalDocument) document = sal_import_pdm(text, "m.pdm", diagnostics);
    ck_assert((document == NULL) == (diagnostics->error_count > 0));
    g_autofree char *xml = document ? sal_document_to_xml(document) : NULL;
    g_autoptr(SalDocument) again = xml ? sal_document_parse(xml, NULL, diagnostics) : NULL;
    ck_assert_msg(!xml || again, "does not load:\n%s", xml);
    whole += document != NULL;
  }
  ck_assert(whole > 20 && whole < 380);
}
END_TEST

void add_pdm_tests(Suite *suite) {
  TCase *pdm = test_case_new(suite, "pdm");
  tcase_add_test(pdm, a_net_runs_from_its_output_to_its_inputs);
  tcase_add_test(pdm, a_coupled_model_keeps_its_ports_and_parameters);
  tcase_add_test(pdm, a_vector_fed_in_parts_is_summed);
  tcase_add_test(pdm, sizes_and_bounds_come_from_the_neighbours);
  tcase_add_test(pdm, the_commonest_settings_go_to_the_experiment);
  tcase_add_test(pdm, the_layout_meets_our_ports);
  tcase_add_test(pdm, what_has_no_block_is_kept_with_a_warning);
  test_add_each(pdm, a_fault_says_where_and_why, faults);
  test_add_each(pdm, a_damaged_file_is_refused_or_whole, samples);
}
