/* The ways in which a model can be large, as patterns (support/pattern.h). */
#pragma once

#include "preprocessor/import/pdm_text.h"
#include "support/pattern.h"

#include <stdbool.h>

typedef struct {
  const char *name;
  int usual;
  const char *file, *model;
  const char *type; /* own.block; or NULL */
  bool is_faulty;
} Shape;

#define SINE(name) BLOCK(name, "sources/sine", "")
#define GAIN(name, k) BLOCK(name, "continuous/gain", PARAM("k", k))
#define INTEGRATOR(name) BLOCK(name, "continuous/integrator", "")
#define RECORDER(name) BLOCK(name, "sinks/recorder", "")
#define OWN BLOCK("own", "own", "")
#define PDM_GAIN(name) ATOMIC(name, "qss/qss_gain.h", "1 ; 1", PARAMETERS(STR("2")))
#define PDM_STEP ATOMIC("s", "source/step_sci.h", "0 ; 1", PARAMETERS(STR("0") STR("1") STR("1")))

// clang-format off
static const Shape shapes[] = {
  {"chain of gains", 5000, "m.saltus",
   .model = MODEL(SINE("b0") "`" GAIN("b#", "1") WIRE("b@.y", "b#.u") "`" RECORDER("r") WIRE("b#.y", "r.u1"))},
  {"chain of integrators", 5000, "m.saltus",
   .model = MODEL(SINE("b0") "`" INTEGRATOR("b#") WIRE("b@.y", "b#.u") "`")},
  {"chain of atomics", 5000, "m.saltus",
   .model = MODEL(BLOCK("b0", "queueing/generator", "") "`" BLOCK("b#", "queueing/delay", "")
         WIRE("b@.out", "b#.in") "`")},
  {"chain of bare ports", 5000, "m.saltus",
   .model = MODEL(SINE("b0") "`" COUPLED_BLOCK("b#", INPORT("u") OUTPORT("y") WIRE("u.y", "y.u"))
         WIRE("b@.y", "b#.u") "`" RECORDER("r") WIRE("b#.y", "r.u1"))},
  {"fan-out", 5000, "m.saltus",
   .model = MODEL(SINE("s") "`" INTEGRATOR("b#") WIRE("s.y", "b#.u") "`")},
  {"fan-in to a vector", 1000, "m.saltus",
   .model = MODEL(BLOCK("m", "vector/mux", PARAM("inputs", "#")) "`" SINE("s#") WIRE("s#.y", "m.u#") "`"
         INTEGRATOR("i") WIRE("m.y", "i.u"))},
  {"ports of one coupled block", 2000, "m.saltus",
   .model = MODEL(SINE("s") COUPLED_BLOCK("c", "`" INPORT("u#") INTEGRATOR("i#") WIRE("u#.y", "i#.u") "`")
         "`" WIRE("s.y", "c.u#") "`")},
  {"ports of one atomic", 1000, "m.saltus",
   .model = MODEL(OWN "`" WIRE("own.y#", "own.u#") "`"),
   .type = TYPE("`<input name='u#'/><output name='y#'/>`<atomic file='m.saltus'/>")},
  {"labelled wires", 1000, "m.saltus",
   .model = MODEL(BLOCK("r", "sinks/recorder", PARAM("inputs", "#"))
         "`" SINE("s#") "<wire from='s#.y' to='r.u#' label='v' via='0 0, # 0'/><!-- # -->`")},
  {"coupled blocks within each other", 10, "m.saltus",
   .model = MODEL(SINE("u") "`<block name='c' type='structure/coupled'>" INPORT("u") PARAM("k", "#")
         "`" OWN WIRE("u.y", "own.u") "`</block>" WIRE("u.y", "c.u") "`"),
   .type = TYPE("<diagram>" INPORT("u") "`" INTEGRATOR("i#") WIRE("u.y", "i#.u") "`</diagram>")},
  {"workspace variables", 5000, "m.saltus",
   .model = MODEL("<workspace>k0 = 1\n`k# = k@ + 1\n`</workspace>" SINE("s")
         "`" GAIN("b#", "k#") WIRE("s.y", "b#.u") "`")},
  {"parameters of one coupled block", 2000, "m.saltus",
   .model = MODEL(COUPLED_BLOCK("c", SINE("s") "`" PARAM("k#", "#") INTEGRATOR("b#") WIRE("s.y", "b#.u") "`"))},
  {"parameters of one type", 2000, "m.saltus",
   .model = MODEL(BLOCK("own", "own", "`" PARAM("k#", "#") "`")),
   .type = TYPE("`<param name='k#' type='real'/>`<equations>`Real x#;` equation `der(x#) = k#;`</equations>")},
  {"misspelt variables", 5000, "m.saltus",
   .model = MODEL("<workspace>`gain# = 1\n`</workspace>`" GAIN("b#", "gian#") "`"), .is_faulty = true},
  {"misspelt names in formulas", 5000, "m.saltus",
   .model = MODEL("<workspace>`gain# = 1\n`</workspace>`"
         BLOCK("b#", "math/expression", PARAM("formula", "gian#")) "`"), .is_faulty = true},
  {"misspelt wires and types", 5000, "m.saltus",
   .model = MODEL("`" BLOCK("block#", "sources/sien", "") WIRE("blcok#.y", "block#.u") "`"),
   .is_faulty = true},
  {".mo: states", 5000, "m.mo",
   .model = MODELICA("Real x0(start = 1);`Real x#;`", "der(x0) = -x0;`der(x#) = x@ - x#;\n`")},
  {".mo: outputs", 1000, "m.mo", .model = MODELICA("`output Real x#[2];`", "`der(x#) = -x#;\n`")},
  {".mo: computed parameters", 5000, "m.mo",
   .model = MODELICA("parameter Real p = 1;`parameter Real p# = p + #; Real x#;\n`", "`der(x#) = p#;`")},
  {".mo: elements one by one", 2000, "m.mo",
   .model = MODELICA("output Real x[$]; Real y[#];", "der(x[1]) = 1;`y[#] = -x[#]; der(x[$]) = y[#];\n`")},
  {".mo: whens", 2000, "m.mo",
   .model = MODELICA("`discrete Real d#;`", "`when time > # then d# = pre(d#) + 1; end when;\n`")},
  {".mo: equations in an if", 2000, "m.mo",
   .model = MODELICA("`Real x#;`", "if time > 1 then `der(x#) = 1;` else `der(x#) = -x#;` end if;")},
  {".mo: array elements", 100000, "m.mo",
   .model = MODELICA("output Real x[#];",
            "der(x[1]) = -sum(x); for i in 2:# loop der(x[i]) = x[i - 1]; end for;")},
  {".pdm: chain", 5000, "m.pdm",
   .model = ROOT(PDM_STEP "`" PDM_GAIN("g") POINT LINE("Cmp ; # ; 1 ; 0", "Pnt ; #")
        LINE("Pnt ; #", "Cmp ; $ ; 1 ; -1") "`")},
  {".pdm: fan-out", 5000, "m.pdm",
   .model = ROOT(PDM_STEP "`" PDM_GAIN("g#") LINE("Cmp ; 1 ; 1 ; 0", "Cmp ; $ ; 1 ; -1") "`")},
  {".pdm: inputs along a line", 2000, "m.pdm",
   .model = ROOT(PDM_STEP POINT LINE("Cmp ; 1 ; 1 ; 0", "Pnt ; 1") "`" PDM_GAIN("g#") POINT
        SECTION("Line", "Source = Pnt ; #\nSink = Pnt ; $\nPointX = @0 ; #0\nPointY = 0 ; 0\n")
        LINE("Pnt ; $", "Cmp ; $ ; 1 ; -1") "`")},
  {".pdm: inputs along a zigzag", 2000, "m.pdm",
   .model = ROOT(PDM_STEP POINT LINE("Cmp ; 1 ; 1 ; 0", "Pnt ; 1") "`" PDM_GAIN("g#") POINT
        SECTION("Line", "Source = Pnt ; #\nSink = Pnt ; $\nPointX = @0 ; #0 ; #0\nPointY = @0 ; @0 ; #0\n")
        LINE("Pnt ; $", "Cmp ; $ ; 1 ; -1") "`")},
  {"state machine: guards compared in pairs", 1000, "m.saltus", .model = MODEL(OWN),
   .type = TYPE("<machine><variable name='n' type='integer' start='0'/><phase name='p' advance='1'/>"
        "`<transition from='p' to='p'>[not (n != @)] / n = #</transition>`</machine>")},
  {"state machine: inputs", 1000, "m.saltus", .model = MODEL(OWN),
   .type = TYPE("`<input name='u#' optional='true'/><output name='y#'/><param name='k#' type='real' default='1'/>`"
        "<machine><variable name='v' start='0'/><phase name='p0'/>"
        "`<phase name='p#' advance='k#'/><transition from='p0' to='p#'>?u# / v = u#</transition>"
        "<transition from='p#' to='p0'>!y# = v</transition>`</machine>")},
  {"state machine: actions of one transition", 1000, "m.saltus", .model = MODEL(OWN),
   .type = TYPE("<machine><variable name='v0' start='0'/>`<variable name='w#'/>`<phase name='p' advance='1'/>"
        "<transition from='p' to='p'>/ `w# = 1; v0 = w#; `</transition></machine>")},
  {"state machine: ways out of a phase", 1000, "m.saltus", .model = MODEL(OWN),
   .type = TYPE("<machine><variable name='n' type='integer' start='0'/><phase name='p' advance='1'/>"
        "`<transition from='p' to='p'>[n == @] / n = #</transition>`</machine>")},
  {"state machine: variables with no start", 1000, "m.saltus", .model = MODEL(OWN),
   .type = TYPE("<machine><phase name='p0' advance='1'/>"
        "`<variable name='v#'/><phase name='p#' advance='v#'/>"
        "<transition from='p@' to='p#'>/ v# = 1</transition>`"
        "<transition from='p#' to='p0'/></machine>")},
  {"state machine: phases", 1000, "m.saltus", .model = MODEL(OWN),
   .type = TYPE("<output name='y'/><machine initial='p#'><phase name='p0'/>"
        "`<phase name='p#' advance='1'/><transition from='p#' to='p@'>!y = #</transition>`"
        "</machine>")},
  {"state machine: variables", 1000, "m.saltus", .model = MODEL(OWN),
   .type = TYPE("<machine><variable name='v0' start='0'/><phase name='p0' advance='1'/>"
        "`<variable name='v#' start='0'/><phase name='p#' advance='v#'/>"
        "<transition from='p@' to='p#'>/ v# = v@ + 1</transition>`"
        "<transition from='p#' to='p0'/></machine>")},
};

