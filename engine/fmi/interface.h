/* The binary interface of FMI 3.0, as far as Saltus calls or provides it. */
#ifndef SAL_FMI_INTERFACE_H
#define SAL_FMI_INTERFACE_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

/* FMI 2.0 has the same numbers. */
typedef enum {
  SAL_FMI_OK,
  SAL_FMI_WARNING,
  SAL_FMI_DISCARD,
  SAL_FMI_ERROR,
  SAL_FMI_FATAL
} SalFmiStatus;

typedef enum { SAL_FMI_NOT_YET_KNOWN, SAL_FMI_UNCHANGED, SAL_FMI_CHANGED } SalFmiQualifier;

typedef uint32_t SalFmiReference;

typedef void SalFmiLog(void *environment, SalFmiStatus status, const char *category,
                       const char *message);

typedef void *SalFmiNewExchange(const char *name, const char *token, const char *resources,
                                bool visible, bool logs, void *environment, SalFmiLog *log);
typedef void *SalFmiNewCoSimulation(const char *name, const char *token, const char *resources,
                                    bool visible, bool logs, bool uses_event_mode,
                                    bool may_return_early, const SalFmiReference *intermediates,
                                    size_t intermediate_count, void *environment, SalFmiLog *log,
                                    void (*intermediate_update)(void));
typedef void SalFmiFree(void *instance);
typedef SalFmiStatus SalFmiSetLogging(void *instance, bool logs, size_t count,
                                      const char *const *categories);

/* Every change of mode but the first. */
typedef SalFmiStatus SalFmiEnter(void *instance);
typedef SalFmiStatus SalFmiInitialise(void *instance, bool has_tolerance, double tolerance,
                                      double start, bool has_stop, double stop);

/* `values` is an array of the type that the function's name gives. */
typedef SalFmiStatus SalFmiGet(void *instance, const SalFmiReference *references, size_t count,
                               void *values, size_t value_count);
typedef SalFmiStatus SalFmiSet(void *instance, const SalFmiReference *references, size_t count,
                               const void *values, size_t value_count);
typedef SalFmiStatus SalFmiGetBinary(void *instance, const SalFmiReference *references,
                                     size_t count, size_t *sizes, const uint8_t **values,
                                     size_t value_count);
typedef SalFmiStatus SalFmiSetBinary(void *instance, const SalFmiReference *references,
                                     size_t count, const size_t *sizes,
                                     const uint8_t *const *values, size_t value_count);
/* With one value a reference: clocks, their shifts and intervals, and every value in FMI 2.0. */
typedef SalFmiStatus SalFmiGetEach(void *instance, const SalFmiReference *references, size_t count,
                                   void *values);
typedef SalFmiStatus SalFmiSetEach(void *instance, const SalFmiReference *references, size_t count,
                                   const void *values);
typedef SalFmiStatus SalFmiGetInterval(void *instance, const SalFmiReference *references,
                                       size_t count, double *intervals,
                                       SalFmiQualifier *qualifiers);
typedef SalFmiStatus SalFmiGetDerivatives(void *instance, const SalFmiReference *references,
                                          size_t count, const int32_t *orders, double *values,
                                          size_t value_count);

/* Takes a state into *state, or frees the one that is there. */
typedef SalFmiStatus SalFmiKeepState(void *instance, void **state);
typedef SalFmiStatus SalFmiSetState(void *instance, void *state);

typedef SalFmiStatus SalFmiUpdate(void *instance, bool *needs_more, bool *stops,
                                  bool *nominals_changed, bool *states_changed, bool *has_next_time,
                                  double *next_time);
typedef SalFmiStatus SalFmiDoStep(void *instance, double from, double step, bool never_back,
                                  bool *has_event, bool *stops, bool *returned_early,
                                  double *reached);

typedef SalFmiStatus SalFmiSetTime(void *instance, double time);
typedef SalFmiStatus SalFmiGetCount(void *instance, size_t *count);
typedef SalFmiStatus SalFmiGetVector(void *instance, double *values, size_t count);
typedef SalFmiStatus SalFmiSetVector(void *instance, const double *values, size_t count);
typedef SalFmiStatus SalFmiCompleteStep(void *instance, bool never_back, bool *has_event,
                                        bool *stops);

#endif
