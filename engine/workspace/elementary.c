/* Constants, and functions that work element by element. */
#include "workspace/functions.h"
#include "workspace/operators.h"

#include <float.h>

#define PI 3.14159265358979323846
#define EULER 2.71828182845904523536

static double sign(double x) { return x > 0 ? 1 : x < 0 ? -1 : x; }
static double cot(double x) { return 1 / tan(x); }
static double sec(double x) { return 1 / cos(x); }
static double csc(double x) { return 1 / sin(x); }
static double coth(double x) { return 1 / tanh(x); }
static double radians(double x) { return x / 180 * PI; }
static double degrees(double x) { return x / PI * 180; }
static double same(double x) { return x; }
static double is_nonzero(double x) { return x != 0; }
static double is_nan(double x) { return isnan(x) != 0; }
static double is_inf(double x) { return isinf(x) != 0; }
static double is_finite(double x) { return isfinite(x) != 0; }
static double exclusive_or(double x, double y) { return (x != 0) != (y != 0); }
static double factorial(double x) { return x >= 0 && x == floor(x) ? round(tgamma(x + 1)) : NAN; }

/* Exact at multiples of 90 degrees. */
static double sind(double x) { return fmod(x, 180) == 0 ? 0 : sin(radians(fmod(x, 360))); }
static double cosd(double x) { return sind(fmod(x, 360) + 90); }
static double tand(double x) { return sind(x) / cosd(x); }

/* Has the sign of y, where fmod has that of x. */
static double floored_remainder(double x, double y) {
  if (y == 0)
    return x;
  double rest = fmod(x, y);
  return rest != 0 && (rest < 0) != (y < 0) ? rest + y : rest;
}

static double positive_remainder(double x, double y) { return floored_remainder(x, fabs(y)); }

static SalValue call_constant(WsCall *call) {
  return sal_ws_scalar(call->machine, call->function->number);
}

static SalValue call_each(WsCall *call) {
  if (call->count == 1)
    return sal_ws_map(call->machine, call->function->of_one, sal_ws_argument(call, 0));
  return sal_ws_zip(call->machine, call->function->of_two, sal_ws_argument(call, 0),
                    sal_ws_argument(call, 1));
}

static SalValue call_ifelse(WsCall *call) {
  return sal_ws_choose(call->machine, sal_ws_argument(call, 0), sal_ws_argument(call, 1),
                       sal_ws_argument(call, 2));
}

#define CONSTANT(value) 0, 0, call_constant, .number = (value)
#define OF_ONE(function) 1, 1, call_each, .of_one = (function)
#define OF_TWO(function) 2, 2, call_each, .of_two = (function)

const WsFunction sal_ws_elementary_functions[] = {
    {"pi", CONSTANT(PI)},
    {"%pi", CONSTANT(PI)},
    {"e", CONSTANT(EULER)},
    {"%e", CONSTANT(EULER)},
    {"inf", CONSTANT(INFINITY)},
    {"Inf", CONSTANT(INFINITY)},
    {"%inf", CONSTANT(INFINITY)},
    {"nan", CONSTANT(NAN)},
    {"NaN", CONSTANT(NAN)},
    {"%nan", CONSTANT(NAN)},
    {"eps", CONSTANT(DBL_EPSILON)},
    {"%eps", CONSTANT(DBL_EPSILON)},
    {"realmax", CONSTANT(DBL_MAX)},
    {"realmin", CONSTANT(DBL_MIN)},
    {"%t", CONSTANT(1), .logical = true},
    {"%T", CONSTANT(1), .logical = true},
    {"%f", CONSTANT(0), .logical = true},
    {"%F", CONSTANT(0), .logical = true},
    {"abs", OF_ONE(fabs)},
    {"sign", OF_ONE(sign)},
    {"floor", OF_ONE(floor)},
    {"ceil", OF_ONE(ceil)},
    {"round", OF_ONE(round)},
    {"fix", OF_ONE(trunc)},
    {"int", OF_ONE(trunc)},
    {"sqrt", OF_ONE(sqrt)},
    {"exp", OF_ONE(exp)},
    {"expm1", OF_ONE(expm1)},
    {"log", OF_ONE(log)},
    {"log1p", OF_ONE(log1p)},
    {"log2", OF_ONE(log2)},
    {"log10", OF_ONE(log10)},
    {"sin", OF_ONE(sin)},
    {"cos", OF_ONE(cos)},
    {"tan", OF_ONE(tan)},
    {"cot", OF_ONE(cot)},
    {"cotg", OF_ONE(cot)},
    {"sec", OF_ONE(sec)},
    {"csc", OF_ONE(csc)},
    {"asin", OF_ONE(asin)},
    {"acos", OF_ONE(acos)},
    {"sinh", OF_ONE(sinh)},
    {"cosh", OF_ONE(cosh)},
    {"tanh", OF_ONE(tanh)},
    {"coth", OF_ONE(coth)},
    {"asinh", OF_ONE(asinh)},
    {"acosh", OF_ONE(acosh)},
    {"atanh", OF_ONE(atanh)},
    {"sind", OF_ONE(sind)},
    {"cosd", OF_ONE(cosd)},
    {"tand", OF_ONE(tand)},
    {"deg2rad", OF_ONE(radians)},
    {"rad2deg", OF_ONE(degrees)},
    {"erf", OF_ONE(erf)},
    {"erfc", OF_ONE(erfc)},
    {"gamma", OF_ONE(tgamma)},
    {"factorial", OF_ONE(factorial)},
    {"double", OF_ONE(same)},
    {"bool2s", OF_ONE(is_nonzero)},
    {"logical", OF_ONE(is_nonzero), .logical = true},
    {"isnan", OF_ONE(is_nan), .logical = true},
    {"isinf", OF_ONE(is_inf), .logical = true},
    {"isfinite", OF_ONE(is_finite), .logical = true},
    {"atan2", OF_TWO(atan2)},
    {"hypot", OF_TWO(hypot)},
    {"power", OF_TWO(pow)},
    {"mod", OF_TWO(floored_remainder)},
    {"pmodulo", OF_TWO(positive_remainder)},
    {"rem", OF_TWO(fmod)},
    {"modulo", OF_TWO(fmod)},
    {"xor", OF_TWO(exclusive_or), .logical = true},
    {"atan", 1, 2, call_each, .of_one = atan, .of_two = atan2},
    {"ifelse", 3, 3, .call = call_ifelse},
    {0},
};
