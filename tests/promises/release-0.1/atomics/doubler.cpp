#include "doubler.h"

void doubler::init(double t, ...) {
  va_list parameters;
  va_start(parameters, t);
  for (int i = 0; i < 10; i++)
    y[i] = 0;
  y[0] = getScilabVar(va_arg(parameters, char *)) / 2;
  va_end(parameters);
}
double doubler::ta(double t) { return 1; }
void doubler::dint(double t) {}
void doubler::dext(Event x, double t) {}
Event doubler::lambda(double t) {
  y[0] *= 2;
  return Event(y, 0);
}
void doubler::exit() {}
