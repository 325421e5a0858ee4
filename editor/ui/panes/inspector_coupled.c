#include "ui/panes/inspector.h"

#include "edit/grouping.h"
#include "edit/names.h"

/* A field's key is one of these, then the parameter's name. */
#define VALUE_KEY "value of "
#define NAME_KEY "name of "
#define HELP_KEY "help of "

char *ed_dup_inspected_path(EdSheet *sheet) {
  const SalNode *node = ed_sheet_get_single(sheet, ed_sheet_get_diagram(sheet)->nodes);
  return node && node->diagram ? ed_path_join(ed_sheet_get_path(sheet), node->name)
                               : g_strdup(ed_sheet_get_path(sheet));
}

char *ed_dup_param_name_key(const char *name) { return g_strconcat(NAME_KEY, name, NULL); }

static const char *apply_param(gpointer sheet, const char *key, const char *text) {
  EdModel *model = ed_sheet_get_model(sheet);
  g_autofree char *path = ed_dup_inspected_path(sheet);
  const SalNode *node = sal_document_find(ed_model_get_document(model), path);
  SalParam *param = node ? sal_node_find_param(node, strstr(key, " of ") + strlen(" of ")) : NULL;
  if (!param)
    return NULL;
  if (g_str_has_prefix(key, NAME_KEY))
    return ed_declare_param(model, path, param, text);
  bool is_value = g_str_has_prefix(key, VALUE_KEY);
  if (is_value && !*text)
    return _("A parameter needs a value");
  ed_model_set_text(model, _("Change Parameter"), is_value ? &param->value : &param->help, text);
  return NULL;
}

static EdPreview preview_value(gpointer sheet, const char *key, const char *text) {
  g_autofree char *path = ed_dup_inspected_path(sheet);
  g_autofree char *parent = ed_path_dup_parent(path);
  EdModel *model = ed_sheet_get_model(sheet);
  EdPreview outside = ed_preview_expression(ed_model_get_context(model, parent).scope, NULL, text);
  if (!outside.is_fault)
    return outside;
  g_free(outside.text); /* It may use the parameters before it. */
  return ed_preview_expression(ed_model_get_context(model, path).scope, NULL, text);
}

static void describe_declaration(EdForm *form, const SalParam *param) {
  g_autofree char *name_key = ed_dup_param_name_key(param->name);
  g_autofree char *help_key = g_strconcat(HELP_KEY, param->name, NULL);
  ed_form_field(
      form, (EdFieldSpec){
                .key = name_key, .title = _("Name"), .value = param->name, .apply = apply_param});
  ed_form_field(
      form, (EdFieldSpec){
                .key = help_key, .title = _("Help"), .value = param->help, .apply = apply_param});
}

static void describe_params(EdForm *form, const SalNode *node, bool is_inside) {
  ed_form_buttons(
      form, _("Parameters"),
      (EdButtonSpec[]){{"list-add-symbolic", _("Add a Parameter"), "win.add-param", NULL, false},
                       {0}});
  for (guint i = 0; i < node->params->len; i++) {
    const SalParam *param = node->params->pdata[i];
    if (sal_is_integration_param(param->name))
      continue;
    g_autofree char *key = g_strconcat(VALUE_KEY, param->name, NULL);
    if (is_inside) {
      ed_form_buttons(form, param->name,
                      (EdButtonSpec[]){{"user-trash-symbolic", _("Remove the Parameter"),
                                        "win.remove-param", param->name, false},
                                       {0}});
      describe_declaration(form, param);
    }
    ed_form_field(form, (EdFieldSpec){.key = key,
                                      .title = is_inside ? _("Value") : param->name,
                                      .value = param->value,
                                      .help = param->help,
                                      .apply = apply_param,
                                      .preview = preview_value});
  }
}

/* With a NULL type, the blocks that are not ports. */
static void describe_order(EdForm *form, const SalDiagram *diagram, const char *type,
                           const char *heading) {
  g_autoptr(GPtrArray) names = g_ptr_array_new();
  for (guint i = 0; i < diagram->nodes->len; i++) {
    const SalNode *node = diagram->nodes->pdata[i];
    if (type ? g_str_equal(node->type, type) : !ed_is_port_node(node))
      g_ptr_array_add(names, node->name);
  }
  if (names->len > 1 && heading)
    ed_form_heading(form, heading);
  for (guint i = 0; names->len > 1 && i < names->len; i++) {
    const char *name = names->pdata[i];
    g_autofree char *up = g_strjoin("/", name, names->pdata[MAX(i, 1) - 1], NULL);
    g_autofree char *down = g_strjoin("/", name, names->pdata[MIN(i + 1, names->len - 1)], NULL);
    ed_form_buttons(
        form, name,
        (EdButtonSpec[]){{"go-up-symbolic", _("Earlier"), "win.reorder", up, i == 0},
                         {"go-down-symbolic", _("Later"), "win.reorder", down, i + 1 == names->len},
                         {0}});
  }
}

void ed_describe_coupled(EdForm *form, EdSheet *sheet) {
  EdModel *model = ed_sheet_get_model(sheet);
  const SalDocument *document = ed_model_get_document(model);
  g_autofree char *path = ed_dup_inspected_path(sheet);
  const SalDiagram *diagram = ed_model_get_diagram(model, path);
  if (*path) {
    const SalNode *node = sal_document_find(document, path);
    ed_form_buttons(
        form, node->icon ? ed_path_get_name(node->icon) : _("Icon"),
        (EdButtonSpec[]){
            {"edit-clear-symbolic", _("Remove the Icon"), "win.clear-icon", NULL, !node->icon},
            {"insert-image-symbolic", _("Choose an Icon"), "win.choose-icon", NULL, false},
            {0}});
    bool is_inside = diagram == ed_sheet_get_diagram(sheet);
    describe_params(form, node, is_inside);
    describe_order(form, diagram, SAL_INPORT_TYPE, _("Order of the Inputs"));
    describe_order(form, diagram, SAL_OUTPORT_TYPE, _("Order of the Outputs"));
  }
  if (g_strcmp0(document->experiment.semantics, "classic") == 0 &&
      ed_form_fold(form, _("Priorities"))) {
    ed_form_text(form, _("Of two blocks that are due at once, the earlier goes first."),
                 "caption dim-label");
    describe_order(form, diagram, NULL, NULL);
  }
}
