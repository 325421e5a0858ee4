/* Reads a descriptor's <machine>. */
#pragma once

#include "document/xml_reader.h"
#include "machine/machine.h"

/* `names` are those of the ports and parameters, as for sal_reader_check_unique. Only the structure
 * is checked, so a machine with a faulty label can still be opened and mended. */
SalMachine *sal_machine_read(SalReader *reader, const SalElement *element, GHashTable *names);
