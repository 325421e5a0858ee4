#include "ui/panes/workspace_pane.h"

enum { MOST_VARIABLES = 200 };

static const char *apply(gpointer model, const char *key, const char *text) {
  ed_model_set_text(model, _("Edit Workspace"), &ed_model_get_document(model)->workspace, text);
  return NULL;
}

static EdPreview preview(gpointer model, const char *key, const char *text) {
  return ed_model_get_document(model)->workspace_language ? (EdPreview){0}
                                                          : ed_preview_workspace(text);
}

void ed_show_workspace(EdCode *code, EdModel *model) {
  ed_code_show(code, model, "scilab",
               (EdFieldSpec){.title = _("Workspace"),
                             .value = ed_model_get_document(model)->workspace,
                             .help = _("Variables that any parameter can use, such as R = 10"),
                             .apply = apply,
                             .preview = preview});
}

void ed_describe_variables(EdForm *form, gpointer model) {
  const SalScope *scope = ed_model_get_context(model, "").scope;
  if (sal_scope_count(scope) == 0)
    ed_form_text(form, _("The workspace defines no variables."), "dim-label");
  for (int i = 0; i < MIN(sal_scope_count(scope), MOST_VARIABLES); i++) {
    const char *name = sal_scope_name(scope, i);
    g_autofree char *value = ed_describe_value(sal_scope_get(scope, name));
    ed_form_pair(form, name, value);
  }
}
