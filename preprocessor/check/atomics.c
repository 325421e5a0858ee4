/* State machines, and the wires between ports that say what they carry. */
#include "check/stages.h"
#include "machine/machine.h"
#include "machine/verify.h"

static const char *type_of(const SalFlatPort *port) { return port->spec ? port->spec->type : NULL; }

/* A port with no type is taken on trust in C, and anywhere else carries numbers. */
static bool fits(const SalFlatPort *from, const SalFlatPort *to) {
  SalDataType sent = sal_data_type_named(type_of(from)), taken = sal_data_type_named(type_of(to));
  if (taken == SAL_DATA_EVENT)
    return true;
  if (!type_of(from))
    return taken != SAL_DATA_OTHER || (sal_is_atomic(from->block) && !from->block->type->machine);
  if (!type_of(to))
    return sent != SAL_DATA_OTHER || (sal_is_atomic(to->block) && !to->block->type->machine);
  return g_str_equal(type_of(from), type_of(to)) ||
         (sent == SAL_DATA_INTEGER && taken == SAL_DATA_REAL);
}

static void check_input(const SalFlatModel *model, const SalFlatPort *input) {
  for (guint i = 0; i < input->peers->len; i++) {
    const SalFlatPort *source = input->peers->pdata[i];
    if (!fits(source, input))
      sal_error(model->diagnostics, input->block->place,
                "input %s is of type %s, but it is wired to %s.%s, which is of type %s",
                input->name, type_of(input) ? type_of(input) : "real", source->block->path,
                source->name, type_of(source) ? type_of(source) : "real");
  }
}

void sal_check_atomics(const SalFlatModel *model) {
  g_autoptr(GHashTable) verified = g_hash_table_new(NULL, NULL);
  for (guint i = 0; i < model->blocks->len; i++) {
    const SalInstance *block = model->blocks->pdata[i];
    if (!block->type)
      continue;
    if (block->type->machine && g_hash_table_add(verified, (gpointer)block->type)) {
      const GPtrArray *items = model->diagnostics->items;
      guint first = items->len;
      sal_machine_verify(block->type, model->diagnostics);
      for (guint d = first; d < items->len; d++)
        ((SalDiagnostic *)items->pdata[d])->block = g_strdup(block->path);
    }
    for (guint p = 0; p < block->inputs->len; p++)
      check_input(model, block->inputs->pdata[p]);
  }
}
