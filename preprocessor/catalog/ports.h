/* The ports that one block has, given its parameters or its contents. */
#pragma once

#include "catalog/block_type.h"
#include "workspace/workspace.h"

typedef struct {
  char *name;              /* such as "u2" */
  const SalPortSpec *spec; /* NULL for ports that a diagram or an equations block declares */
  int member;              /* its place in a group, from 0 */
} SalNodePort;

typedef struct {
  GArray *inputs, *outputs; /* SalNodePort */
} SalNodePorts;

/* `scope` is that of the diagram the node is on. Returns NULL when a count cannot be evaluated or
 * an equations block does not parse; `diagnostics` (which may be NULL) is then told at `place`. */
SalNodePorts *sal_node_ports_new(const SalNode *node, const SalBlockType *type, SalScope *scope,
                                 SalPlace place, SalDiagnostics *diagnostics);
void sal_node_ports_free(SalNodePorts *ports);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(SalNodePorts, sal_node_ports_free)
