#include "draft/sections.h"

#include <glib/gi18n.h>

#define CHANGES "(State *s, const Params *p"
#define READS "(const State *s, const Params *p"
#define BODY ") {\n  \n}"

const AePane ae_panes[AE_PANE_COUNT] = {
    {"includes", N_("Includes"), N_("Headers, and the types and constants that the state needs."),
     "", false},
    {"state", N_("State"), N_("Everything that changes. It starts zeroed."),
     "typedef struct {\n  \n} State;", false},
    {"helpers", N_("Helpers"), N_("Static functions of your own, which may use the state."), "",
     false},
    {"init", N_("Init"), N_("Called once, at the start time."), "static void init" CHANGES BODY,
     false},
    {"time_advance", N_("Time advance"),
     N_("How long after its latest transition the block acts by itself: 0 or more, or INFINITY."),
     "static double time_advance" READS ") {\n  return INFINITY;\n}", false},
    {"output", N_("Output"), N_("Sends events when the time is up, as with sal_send."),
     "static void output" READS ", SalOutput *out" BODY, false},
    {"internal", N_("Internal"), N_("Changes the state when the time is up, after the output."),
     "static void internal" CHANGES BODY, false},
    {"external", N_("External"), N_("Changes the state when events arrive before the time is up."),
     "static void external" CHANGES ", double elapsed, const SalBag *in" BODY, false},
    {"confluent", N_("Confluent"),
     N_("Events arrive just as the time is up. Without it: internal, then external."),
     "static void confluent" CHANGES ", const SalBag *in" BODY, false},
    {"finish", N_("Exit"),
     N_("Called once, at the end, also after a failure: free and close here."),
     "static void finish" CHANGES BODY, false},
    {"inspect", N_("Inspect"),
     N_("Shows the state on the test bench and while stepping, with sal_show."),
     "static void inspect" READS BODY, false},
    {"derivatives", N_("Derivatives"),
     N_("Sets dx[i] for each continuous state that init declared with sal_declare_states."),
     "static void derivatives" READS ", double *dx" BODY, true},
    {"continuous_output", N_("Continuous output"), N_("Gives signals their values, with sal_set."),
     "static void continuous_output" READS ", SalSignals *out" BODY, true},
    {"event_conditions", N_("Event conditions"),
     N_("A state event happens when g[i] becomes positive."),
     "static void event_conditions" READS ", double *g" BODY, true},
    {"state_event", N_("State event"), N_("Changes the state when a condition has been met."),
     "static void state_event" CHANGES ", double elapsed, int condition" BODY, true},
};
