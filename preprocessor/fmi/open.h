/* FMUs and SSP files as models of their own, with their outputs plotted. */
#pragma once

#include "fmi/block_type.h"

/* NULL after an error. */
SalDocument *sal_open_fmu(const char *path, SalDiagnostics *diagnostics);
SalDocument *sal_open_ssp(const char *path, SalDiagnostics *diagnostics);
/* Has those of a diagram's FMUs that offer it, and have no choice made, use Model Exchange. */
void sal_prefer_exchange(SalDocument *document);

/* What the two share. A document in which the file's own name is a type's id, or its start. */
SalDocument *sal_fmi_document_new(const char *path, const char *name, double start, double stop,
                                  double tolerance);
SalNode *sal_fmi_add_node(SalDiagram *diagram, const char *name, const char *type);
/* Adds an input to the plot, which is made for the first. Returns the end for its wires. */
SalEnd sal_fmi_add_plot_input(SalDiagram *diagram, SalNode **plot);
SalWire *sal_fmi_add_wire(SalDiagram *diagram, SalEnd from, SalEnd to, const char *label);
/* Plots the outputs that are numbers. `prefix` goes before their names. */
void sal_fmi_plot_outputs(SalDiagram *diagram, SalNode **plot, const SalNode *node,
                          const SalFmu *fmu, const char *prefix);
/* Adds NAME = VALUE to the workspace, if the language allows that name. */
bool sal_fmi_define(GString *workspace, const char *name, const char *value);
