#include "catalog/ports.h"

#include "equations/interface.h"

#include <math.h>
#include <string.h>

/* The node whose ports are being worked out. */
typedef struct {
  const SalNode *node;
  const SalBlockType *type;
  SalScope *scope;
  SalPlace place;
  SalDiagnostics *diagnostics;
} Subject;

static void port_clear(SalNodePort *port) { g_free(port->name); }

static GArray *port_array_new(void) {
  GArray *ports = g_array_new(FALSE, FALSE, sizeof(SalNodePort));
  g_array_set_clear_func(ports, (GDestroyNotify)port_clear);
  return ports;
}

void sal_node_ports_free(SalNodePorts *ports) {
  if (!ports)
    return;
  g_array_unref(ports->inputs);
  g_array_unref(ports->outputs);
  g_free(ports);
}

static void add_declared(GArray *ports, const char *name) {
  SalNodePort port = {.name = g_strdup(name)};
  g_array_append_val(ports, port);
}

static SalPlace place_of_param(const Subject *subject, const char *name) {
  const SalParam *param = sal_node_find_param(subject->node, name);
  SalPlace place = subject->place;
  if (param && param->line > 0)
    place.line = param->line;
  return place;
}

static bool define_param(const Subject *subject, const SalParamSpec *spec, SalScope *params) {
  const char *text = sal_node_param_text(subject->node, subject->type, spec->name);
  SalValue value = {0};
  SalWorkspaceError error = {0};
  if (spec->type >= SAL_PARAM_CHOICE) {
    value.text = strdup(text);
  } else if (!sal_scope_evaluate(subject->scope, *text ? text : "[]", spec->name, &value, &error)) {
    sal_error(subject->diagnostics, place_of_param(subject, spec->name), "parameter %s: %s",
              spec->name, error.message)
        ->topic = SAL_ABOUT_PARAMETER;
    return false;
  }
  sal_scope_set(params, spec->name, &value);
  return true;
}

/* Only those that the expression names, so that a fault in another leaves the ports standing. */
static bool define_params(const Subject *subject, const char *expression, SalScope *params) {
  while (*expression) {
    size_t length = strspn(expression, SAL_NAME_CHARACTERS);
    g_autofree char *name = g_strndup(expression, length);
    const SalParamSpec *spec = sal_block_type_find_param(subject->type, name);
    if (spec && !define_param(subject, spec, params))
      return false;
    expression += MAX(length, 1);
  }
  return true;
}

static bool evaluate(const Subject *subject, const SalPortSpec *port, const char *expression,
                     double *number) {
  SalScope *params = sal_scope_new_built_in(subject->scope);
  SalValue value = {0};
  SalWorkspaceError error;
  sal_workspace_refuse(&error, "it must be one number");
  bool ok = define_params(subject, expression, params);
  if (ok) {
    SalWorkspaceError fault = {0};
    if (!sal_scope_evaluate(params, expression, port->name, &value, &fault))
      error = fault;
    ok = !value.text && sal_value_length(&value) == 1;
    if (ok)
      *number = value.numbers[0];
    else
      sal_error(subject->diagnostics, subject->place, "port %s depends on \"%s\": %s", port->name,
                expression, error.message);
  }
  sal_value_clear(&value);
  sal_scope_free(params);
  return ok;
}

static bool add_group(const Subject *subject, const SalPortSpec *spec, GArray *ports) {
  double count = 0;
  if (!evaluate(subject, spec, spec->count, &count))
    return false;
  if (!(count >= 0 && count <= SAL_MAX_GROUP_PORTS) || count != floor(count)) {
    sal_error(subject->diagnostics, place_of_param(subject, spec->count),
              "the number of ports, %s, must be a whole number from 0 to %d", spec->count,
              SAL_MAX_GROUP_PORTS);
    return false;
  }
  for (int member = 0; member < (int)count; member++) {
    SalNodePort port = {g_strdup_printf("%s%d", spec->name, member + 1), spec, member};
    g_array_append_val(ports, port);
  }
  return true;
}

static bool add_specified(const Subject *subject, const GPtrArray *specs, GArray *ports) {
  for (guint i = 0; i < specs->len; i++) {
    const SalPortSpec *spec = specs->pdata[i];
    double present = 1;
    if (spec->condition && !evaluate(subject, spec, spec->condition, &present))
      return false;
    if (present == 0)
      continue;
    if (!spec->count) {
      SalNodePort port = {g_strdup(spec->name), spec, 0};
      g_array_append_val(ports, port);
    } else if (!add_group(subject, spec, ports)) {
      return false;
    }
  }
  return true;
}

static void add_diagram_ports(const SalDiagram *diagram, SalNodePorts *ports) {
  for (guint i = 0; diagram && i < diagram->nodes->len; i++) {
    const SalNode *node = diagram->nodes->pdata[i];
    if (strcmp(node->type, SAL_INPORT_TYPE) == 0)
      add_declared(ports->inputs, node->name);
    else if (strcmp(node->type, SAL_OUTPORT_TYPE) == 0)
      add_declared(ports->outputs, node->name);
  }
}

static bool add_equation_ports(const Subject *subject, SalNodePorts *ports) {
  const char *text = sal_node_param_text(subject->node, subject->type, "equations");
  g_autoptr(SalInterface) interface = sal_interface_parse(
      text ? text : "", place_of_param(subject, "equations"), subject->diagnostics);
  if (!interface)
    return false;
  for (char **name = interface->inputs; *name; name++)
    add_declared(ports->inputs, *name);
  for (char **name = interface->outputs; *name; name++)
    add_declared(ports->outputs, *name);
  return true;
}

static bool add_ports(const Subject *subject, SalNodePorts *ports) {
  const SalBlockType *type = subject->type;
  switch (type->definition) {
  case SAL_ROLE_COUPLED: add_diagram_ports(subject->node->diagram, ports); return true;
  case SAL_DEFINED_BY_DIAGRAM: add_diagram_ports(type->diagram, ports); return true;
  case SAL_ROLE_EQUATIONS: return add_equation_ports(subject, ports);
  default:
    return add_specified(subject, type->inputs, ports->inputs) &&
           add_specified(subject, type->outputs, ports->outputs);
  }
}

SalNodePorts *sal_node_ports_new(const SalNode *node, const SalBlockType *type, SalScope *scope,
                                 SalPlace place, SalDiagnostics *diagnostics) {
  g_autoptr(SalDiagnostics) unheard = diagnostics ? NULL : sal_diagnostics_new();
  Subject subject = {node, type, scope, place, diagnostics ? diagnostics : unheard};
  g_autoptr(SalNodePorts) ports = g_new(SalNodePorts, 1);
  *ports = (SalNodePorts){port_array_new(), port_array_new()};
  return add_ports(&subject, ports) ? g_steal_pointer(&ports) : NULL;
}
