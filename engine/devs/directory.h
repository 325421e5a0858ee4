/* Finds a component or a port by its owner and name, in constant time. The entries lie within what
 * they name. */
#ifndef SAL_DEVS_DIRECTORY_H
#define SAL_DEVS_DIRECTORY_H

#include <stdbool.h>
#include <stddef.h>

typedef struct SalDirectoryEntry {
  const void *owner; /* NULL while it is in no directory */
  const char *name;
  struct SalDirectoryEntry *next;
} SalDirectoryEntry;

typedef struct {
  SalDirectoryEntry **buckets;
  size_t size, count;
} SalDirectory;

/* False when memory runs out. */
bool sal_directory_add(SalDirectory *directory, SalDirectoryEntry *entry, const void *owner);
/* Does nothing if the entry is not listed. */
void sal_directory_remove(SalDirectory *directory, SalDirectoryEntry *entry);
/* `name` need not end after `length`. */
SalDirectoryEntry *sal_directory_find(const SalDirectory *directory, const void *owner,
                                      const char *name, size_t length);

#endif
