/* What the verbs share: their arguments, and the way from a model's file to its simulator. */
#pragma once

#include "emit/emit.h"

#include <saltus/devs.h>
#include <stdio.h>

typedef struct {
  const char *verb;
  const char *model;
  const char *origin; /* --origin: the file that MODEL is a snapshot of; or NULL */
  bool checks_accuracy;
  GPtrArray *arguments; /* the simulator's options as given, borrowed, with a NULL after them */
  SalOptions options;
  SalDiagnostics *diagnostics;

  /* Each stage fills in one more of these. */
  SalDocument *document;
  SalInterpreter *interpreter; /* the model's Scilab or Octave, which only building starts */
  SalCatalog *catalog;
  SalFlatModel *flat;
  SalSystem *system;
  SalProject *project;
  char *program;
} SalRequest;

/* If *arguments is that option, takes its value, which is NULL where it is missing. */
bool sal_take_option(const char *const **arguments, const char *name, const char **value);
/* The value of --atomics. False after a message. */
bool sal_take_atomics_folder(const char *folder);

/* `arguments` follow the verb and end with NULL. `product`, if not NULL, takes the value of -o,
 * which is then required. NULL after a message on standard error. */
SalRequest *sal_request_new(const char *verb, const char *const *arguments, const char **product);
void sal_request_free(SalRequest *request);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(SalRequest, sal_request_free)

/* As if the user had given it last. `value` is copied, and is NULL for a flag. */
void sal_request_add_option(SalRequest *request, const char *name, const char *value);

/* Each includes the ones before it, and returns false after an error. */
bool sal_request_load(SalRequest *request);
bool sal_request_check(SalRequest *request);
bool sal_request_build(SalRequest *request, bool stands_alone);

/* Starts the model's Scilab or Octave, if it has one, or attaches to that of --session. */
bool sal_request_host(SalRequest *request);
/* Goes back to the loaded document, so that it can be built with other options. */
void sal_request_unbuild(SalRequest *request);

/* Prints the diagnostics so far and forgets them. Returns the exit status that they call for. */
int sal_request_report(SalRequest *request);
/* Replaces this process. Returns only after a message, with the exit status. */
int sal_become(const char *program, GStrvBuilder *arguments);
/* To standard output. */
void sal_print_output(const char *text, SalDiagnostics *diagnostics);
/* Prints "saltus: message", and returns the exit status of bad usage. */
int sal_complain(const char *format, ...) G_GNUC_PRINTF(1, 2);

/* The simulator's command line, for one that does not stand alone: argv[0], --values with a file
 * that children inherit, the options as given, and the way to its Scilab or Octave. NULL after a
 * message. */
GStrvBuilder *sal_request_start_command(const SalRequest *request);
