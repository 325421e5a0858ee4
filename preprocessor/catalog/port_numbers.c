#include "catalog/port_numbers.h"

GArray *sal_numbered_ports(const SalBlockType *type, bool outputs) {
  GArray *ports = g_array_new(FALSE, FALSE, sizeof(SalNumberedPort));
  for (int groups = 0; groups <= 1; groups++)
    for (int back = 0; back <= 1; back++) {
      const GPtrArray *specs = outputs != back ? type->outputs : type->inputs;
      for (guint i = 0; i < specs->len; i++) {
        const SalPortSpec *spec = specs->pdata[i];
        SalNumberedPort port = {back ? spec->back : spec->name, spec, back};
        if (port.name && (spec->count != NULL) == groups)
          g_array_append_val(ports, port);
      }
    }
  return ports;
}

bool sal_ports_can_be_numbered(const SalBlockType *type) {
  for (int outputs = 0; outputs <= 1; outputs++) {
    g_autoptr(GArray) ports = sal_numbered_ports(type, outputs);
    if (ports->len > 1 && g_array_index(ports, SalNumberedPort, ports->len - 2).spec->count)
      return false;
  }
  return true;
}

int sal_port_number(const SalBlockType *type, const SalPortSpec *spec, bool outputs) {
  g_autoptr(GArray) ports = spec->numbers[outputs] ? NULL : sal_numbered_ports(type, outputs);
  for (guint i = 0; ports && i < ports->len; i++)
    ((SalPortSpec *)g_array_index(ports, SalNumberedPort, i).spec)->numbers[outputs] = (int)i + 1;
  return spec->numbers[outputs] - 1;
}
