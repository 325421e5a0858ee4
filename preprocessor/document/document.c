#include "document/document.h"

#include <string.h>

static void param_free(SalParam *param) {
  g_free(param->name);
  g_free(param->value);
  g_free(param->help);
  g_strfreev(param->comments);
  g_free(param);
}

GPtrArray *sal_params_new(void) {
  return g_ptr_array_new_with_free_func((GDestroyNotify)param_free);
}

SalParam *sal_params_add(GPtrArray *params, const char *name, const char *value) {
  SalParam *param = g_new0(SalParam, 1);
  param->name = g_strdup(name);
  param->value = g_strdup(value);
  g_ptr_array_add(params, param);
  return param;
}

static GPtrArray *params_copy(const GPtrArray *params) {
  GPtrArray *copy = sal_params_new();
  for (guint i = 0; i < params->len; i++) {
    const SalParam *param = params->pdata[i];
    SalParam *added = sal_params_add(copy, param->name, param->value);
    added->help = g_strdup(param->help);
    added->comments = g_strdupv(param->comments);
    added->line = param->line;
  }
  return copy;
}

SalNode *sal_node_new(const char *name, const char *type) {
  SalNode *node = g_new0(SalNode, 1);
  node->name = g_strdup(name);
  node->type = g_strdup(type);
  node->params = sal_params_new();
  if (g_strcmp0(type, SAL_COUPLED_TYPE) == 0)
    node->diagram = sal_diagram_new();
  return node;
}

SalNode *sal_node_copy(const SalNode *node) {
  SalNode *copy = g_memdup2(node, sizeof *node);
  copy->name = g_strdup(node->name);
  copy->type = g_strdup(node->type);
  copy->icon = g_strdup(node->icon);
  copy->comments = g_strdupv(node->comments);
  copy->diagram = node->diagram ? sal_diagram_copy(node->diagram) : NULL;
  copy->params = params_copy(node->params);
  return copy;
}

void sal_node_free(SalNode *node) {
  if (!node)
    return;
  g_free(node->name);
  g_free(node->type);
  g_free(node->icon);
  g_strfreev(node->comments);
  g_ptr_array_unref(node->params);
  sal_diagram_free(node->diagram);
  g_free(node);
}

SalParam *sal_node_find_param(const SalNode *node, const char *name) {
  for (guint i = 0; i < node->params->len; i++) {
    SalParam *param = node->params->pdata[i];
    if (strcmp(param->name, name) == 0)
      return param;
  }
  return NULL;
}

SalParam *sal_node_add_param(SalNode *node, const char *name, const char *value) {
  return sal_params_add(node->params, name, value);
}

SalParam *sal_node_set_param(SalNode *node, const char *name, const char *value) {
  SalParam *param = sal_node_find_param(node, name);
  if (!value) {
    g_ptr_array_remove(node->params, param);
    return NULL;
  }
  if (!param)
    return sal_node_add_param(node, name, value);
  char *old = param->value; /* which `value` may point into */
  param->value = g_strdup(value);
  g_free(old);
  return param;
}

SalWire *sal_wire_new(const char *from_block, const char *from_port, const char *to_block,
                      const char *to_port) {
  SalWire *wire = g_new0(SalWire, 1);
  wire->from = (SalEnd){g_strdup(from_block), g_strdup(from_port)};
  wire->to = (SalEnd){g_strdup(to_block), g_strdup(to_port)};
  wire->via = g_array_new(FALSE, FALSE, sizeof(SalPoint));
  return wire;
}

SalWire *sal_wire_copy(const SalWire *wire) {
  SalWire *copy = sal_wire_new(wire->from.block, wire->from.port, wire->to.block, wire->to.port);
  g_array_append_vals(copy->via, wire->via->data, wire->via->len);
  copy->label = g_strdup(wire->label);
  copy->comments = g_strdupv(wire->comments);
  copy->line = wire->line;
  return copy;
}

void sal_wire_free(SalWire *wire) {
  if (!wire)
    return;
  g_free(wire->from.block);
  g_free(wire->from.port);
  g_free(wire->to.block);
  g_free(wire->to.port);
  g_array_unref(wire->via);
  g_free(wire->label);
  g_strfreev(wire->comments);
  g_free(wire);
}

SalNote *sal_note_new(const char *text, SalPoint at) {
  SalNote *note = g_new(SalNote, 1);
  *note = (SalNote){.text = g_strdup(text), .at = at};
  return note;
}

SalNote *sal_note_copy(const SalNote *note) {
  SalNote *copy = sal_note_new(note->text, note->at);
  copy->comments = g_strdupv(note->comments);
  copy->line = note->line;
  return copy;
}

void sal_note_free(SalNote *note) {
  if (!note)
    return;
  g_free(note->text);
  g_strfreev(note->comments);
  g_free(note);
}

SalDiagram *sal_diagram_new(void) {
  SalDiagram *diagram = g_new0(SalDiagram, 1);
  diagram->nodes = g_ptr_array_new_with_free_func((GDestroyNotify)sal_node_free);
  diagram->wires = g_ptr_array_new_with_free_func((GDestroyNotify)sal_wire_free);
  diagram->notes = g_ptr_array_new_with_free_func((GDestroyNotify)sal_note_free);
  return diagram;
}

