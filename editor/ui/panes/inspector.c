#include "ui/panes/inspector.h"

#include "edit/blocks.h"
#include "edit/names.h"
#include "support/language.h"
#include "support/paths.h"

static const char *apply_name(gpointer sheet, const char *key, const char *text) {
  const EdShape *shape = ed_sheet_get_single_shape(sheet);
  return shape ? ed_rename_block(sheet, shape->node, text) : NULL;
}

/* An emptied field goes back to the default, unless it is a text, which may well be empty. */
static const char *apply_param(gpointer sheet, const char *name, const char *text) {
  const EdShape *shape = ed_sheet_get_single_shape(sheet);
  const SalParamSpec *spec =
      shape && shape->type ? sal_block_type_find_param(shape->type, name) : NULL;
  bool is_text = spec ? spec->type == SAL_PARAM_TEXT || spec->type == SAL_PARAM_FILE
                      : shape && ed_shape_has_role(shape, SAL_ROLE_PLACEHOLDER);
  if (shape)
    ed_set_param(sheet, shape->node, name, *text || is_text ? text : NULL);
  return NULL;
}

static EdPreview preview_param(gpointer sheet, const char *name, const char *text) {
  const EdShape *shape = ed_sheet_get_single_shape(sheet);
  return shape ? ed_preview_param(sheet, shape, name, text) : (EdPreview){0};
}

static void describe_param(EdForm *form, const EdShape *shape, const SalParamSpec *spec) {
  const char *name = spec->title ? sal_translate_prose(spec->title) : spec->name;
  const char *value = sal_node_param_text(shape->node, shape->type, spec->name);
  if (spec->type == SAL_PARAM_CODE) {
    ed_form_buttons(
        form, NULL,
        (EdButtonSpec[]){{NULL, _("Edit the Text"), "win.open-definition", NULL, false}, {0}});
    return;
  }
  g_autofree char *title =
      spec->unit ? g_strdup_printf("%s (%s)", name, spec->unit) : g_strdup(name);
  g_autofree char *help = spec->help && *spec->help
                              ? g_strjoin(": ", spec->name, sal_translate_prose(spec->help), NULL)
                              : g_strdup(spec->name);
  g_autofree char *library = sal_dup_path(SAL_PATH_LIBRARY);
  bool is_bit = g_str_equal(value, "0") || g_str_equal(value, "1");
  ed_form_field(form,
                (EdFieldSpec){
                    .key = spec->name,
                    .title = title,
                    .value = value,
                    .help = help,
                    .placeholder = spec->standard ? _("automatic") : NULL,
                    .choices = (const char *const *)spec->choices,
                    .translates_choices = g_str_has_prefix(shape->type->file, library),
                    .is_switch = spec->type == SAL_PARAM_BOOLEAN && is_bit,
                    .is_wide = spec->type == SAL_PARAM_FORMULA || spec->type == SAL_PARAM_FILE ||
                               spec->type == SAL_PARAM_MATRIX || strlen(value) > 18,
                    .apply = apply_param,
                    .preview = preview_param,
                });
}

static void describe_params(EdForm *form, const EdShape *shape, bool advanced) {
  for (guint i = 0; i < shape->type->params->len; i++) {
    const SalParamSpec *spec = shape->type->params->pdata[i];
    if (spec->advanced == advanced)
      describe_param(form, shape, spec);
  }
}

/* Those that the type does not have are shown too, so that they can be emptied. */
static void describe_strays(EdForm *form, const EdShape *shape) {
  for (guint i = 0; i < shape->node->params->len; i++) {
    const SalParam *param = shape->node->params->pdata[i];
    if (!shape->type || !sal_block_type_find_param(shape->type, param->name))
      ed_form_field(form, (EdFieldSpec){.key = param->name,
                                        .title = param->name,
                                        .value = param->value,
                                        .apply = apply_param});
  }
}

static bool has_advanced_params(const SalBlockType *type) {
  for (guint i = 0; i < type->params->len; i++)
    if (((const SalParamSpec *)type->params->pdata[i])->advanced)
      return true;
  return false;
}

