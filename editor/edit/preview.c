#include "edit/preview.h"

#include "catalog/ports.h"
#include "equations/interface.h"

#include <glib/gi18n.h>

enum { MOST_ELEMENTS = 8 };

char *ed_describe_value(const SalValue *value) {
  int length = sal_value_length(value);
  if (value->text)
    return g_strdup_printf("“%s”", value->text);
  if (length == 1)
    return g_strdup_printf("%.10g", value->numbers[0]);
  GString *text = g_string_new(NULL);
  if (length > MOST_ELEMENTS)
    g_string_append_printf(text, "%d×%d: ", value->rows, value->columns);
  g_string_append_c(text, '[');
  for (int i = 0; i < MIN(length, MOST_ELEMENTS); i++) {
    int row = i / value->columns, column = i % value->columns;
    const char *separator = column > 0 ? " " : row > 0 ? "; " : "";
    g_string_append_printf(text, "%s%.6g", separator, value->numbers[column * value->rows + row]);
  }
  g_string_append(text, length > MOST_ELEMENTS ? " …]" : "]");
  return g_string_free(text, FALSE);
}

static char *dup_complaint(const SalParamSpec *spec, const SalValue *value) {
  if (value->text)
    return g_strdup(_("It must be a number"));
  for (int i = 0; i < sal_value_length(value); i++) {
    double number = value->numbers[i];
    if (spec->type == SAL_PARAM_INTEGER && number != floor(number))
      return g_strdup(_("It must be a whole number"));
    if (spec->above_min && number <= spec->min)
      return g_strdup_printf(_("It must be above %g"), spec->min);
    if (number < spec->min)
      return g_strdup_printf(_("It must be at least %g"), spec->min);
    if (number > spec->max)
      return g_strdup_printf(_("It must be at most %g"), spec->max);
  }
  return NULL;
}

EdPreview ed_preview_expression(SalScope *scope, const SalParamSpec *spec, const char *text) {
  SalValue value = {0};
  SalWorkspaceError error;
  if (!*text)
    return (EdPreview){0};
  if (!sal_scope_evaluate(scope, text, "preview", &value, &error))
    return sal_scope_is_partial(scope)
               ? (EdPreview){g_strdup(_("Evaluated when the model runs")), false, 0}
               : (EdPreview){g_strdup(error.message), true, 0};
  g_autofree char *shown = ed_describe_value(&value);
  char *complaint = spec ? dup_complaint(spec, &value) : NULL;
  sal_value_clear(&value);
  if (complaint)
    return (EdPreview){complaint, true, 0};
  return (EdPreview){g_str_equal(shown, text) ? NULL : g_strconcat("= ", shown, NULL), false, 0};
}

static EdPreview first_error(const SalDiagnostics *diagnostics) {
  for (guint i = 0; i < diagnostics->items->len; i++) {
    const SalDiagnostic *item = diagnostics->items->pdata[i];
    if (item->severity == SAL_SEVERITY_ERROR)
      return (EdPreview){g_strdup(item->message), true, item->line};
  }
  return (EdPreview){0};
}

static EdPreview preview_formula(const char *text) {
  g_autoptr(SalDiagnostics) diagnostics = sal_diagnostics_new();
  g_autofree char *model = g_strdup_printf("model Formula equation y = %s; end Formula;", text);
  SalInterface *interface = sal_interface_parse(model, (SalPlace){0}, diagnostics);
  g_clear_pointer(&interface, sal_interface_free);
  return first_error(diagnostics);
}

static EdPreview preview_equations(const EdShape *shape, SalScope *scope, const char *name,
                                   const char *text) {
  g_autoptr(SalDiagnostics) diagnostics = sal_diagnostics_new();
  SalNode *draft = sal_node_new(shape->name, shape->node->type);
  sal_node_add_param(draft, name, text);
  sal_node_ports_free(
      sal_node_ports_new(draft, shape->type, scope, (SalPlace){.line = 1}, diagnostics));
  sal_node_free(draft);
  return first_error(diagnostics);
}

EdPreview ed_preview_param(EdSheet *sheet, const EdShape *shape, const char *name,
                           const char *text) {
  SalScope *scope = ed_sheet_get_context(sheet).scope;
  const SalParamSpec *spec = shape->type ? sal_block_type_find_param(shape->type, name) : NULL;
  if (!spec || spec->type < SAL_PARAM_CHOICE)
    return ed_preview_expression(scope, spec, text);
  if (spec->type == SAL_PARAM_FORMULA && *text)
    return preview_formula(text);
  if (spec->type == SAL_PARAM_CODE && ed_shape_has_role(shape, SAL_ROLE_EQUATIONS))
    return preview_equations(shape, scope, name, text);
  return (EdPreview){0};
}

EdPreview ed_preview_workspace(const char *text) {
  SalScope *scope = sal_scope_new_root(0);
  SalWorkspaceError error;
  bool ok = sal_scope_run(scope, text, NULL, 0, &error);
  sal_scope_free(scope);
  return ok ? (EdPreview){0} : (EdPreview){g_strdup(error.message), true, error.line};
}
