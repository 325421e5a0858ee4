// C++: an event, as atomics written for PowerDEVS know it.
#ifndef SAL_POWERDEVS_EVENT_H
#define SAL_POWERDEVS_EVENT_H

#include "../adapter.h"

#include <type_traits>

typedef double Time;
typedef int Port;

class Event {
public:
  void *value = nullptr;
  Port port = 0;

  Event() {}
  Event(void *pointer, Port to) : value(pointer), port(to) {}
  template <class Pointer,
            class Target =
                typename std::remove_pointer<typename std::remove_reference<Pointer>::type>::type,
            class = typename std::enable_if<
                std::is_pointer<typename std::decay<Pointer>::type>::value>::type>
  Event(Pointer &&pointer, Port to)
      : value((void *)pointer), port(to), source(value), read(&Reader<Target>::read) {}
  // One that has been received, and may be passed on.
  Event(void *pointer, Port from, SalSegment given)
      : value(pointer), port(from), source(pointer), received(given) {}

  double getDouble() const { return *static_cast<double *>(value); }
  int getInt() const { return *static_cast<int *>(value); }
  bool isNotNull() const { return value != nullptr; }
  void setNullEvent() { value = nullptr; }

  // What library blocks receive. Only the pointer's type tells how many coefficients there are.
  SalSegment signal() const {
    return !value ? SalSegment() : value != source ? first(value) : read ? read(value) : received;
  }

private:
  const void *source = nullptr;
  SalSegment (*read)(const void *) = nullptr;
  SalSegment received = SalSegment();

  static SalSegment first(const void *pointer) {
    SalSegment segment = SalSegment();
    memcpy(segment.c, pointer, sizeof(double));
    return segment;
  }

  // A struct, or what a void pointer points at, is taken to start with a double.
  template <class Target, class = void> struct Reader {
    static SalSegment read(const void *pointer) { return first(pointer); }
  };
  template <class Target>
  struct Reader<Target, typename std::enable_if<(sizeof(Target) < sizeof(double)) &&
                                                !std::is_arithmetic<Target>::value &&
                                                !std::is_array<Target>::value>::type> {
    static SalSegment read(const void *) { return SalSegment(); }
  };
  template <class Target>
  struct Reader<Target, typename std::enable_if<std::is_arithmetic<Target>::value>::type> {
    static SalSegment read(const void *pointer) {
      return SalSegment{{(double)*static_cast<const Target *>(pointer)}};
    }
  };
  template <class Element, size_t count> struct Reader<Element[count], void> {
    static SalSegment read(const void *pointer) {
      SalSegment segment = Reader<Element>::read(pointer);
      if (std::is_same<typename std::remove_cv<Element>::type, double>::value)
        memcpy(segment.c, pointer, sizeof(double) * (count < TERMS ? count : TERMS));
      return segment;
    }
  };
  enum { TERMS = SAL_SEGMENT_TERMS };
};

#endif
