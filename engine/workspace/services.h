/* The other side of <saltus/workspace.h>. */
#ifndef SAL_WORKSPACE_SERVICES_H
#define SAL_WORKSPACE_SERVICES_H

#include "workspace/workspace.h"

/* Runs what blocks left for the end, in the order in which they did. After an error, *path is the
 * block's. `warn` gets the errors that may be passed over. */
typedef void SalWarnFunction(void *data, const char *path, const char *message);
bool sal_run_closing_statements(SalScope *workspace, SalWarnFunction *warn, void *data,
                                const char **path, SalWorkspaceError *error);

#endif
