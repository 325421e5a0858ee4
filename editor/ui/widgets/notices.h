/* Bars across the top of a window that tell of something and offer what to do. They take no focus.
 */
#pragma once

#include "ui/widgets/parts.h"

/* `notices` is a vertical GtkBox. A notice replaces the one with the same id. The buttons end with
 * a NULL title, and one that closes the notice is added. */
void ed_notice_show(GtkWidget *notices, const char *id, const char *text,
                    const EdButtonSpec *buttons);
/* An EdAutosaveNews, for the notices of a window that has a "win.save" action. */
void ed_notice_missing_copy(gpointer notices, const char *why);
void ed_notice_hide(GtkWidget *notices, const char *id);
