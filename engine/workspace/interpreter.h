/* A real Scilab or Octave, as a child process behind named pipes in a private folder.
 *
 * Whoever starts it owns it: it ends when the owner does, however that happens. Other processes
 * may attach through the folder, and then take turns. One thread at a time may use a handle. */
#ifndef SAL_WORKSPACE_INTERPRETER_H
#define SAL_WORKSPACE_INTERPRETER_H

#include "workspace/language.h"
#include "workspace/workspace.h"

typedef struct SalInterpreter SalInterpreter;

enum { SAL_DEFAULT_WORKSPACE_TIMEOUT = 60 };

/* Whether the PATH, or a name with a slash, leads to a program. */
bool sal_is_program(const char *name);

/* These return at once, without waiting for the child to be ready. NULL after an error. */
SalInterpreter *sal_interpreter_start(const SalLanguage *language, SalWorkspaceError *error);
SalInterpreter *sal_interpreter_attach(const SalLanguage *language, const char *folder,
                                       SalWorkspaceError *error);
void sal_interpreter_free(SalInterpreter *child);

const char *sal_interpreter_folder(const SalInterpreter *child);
/* Makes the child last until the program that this process is about to become has ended. */
void sal_interpreter_hand_down(SalInterpreter *child);
/* Ends the child, so that a waiting request fails. Any thread may call this. */
void sal_interpreter_stop(const SalInterpreter *child);
/* Once it has died, hung or been stopped, every request fails. */
bool sal_interpreter_is_lost(const SalInterpreter *child);

/* The seconds that one request may take before the child is ended. */
void sal_interpreter_set_timeout(SalInterpreter *child, double seconds);
/* Receives what statements print, in place of standard error. */
typedef void SalPrintFunction(void *data, const char *bytes, size_t size);
void sal_interpreter_set_printer(SalInterpreter *child, SalPrintFunction *print, void *data);

/* An error's message quotes what was asked, and its line is 0 where that is not known. */
bool sal_interpreter_run(SalInterpreter *child, const char *statements, SalWorkspaceError *error);
/* The same, showing results as a console does. */
bool sal_interpreter_type(SalInterpreter *child, const char *statements, SalWorkspaceError *error);
/* Does not wait. A failure is reported by a later request, or by sal_interpreter_wait; or, if
 * it `may_fail`, is only printed. */
bool sal_interpreter_post(SalInterpreter *child, const char *statements, bool may_fail,
                          SalWorkspaceError *error);
bool sal_interpreter_wait(SalInterpreter *child, SalWorkspaceError *error);

/* The variables of `locals` and its ancestors, short of the root, hide the child's. May be NULL. */
bool sal_interpreter_evaluate(SalInterpreter *child, const char *expression, const SalScope *locals,
                              SalValue *result, SalWorkspaceError *error);
bool sal_interpreter_put(SalInterpreter *child, const char *name, const SalValue *value,
                         SalWorkspaceError *error);
/* Copies every variable that is a real matrix or a text. */
bool sal_interpreter_copy_variables(SalInterpreter *child, SalScope *into,
                                    SalWorkspaceError *error);
/* Makes the folder that holds this file the current one, where scripts are looked for. */
bool sal_interpreter_work_beside(SalInterpreter *child, const char *file, SalWorkspaceError *error);
bool sal_interpreter_clear(SalInterpreter *child, SalWorkspaceError *error);
bool sal_interpreter_seed(SalInterpreter *child, uint64_t seed, SalWorkspaceError *error);

#endif
