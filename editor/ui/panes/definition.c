#include "ui/panes/definition.h"

#include "edit/blocks.h"
#include "support/text_file.h"

const SalParamSpec *ed_find_code_param(const EdShape *shape) {
  for (guint i = 0; shape && shape->type && i < shape->type->params->len; i++) {
    const SalParamSpec *spec = shape->type->params->pdata[i];
    if (spec->type == SAL_PARAM_CODE)
      return spec;
  }
  return NULL;
}

static const char *apply(gpointer sheet, const char *name, const char *text) {
  const EdShape *shape = ed_sheet_get_single_shape(sheet);
  if (ed_find_code_param(shape))
    ed_set_param(sheet, shape->node, name, text);
  return NULL;
}

static EdPreview preview(gpointer sheet, const char *name, const char *text) {
  const EdShape *shape = ed_sheet_get_single_shape(sheet);
  return shape ? ed_preview_param(sheet, shape, name, text) : (EdPreview){0};
}

void ed_show_definition(EdCode *code, EdSheet *sheet) {
  const EdShape *shape = ed_sheet_get_single_shape(sheet);
  const SalBlockType *type = shape ? shape->type : NULL;
  const SalParamSpec *param = ed_find_code_param(shape);
  g_autoptr(SalDiagnostics) diagnostics = sal_diagnostics_new();
  g_autofree char *source =
      type && type->source && !param ? sal_read_text_file(type->source, diagnostics) : NULL;
  EdFieldSpec spec = {.title = _("Definition"),
                      .help = _("Select a block to see its equations or its code.")};
  if (param) {
    spec.key = param->name;
    spec.value = sal_node_param_text(shape->node, type, param->name);
    spec.help = param->help;
    spec.apply = apply;
    spec.preview = preview;
  } else if (source || (type && type->equations)) {
    spec.value = source ? source : type->equations;
    spec.help = _("This is the library’s definition, and is only shown.");
  }
  ed_code_show(code, sheet, source ? "c" : "modelica", spec);
}
