/* What the editor remembers between runs, in $XDG_CONFIG_HOME/saltus/editor.ini. Every call goes
 * to the file, so several editors can share it. */
#pragma once

#include <glib.h>
#include <stdbool.h>

int ed_settings_get_int(const char *key, int fallback);
void ed_settings_set_int(const char *key, int value);

/* Never NULL. */
GStrv ed_settings_dup_list(const char *key);
bool ed_settings_list_has(const char *key, const char *item);
/* Puts the item first, and keeps no more than `most`. An item that is not UTF-8 is left out,
 * since it would make the whole list unreadable. */
void ed_settings_list_add(const char *key, const char *item, guint most);
void ed_settings_list_remove(const char *key, const char *item);
