/* How the ports of a block in C are numbered. In each direction come the single ports, then the
 * hidden ones that go against the other direction's wires, then the one group. */
#pragma once

#include "catalog/block_type.h"

typedef struct {
  const char *name;
  const SalPortSpec *spec;
  bool is_back;
} SalNumberedPort;

/* SalNumberedPort, by number. A group has the number of its first member. */
GArray *sal_numbered_ports(const SalBlockType *type, bool outputs);
bool sal_ports_can_be_numbered(const SalBlockType *type);
/* Of the port itself, or where `outputs` is the other direction, of its hidden one. */
int sal_port_number(const SalBlockType *type, const SalPortSpec *spec, bool outputs);
