// C++: joins a class that derives from Simulator to adapter.h.
#ifndef SAL_POWERDEVS_BRIDGE_H
#define SAL_POWERDEVS_BRIDGE_H

#include "include/simulator.h"

#include <exception>
#include <new>

struct SalPowerdevsBridge {
  // The memory is zeroed, since atomics often send an array of which they set only the start.
  template <class Class, class Init> static void create(SalPowerdevs *atomic, Init init) {
    void *memory = calloc(1, sizeof(Class));
    if (!memory)
      throw std::bad_alloc();
    Simulator *model = ::new (memory) Class(sal_path(atomic->block));
    atomic->object = model;
    model->tl = model->tn = sal_time(atomic->block);
    init(model, sal_time(atomic->block), atomic->arguments);
  }

  static void advance(SalPowerdevs *atomic, SalPowerdevsStep step) {
    Simulator *model = static_cast<Simulator *>(atomic->object);
    const double now = sal_time(atomic->block);
    model->tl = atomic->last;
    model->e = atomic->elapsed;
    if (step == SAL_POWERDEVS_TA) {
      atomic->advance = model->ta(now);
      model->tn = now + atomic->advance;
    } else if (step == SAL_POWERDEVS_LAMBDA) {
      atomic->value = nullptr;
      const Event event = model->lambda(now);
      atomic->signal = event.signal();
      atomic->port = event.port;
      atomic->value = event.value;
    } else if (step == SAL_POWERDEVS_DINT) {
      model->dint(now);
    } else if (step == SAL_POWERDEVS_DEXT) {
      model->dext(Event(atomic->value, atomic->port, atomic->signal), now);
    } else {
      model->exit();
      void *memory = dynamic_cast<void *>(model);
      model->~Simulator();
      free(memory);
    }
  }

  template <class Class, class Init>
  static void call(SalPowerdevs *atomic, SalPowerdevsStep step, Init init) {
    try {
      if (step == SAL_POWERDEVS_INIT)
        create<Class>(atomic, init);
      else
        advance(atomic, step);
    } catch (const std::exception &error) {
      sal_fail(atomic->block, "an exception in its %s function: %s", name_of(step), error.what());
    } catch (...) {
      sal_fail(atomic->block, "an exception in its %s function", name_of(step));
    }
  }

  static const char *name_of(SalPowerdevsStep step) {
    static const char *const names[] = {"init", "ta", "lambda", "dint", "dext", "exit"};
    return names[step];
  }
};

#endif
