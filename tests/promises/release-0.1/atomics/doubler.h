//CPP:doubler.cpp
#include "event.h"
#include "simulator.h"
#include "stdarg.h"

class doubler : public Simulator {
  double y[10];

public:
  doubler(const char *n) : Simulator(n) {}
  void init(double, ...);
  double ta(double);
  void dint(double);
  void dext(Event, double);
  Event lambda(double);
  void exit();
};
