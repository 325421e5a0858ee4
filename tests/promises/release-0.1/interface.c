/* What the public headers declare. This compiles and links only while all of it is still there. */
#define HAS_TYPE(value, ...) _Static_assert(_Generic(value, __VA_ARGS__: 1, default: 0), #value)
#define SAME(result, name, arguments) HAS_TYPE(&name, result(*) arguments)
#define KEEP(result, name, arguments) result(*const kept_##name) arguments = name
#define MEMBER(type, name, ...) HAS_TYPE(((type *)0)->name, __VA_ARGS__)

#include <saltus/block.h>
KEEP(SalSegment, sal_segment_after, (SalSegment, double));
KEEP(void, sal_send, (SalOutput *, int, double));
KEEP(void, sal_send_element, (SalOutput *, int, int, double));
KEEP(void, sal_send_segment, (SalOutput *, int, int, SalSegment));
KEEP(void, sal_send_update, (SalOutput *, int, int, SalSegment));
KEEP(void, sal_send_bytes, (SalOutput *, int, const void *, size_t));
KEEP(int, sal_count, (const SalBag *));
KEEP(int, sal_find, (const SalBag *, int));
KEEP(int, sal_port, (const SalBag *, int));
KEEP(int, sal_element, (const SalBag *, int));
KEEP(SalEventKind, sal_kind, (const SalBag *, int));
KEEP(double, sal_value, (const SalBag *, int));
KEEP(SalSegment, sal_segment, (const SalBag *, int));
KEEP(size_t, sal_size, (const SalBag *, int));
KEEP(void, sal_read_bytes, (const SalBag *, int, void *, size_t));
KEEP(double, sal_time, (const SalBlock *));
KEEP(double, sal_start_time, (const SalBlock *));
KEEP(double, sal_final_time, (const SalBlock *));
KEEP(const char *, sal_path, (const SalBlock *));
KEEP(double, sal_uniform, (SalBlock *));
KEEP(double, sal_normal, (SalBlock *));
KEEP(double, sal_exponential, (SalBlock *, double));
KEEP(void, sal_fail, (SalBlock *, const char *, ...));
KEEP(void, sal_stop, (SalBlock *));
KEEP(void, sal_log, (SalBlock *, const char *, ...));
KEEP(void, sal_show, (SalBlock *, const char *, double));
SAME(void, sal_hold_in, (SalPhase *phase, const char *name, double sigma));
SAME(void, sal_passivate_in, (SalPhase *phase, const char *name));
SAME(void, sal_passivate, (SalPhase *phase));
SAME(void, sal_continue, (SalPhase *phase, double elapsed));
SAME(bool, sal_phase_is, (const SalPhase *phase, const char *name));
KEEP(void, sal_declare_states, (SalBlock *, double *, int));
KEEP(void, sal_declare_band, (SalBlock *, int, int));
KEEP(void, sal_declare_conditions, (SalBlock *, int));
KEEP(double, sal_input, (SalBlock *, int));
KEEP(double, sal_input_element, (SalBlock *, int, int));
KEEP(void, sal_set, (SalSignals *, int, double));
KEEP(void, sal_set_element, (SalSignals *, int, int, double));
KEEP(void, sal_create, (SalBlock *, const char *, const char *, const SalArgument *));
KEEP(void, sal_remove, (SalBlock *, const char *));
KEEP(bool, sal_exists, (SalBlock *, const char *));
KEEP(void, sal_couple, (SalBlock *, const char *, const char *));
KEEP(void, sal_decouple, (SalBlock *, const char *, const char *));
KEEP(int, sal_create_input, (SalBlock *, const char *));
KEEP(int, sal_create_output, (SalBlock *, const char *));
KEEP(void, sal_remove_input, (SalBlock *, const char *));
KEEP(void, sal_remove_output, (SalBlock *, const char *));

