/* Bars across the top of a window that tell of something and offer what to do. They take no focus.
 */
#pragma once

#include "ui/widgets/parts.h"

/* `notices` is a vertical GtkBox. A notice replaces the one with the same id. The buttons end with
 * a NULL title, and one that closes the notice is added. */
void ed_notice_show(GtkWidget *notices, const char *id, const char *text,
                    const EdButtonSpec *buttons);
void ed_notice_hide(GtkWidget *notices, const char *id);