SalDiagram *sal_diagram_copy(const SalDiagram *diagram) {
  SalDiagram *copy = sal_diagram_new();
  for (guint i = 0; i < diagram->nodes->len; i++)
    g_ptr_array_add(copy->nodes, sal_node_copy(diagram->nodes->pdata[i]));
  for (guint i = 0; i < diagram->wires->len; i++)
    g_ptr_array_add(copy->wires, sal_wire_copy(diagram->wires->pdata[i]));
  for (guint i = 0; i < diagram->notes->len; i++)
    g_ptr_array_add(copy->notes, sal_note_copy(diagram->notes->pdata[i]));
  copy->closing_comments = g_strdupv(diagram->closing_comments);
  return copy;
}

void sal_diagram_free(SalDiagram *diagram) {
  if (!diagram)
    return;
  g_ptr_array_unref(diagram->nodes);
  g_ptr_array_unref(diagram->wires);
  g_ptr_array_unref(diagram->notes);
  g_strfreev(diagram->closing_comments);
  g_free(diagram);
}

SalNode *sal_diagram_find(const SalDiagram *diagram, const char *name) {
  for (guint i = 0; i < diagram->nodes->len; i++) {
    SalNode *node = diagram->nodes->pdata[i];
    if (strcmp(node->name, name) == 0)
      return node;
  }
  return NULL;
}

const SalExperimentField sal_experiment_fields[] = {
    {"from", offsetof(SalExperiment, from)},
    {"until", offsetof(SalExperiment, until)},
    {"method", offsetof(SalExperiment, method)},
    {"dqrel", offsetof(SalExperiment, dqrel)},
    {"dqmin", offsetof(SalExperiment, dqmin)},
    {"semantics", offsetof(SalExperiment, semantics)},
    {"seed", offsetof(SalExperiment, seed)},
    {"runs", offsetof(SalExperiment, runs)},
    {"max-events", offsetof(SalExperiment, max_events)},
    {"realtime", offsetof(SalExperiment, realtime)},
    {NULL, 0},
};

char **sal_experiment_field(const SalExperiment *experiment, const SalExperimentField *field) {
  return G_STRUCT_MEMBER_P(experiment, field->offset);
}

SalDocument *sal_document_new(const char *name) {
  SalDocument *document = g_new0(SalDocument, 1);
  document->name = g_strdup(name);
  document->libraries = g_ptr_array_new_with_free_func(g_free);
  document->sweep = (SalSweep){.varied = sal_params_new(), .measures = sal_params_new()};
  document->diagram = sal_diagram_new();
  return document;
}

SalDocument *sal_document_copy(const SalDocument *document) {
  SalDocument *copy = g_memdup2(document, sizeof *document);
  copy->file = g_strdup(document->file);
  copy->name = g_strdup(document->name);
  copy->description = g_strdup(document->description);
  copy->libraries = g_ptr_array_new_with_free_func(g_free);
  for (guint i = 0; i < document->libraries->len; i++)
    g_ptr_array_add(copy->libraries, g_strdup(document->libraries->pdata[i]));
  copy->workspace = g_strdup(document->workspace);
  copy->workspace_language = g_strdup(document->workspace_language);
  copy->workspace_timeout = g_strdup(document->workspace_timeout);
  const SalSweep *sweep = &document->sweep;
  copy->sweep = (SalSweep){params_copy(sweep->varied), params_copy(sweep->measures),
                           g_strdup(sweep->runs), sweep->line, g_strdupv(sweep->comments)};
  for (const SalExperimentField *field = sal_experiment_fields; field->name; field++) {
    char **text = sal_experiment_field(&copy->experiment, field);
    *text = g_strdup(*text);
  }
  copy->diagram = sal_diagram_copy(document->diagram);
  copy->comments = g_strdupv(document->comments);
  copy->workspace_comments = g_strdupv(document->workspace_comments);
  copy->experiment_comments = g_strdupv(document->experiment_comments);
  return copy;
}

void sal_document_free(SalDocument *document) {
  if (!document)
    return;
  g_free(document->file);
  g_free(document->name);
  g_free(document->description);
  g_ptr_array_unref(document->libraries);
  g_free(document->workspace);
  g_free(document->workspace_language);
  g_free(document->workspace_timeout);
  g_ptr_array_unref(document->sweep.varied);
  g_ptr_array_unref(document->sweep.measures);
  g_free(document->sweep.runs);
  g_strfreev(document->sweep.comments);
  for (const SalExperimentField *field = sal_experiment_fields; field->name; field++)
    g_free(*sal_experiment_field(&document->experiment, field));
  sal_diagram_free(document->diagram);
  g_strfreev(document->comments);
  g_strfreev(document->workspace_comments);
  g_strfreev(document->experiment_comments);
  g_free(document);
}

SalNode *sal_document_find(const SalDocument *document, const char *path) {
  g_auto(GStrv) names = g_strsplit(path, "/", -1);
  const SalDiagram *diagram = document->diagram;
  SalNode *node = NULL;
  for (char **name = names; *name; name++) {
    node = diagram ? sal_diagram_find(diagram, *name) : NULL;
    if (!node)
      return NULL;
    diagram = node->diagram;
  }
  return node;
}
