#include "block_cases.h"

/* Parameters for an Equations block that counts the events on its input. */
#define COUNT_EVENTS                                                                               \
  "equations=model Count input Real u; discrete output Real y(start = 0); equation "               \
  "when event(u) then y = pre(y) + 1; end when; end Count;"

static const BlockCase discontinuous[] = {
    {"discontinuous/saturation", "upper=[0.5 inf]", "u=2 * sin(2 * time)",
     "min(max(2*sin(2*t), -1), [0.5 2])", NULL},
    {"discontinuous/dead-zone", "lower=-1", "u=time - 2", "(t < 1)*(t - 1) + (t > 2.5)*(t - 2.5)",
     NULL},
    {"discontinuous/rate-limiter", "lower=-4|upper=0.5|y0=0.25|tau=1e-4",
     "u=if time < 2 then 1 else -1", "max(min(0.25 + t/2, 1) - 4*max(t - 2, 0), -1)", NULL},
    {"discontinuous/hysteresis", "low=2|high=5", "u=sin(time)", "2 + 3*(t > pi/6)*(t < 7*pi/6)",
     NULL},
    {"discontinuous/hysteresis", "starts_high=1", "u=-sin(time)", "(t < pi/6) + (t > 7*pi/6)",
     NULL},
    {"discontinuous/hysteresis", "", "u=1;0;-1", "[1 0 0]", NULL},
    {"discontinuous/hysteresis", "starts_high=1", "u=1;0;-1", "[1 1 0]", NULL},
    {"discontinuous/quantizer", "quantum=0.3", "u=cos(time)", "0.3*floor(cos(t)/0.3)", NULL},
    {"discontinuous/quantizer", "quantum=0.3|rounding=nearest", "u=cos(time)",
     "0.3*round(cos(t)/0.3)", NULL},
    {"discontinuous/quantizer", "quantum=0.3|rounding=ceil", "u=cos(time)", "0.3*ceil(cos(t)/0.3)",
     NULL},
    {"discontinuous/crossing-detector", "level=1|value=7", "u=1 + cos(4 * time)", "7*(t > pi/8)",
     NULL},
    {"continuous/equations", COUNT_EVENTS, "u=@", "floor(4*t/pi + 0.5)", NULL},
    {"discontinuous/crossing-detector", "direction=rising", "u=cos(4 * time)", "t > 3*pi/8", NULL},
    {"continuous/equations", COUNT_EVENTS, "u=@", "floor(2*t/pi + 0.25)", NULL},
    {"discontinuous/crossing-detector", "direction=falling", "u=cos(4 * time)", "t > pi/8", NULL},
    {"continuous/equations", COUNT_EVENTS, "u=@", "floor(2*t/pi + 0.75)", NULL},
    {"discontinuous/pwm", "frequency=2|low=-1", "u=0.3", "2*(2*t - floor(2*t) < 0.3) - 1", NULL},
    {"discontinuous/pwm", "frequency=2|carrier=triangle|lag=0.1", "u=time / 4",
     "2*abs(2*(t - 0.1) - round(2*(t - 0.1))) < t/4", NULL},
    /* No slivers of pulses at either end of the range. */
    {"discontinuous/pwm", "frequency=30", "u=0", "0", NULL},
    {"continuous/equations", COUNT_EVENTS, "u=@", "0", NULL},
    {"discontinuous/pwm", "frequency=30", "u=1", "1", NULL},
    {"continuous/equations", COUNT_EVENTS, "u=@", "0", NULL},
};
const BlockGroup discontinuous_cases = BLOCK_GROUP(discontinuous);

static const BlockCase logic[] = {
    {"logic/switch", "level=0.5", "u1=time|control=sin(time)|u2=-1", "(sin(t) > 0.5)*(t + 1) - 1",
     NULL},
    {"logic/comparator", "low=-2|high=3", "u1=sin(3 * time)|u2=0.5", "5*(sin(3*t) > 0.5) - 2",
     NULL},
    {"logic/relation", "operation=less", "u1=floor(time)|u2=1", "t < 1", NULL},
    {"logic/relation", "operation=at_most", "u1=floor(time)|u2=1", "t < 2", NULL},
    {"logic/relation", "operation=equal", "u1=floor(time)|u2=1", "floor(t) == 1", NULL},
    {"logic/relation", "operation=unequal", "u1=floor(time)|u2=1", "floor(t) ~= 1", NULL},
    {"logic/relation", "operation=at_least", "u1=floor(time)|u2=1", "t >= 1", NULL},
    {"logic/relation", "operation=greater", "u1=floor(time)|u2=1", "t >= 2", NULL},
    /* One more input becomes true each second. */
    {"logic/gate", "inputs=3|operation=and", "u1=time - 1|u2=time - 2|u3=time - 3", "t > 3", NULL},
    {"logic/gate", "inputs=3|operation=or", "u1=time - 1|u2=time - 2|u3=time - 3", "t > 1", NULL},
    {"logic/gate", "inputs=3|operation=xor", "u1=time - 1|u2=time - 2|u3=time - 3",
     "(floor(t) == 1) + (t > 3)", NULL},
    {"logic/gate", "inputs=3|operation=nand", "u1=time - 1|u2=time - 2|u3=time - 3", "t < 3", NULL},
    {"logic/gate", "inputs=3|operation=nor", "u1=time - 1|u2=time - 2|u3=time - 3", "t < 1", NULL},
    {"logic/gate", "inputs=3|operation=xnor", "u1=time - 1|u2=time - 2|u3=time - 3",
     "(t < 1) + (floor(t) == 2)", NULL},
    {"logic/not", "", "u=floor(time)", "t < 1", NULL},
    {"logic/latch", "", "set=0.1 - abs(time - 1)|reset=0.1 - abs(time - 2)", "(t > 0.9)*(t < 1.9)",
     NULL},
    {"logic/latch", "", "set=1|reset=0.5 - abs(time - 2)", "abs(t - 2) > 0.5", NULL},
    {"logic/latch", "starts_high=1", "set=0|reset=time - 1", "t < 1", NULL},
};
const BlockGroup logic_cases = BLOCK_GROUP(logic);

