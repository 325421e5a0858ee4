/* The options that `saltus run` and a standalone simulator share. */
#ifndef SAL_SIMULATOR_OPTIONS_H
#define SAL_SIMULATOR_OPTIONS_H

#include "kernel/method.h"
#include "realtime/privileges.h"
#include "workspace/interpreter.h"

/* A number that was not given is NAN, and a pointer NULL: the model's own choice then holds.
 * Strings point into the arguments, or into memory that sal_options_clear frees. */
typedef struct {
  double from, until, sample;
  const char *output, *plot;
  bool no_output;
  SalOverride *overrides;
  int override_count;
  const SalMethod *method;
  double dqrel, dqmin;
  double refine; /* 1 unless given */
  bool no_fuse;
  bool has_seed;
  uint64_t seed;
  uint64_t max_events; /* without progress in time; 0 unless given */
  bool trace, interactive, stats, progress, help;
  const char *curves;  /* --curves FILE: the recorded signals' pieces, in binary */
  double curves_limit; /* in megabytes; infinite unless given */
  const char *values;  /* --values FILE: parameter expressions in place of the built-in ones */

  double speed; /* --realtime; 0 unless given */
  bool no_realtime, stops_on_overrun, live;
  double max_lateness, ring_size; /* in seconds, and in megabytes */
  SalPrivileges privileges;
  const char
      *data_folder; /* what relative files are read from; NULL for the program's own folder */

  SalOverride *measures;
  int measure_count;
  const SalLanguage *language; /* of the workspace; NULL for the built-in one */
  double workspace_timeout;
  const char *variables; /* a file that keeps the workspace's variables between runs */
  const char *session;   /* the folder of a Scilab or Octave that is running already */
  bool is_prepared;      /* that one has run the workspace's statements */
} SalOptions;

void sal_options_init(SalOptions *options);
void sal_options_clear(SalOptions *options);

/* Reads arguments (with no program name) on top of what `options` holds. */
bool sal_options_parse(SalOptions *options, int count, const char *const *arguments, char *error,
                       size_t error_size);

/* Starts or attaches to the Scilab or Octave that the options ask for; *interpreter is NULL if they
 * ask for none. It works beside `file`, and a message quotes the start of `statements`; either may
 * be NULL. */
bool sal_options_reach_interpreter(const SalOptions *options, const char *file,
                                   const char *statements, SalInterpreter **interpreter,
                                   SalWorkspaceError *error);

/* Whether this option, such as "--until", takes the next argument as its value. */
bool sal_option_takes_value(const char *argument);

/* A finite number with a decimal point in any locale, and a whole one such as 20 or 1e6. */
bool sal_parse_number(const char *text, double *number);
bool sal_parse_count(const char *text, uint64_t *count);

/* The options' part of --help. */
const char *sal_options_help(void);

#endif
