/* Errors and warnings about a user's files: where, what, and what to do. */
#pragma once

#include "support/language.h"

#include <glib.h>
#include <stdbool.h>

typedef enum { SAL_SEVERITY_WARNING, SAL_SEVERITY_ERROR } SalSeverity;

/* Borrowed strings. Any part may be missing: NULL, or line 0. */
typedef struct {
  const char *file;
  int line;
  const char *block; /* its path, such as "motor/current" */
} SalPlace;

/* For programs that treat some messages apart, whatever their wording. */
typedef enum {
  SAL_ABOUT_OTHER,
  SAL_ABOUT_PARAMETER,
  SAL_ABOUT_EXPERIMENT,
  SAL_ABOUT_LOOSE_INPUT
} SalTopic;

typedef struct {
  SalSeverity severity;
  SalTopic topic;
  char *file;
  int line;
  char *block;
  char *message;
  GStrv related; /* paths of other blocks concerned, such as those of a loop; or NULL */
} SalDiagnostic;

typedef struct {
  GPtrArray *items; /* SalDiagnostic */
  int error_count;
} SalDiagnostics;

SalDiagnostics *sal_diagnostics_new(void);
void sal_diagnostics_free(SalDiagnostics *diagnostics);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(SalDiagnostics, sal_diagnostics_free)

/* These translate `format`. */
SalDiagnostic *sal_error(SalDiagnostics *diagnostics, SalPlace place, const char *format, ...)
    G_GNUC_PRINTF(3, 4);
SalDiagnostic *sal_warning(SalDiagnostics *diagnostics, SalPlace place, const char *format, ...)
    G_GNUC_PRINTF(3, 4);

/* motor.saltus:41: block "motor/current": parameter x0: ... */
char *sal_diagnostic_to_string(const SalDiagnostic *diagnostic);
/* All of them, a line each. */
char *sal_diagnostics_to_string(const SalDiagnostics *diagnostics);

/* Whether to search that many names for a suggestion. With many errors and many names, doing so
 * for each would take quadratic time. */
bool sal_may_suggest(const SalDiagnostics *diagnostics, size_t candidates);
/* `; did you mean "x"?` for the candidate nearest to `name`, or an empty string. */
char *sal_suggestion(const char *name, const char *const *candidates, guint count);
