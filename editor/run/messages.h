/* Reads back what `saltus` and the compiler print. */
#pragma once

#include "edit/model.h"

/* Adds the line if it has the form "FILE[:LINE[:COLUMN]]: [warning: ][block "PATH": ]text", and is
 * not there already. A place in a block's C file gets the path of a block of that type.
 * `model_file` is the name under which the model ran: places in it lose their file and line. */
bool ed_parse_message(const char *line, const char *model_file, EdModel *model,
                      SalDiagnostics *messages);

/* A job prints tags such as "warning: " in English. This is for showing a text that starts with
 * them. */
char *ed_dup_with_tags_translated(const char *text);
