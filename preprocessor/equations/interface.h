/* What a `model ... end` text shows to the diagram around it. */
#pragma once

#include "support/diagnostics.h"

/* A setting in annotation(experiment(...)). */
typedef struct {
  bool is_given;
  int line;
  double value; /* NAN if it cannot be worked out */
} SalAnnotated;

typedef struct {
  char *name, *description; /* the latter may be NULL */
  GStrv inputs, outputs;    /* in order of declaration */
  SalAnnotated start_time, stop_time, tolerance;
} SalInterface;

/* `place.line` is that of the text's first line. NULL after a syntax error. */
SalInterface *sal_interface_parse(const char *text, SalPlace place, SalDiagnostics *diagnostics);
void sal_interface_free(SalInterface *interface);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(SalInterface, sal_interface_free)
