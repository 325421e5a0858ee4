/* What each of PowerDEVS's atomics becomes. */
#include "cases.h"

#include "catalog/catalog.h"
#include "catalog/ports.h"

typedef struct {
  const char *atomic;
  int inputs, outputs;
  const char *values; /* with | between them */
  const char *expected;
} Case;

static const Case cases[] = {
    {"qss_integrator", 1, 1, "QSS2|1e-6|1e-3|4", "continuous/integrator x0=4"},
    {"res_qss_integrator", 2, 1, "QSS|1|1|0", "continuous/integrator resettable=1"},
    {"qss_integrator_vec", 1, 1, "QSS|1|1|row|3", "continuous/integrator x0=row width=3"},
    {"pure_integrator", 1, 1, "2", "continuous/integrator x0=2 method=qss3 dqrel=1e-8 dqmin=1e-10"},
    {"qss_gain", 1, 1, "a + 1", "continuous/gain k=a + 1"},
    {"qss_delay", 1, 1, "2", "continuous/delay tau=2"},
    {"dqssv2o3", 2, 1, "1|[0\\;1]", "continuous/variable-delay longest=inf history=[0;1]"},
    {"qss_wsum", 3, 1, "1|a -1|-2|7|0|0|0|0|%Inputs", "math/sum weights=[1, (a -1), -2]"},
    {"qss_sum_vec", 2, 1, "a|-a|0|0|0|0|0|0|%Inputs", "math/sum weights=[a, -a]"},
    {"qss_sum_vec", 3, 1, "row|2|-row'|0|0|0|0|0|%Inputs|3",
     "math/sum width=3 weights=[row', 2*ones(length(-row'),1), -row']"},
    {"qss_sum_vec", 1, 1, "row|0|0|0|0|0|0|0|%Inputs|3", "continuous/gain k=row width=3"},
    {"qss_multiplier", 2, 1, "Purely static|1e-6|1e-3", "math/product"},
    {"qss_multiplier_step", 2, 1, "", "math/product"},
    {"qss_multiplier_vec", 2, 1, "Purely static|1e-6|1e-3|3", "math/product width=3"},
    {"inverse_function", 1, 1, "", "math/function operation=reciprocal"},
    {"xpower2", 1, 1, "", "math/function operation=square"},
    {"vector_pow2", 1, 1, "3", "math/function operation=square width=3"},
    {"sin_function", 1, 1, "", "math/function"},
    {"sin_function_step", 1, 1, "Estimate step|1|1", "math/function"},
    {"xpowern", 1, 1, "3", "math/power exponent=3"},
    {"qss_nlfunction", 2, 1, "mu0*u0^2+%pi*u1|%Inputs",
     "math/expression inputs=2 formula=mu0*u1^2+%pi*u2"},
    {"qss_nlfunction", 1, 1, "_pi*pow(ln(u0),2)-max(u0,1,a)",
     "math/expression formula=%pi*((log(u1))^(2))-max({u1,1,a})"},
    {"qss_nlfunction", 1, 1, "2*(u0>1?u0:u0<0?if(a>0,1,2):0)",
     "math/expression formula=2*(if u1>1 then u1 else if u1<0 then (if a>0 then 1 else 2) else 0)"},
    {"implicit", 1, 1, "y-u0|1e-6|2|%Inputs", "math/implicit tolerance=1e-6 guess=2 formula=y-u1"},
    {"qss_switch", 3, 1, "2", "logic/switch level=2"},
    {"compare", 2, 1, "2|3", "logic/comparator low=2 high=3"},
    {"qss_saturation", 1, 1, "2|3", "discontinuous/saturation lower=2 upper=3"},
    {"vector_sat", 1, 1, "2|3|4", "discontinuous/saturation lower=2 upper=3 width=4"},
    {"hysteretic", 1, 1, "-1|2|3|4", "discontinuous/hysteresis lower=-1 upper=2 low=3 high=4"},
    {"hysteretic", 1, 1, "0|0.5|0|1", "discontinuous/hysteresis lower=0 starts_high=1"},
    {"hyst_vec", 1, 1, "row|0.5|0|1|3",
     "discontinuous/hysteresis lower=row starts_high=min(row) >= 0 width=3"},
    {"qss_quantizer", 1, 1, "2|Yes", "discontinuous/quantizer quantum=2"},
    {"cross_detect", 1, 1, "2|3", "discontinuous/crossing-detector level=2 value=3"},
    {"vector_cross_det", 1, 1, "0|1|3", "discontinuous/crossing-detector width=3"},
    {"samplehold", 1, 1, "2|3", "discrete/sample-hold period=2 start=3"},
    {"vector_sample", 1, 1, "1|0|3", "discrete/sample-hold width=3"},
    {"command_sampler", 2, 1, "", "discrete/triggered-sampler"},
    {"vector_commsampler", 2, 1, "3", "discrete/triggered-sampler width=3"},
    {"qoperator_sci", 1, 1, "2|3", "discrete/unit-delay y0=2 period=3 reads=end"},
    {"vector_unitdelay", 1, 1, "0|1|3", "discrete/unit-delay reads=end width=3"},
    {"constant_sci", 0, 1, "2", "sources/constant value=2"},
    {"step_sci", 0, 1, "2|3|4", "sources/step before=2 start=3 after=4"},
    {"ramp_sci", 0, 1, "1|4|10|QSS|.1", "sources/ramp start=1 duration=4 slope=2.5"},
    {"ramp_sci", 0, 1, "0|3|1", "sources/ramp duration=3 slope=1 / 3"},
    {"ramp_sci", 0, 1, "0|2*a|a+1", "sources/ramp duration=2*a slope=(a+1) / (2*a)"},
    {"ramp_sci", 0, 1, "2|0|3", "sources/step start=2 after=3"},
    {"pulse_sci", 0, 1, "2|3|4|5", "sources/pulse offset=2 amplitude=3 start=4 stop=5"},
    {"sinegen_sci", 0, 1, "2|3|4|20|QSS3", "sources/sine amplitude=2 frequency=3 phase=4"},
    {"square_sci", 0, 1, "2|3|25", "sources/square amplitude=2 frequency=3 duty=0.25"},
    {"triangular_sci", 0, 1, "2|3", "sources/triangle amplitude=2 frequency=3"},
    {"saw_sci", 0, 1, "2|3|Positive", "sources/sawtooth amplitude=2 frequency=3"},
    {"saw_sci", 0, 1, "a+1|1|Negative", "sources/sawtooth amplitude=-(a+1)"},
    {"trapezoidal_sci", 0, 1, "2|3|4|5|6|7",
     "sources/trapezoid high=2 low=3 high_time=4 low_time=5 rise_time=6 fall_time=7"},
    {"fromworkspace", 0, 1, "t|u|QSS", "sources/sequence times=t values=u"},
    {"fromworkspace", 0, 1, "t|u|QSS2", "sources/sequence times=t values=u interpolation=linear"},
    {"gnuplot", 2, 0,
     "%Inputs|set xrange [0:%tf] @ set grid @ set title 'A' @ set ylabel \"V\" @ set yrange [-1:2]"
     " @ system 'date'|w l|with steps title 'x'",
     "sinks/plot inputs=2 title=A ylabel=V yrange=[-1, 2] styles=lines steps"},
    {"gnuplot", 1, 0, "%Inputs|unset grid @ set yrange [*:2]|", "sinks/plot grid=0"},
    {"to_disk", 1, 0, "out.csv", "sinks/recorder file=out.csv"},
    {"toscilab_offline", 1, 0, "tout|out",
     "workspace/to-workspace time_variable=tout variable=out"},
    {"normal_gen", 0, 1, "2|3|4|5", "sources/noise mean=2 variance=3 period=4"},
    {"normal_gen_vec", 0, 1, "0|1|1||3", "sources/noise period=1 width=3"},
    {"poisson_gen", 0, 1, "2|3|4", "sources/poisson rate=2 value=3"},
    {"fromwav", 0, 1, "a.wav", "sources/wav file=a.wav"},
    {"towav", 1, 0, "a.wav", "sinks/wav file=a.wav"},
    {"place", 2, 1, "3|4|%Inputs", "petri/place tokens=3 delay=4 inputs=2"},
    {"transition", 0, 1, "2|%Inputs", "petri/transition delay=2 inputs=0"},
    {"event_triggered_transition", 1, 1, "", "petri/triggered-transition"},
    {"ev_count2", 1, 1, "n.txt", "sinks/event-counter file=n.txt updates=true"},
    {"time_count", 1, 0, "t.txt", "sinks/elapsed-time file=t.txt"},
    {"clock_wait", 1, 1, "Precise", "realtime/wait pace=precise"},
    {"realtimeclock", 1, 1, "", "realtime/clock"},
    {"rtview_knob", 0, 1, "-5|300|53", "realtime/knob lower=-5 upper=300 value=53"},
    {"rtview_lcd", 1, 0, "34", "realtime/display"},
    {"scalar2vec", 1, 1, "-1", "vector/put index=0"},
    {"vec2scalar", 1, 1, "N-1", "vector/pick index=N"},
    {"vec2scalar", 1, 1, "N-11", "vector/pick index=N-11 + 1"},
    {"index_shift", 1, 1, "-1", "vector/shift shift=-1"},
    {"index_shift_d", 1, 2, "2", "vector/shift shift=2 overflows=1"},
    {"index_selector", 1, 1, "1|2", "vector/select first=2 last=3 in_place=1"},
    {"index_mapper", 1, 1, "P", "vector/matrix-gain k=P"},
    {"matrix_gain", 1, 1, "A", "vector/matrix-gain k=A"},
    {"vector_sum", 1, 1, "row|3", "vector/sum weights=row"},
};

