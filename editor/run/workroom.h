/* A private folder for a window's snapshots and curves, under $XDG_CACHE_HOME/saltus-runs. It is
 * locked while it is in use, so making one can remove those that a killed editor left. */
#pragma once

#include <glib.h>

typedef struct {
  char *path; /* NULL until it is opened */
  int lock;
} EdWorkroom;

gboolean ed_workroom_open(EdWorkroom *room, GError **error);
/* Removes it with all that it holds. */
void ed_workroom_close(EdWorkroom *room);
