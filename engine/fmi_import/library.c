#include "fmi_import/library.h"

#include "devs/simulator.h"
#include "devs/translate.h"

#include <ctype.h>
#include <dlfcn.h>
#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>

enum { PATH_SIZE = 4096 };

bool sal_fmi_fail(SalFmiLibrary *library, const char *format, ...) {
  char message[SAL_MESSAGE_SIZE];
  va_list arguments;
  va_start(arguments, format);
  vsnprintf(message, sizeof message, sal_translate(format), arguments);
  va_end(arguments);
  library->has_failed = true;
  sal_fail(library->block, "%s: %s", library->table->name, message);
  return false;
}

bool sal_fmi_can_call(SalFmiLibrary *library, bool exists, const char *name) {
  return !library->has_failed &&
         (exists || sal_fmi_fail(library, "its binary lacks the function fmi%d%s",
                                 library->table->version, name));
}

static bool report(SalFmiLibrary *library, const char *name, const char *format) {
  return sal_fmi_fail(library, format, library->table->version, name,
                      *library->complaint ? ": " : "", library->complaint);
}

bool sal_fmi_check(SalFmiLibrary *library, SalFmiStatus status, const char *name) {
  library->is_lost |= status == SAL_FMI_FATAL;
  if (status > SAL_FMI_WARNING)
    return report(library, name,
                  status == SAL_FMI_DISCARD ? SAL_TEXT("fmi%d%s was discarded%s%s")
                  : library->is_lost        ? SAL_TEXT("fmi%d%s returned a fatal error%s%s")
                                            : SAL_TEXT("fmi%d%s returned an error%s%s"));
  if (*library->complaint)
    sal_log(library->block, "%s", library->complaint);
  *library->complaint = '\0';
  return true;
}

/* An error's text waits for the status that follows it. */
static void take_message(void *environment, SalFmiStatus status, const char *category,
                         const char *message) {
  SalFmiLibrary *library = environment;
  if (message && status > SAL_FMI_WARNING && !*library->complaint)
    snprintf(library->complaint, sizeof library->complaint, "%s", message);
  else if (message)
    sal_log(library->block, "%s", message);
}

SAL_PRINTF(5, 6)
static void take_message_2(void *environment, const char *name, SalFmiStatus status,
                           const char *category, const char *format, ...) {
  char message[SAL_FMI_MESSAGE_SIZE];
  va_list arguments;
  va_start(arguments, format);
  vsnprintf(message, sizeof message, format, arguments);
  va_end(arguments);
  if (environment)
    take_message(environment, status, category, message);
}

static SalFmiAnyFunction *find(const SalFmiLibrary *library, const char *name) {
  char symbol[SAL_FMI_NAME_SIZE + 16];
  snprintf(symbol, sizeof symbol, "fmi%d%s", library->table->version, name);
  return *name ? (SalFmiAnyFunction *)dlsym(library->handle, symbol) : NULL;
}

static void find_functions(SalFmiLibrary *library) {
  const int version = library->table->version;
#define FIND(member, type, name_3, name_2)                                                         \
  library->member.name = version == 3 ? (name_3) : (name_2);                                       \
  library->member.call = (type *)find(library, library->member.name);
  SAL_FMI_FUNCTIONS(FIND)
  char name[SAL_FMI_NAME_SIZE];
  for (int sets = 0; sets <= 1; sets++)
    for (SalFmiType type = 0; type <= SAL_FMI_CLOCK; type++)
      library->accessors[sets][type] =
          find(library, sal_fmi_accessor_name(version, sets, type, name));
}

/* FMI 3.0 takes a path, and 2.0 a URI. */
static char *dup_resources(const char *folder, int version) {
  char *text = malloc(3 * strlen(folder) + sizeof "file:///resources/"), *end = text;
  if (!text)
    return NULL;
  end += sprintf(end, "%s", version == 2 ? "file://" : "");
  for (const unsigned char *c = (const unsigned char *)folder; *c; c++)
    end += sprintf(
        end, version == 3 || (*c < 128 && isalnum(*c)) || strchr("/-_.~", *c) ? "%c" : "%%%02X",
        *c);
  sprintf(end, "%s", version == 2 ? "/resources" : "/resources/");
  return text;
}

bool sal_fmi_open(SalFmiLibrary *library, SalBlock *block, const SalFmiTable *table) {
  *library = (SalFmiLibrary){
      .block = block, .table = table, .callbacks = {take_message_2, calloc, free, NULL, library}};
  char folder[PATH_SIZE], path[2 * PATH_SIZE];
  const bool is_absolute = *table->folder == '/';
  snprintf(folder, sizeof folder, "%s%s%s", is_absolute ? "" : block->simulator->data_folder,
           is_absolute ? "" : "/", table->folder);
  snprintf(path, sizeof path, "%s/%s", folder, table->library);
  library->handle = table->is_unique ? dlopen(path, RTLD_NOW | RTLD_NOLOAD) : NULL;
  if (library->handle)
    return sal_fmi_fail(library, "it allows one instance in a process, and there is another");
  library->handle = dlopen(path, RTLD_NOW | RTLD_LOCAL);
  if (!library->handle) {
    const char *why = dlerror();
    const size_t known = strncmp(why, path, strlen(path)) == 0 ? strlen(path) + strlen(": ") : 0;
    return sal_fmi_fail(library, "%s cannot be loaded: %s", table->library, why + known);
  }
  find_functions(library);
  library->resources = dup_resources(folder, table->version);
  return library->resources || sal_fmi_fail(library, "out of memory");
}

static void free_instance(SalFmiLibrary *library) {
  if (library->instance && !library->is_lost)
    library->free.call(library->instance);
  library->instance = NULL;
}

void sal_fmi_close(SalFmiLibrary *library) {
  free_instance(library);
  if (library->handle && !library->is_lost)
    dlclose(library->handle);
  free(library->resources);
  free(library->scratch.data);
}

/* The FMU's own log is part of a trace. */
bool sal_fmi_instantiate(SalFmiLibrary *library) {
  const SalFmiTable *table = library->table;
  const char *path = sal_path(library->block);
  const bool logs = library->block->simulator->observer != NULL;
  const char *name = table->version == 2  ? library->new_2.name
                     : table->is_exchange ? library->new_exchange.name
                                          : library->new_cosimulation.name;
  if (!sal_fmi_can_call(library, find(library, name) != NULL, name) ||
      !sal_fmi_can_call(library, library->free.call != NULL, library->free.name))
    return false;
  free_instance(library);
  if (table->version == 2)
    library->instance = library->new_2.call(path, !table->is_exchange, table->token,
                                            library->resources, &library->callbacks, 0, logs);
  else if (table->is_exchange)
    library->instance = library->new_exchange.call(path, table->token, library->resources, false,
                                                   logs, library, take_message);
  else
    library->instance = library->new_cosimulation.call(
        path, table->token, library->resources, false, logs, table->has_event_mode,
        table->returns_early, NULL, 0, library, take_message, NULL);
  return library->instance || report(library, name, SAL_TEXT("fmi%d%s failed%s%s"));
}
