#include "devs/directory.h"

#include <stdint.h>
#include <stdlib.h>
#include <string.h>

static SalDirectoryEntry **bucket_for(const SalDirectory *directory, const void *owner,
                                      const char *name, size_t length) {
  uint64_t hash = (uintptr_t)owner;
  for (size_t i = 0; i < length; i++)
    hash = (hash ^ (unsigned char)name[i]) * UINT64_C(0x9e3779b97f4a7c15);
  return &directory->buckets[(hash >> 32) & (directory->size - 1)];
}

static void insert(SalDirectory *directory, SalDirectoryEntry *entry) {
  SalDirectoryEntry **bucket =
      bucket_for(directory, entry->owner, entry->name, strlen(entry->name));
  entry->next = *bucket;
  *bucket = entry;
  directory->count++;
}

static bool enlarge(SalDirectory *directory) {
  SalDirectory larger = {.size = directory->size ? 2 * directory->size : 64};
  larger.buckets = calloc(larger.size, sizeof(SalDirectoryEntry *));
  if (!larger.buckets)
    return false;
  for (size_t i = 0; i < directory->size; i++)
    for (SalDirectoryEntry *entry = directory->buckets[i], *next; entry; entry = next) {
      next = entry->next;
      insert(&larger, entry);
    }
  free(directory->buckets);
  *directory = larger;
  return true;
}

bool sal_directory_add(SalDirectory *directory, SalDirectoryEntry *entry, const void *owner) {
  if (directory->count == directory->size && !enlarge(directory))
    return false;
  entry->owner = owner;
  insert(directory, entry);
  return true;
}

void sal_directory_remove(SalDirectory *directory, SalDirectoryEntry *entry) {
  if (!entry->owner)
    return;
  SalDirectoryEntry **link = bucket_for(directory, entry->owner, entry->name, strlen(entry->name));
  while (*link != entry)
    link = &(*link)->next;
  *link = entry->next;
  entry->owner = NULL;
  directory->count--;
}

SalDirectoryEntry *sal_directory_find(const SalDirectory *directory, const void *owner,
                                      const char *name, size_t length) {
  SalDirectoryEntry *entry = directory->size ? *bucket_for(directory, owner, name, length) : NULL;
  while (entry && !(entry->owner == owner && strncmp(entry->name, name, length) == 0 &&
                    entry->name[length] == '\0'))
    entry = entry->next;
  return entry;
}
