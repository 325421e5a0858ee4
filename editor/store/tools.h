/* The user's external tools: commands in which {file}, {folder} and {block} stand for the model's
 * file, its folder and the selected block's path. No shell sees them. */
#pragma once

#include <glib.h>
#include <stdbool.h>

/* Each is "NAME\tCOMMAND". */
GStrv ed_dup_tools(void);
bool ed_add_tool(const char *name, const char *command, GError **error);
void ed_remove_tool(const char *tool);

char *ed_tool_dup_name(const char *tool);
const char *ed_tool_get_command(const char *tool);
GStrv ed_tool_dup_arguments(const char *tool, const char *file, const char *block, GError **error);