/* A line break after a long line is only where the descriptor's text was wrapped. */
static char *dup_unwrapped(const char *text) {
  enum { LONG_LINE = 75 };
  char *copy = g_strdup(text);
  for (char *line = copy, *end; (end = strchr(line, '\n')); line = end + 1)
    if (end - line >= LONG_LINE && end[1] != '\n')
      *end = ' ';
  return copy;
}

static void describe_help(EdForm *form, const EdShape *shape) {
  g_autofree char *help = dup_unwrapped(sal_translate_prose(shape->type->help));
  ed_form_text(form, help, "caption dim-label section");
}

static void describe_typed_block(EdForm *form, const EdShape *shape) {
  describe_params(form, shape, false);
  describe_strays(form, shape);
  if (ed_can_change_port_count(shape, 1) || ed_can_change_port_count(shape, -1))
    ed_form_buttons(
        form, _("Ports"),
        (EdButtonSpec[]){
            {"list-remove-symbolic", _("Remove a Port"), "win.remove-port", NULL, false},
            {"list-add-symbolic", _("Add a Port"), "win.add-port", NULL, false},
            {0}});
  describe_help(form, shape);
  if (shape->type->definition <= SAL_DEFINED_IN_C)
    ed_form_buttons(form, NULL,
                    (EdButtonSpec[]){
                        {NULL, _("Open in the Atomic Editor"), "win.edit-type", NULL, false}, {0}});
  if (has_advanced_params(shape->type) && ed_form_fold(form, _("Advanced")))
    describe_params(form, shape, true);
}

static void describe_problems(EdForm *form, EdSheet *sheet, const EdShape *shape) {
  const SalDiagnostics *messages = ed_model_get_marks(ed_sheet_get_model(sheet))->messages;
  g_autofree char *path = ed_path_join(ed_sheet_get_path(sheet), shape->name);
  for (guint i = 0; i < messages->items->len; i++) {
    const SalDiagnostic *item = messages->items->pdata[i];
    if (g_strcmp0(item->block, path) == 0)
      ed_form_text(form, item->message,
                   item->severity == SAL_SEVERITY_ERROR ? "caption problem error"
                                                        : "caption problem warning");
  }
}

static void describe_block(EdForm *form, EdSheet *sheet, const EdShape *shape) {
  const SalBlockType *type = shape->type;
  ed_form_banner(form, type, type ? sal_translate_prose(type->title) : shape->node->type,
                 type ? sal_translate_prose(type->summary)
                      : _("This type is in no active library. The block is kept as it is."));
  ed_form_field(form, (EdFieldSpec){.key = "block name",
                                    .title = _("Name"),
                                    .value = shape->name,
                                    .apply = apply_name});
  if (shape->node->diagram) {
    ed_form_buttons(form, NULL,
                    (EdButtonSpec[]){{NULL, _("Open"), "win.open-block", NULL, false},
                                     {NULL, _("Simulate Alone"), "win.run-alone", NULL, false},
                                     {0}});
    ed_describe_coupled(form, sheet);
    if (type && ed_form_fold(form, _("Integration")))
      describe_params(form, shape, true);
  } else if (type) {
    describe_typed_block(form, shape);
  } else {
    describe_strays(form, shape);
  }
  describe_problems(form, sheet, shape);
}

static const char *apply_label(gpointer sheet, const char *key, const char *text) {
  SalWire *wire = ed_sheet_get_single(sheet, ed_sheet_get_diagram(sheet)->wires);
  if (wire)
    ed_model_set_text(ed_sheet_get_model(sheet), _("Label Wire"), &wire->label, text);
  return NULL;
}

static const char *apply_probe(gpointer sheet, const char *output, const char *text) {
  ed_model_toggle_probe(ed_sheet_get_model(sheet), output);
  return NULL;
}

