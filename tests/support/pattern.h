/* Large inputs from short patterns, for tests and benchmarks. */
#pragma once

#include <glib.h>

/* What stands between two ` is written `count` times, with # as the turn, from 1, @ as one less
 * and $ as one more. Anywhere else # is `count` itself. */
char *test_dup_expanded(const char *pattern, int count);

/* Pieces of a model. */
#define MODEL(body) "<model format='1'>\n" body "</model>\n"
#define TYPE(body) "<block-type format='1'>\n" body "</block-type>\n"
#define BLOCK(name, type, body) "<block name='" name "' type='" type "'>" body "</block>\n"
#define COUPLED_BLOCK(name, body) BLOCK(name, "structure/coupled", body)
#define INPORT(name) BLOCK(name, "structure/inport", "")
#define OUTPORT(name) BLOCK(name, "structure/outport", "")
#define PARAM(name, value) "<param name='" name "'>" value "</param>"
#define WIRE(from, to) "<wire from='" from "' to='" to "'/>\n"
#define MODELICA(declarations, equations)                                                          \
  "model M\n" declarations "\nequation\n" equations "\nend M;\n"
