/* An FMU as a block type. Its id is its file's path in a library folder, such as "plant/motor.fmu",
 * or "drive.ssp/resources/motor.fmu" for one inside an SSP file. */
#pragma once

#include "catalog/catalog.h"
#include "emit/project.h"
#include "fmi/description.h"

#define SAL_FMI_INTERFACE_NAME "fmi_interface"
#define SAL_FMI_COSIMULATION "co-simulation"
#define SAL_FMI_EXCHANGE "model-exchange"

typedef struct SalFmu {
  SalFmiDescription *description;
  char *entry; /* within the type's file, where that is an SSP file; or NULL */
  bool is_exchange;
  /* SalFmiVariable, in the order of the type's own lists. */
  GPtrArray *inputs, *outputs, *parameters;
} SalFmu;

void sal_fmu_free(SalFmu *fmu);

/* The file that would hold an id's FMU, within a library folder; NULL if it is not an FMU's id. */
char *sal_fmu_dup_file(const char *id);
/* NULL after an error. */
SalBlockType *sal_fmu_type_load(const char *path, const char *id, SalDiagnostics *diagnostics);
/* The type that a block runs as, by the interface that it has chosen. NULL after an error. */
const SalBlockType *sal_fmu_choose_type(SalCatalog *catalog, const SalNode *node,
                                        const SalBlockType *type, SalPlace place,
                                        SalDiagnostics *diagnostics);
/* The FMU's own archive. NULL after an error. */
SalArchive *sal_fmu_open(const char *path, const char *entry, SalDiagnostics *diagnostics);

/* Numbers as a workspace expression, with so many in a row. */
char *sal_dup_matrix_text(const GArray *numbers, guint columns);

/* block_code.c: unpacks the FMU, and adds the unit that defines `symbol`. */
bool sal_fmu_emit(SalProject *project, const SalBlockType *type, const char *symbol,
                  SalDiagnostics *diagnostics);
