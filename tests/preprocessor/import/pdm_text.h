/* Small .pdm texts for tests. */
#pragma once

#include "document/document.h"

#define SECTION(name, body) name "\n{\n" body "}\n"
#define COUPLED(name, ports, parameters, system)                                                   \
  SECTION("Coupled", "Name = " name "\nPorts = " ports "\n" SECTION("Parameters", parameters)      \
                         SECTION("System", system))
/* Its system starts on line 10. */
#define ROOT(system) COUPLED("root", "0 ; 0", "", system)
#define ATOMIC(name, path, ports, more)                                                            \
  SECTION("Atomic", "Name = " name "\nPorts = " ports "\nPath = " path "\n" more)
#define PARAMETERS(lines) SECTION("Parameters", lines)
#define STR(value) "p = Str; " value " ; \n"
#define LINE(source, sink) SECTION("Line", "Source = " source "\nSink = " sink "\n")
#define POINT SECTION("Point", "")
#define PORT(kind, name, number) SECTION(kind, "Name = " name "\nCoupledPort = " number "\n")
