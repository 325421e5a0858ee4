// C++: the base class of atomics written for PowerDEVS.
#ifndef SAL_POWERDEVS_SIMULATOR_H
#define SAL_POWERDEVS_SIMULATOR_H

#include "event.h"
#include "pdevslib.h"

#include <string>

class Simulator {
public:
  const char *name;
  Time e = 0, tl = 0, tn = 0; // elapsed, last and next

  explicit Simulator(const char *given) : name(given) {}
  virtual ~Simulator() {}

  virtual void init(double, ...) {}
  virtual double ta(double) { return INFINITY; }
  virtual void dint(double) {}
  virtual void dext(Event, double) {}
  virtual Event lambda(double) { return Event(); }
  virtual void exit() {}

  const char *getName() const { return name; }

protected:
#ifndef INF
  // A member, so that an atomic's own INF of any kind does not clash with it.
  const double INF = 1e20;
#endif
};

#endif
