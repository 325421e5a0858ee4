#include "equations/interface.h"

#include "equations/syntax.h"

static GStrv port_names(const SalSyntax *syntax, bool outputs) {
  g_autoptr(GStrvBuilder) names = g_strv_builder_new();
  for (guint i = 0; i < syntax->declarations->len; i++) {
    const SalDeclaration *declaration = syntax->declarations->pdata[i];
    if (outputs ? declaration->is_output : declaration->is_input)
      g_strv_builder_add(names, declaration->name);
  }
  return g_strv_builder_end(names);
}

static SalAnnotated setting_of(const SalSyntax *syntax, const SalExpr *expr) {
  return expr ? (SalAnnotated){true, expr->line, sal_constant_value(syntax, expr)}
              : (SalAnnotated){0};
}

SalInterface *sal_interface_parse(const char *text, SalPlace place, SalDiagnostics *diagnostics) {
  g_autoptr(SalSyntax) syntax = sal_parse_model(text, place, diagnostics);
  if (!syntax)
    return NULL;
  SalInterface *interface = g_new(SalInterface, 1);
  *interface = (SalInterface){.name = g_strdup(syntax->name),
                              .description = g_strdup(syntax->description),
                              .inputs = port_names(syntax, false),
                              .outputs = port_names(syntax, true),
                              .start_time = setting_of(syntax, syntax->start_time),
                              .stop_time = setting_of(syntax, syntax->stop_time),
                              .tolerance = setting_of(syntax, syntax->tolerance)};
  return interface;
}

void sal_interface_free(SalInterface *interface) {
  if (!interface)
    return;
  g_free(interface->name);
  g_free(interface->description);
  g_strfreev(interface->inputs);
  g_strfreev(interface->outputs);
  g_free(interface);
}
