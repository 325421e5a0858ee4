/* What an FMU says of itself, in FMI 3.0's terms also where it is for 2.0. */
#pragma once

#include "fmi/markup.h"
#include "fmi_import/table.h"

#ifdef __aarch64__
#define SAL_FMI_PLATFORM "aarch64-linux"
#else
#define SAL_FMI_PLATFORM "x86_64-linux"
#endif

typedef enum { SAL_FMI_OTHER, SAL_FMI_INPUT, SAL_FMI_OUTPUT, SAL_FMI_PARAMETER } SalFmiCausality;

typedef struct SalFmiVariable SalFmiVariable;

/* An array's size is fixed, or a structural parameter's value. */
typedef struct {
  double size;
  const SalFmiVariable *parameter;
} SalFmiDimension;

struct SalFmiVariable {
  char *name, *description, *unit; /* the last two may be NULL */
  uint32_t reference;
  SalFmiType type;
  SalFmiCausality causality;
  int flags;     /* as a row's */
  GArray *start; /* doubles; or NULL */
  char *start_text;
  bool can_set_start;
  double min, max;
  GArray *dimensions;   /* SalFmiDimension */
  GPtrArray *clocks;    /* SalFmiVariable; a clock has itself */
  SalFmiClockRow clock; /* of a clock */
  int clock_number;
  /* Its names on the block, which owns them; or NULL. */
  const char *port, *parameter;
};

typedef struct {
  char *library; /* its entry in the archive; NULL where the FMU lacks this interface */
  bool has_event_mode, returns_early, has_variable_step, can_save, is_unique;
  int derivative_order;
  double internal_step;
} SalFmiInterface;

typedef struct {
  int version;
  char *name, *description, *token;
  SalFmiInterface interfaces[2]; /* by is_exchange */
  double start, stop;            /* NAN where it gives none */
  double step, tolerance;        /* 0 where it gives none */
  int state_count, indicator_count;
  GPtrArray *variables, *clocks; /* SalFmiVariable */
  GHashTable *by_name;           /* aliases too */
} SalFmiDescription;

/* NULL after an error, also for an FMU that Saltus cannot run. */
SalFmiDescription *sal_fmi_description_read(SalArchive *archive, SalDiagnostics *diagnostics);
void sal_fmi_description_free(SalFmiDescription *description);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(SalFmiDescription, sal_fmi_description_free)

/* variables.c, for the above. Returns NULL, or a new text that says what is wrong. */
char *sal_fmi_read_variables(SalFmiDescription *description, const xmlNode *root);
void sal_fmi_variable_free(gpointer data);
