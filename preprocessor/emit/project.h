/* The C files of one simulator, in memory. */
#pragma once

#include <glib.h>
#include <stdbool.h>

typedef struct {
  char *name; /* relative to the simulator's folder */
  char *text;
  char *origin; /* the user's file that it copies, for the compiler's messages; or NULL */
} SalFile;

/* What one call of the compiler reads. */
typedef struct {
  GPtrArray *files; /* SalFile: the one to compile, then those that it may include */
  bool is_large;    /* so much code that optimising it fully would keep the user waiting */
  bool is_shared;   /* for a shared library */
} SalUnit;

typedef struct {
  GPtrArray *units;
  GPtrArray *link_flags;
  GPtrArray *data_files;   /* SalFile with no text: read at run time, copied from `origin` */
  GString *values;         /* for --values; NULL where they are built in */
  GHashTable *symbols;     /* the C name of each block type that has its units */
  GHashTable *taken;       /* those names */
  bool uses_solvers;       /* it needs engine/ode and SUNDIALS */
  GPtrArray *engine_parts; /* the folders of the engine that it needs beyond the usual */
} SalProject;

SalProject *sal_project_new(void);
void sal_project_free(SalProject *project);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(SalProject, sal_project_free)

SalUnit *sal_project_add_unit(SalProject *project);
/* That of the file to compile. */
const char *sal_unit_name(const SalUnit *unit);
bool sal_unit_is_cxx(const SalUnit *unit);
bool sal_project_has_cxx(const SalProject *project);
/* An array that owns its SalFiles. */
GPtrArray *sal_file_list_new(void);
/* Copies its arguments. `files` is a unit's, or the project's data files. */
void sal_add_file(GPtrArray *files, const char *name, const char *text, const char *origin);
/* A block type's. A word may belong to the one before it, so they stay together, with repeats. */
void sal_project_add_link_flags(SalProject *project, GStrv flags);
/* Unless it is there already. */
void sal_project_add_link_flag(SalProject *project, const char *flag);
/* Likewise. The name is not copied. */
void sal_project_add_engine_part(SalProject *project, const char *part);