static const BlockCase discrete[] = {
    {"discrete/sample-hold", "period=0.5|start=0.25|y0=9", "u=sin(time)",
     "(t < 0.25)*9 + (t >= 0.25)*sin(0.25 + floor(2*t - 0.5)/2)", NULL},
    {"discrete/sample-hold", "period=[1 0.5]", "u=time + 1", "1 + [floor(t), floor(2*t)/2]", NULL},
    /* A step at a tick is seen by that tick. */
    {"discrete/sample-hold", "", "u=floor(time)", "floor(t)", NULL},
    {"discrete/sample-hold", "start=0.5", "u=3", "3*(t >= 0.5)", NULL},
    {"continuous/equations", COUNT_EVENTS, "u=@", "floor(t + 0.5)", NULL},
    {"discrete/triggered-sampler", "y0=-1", "u=time|trigger=floor(time)", "floor(t) - (t < 1)",
     NULL},
    {"discrete/triggered-sampler", "on=rising", "u=time|trigger=-cos(2 * time)",
     "(t > pi/4)*pi/4 + (t > 5*pi/4)*pi", NULL},
    {"discrete/triggered-sampler", "on=falling", "u=time|trigger=-cos(2 * time)",
     "(t > 3*pi/4)*3*pi/4", NULL},
    {"discrete/unit-delay", "y0=5", "u=time + 1", "floor(t) + 5*(t < 1)", NULL},
    {"discrete/unit-delay", "y0=6", "u=@", "floor(t) - 1 + 7*(t < 1) + 5*(floor(t) == 1)", NULL},
    {"discrete/unit-delay", "y0=5|reads=end", "u=time", "floor(t) + 5*(t < 1)", NULL},
    {"discrete/unit-delay", "y0=5|reads=end", "u=floor(time)", "floor(t) - 1 + 6*(t < 1)", NULL},
    {"discrete/transfer-function", "period=0.5", "u=1;2", "[2 4]*(1 - 0.5^floor(2*t))", NULL},
    {"discrete/transfer-function", "numerator=[2 0]|denominator=[2 -2]", "u=time",
     "floor(t)*(floor(t) + 1)/2", NULL},
    {"discrete/transfer-function", "numerator=[1 2 3]|denominator=[1 0 0]", "u=1",
     "1 + 2*(t >= 1) + 3*(t >= 2)", NULL},
    {"discrete/transfer-function", "numerator=3|denominator=2", "u=time", "1.5*floor(t)", NULL},
    {"discrete/state-space", "A=[1 1; 0 1]|B=[0; 1]|C=[1 0; 0 1]|x0=[3 0]|period=0.5", "u=1",
     "[3 + floor(2*t)*(floor(2*t) - 1)/2, floor(2*t)]", NULL},
    {"discrete/state-space", "B=[1 0]|D=[0 2]", "u=1;time", "2*(1 - 0.5^floor(t)) + 2*floor(t)",
     NULL},
};
const BlockGroup discrete_cases = BLOCK_GROUP(discrete);

