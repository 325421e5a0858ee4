/* What becomes one FMU: a model of its own, with a block standing in at each of the FMU's ports.
 * That is a recorder for an output signal, and for any other port the atomic of
 * engine/fmi_export/port.h. Blocks keep their paths, and so their random numbers. */
#pragma once

#include "fmi/wires.h"

typedef struct {
  char *name;
  char *stand_in; /* its path */
  bool is_output;
  SalTraffic traffic;
} SalPartPort;

typedef struct {
  SalDocument *document;
  GPtrArray *ports;         /* SalPartPort */
  GHashTable *column_names; /* the whole model's, by sal_dup_port_path of a sink's input */
} SalPart;

/* The model's inports and outports are the ports. NULL after an error. */
SalPart *sal_part_of_model(const SalSystem *whole);
/* A component is one of a system. NULL after an error. */
SalPart *sal_part_of_block(const SalSystem *whole, const SalInstance *block, bool is_component);
/* Whether a component takes the wires from itself to itself with it. Those of a plain atomic are
 * left to the system, which then keeps all its events in order. */
bool sal_keeps_loops_inside(const SalFlatModel *model, const SalInstance *component);
void sal_part_free(SalPart *part);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(SalPart, sal_part_free)

/* With the stand-ins' type in it. */
SalCatalog *sal_part_catalog_new(const SalPart *part);
bool sal_is_stand_in(const SalBlockType *type);

static inline char *sal_dup_port_path(const SalFlatPort *port) {
  return g_strconcat(port->block->path, ".", port->name, NULL);
}