/* These pass a limit that is only reached as the model is worked out. */
static const Shape refusals[] = {
  {"ports", 600, "m.saltus",
   .model = MODEL("`" BLOCK("b#", "vector/mux", PARAM("inputs", "10000")) "`"), .is_faulty = true},
  {"parameters that all differ", 300, "m.saltus",
   .model = MODEL("`" GAIN("b#", "# * ones(1e6, 1)") "`"), .is_faulty = true},
  {"workspace variables in formulas", 300, "m.saltus",
   .model = MODEL("<workspace>p = ones(1e6, 1)</workspace>`"
         BLOCK("b#", "math/expression", PARAM("formula", "2 * p")) "`"), .is_faulty = true},
  {"an endless loop in the workspace", 1, "m.saltus",
   .model = MODEL("<workspace>a = 0; while 1, a = a + 1; end</workspace>"), .is_faulty = true},
  {"many blocks with loops", 20000, "m.saltus", .model = MODEL("`" BLOCK("b#", "own", "") "`"),
   .type = TYPE("<equations>Real x[1000]; equation for i in 1:1000 loop "
        "der(x[i]) = x[mod(i * i, 1000) + 1]; end for;</equations>"), .is_faulty = true},
  {".mo: a loop in a when", 10000000, "m.mo",
   .model = MODELICA("discrete Real d[#];", "when time > 1 then for i in 1:# loop "
            "d[i] = pre(d[mod(i * i, #) + 1]); end for; end when;"), .is_faulty = true},
  {".mo: computed parameters", 11, "m.mo",
   .model = MODELICA("`parameter Real p#[2e7] = {sin(i) for i in 1:2e7};`", ""), .is_faulty = true},
  {".mo: a loop that decides a range", 100000, "m.mo",
   .model = MODELICA("Real x[#];", "for i in 1:# loop der(x[i]) = sum(j for j in 1:i); end for;"),
   .is_faulty = true},
  {".mo: loops that scatter", 20, "m.mo",
   .model = MODELICA("`Real x#[5e5];`",
            "`for i in 1:5e5 loop der(x#[i]) = x#[mod(i * i, 5e5) + 1]; end for;`"), .is_faulty = true},
};
// clang-format on
