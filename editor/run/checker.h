/* Checks a model in the background, shortly after each change.
 *
 * Signal: checked */
#pragma once

#include "edit/model.h"

#define ED_TYPE_CHECKER (ed_checker_get_type())
G_DECLARE_FINAL_TYPE(EdChecker, ed_checker, ED, CHECKER, GObject)

/* It also keeps the wire widths in the model's marks. */
EdChecker *ed_checker_new(EdModel *model);
/* Of the latest check that has finished. */
const SalDiagnostics *ed_checker_get_messages(EdChecker *self);