#include <saltus/devs.h>
SAME(SalPort, sal_input_of, (SalComponent component, int port));
SAME(SalPort, sal_output_of, (SalComponent component, int port));
KEEP(SalModel *, sal_model_new, (void));
KEEP(void, sal_model_free, (SalModel *));
KEEP(SalComponent, sal_add_coupled, (SalModel *, SalComponent, const char *));
KEEP(SalComponent, sal_add_atomic, (SalModel *, SalComponent, const char *, const SalAtomicType *, void *));
KEEP(void, sal_connect, (SalModel *, SalPort, SalPort));
KEEP(void, sal_set_stage, (SalModel *, SalComponent, int));
KEEP(void, sal_set_ports, (SalModel *, SalComponent, const char *const *, const char *const *));
KEEP(void *, sal_model_allocate, (SalModel *, size_t));
KEEP(void, sal_model_on_free, (SalModel *, void (*) (void *), void *));
KEEP(void, sal_model_reject, (SalModel *, const char *, ...));
KEEP(void, sal_set_solver, (SalModel *, SalComponent, const SalSolver *, double, double));
KEEP(void, sal_set_controller, (SalModel *, SalComponent));
KEEP(void, sal_define_type, (SalModel *, const char *, SalBuildFunction *, void *));
KEEP(double, sal_argument, (const SalArgument *, const char *, double));
KEEP(SalSimulator *, sal_simulator_new, (const SalModel *));
KEEP(void, sal_simulator_free, (SalSimulator *));
KEEP(void, sal_simulator_set_semantics, (SalSimulator *, SalSemantics));
KEEP(void, sal_simulator_set_seed, (SalSimulator *, uint64_t));
KEEP(void, sal_simulator_set_round_limit, (SalSimulator *, uint64_t));
KEEP(void, sal_simulator_set_log, (SalSimulator *, SalLogFunction *, void *));
KEEP(SalStatus, sal_simulator_start, (SalSimulator *, double, double));
KEEP(SalStatus, sal_simulator_step, (SalSimulator *));
KEEP(SalStatus, sal_simulator_run, (SalSimulator *, double));
KEEP(SalStatus, sal_simulator_run_rounds, (SalSimulator *, double, uint64_t));
KEEP(SalStatus, sal_simulator_finish, (SalSimulator *));
KEEP(double, sal_simulator_time, (const SalSimulator *));
KEEP(double, sal_simulator_next_time, (const SalSimulator *));
KEEP(double, sal_simulator_stop_time, (const SalSimulator *));
KEEP(uint64_t, sal_simulator_transitions, (const SalSimulator *));
KEEP(const char *, sal_simulator_error, (const SalSimulator *));

#include <saltus/protocol.h>
KEEP(SalStatus, sal_simulator_compute_outputs, (SalSimulator *, double));
KEEP(const SalBag *, sal_simulator_outputs, (SalSimulator *));
KEEP(SalOutput *, sal_simulator_inputs, (SalSimulator *));
KEEP(SalOutput *, sal_simulator_inputs_of, (SalSimulator *, SalComponent));
KEEP(SalStatus, sal_simulator_apply_transitions, (SalSimulator *));
KEEP(SalStatus, sal_simulator_inject, (SalSimulator *, double, int, double));
KEEP(SalStatus, sal_simulator_iterate, (SalSimulator *, uint64_t));
KEEP(void, sal_simulator_listen, (SalSimulator *, SalListener *, void *));
KEEP(SalComponent, sal_add_federate, (SalModel *, SalComponent, const char *, const SalFederate *, void *));

#include <saltus/realtime.h>
KEEP(void, sal_pace, (SalBlock *, SalPace));
KEEP(double, sal_clock, (SalBlock *));
KEEP(bool, sal_wait_until, (SalBlock *, double, SalPace));
KEEP(bool, sal_wait_for, (SalBlock *, double, SalPace));
KEEP(void, sal_reset_clock, (SalBlock *));
KEEP(bool, sal_is_offline, (const SalBlock *));
KEEP(bool, sal_is_stopping, (const SalBlock *));
KEEP(void, sal_watch, (SalBlock *, int));
KEEP(void, sal_unwatch, (SalBlock *, int));
KEEP(void, sal_watch_signal, (SalBlock *, int));
KEEP(void, sal_count_drop, (SalBlock *));
KEEP(FILE *, sal_open_output, (SalBlock *, const char *, const char *));
KEEP(FILE *, sal_open_input, (SalBlock *, const char *));
KEEP(void, sal_offer_knob, (SalBlock *, double, double, double));
KEEP(void, sal_offer_button, (SalBlock *, bool));
KEEP(void, sal_offer_display, (SalBlock *, int));
KEEP(void, sal_display, (SalBlock *, int, SalSegment));

#include <saltus/solvers.h>
const SalSolver *const kept_solvers[] = {&sal_rk45, &sal_adams, &sal_bdf};

#include <saltus/text.h>
KEEP(char *, sal_decode_text, (const char *, size_t, size_t *));

#include <saltus/workspace.h>
KEEP(double, sal_workspace_number, (SalBlock *, const char *));
KEEP(SalArray, sal_workspace_matrix, (SalBlock *, const char *));
KEEP(void, sal_workspace_set_number, (SalBlock *, const char *, double));
KEEP(void, sal_workspace_set_matrix, (SalBlock *, const char *, SalArray));
KEEP(bool, sal_workspace_run, (SalBlock *, const char *, int));

