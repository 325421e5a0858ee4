#include "import/powerdevs/mappings.h"

#include <string.h>

/* A vector block is the scalar one with its size last, so the two share a row. */
static const PdmMapping mappings[] = {
    {"qss_integrator res_qss_integrator qss_integrator_vec", "continuous/integrator",
     "x0=$4;resettable=$I > 1;width=@5;dqmin=$2;dqrel=$3", .finish = pdm_finish_integrator},
    {"pure_integrator", "continuous/integrator",
     .settings = "x0=$1;method=qss3;dqrel=1e-8;dqmin=1e-10"},
    {"qss_gain", "continuous/gain", .settings = "k=$1"},
    {"qss_delay", "continuous/delay", .settings = "tau=$1"},
    {"dqssv2o3", "continuous/variable-delay", "longest=inf;history=$2", .swaps_inputs = true},

    {"qss_wsum", "math/sum", "", .finish = pdm_finish_sum},
    {"qss_sum_vec", "math/sum", "width=@10", .finish = pdm_finish_sum},
    {"qss_multiplier qss_multiplier_step qss_multiplier_vec", "math/product",
     .settings = "width=@4"},
    {"inverse_function", "math/function", .settings = "operation=reciprocal"},
    {"xpower2", "math/function", .settings = "operation=square"},
    {"vector_pow2", "math/function", .settings = "operation=square;width=@1"},
    {"sin_function sin_function_step", "math/function", .settings = "operation=sin"},
    {"xpowern", "math/power", .settings = "exponent=$1"},
    {"qss_nlfunction", "math/expression", "inputs=$I", .finish = pdm_finish_formula},
    {"implicit", "math/implicit", "inputs=$I;tolerance=$2;guess=$3", .finish = pdm_finish_formula},

    {"qss_switch", "logic/switch", .settings = "level=$1"},
    {"compare", "logic/comparator", .settings = "low=$1;high=$2"},
    {"qss_saturation vector_sat", "discontinuous/saturation",
     .settings = "lower=$1;upper=$2;width=@3"},
    {"hysteretic", "discontinuous/hysteresis",
     .settings = "lower=$1;upper=$2;low=$3;high=$4;starts_high=$1 >= 0"},
    {"hyst_vec", "discontinuous/hysteresis",
     .settings = "lower=$1;upper=$2;low=$3;high=$4;starts_high=min($1) >= 0;width=@5"},
    {"qss_quantizer", "discontinuous/quantizer", .settings = "quantum=$1"},
    {"cross_detect vector_cross_det", "discontinuous/crossing-detector",
     .settings = "level=$1;value=$2;width=@3"},

    {"samplehold vector_sample", "discrete/sample-hold", .settings = "period=$1;start=$2;width=@3"},
    {"command_sampler vector_commsampler", "discrete/triggered-sampler", .settings = "width=@1"},
    {"qoperator_sci vector_unitdelay", "discrete/unit-delay",
     .settings = "y0=$1;period=$2;reads=end;width=@3"},

    {"constant_sci", "sources/constant", .settings = "value=$1"},
    {"step_sci", "sources/step", .settings = "before=$1;start=$2;after=$3"},
    {"ramp_sci", "sources/ramp", .settings = "start=$1;duration=$2;slope=$3 / $2"},
    {"pulse_sci", "sources/pulse", .settings = "offset=$1;amplitude=$2;start=$3;stop=$4"},
    {"sinegen_sci", "sources/sine", .settings = "amplitude=$1;frequency=$2;phase=$3"},
    {"square_sci", "sources/square", .settings = "amplitude=$1;frequency=$2;duty=$3 / 100"},
    {"triangular_sci", "sources/triangle", .settings = "amplitude=$1;frequency=$2"},
    {"saw_sci", "sources/sawtooth", "amplitude=$1;frequency=$2", .finish = pdm_finish_saw},
    {"trapezoidal_sci", "sources/trapezoid",
     .settings = "high=$1;low=$2;high_time=$3;low_time=$4;rise_time=$5;fall_time=$6"},
    {"normal_gen", "sources/noise", .settings = "mean=$1;variance=$2;period=$3"},
    {"normal_gen_vec", "sources/noise", .settings = "mean=$1;variance=$2;period=$3;width=@5"},
    {"poisson_gen", "sources/poisson", .settings = "rate=$1;value=$2"},
    {"fromwav", "sources/wav", .settings = "file=$1"},
    {"fromworkspace", "sources/sequence", "times=$1;values=$2", .finish = pdm_finish_sequence},

    {"gnuplot", "sinks/plot", "inputs=$I", .finish = pdm_finish_plot},
    {"to_disk", "sinks/recorder", .settings = "inputs=$I;file=$1"},
    {"toscilab_offline", "workspace/to-workspace", "time_variable=$1;variable=$2",
     .finish = pdm_finish_signal_name},
    {"runscilabjob", "workspace/command", .settings = "at_event=$2;at_end=$3;on_error=warn"},
    {"ev_count2", "sinks/event-counter", .settings = "file=$1;updates=true"},
    {"time_count", "sinks/elapsed-time", .settings = "file=$1"},
    {"towav", "sinks/wav", .settings = "file=$1"},

    {"place", "petri/place", .settings = "tokens=$1;delay=$2;inputs=$I"},
    {"transition", "petri/transition", .settings = "delay=$1;inputs=$I"},
    {"event_triggered_transition", "petri/triggered-transition", .settings = ""},

    {"clock_wait", "realtime/wait", "", .finish = pdm_finish_wait},
    {"realtimeclock", "realtime/clock", .settings = ""},
    {"rtdetect", "realtime/interrupt", "", .finish = pdm_finish_interrupt},
    {"rtview_knob", "realtime/knob", .settings = "lower=$1;upper=$2;value=$3"},
    {"rtview_lcd", "realtime/display", .settings = ""},
    {"writelpt", "realtime/gpio-out", "", .finish = pdm_finish_parallel_port},

    {"scalar2vec", "vector/put", .settings = "index=#1;width=@2"},
    {"vec2scalar", "vector/pick", .settings = "index=#1"},
    {"index_shift", "vector/shift", .settings = "shift=$1"},
    {"index_shift_d", "vector/shift", .settings = "shift=$1;overflows=1"},
    {"index_selector", "vector/select", .settings = "first=#1;last=#2;in_place=1"},
    {"index_mapper matrix_gain", "vector/matrix-gain", .settings = "k=$1"},
    {"vector_sum", "vector/sum", .settings = "weights=$1"},
};

const PdmMapping *pdm_find_mapping(const char *atomic) {
  size_t length = strlen(atomic);
  for (size_t i = 0; i < G_N_ELEMENTS(mappings); i++) {
    for (const char *name = mappings[i].atomics; *name; name += strspn(name, " ")) {
      size_t span = strcspn(name, " ");
      if (span == length && strncmp(name, atomic, length) == 0)
        return &mappings[i];
      name += span;
    }
  }
  return NULL;
}
