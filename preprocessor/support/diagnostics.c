#include "support/diagnostics.h"

#include "workspace/limits.h"
#include "workspace/workspace.h"

static void diagnostic_free(gpointer data) {
  SalDiagnostic *diagnostic = data;
  g_free(diagnostic->file);
  g_free(diagnostic->block);
  g_free(diagnostic->message);
  g_strfreev(diagnostic->related);
  g_free(diagnostic);
}

SalDiagnostics *sal_diagnostics_new(void) {
  SalDiagnostics *diagnostics = g_new0(SalDiagnostics, 1);
  diagnostics->items = g_ptr_array_new_with_free_func(diagnostic_free);
  return diagnostics;
}

void sal_diagnostics_free(SalDiagnostics *diagnostics) {
  if (!diagnostics)
    return;
  g_ptr_array_unref(diagnostics->items);
  g_free(diagnostics);
}

G_GNUC_PRINTF(4, 0)
static SalDiagnostic *add(SalDiagnostics *diagnostics, SalSeverity severity, SalPlace place,
                          const char *format, va_list arguments) {
  SalDiagnostic *diagnostic = g_new(SalDiagnostic, 1);
  *diagnostic = (SalDiagnostic){.severity = severity,
                                .file = g_strdup(place.file),
                                .line = place.line,
                                .block = g_strdup(place.block),
                                .message = g_strdup_vprintf(sal_translate(format), arguments)};
  g_ptr_array_add(diagnostics->items, diagnostic);
  diagnostics->error_count += severity == SAL_SEVERITY_ERROR;
  return diagnostic;
}

SalDiagnostic *sal_error(SalDiagnostics *diagnostics, SalPlace place, const char *format, ...) {
  va_list arguments;
  va_start(arguments, format);
  SalDiagnostic *diagnostic = add(diagnostics, SAL_SEVERITY_ERROR, place, format, arguments);
  va_end(arguments);
  return diagnostic;
}

SalDiagnostic *sal_warning(SalDiagnostics *diagnostics, SalPlace place, const char *format, ...) {
  va_list arguments;
  va_start(arguments, format);
  SalDiagnostic *diagnostic = add(diagnostics, SAL_SEVERITY_WARNING, place, format, arguments);
  va_end(arguments);
  return diagnostic;
}

char *sal_diagnostic_to_string(const SalDiagnostic *diagnostic) {
  GString *text = g_string_new(diagnostic->file ? diagnostic->file : "saltus");
  if (diagnostic->file && diagnostic->line > 0)
    g_string_append_printf(text, ":%d", diagnostic->line);
  g_string_append(text, ": ");
  if (diagnostic->severity == SAL_SEVERITY_WARNING)
    g_string_append(text, sal_translate_tag("warning: "));
  if (diagnostic->block && *diagnostic->block)
    g_string_append_printf(text, sal_translate_tag("block \"%s\": "), diagnostic->block);
  g_string_append(text, diagnostic->message);
  return g_string_free(text, FALSE);
}

char *sal_diagnostics_to_string(const SalDiagnostics *diagnostics) {
  GString *text = g_string_new(NULL);
  for (guint i = 0; i < diagnostics->items->len; i++) {
    g_autofree char *line = sal_diagnostic_to_string(diagnostics->items->pdata[i]);
    g_string_append_printf(text, "%s\n", line);
  }
  return g_string_free(text, FALSE);
}

bool sal_may_suggest(const SalDiagnostics *diagnostics, size_t candidates) {
  return (size_t)diagnostics->error_count * candidates <= SAL_MAX_SUGGESTION_SEARCH;
}

char *sal_suggestion(const char *name, const char *const *candidates, guint count) {
  const char *nearest = NULL;
  int best = 0;
  for (guint i = 0; i < count; i++)
    if (sal_is_closer_name(name, candidates[i], &best))
      nearest = candidates[i];
  return nearest ? g_strdup_printf(_("; did you mean \"%s\"?"), nearest) : g_strdup("");
}