static const BlockCase sources[] = {
    {"sources/constant", "value=[1 -2]", "", "[1 -2]", NULL},
    {"sources/time", "", "", "t", NULL},
    {"sources/step", "start=[0 1]|before=2|after=5", "", "2 + 3*(t >= [0 1])", NULL},
    {"sources/ramp", "", "", "t", NULL},
    {"sources/ramp", "slope=-2|start=1|duration=1.5|offset=4", "", "4 - 2*min(max(t - 1, 0), 1.5)",
     NULL},
    {"sources/pulse", "amplitude=3|offset=1", "", "1 + 3*(floor(t) == 1)", NULL},
    {"sources/sine", "amplitude=2|frequency=0.7|phase=[0 1]|offset=3", "",
     "3 + 2*sin(1.4*pi*t + [0 1])", NULL},
    {"sources/square", "amplitude=2|frequency=2|duty=[0 0.3 1]|offset=-1", "",
     "2*(2*t - floor(2*t) < [0 0.3 1]) - 1", NULL},
    {"sources/square", "lag=0.25", "", "cos(2*pi*t) < 0", NULL},
    {"sources/triangle", "amplitude=2|frequency=0.7|offset=1", "", "1 - 4/pi*asin(cos(1.4*pi*t))",
     NULL},
    {"sources/sawtooth", "amplitude=[2 -2]|lag=0.5", "", "[4 -4]/pi*atan(tan(pi*t))", NULL},
    {"sources/trapezoid", "low=1|high=3|rise_time=0.5|high_time=0.25|fall_time=1|low_time=0.25", "",
     "1 + 2*max(min([2*(t - 2*floor(t/2)), 1, 1.75 - t + 2*floor(t/2)]), 0)", NULL},
    {"sources/trapezoid", "rise_time=0|fall_time=0", "", "sin(pi*t) >= 0", NULL},
    {"sources/sequence", "times=[0.5 1 3]|values=[2 2 -1]", "", "2*(t >= 0.5) - 3*(t >= 3)", NULL},
    {"continuous/equations", COUNT_EVENTS, "u=@", "sum(t >= [0.5 1 3])", NULL},
    {"sources/sequence", "values=[4 5 6]", "", "4 + min(floor(t), 2)", NULL},
    {"sources/sequence", "times=[1 2 3]|values=[2 4 3]|interpolation=linear", "",
     "min(max(2*t, 2), max(6 - t, 3))", NULL},
};
const BlockGroup source_cases = BLOCK_GROUP(sources);

static const BlockCase vector[] = {
    {"vector/mux", "inputs=3", "u1=1|u2=time|u3=3", "[1 t 3]", NULL},
    {"vector/demux", "outputs=4", "u=1;time;3;4", "t", "y2"},
    {"vector/concatenate", "", "u1=1;time|u2=3", "[1 t 3]", NULL},
    {"vector/put", "index=2", "u=time", "[0 t 0]", NULL},
    {"vector/matrix-gain", "k=[1 2 3; 0 -1 0]", "u=@", "[2*t, -t]", NULL},
    {"vector/put", "index=0", "u=time", "[t t]", NULL},
    {"continuous/gain", "k=[1 2]", "u=@", "[t, 2*t]", NULL},
    {"vector/put", "index=2|width=3", "u=time", "[0 t 0]", NULL},
    {"vector/pick", "index=2", "u=1;time;3;4", "t", NULL},
    {"vector/shift", "", "u=1;time;3;4", "[0 1 t 3]", NULL},
    {"vector/shift", "shift=-2", "u=1;time;3;4", "[3 4 0 0]", NULL},
    {"vector/shift", "overflows=1", "u=1;time;3;4", "4", "overflow"},
    {"vector/shift", "shift=-2|overflows=1", "u=1;time;3;4", "[1 t]", "overflow"},
    {"vector/select", "first=2|last=3", "u=1;time;3;4", "[t 3]", NULL},
    {"vector/select", "first=2|last=3|in_place=1", "u=1;time;3;4", "[0 t 3 0]", NULL},
    {"vector/matrix-gain", "k=[0 1; 1 0; 2 3]", "u=1;time", "[t, 1, 2 + 3*t]", NULL},
    {"vector/sum", "weights=0.5", "u=1;time;3;4", "4 + t/2", NULL},
    {"vector/sum", "weights=[1 -1 0 2]", "u=1;time;3;4", "9 - t", NULL},
    /* An event that changes nothing still passes through routing. */
    {"discrete/sample-hold", "start=0.5|width=2", "u=0", "[0 0]", NULL},
    {"vector/shift", "", "u=@", "[0 0]", NULL},
    {"vector/pick", "index=2", "u=@", "0", NULL},
    {"continuous/equations", COUNT_EVENTS, "u=@", "floor(t + 0.5)", NULL},
};
const BlockGroup vector_cases = BLOCK_GROUP(vector);

static const BlockCase decimal[] = {
    {"sources/step", "start=0.3", "", "round(10*t) >= 3", NULL},
    {"sources/square", "frequency=5", "", "round(10*t) - 2*floor(round(10*t)/2) == 0", NULL},
    {"sources/square", "frequency=2|duty=0.2", "", "round(10*t) - 5*floor(round(10*t)/5) == 0",
     NULL},
    {"sources/square", "frequency=5|lag=0.1", "", "round(10*t) - 2*floor(round(10*t)/2) == 1",
     NULL},
    {"sources/sawtooth", "frequency=10", "", "-1", NULL},
    {"sources/trapezoid", "rise_time=0|high_time=0.1|fall_time=0|low_time=0.2", "",
     "round(10*t) - 3*floor(round(10*t)/3) == 0", NULL},
    {"discrete/sample-hold", "period=0.1", "u=time", "t", NULL},
    {"discrete/sample-hold", "period=0.3", "u=@", "0.3*floor(round(10*t)/3)", NULL},
    {"discrete/unit-delay", "period=0.1|start=0.2", "u=time", "(round(10*t) >= 3)*(t - 0.1)", NULL},
};
const BlockGroup decimal_cases = BLOCK_GROUP(decimal);
