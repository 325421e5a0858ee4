/* Names, and paths such as "motor/current". The top diagram's path is "". */
#pragma once

#include "document/document.h"

char *ed_path_join(const char *parent, const char *name);
char *ed_path_dup_parent(const char *path);
const char *ed_path_get_name(const char *path);

/* `wish`, or where the diagram has that, the same with the first number that is free. */
char *ed_dup_unique_name(const SalDiagram *diagram, const char *wish);

/* An inport or an outport: its name is that of a port. */
bool ed_is_port_node(const SalNode *node);

/* Why a block cannot take this name, translated; NULL if it can. */
const char *ed_check_block_name(const SalDiagram *diagram, const SalNode *node, const char *name);

bool ed_is_identifier(const char *text);
/* The first place where an expression has `name` as a whole word; or NULL. */
const char *ed_find_identifier(const char *expression, const char *name);
