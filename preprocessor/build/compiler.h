/* The user's C compiler: $CC, or cc. For C++ it is $CXX, or c++. */
#pragma once

#include "emit/project.h"
#include "support/diagnostics.h"

#include <gio/gio.h>

/* Contraction would make results depend on the processor, and vectorised Taylor arithmetic is
 * slower. */
#define SAL_C_FLAGS                                                                                \
  "-ffp-contract=off -fno-math-errno -fno-tree-vectorize -D_DEFAULT_SOURCE -D_XOPEN_SOURCE=700"

/* For PowerDEVS users' atomics, which were written for older and more lenient compilers. */
#define SAL_CXX_FLAGS "-std=gnu++14 -fpermissive -fno-strict-aliasing -ffp-contract=off -w"

/* What engine/ode needs. Debian keeps klu.h apart. */
#define SAL_ODE_C_FLAGS "-isystem /usr/include/suitesparse"
#define SAL_ODE_LIBRARIES                                                                          \
  "-lsundials_cvode -lsundials_arkode -lsundials_sunlinsolklu -lsundials_sunmatrixsparse"

/* A standalone simulator starts in half the time when it is linked statically. That is tried where
 * it needs the C library alone, and given up if the linker has anything to say. */
#define SAL_STATIC_FLAG "-static"
#define SAL_STRICT_FLAG "-Wl,--fatal-warnings"
static inline bool sal_prefers_static(const SalProject *project) {
  return !project->values && !project->uses_solvers && project->link_flags->len == 0;
}

static inline const char *sal_optimisation_of(const SalUnit *unit) {
  return unit->is_large ? "-Og" : "-O2";
}

typedef struct {
  GStrv command; /* with $CFLAGS last */
  char *engine_sources, *engine_archive;
  char *identity; /* changes when the compiler, its flags or the engine do */
} SalCompiler;

/* NULL after an error. */
SalCompiler *sal_compiler_find(SalDiagnostics *diagnostics);
void sal_compiler_free(SalCompiler *compiler);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(SalCompiler, sal_compiler_free)

/* The project's link flags, and those of the solvers if it uses them. NULL after an error. */
GPtrArray *sal_dup_link_flags(const SalProject *project, SalDiagnostics *diagnostics);

/* Each starts the compiler in `folder`, and returns NULL after an error. Beside the object NAME.o,
 * this one leaves NAME.d, which lists the files that were read. */
GSubprocess *sal_start_compiling(const SalCompiler *compiler, const char *folder,
                                 const SalUnit *unit, const char *object,
                                 SalDiagnostics *diagnostics);
/* For its warnings and errors alone, on C that is written to its standard input. */
GSubprocess *sal_start_checking(const SalCompiler *compiler, const char *folder,
                                SalDiagnostics *diagnostics);
GSubprocess *sal_start_linking(const SalCompiler *compiler, const char *folder,
                               const GPtrArray *objects, const GPtrArray *flags,
                               const char *program, SalDiagnostics *diagnostics);

/* Matches a line of its output: the file, the line, the column, "error" or "warning", the text. */
#define SAL_COMPILER_MESSAGE                                                                       \
  "^(.+?):(\\d+):(?:(\\d+):)? (?:fatal )?(error|warning): (.*?)(?: \\[-W.*\\])?$"

/* Waits. After a failure, the compiler's messages become diagnostics. */
bool sal_finish_compiler(GSubprocess *process, SalDiagnostics *diagnostics);
