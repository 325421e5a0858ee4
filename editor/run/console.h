/* The workspace that a model's runs share with its console: a Scilab or Octave that is started when
 * first needed, or for the built-in language a file of variables.
 *
 * Signals:
 *   printed  (const char *text, gboolean is_error)
 *   changed  it became busy or idle */
#pragma once

#include "edit/model.h"

#include <gio/gio.h>

#define ED_TYPE_CONSOLE (ed_console_get_type())
G_DECLARE_FINAL_TYPE(EdConsole, ed_console, ED, CONSOLE, GObject)

EdConsole *ed_console_new(EdModel *model);

/* Runs statements in the background, with no time limit. Not while it is busy. */
void ed_console_type(EdConsole *self, const char *statements);
bool ed_console_is_busy(EdConsole *self);
/* Ends Scilab or Octave, whatever it is doing, and forgets every variable. */
void ed_console_reset(EdConsole *self);

/* Adds the options that make `saltus run` or `saltus sweep` work in this workspace. */
void ed_console_lend(EdConsole *self, GStrvBuilder *arguments);
