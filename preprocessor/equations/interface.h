/* What a `model ... end` text shows to the diagram around it. */
#pragma once

#include "support/diagnostics.h"

typedef struct {
  char *name, *description; /* the latter may be NULL */
  GStrv inputs, outputs;    /* in order of declaration */
  /* From annotation(experiment(...)); NAN when not given. */
  double start_time, stop_time, tolerance;
} SalInterface;

/* `place.line` is that of the text's first line. NULL after a syntax error. */
SalInterface *sal_interface_parse(const char *text, SalPlace place, SalDiagnostics *diagnostics);
void sal_interface_free(SalInterface *interface);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(SalInterface, sal_interface_free)