static void describe_wire(EdForm *form, EdSheet *sheet, const SalWire *wire) {
  const EdMarks *marks = ed_model_get_marks(ed_sheet_get_model(sheet));
  g_autofree char *output = ed_dup_output_path(ed_sheet_get_path(sheet), wire);
  g_autofree char *ends = g_strdup_printf("%s.%s → %s.%s", wire->from.block, wire->from.port,
                                          wire->to.block, wire->to.port);
  int width = GPOINTER_TO_INT(g_hash_table_lookup(marks->widths, output));
  g_autofree char *title =
      width > 1
          ? g_strdup_printf(ngettext("Wire of %d Element", "Wire of %d Elements", width), width)
          : g_strdup(_("Wire"));
  ed_form_banner(form, NULL, title, ends);
  ed_form_field(form, (EdFieldSpec){.key = "wire label",
                                    .title = _("Label"),
                                    .value = wire->label,
                                    .help = _("Names the signal in plots and in CSV files."),
                                    .apply = apply_label});
  ed_form_field(form, (EdFieldSpec){.key = output,
                                    .title = _("Probe"),
                                    .value = ed_marks_has_probe(marks, output) ? "1" : "0",
                                    .help = _("Plots the signal without changing the model."),
                                    .is_switch = true,
                                    .apply = apply_probe});
  if (wire->via->len > 0)
    ed_form_buttons(
        form, NULL,
        (EdButtonSpec[]){{NULL, _("Route Automatically"), "win.reroute", NULL, false}, {0}});
}

static void describe_many(EdForm *form, EdSheet *sheet) {
  g_autofree char *title =
      g_strdup_printf(ngettext("%u Selected", "%u Selected", ed_sheet_count_selected(sheet)),
                      ed_sheet_count_selected(sheet));
  ed_form_banner(form, NULL, title, _("The context menu has more that can be done with them."));
  ed_form_buttons(form, NULL,
                  (EdButtonSpec[]){{NULL, _("Group"), "win.group", NULL, false},
                                   {NULL, _("Comment Out"), "win.comment", NULL, false},
                                   {0}});
  ed_form_heading(form, _("Align"));
  ed_form_buttons(form, NULL,
                  (EdButtonSpec[]){{NULL, _("Left"), "win.align-left", NULL, false},
                                   {NULL, _("Center"), "win.align-center", NULL, false},
                                   {NULL, _("Right"), "win.align-right", NULL, false},
                                   {0}});
  ed_form_buttons(form, NULL,
                  (EdButtonSpec[]){{NULL, _("Top"), "win.align-top", NULL, false},
                                   {NULL, _("Middle"), "win.align-middle", NULL, false},
                                   {NULL, _("Bottom"), "win.align-bottom", NULL, false},
                                   {0}});
}

static const char *apply_model_text(gpointer sheet, const char *key, const char *text) {
  EdModel *model = ed_sheet_get_model(sheet);
  SalDocument *document = ed_model_get_document(model);
  bool is_name = g_str_equal(key, "model name");
  if (is_name && !*text)
    return _("A model needs a name");
  ed_model_set_text(model, _("Describe Model"), is_name ? &document->name : &document->description,
                    text);
  return NULL;
}

static void describe_diagram(EdForm *form, EdSheet *sheet) {
  const SalDocument *document = ed_model_get_document(ed_sheet_get_model(sheet));
  const char *path = ed_sheet_get_path(sheet);
  if (*path) {
    ed_form_banner(form,
                   sal_catalog_find(ed_sheet_get_context(sheet).catalog, SAL_COUPLED_TYPE, NULL),
                   ed_path_get_name(path), _("The coupled block that you are inside."));
  } else {
    ed_form_banner(form, NULL, _("Model"), _("Select a block to see its parameters."));
    ed_form_field(form, (EdFieldSpec){.key = "model name",
                                      .title = _("Name"),
                                      .value = document->name,
                                      .apply = apply_model_text});
    ed_form_field(form, (EdFieldSpec){.key = "model description",
                                      .title = _("Description"),
                                      .value = document->description,
                                      .is_wide = true,
                                      .apply = apply_model_text});
    if (document->description && strlen(document->description) > 32)
      ed_form_text(form, document->description, "caption dim-label");
  }
  ed_describe_coupled(form, sheet);
}

void ed_describe_selection(EdForm *form, gpointer sheet) {
  const SalDiagram *diagram = ed_sheet_get_diagram(sheet);
  const EdShape *shape = ed_sheet_get_single_shape(sheet);
  const SalWire *wire = ed_sheet_get_single(sheet, diagram->wires);
  if (shape)
    describe_block(form, sheet, shape);
  else if (wire)
    describe_wire(form, sheet, wire);
  else if (ed_sheet_count_selected(sheet) > 1)
    describe_many(form, sheet);
  else
    describe_diagram(form, sheet);
}