HAS_TYPE((SalLogFunction *)0, void (*)(void *, const char *, double, const char *));
HAS_TYPE((SalListener *)0, void (*)(void *, double, const SalBag *));
HAS_TYPE((SalBuildFunction *)0, void (*)(SalModel *, const SalArgument *, void *));
HAS_TYPE((SalComponent)0, int);

MEMBER(SalAtomicType, name, const char *);
MEMBER(SalAtomicType, state_size, size_t);
MEMBER(SalAtomicType, init, void (*)(SalBlock *, void *, void *));
MEMBER(SalAtomicType, time_advance, double (*)(const void *, const void *));
MEMBER(SalAtomicType, output, void (*)(const void *, const void *, SalOutput *));
MEMBER(SalAtomicType, internal, void (*)(void *, const void *));
MEMBER(SalAtomicType, external, void (*)(void *, const void *, double, const SalBag *));
MEMBER(SalAtomicType, confluent, void (*)(void *, const void *, const SalBag *));
MEMBER(SalAtomicType, finish, void (*)(void *, const void *));
MEMBER(SalAtomicType, inspect, void (*)(const void *, const void *));
MEMBER(SalAtomicType, next_time, double (*)(const void *, const void *));
MEMBER(SalAtomicType, run_alone, double (*)(void *, const void *, double));
MEMBER(SalAtomicType, holds_inputs, bool);
MEMBER(SalAtomicType, derivatives, void (*)(const void *, const void *, double *));
MEMBER(SalAtomicType, continuous_output, void (*)(const void *, const void *, SalSignals *));
MEMBER(SalAtomicType, event_conditions, void (*)(const void *, const void *, double *));
MEMBER(SalAtomicType, state_event, void (*)(void *, const void *, double, int));
MEMBER(SalAtomicType, step_completed, void (*)(void *, const void *));
MEMBER(SalFederate, initialise, void (*)(void *, SalBlock *, double));
MEMBER(SalFederate, next_time, double (*)(void *));
MEMBER(SalFederate, compute_outputs, void (*)(void *, double, SalOutput *));
MEMBER(SalFederate, apply_transitions, void (*)(void *, double, const SalBag *));
MEMBER(SalFederate, finish, void (*)(void *));
MEMBER(SalArray, values, const double *);
MEMBER(SalArray, length, int);
MEMBER(SalArray, rows, int);
MEMBER(SalArray, columns, int);
MEMBER(SalSegment, c, double *);
MEMBER(SalPhase, name, const char *);
MEMBER(SalPhase, sigma, double);
MEMBER(SalArgument, name, const char *);
MEMBER(SalArgument, value, double);
MEMBER(SalArgument, text, const char *);
MEMBER(SalPort, component, int);
MEMBER(SalPort, port, int);
MEMBER(SalPort, is_output, bool);

_Static_assert(SAL_OK == 0 && SAL_FAILED == 1 && SAL_BAD_INPUT == 2 && SAL_ROOT == 0, "");
_Static_assert(SAL_SEGMENT_TERMS == 5 && SAL_PORT_INTERRUPT == 1 << 30, "");
_Static_assert(SAL_EVENT_NUMBER == 0 && SAL_EVENT_SEGMENT == 1 && SAL_EVENT_UPDATE == 2 && SAL_EVENT_BYTES == 3, "");
_Static_assert(SAL_PARALLEL_DEVS == 0 && SAL_CLASSIC_DEVS == 1, "");
_Static_assert(SAL_UNPACED == 0 && SAL_NORMAL == 1 && SAL_PRECISE == 2, "");
_Static_assert(SAL_BLOCKING == 0 && SAL_NOT_BLOCKING == 1 && SAL_AT_END == 2 && SAL_MAY_FAIL == 4, "");

#if __has_include(<gpiod.h>)
#include <saltus/gpio.h>
SAME(int, sal_gpio_check, (SalBlock *block, const SalGpio *gpio, const char *verb, int result));
SAME(bool, sal_gpio_open, (SalBlock *block, SalGpio *gpio, SalGpioRequest request));
SAME(bool, sal_gpio_get, (SalBlock *block, SalGpio *gpio));
SAME(void, sal_gpio_set, (SalBlock *block, SalGpio *gpio, bool level));
SAME(bool, sal_gpio_take_edge, (SalBlock *block, SalGpio *gpio));
SAME(void, sal_gpio_close, (SalGpio *gpio));
#endif