static SalDocument *import_case(const Case *c) {
  g_autoptr(GString) parameters = g_string_new(NULL);
  g_auto(GStrv) values = g_strsplit(c->values, "|", -1);
  for (char **value = values; *value; value++)
    g_string_append_printf(parameters, STR("%s"), *value);
  g_autofree char *text =
      g_strdup_printf(ROOT(ATOMIC("b", "Some\\%s.h", "%d ; %d", PARAMETERS("%s")) ATOMIC(
                          "w", "runscilabjob.h", "1 ; 0", PARAMETERS(STR("a=2,row=[1 2 3]")))),
                      c->inputs, c->outputs, c->atomic, parameters->str);
  return import_cleanly(text);
}

START_TEST(an_atomic_becomes_a_block_with_the_same_ports) {
  g_autoptr(SalDocument) document = import_case(&cases[_i]);
  const SalNode *node = sal_document_find(document, "b");
  assert_node(document, "b", cases[_i].expected);

  g_autoptr(SalCatalog) catalog = sal_catalog_new(NULL);
  const SalBlockType *type = sal_catalog_find(catalog, node->type, NULL);
  for (guint i = 0; i < node->params->len; i++)
    ck_assert(sal_block_type_find_param(type, ((const SalParam *)node->params->pdata[i])->name));
  SalScope *scope = sal_scope_new_root(0);
  SalWorkspaceError error;
  ck_assert(sal_scope_run(scope, document->workspace, NULL, 0, &error));
  g_autoptr(SalNodePorts) ports = sal_node_ports_new(node, type, scope, (SalPlace){0}, NULL);
  sal_scope_free(scope);
  ck_assert_ptr_nonnull(ports);
  ck_assert_int_eq(ports->inputs->len, cases[_i].inputs);
  ck_assert_int_eq(ports->outputs->len, cases[_i].outputs);
}
END_TEST

void add_pdm_block_tests(Suite *suite) {
  test_add_each(test_case_new(suite, "blocks"), an_atomic_becomes_a_block_with_the_same_ports,
                cases);
}
