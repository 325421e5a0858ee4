/* Names in texts and among overrides, and the wording of an error. */
#include "devs/translate.h"
#include "workspace/workspace.h"

#include <ctype.h>
#include <stdarg.h>
#include <stdio.h>

static bool is_in_name(char c) { return c && strchr(SAL_WORKSPACE_NAME_CHARACTERS, c); }

bool sal_is_variable_name(const char *name) {
  const size_t length = strspn(name, SAL_WORKSPACE_NAME_CHARACTERS);
  return length > 0 && length < 200 && !name[length] && !isdigit((unsigned char)*name);
}

bool sal_mentions(const char *text, const char *name) {
  for (const char *at = text; text && *name && (at = strstr(at, name)); at++)
    if ((at == text || !is_in_name(at[-1])) && !is_in_name(at[strlen(name)]))
      return true;
  return false;
}

const char *sal_find_override(const SalOverride *overrides, int count, const char *name) {
  while (count-- > 0)
    if (strcmp(overrides[count].name, name) == 0)
      return overrides[count].expression;
  return NULL;
}

bool sal_workspace_refuse(SalWorkspaceError *error, const char *format, ...) {
  SalWorkspaceError worded = {0};
  va_list arguments;
  va_start(arguments, format);
  (void)vsnprintf(worded.message, sizeof worded.message, sal_translate(format), arguments);
  va_end(arguments);
  *error = worded;
  return false;
}
