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

/* A new temporary folder, removed with all in it when it goes out of scope; NULL after an error. */
typedef char SalStaging;
SalStaging *sal_staging_new(SalDiagnostics *diagnostics);
void sal_staging_free(SalStaging *folder);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(SalStaging, sal_staging_free)
