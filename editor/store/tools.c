#include "store/tools.h"

#include "store/settings.h"

#define TOOLS "tools"

GStrv ed_dup_tools(void) { return ed_settings_dup_list(TOOLS); }

bool ed_add_tool(const char *name, const char *command, GError **error) {
  if (!g_shell_parse_argv(command, NULL, NULL, error))
    return false;
  g_autofree char *title = g_strdelimit(g_strdup(*name ? name : command), "\t", ' ');
  g_autofree char *tool = g_strjoin("\t", title, command, NULL);
  ed_settings_list_add(TOOLS, tool, G_MAXUINT);
  return true;
}

void ed_remove_tool(const char *tool) { ed_settings_list_remove(TOOLS, tool); }

char *ed_tool_dup_name(const char *tool) { return g_strndup(tool, strcspn(tool, "\t")); }

const char *ed_tool_get_command(const char *tool) {
  const char *tab = strchr(tool, '\t');
  return tab ? tab + 1 : tool;
}

GStrv ed_tool_dup_arguments(const char *tool, const char *file, const char *block, GError **error) {
  GStrv arguments = NULL;
  if (!g_shell_parse_argv(ed_tool_get_command(tool), NULL, &arguments, error))
    return NULL;
  g_autofree char *folder = g_path_get_dirname(file);
  for (char **argument = arguments; *argument; argument++) {
    GString *text = g_string_new(*argument);
    g_string_replace(text, "{folder}", folder, 0);
    g_string_replace(text, "{file}", file, 0);
    g_string_replace(text, "{block}", block, 0);
    g_free(*argument);
    *argument = g_string_free(text, FALSE);
  }
  return arguments;
}
