/* Writing FMUs and SSP files. */
#pragma once

#include "fmi/face.h"

typedef struct {
  const SalSystem *whole;       /* the model, checked */
  const SalOptions *options;    /* as parsed from… */
  const char *const *arguments; /* …these, which are built in */
  SalDiagnostics *diagnostics;
} SalFmuJob;

/* Returns the FMU's variables, or NULL after an error. */
SalFace *sal_export_fmu(const SalFmuJob *job, const SalPart *part, const char *path);
/* An FMU for each top-level block that is not a sink or a port, and their connections. */
bool sal_export_ssp(const SalFmuJob *job, const char *path);
