/* A model's errors and warnings, and what a run printed.
 *
 * Signal: chosen, with the SalDiagnostic that was clicked */
#pragma once

#include "edit/model.h"
#include "ui/widgets/parts.h"

#define ED_TYPE_MESSAGES_PANE (ed_messages_pane_get_type())
G_DECLARE_FINAL_TYPE(EdMessagesPane, ed_messages_pane, ED, MESSAGES_PANE, GtkBox)

EdMessagesPane *ed_messages_pane_new(void);
void ed_messages_pane_show(EdMessagesPane *self, const SalDiagnostics *messages,
                           const char *output);
