#pragma once

#include "document/document.h"
#include "pdm_text.h"
#include "support/suite.h"

/* Imports `text` as m.pdm. It must give no message. */
SalDocument *import_cleanly(const char *text);
/* `expected` is "type name=value name=value". */
void assert_node(const SalDocument *document, const char *path, const char *expected);
/* `expected` is "a.y>b.u a.y>c.u1[label]". */
void assert_wires(const SalDiagram *diagram, const char *expected);

void add_pdm_tests(Suite *suite);
void add_pdm_block_tests(Suite *suite);
void add_file_tests(Suite *suite);
