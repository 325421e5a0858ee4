/* Reading an SSP file's system structure description. */
#pragma once

#include "fmi/open.h"

#define SAL_SSD_NAME "SystemStructure.ssd"

typedef struct {
  SalArchive *archive;
  const xmlNode *root;
  SalDocument *document;
  SalCatalog *catalog;
  SalDiagnostics *diagnostics;
  bool has_exchange; /* some FMU runs through Model Exchange */
} SalSspReader;

void sal_ssp_refuse(const SalSspReader *reader, const xmlNode *element, const char *format, ...)
    G_GNUC_PRINTF(3, 4);
/* The archive's entry that an element's `source` names. NULL after an error. */
char *sal_ssp_dup_source(const SalSspReader *reader, const xmlNode *element);

typedef struct {
  char *text; /* a workspace expression, or a text after a quotation mark */
  char *unit; /* or NULL */
} SalSspValue;

/* Takes `name` and `text`. */
void sal_ssp_bind(GHashTable *values, char *name, char *text, const char *unit);
/* NULL if the element declares none of that name. */
const xmlNode *sal_ssp_connector(const xmlNode *element, const char *name);
/* The connector's, or else `otherwise`. */
const char *sal_ssp_unit(const xmlNode *connector, const char *otherwise);
/* Warns if a parameter's value is in one unit and is wanted in another. Either may be NULL. */
void sal_ssp_compare_units(const SalSspReader *reader, const char *block, const char *name,
                           const char *given, const char *wanted);

/* By name, the SalSspValues that an element binds, and over them those of `outer` whose names start
 * with the element's. `outer` may be NULL. */
GHashTable *sal_ssp_read_values(const SalSspReader *reader, const xmlNode *element,
                                GHashTable *outer);
void sal_ssp_apply_values(const SalSspReader *reader, const xmlNode *component, GHashTable *values,
                          SalNode *node, const SalFmu *fmu);

/* What a connection does to the numbers on it, between those units, which may be NULL. */
typedef struct {
  double factor, offset;
} SalSspScale;
SalSspScale sal_ssp_read_scale(const SalSspReader *reader, const xmlNode *connection,
                               const char *from_unit, const char *to_unit);
