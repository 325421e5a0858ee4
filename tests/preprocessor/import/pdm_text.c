#include "pdm_text.h"

#include "import/powerdevs/pdm.h"
#include "support/suite.h"

SalDocument *import_cleanly(const char *text) {
  g_autoptr(SalDiagnostics) diagnostics = sal_diagnostics_new();
  SalDocument *document = sal_import_pdm(text, "m.pdm", diagnostics);
  g_autofree char *messages = sal_diagnostics_to_string(diagnostics);
  ck_assert_str_eq(messages, "");
  return document;
}

char *dup_node_summary(const SalNode *node) {
  ck_assert_ptr_nonnull(node);
  GString *text = g_string_new(node->type);
  for (guint i = 0; i < node->params->len; i++) {
    const SalParam *param = node->params->pdata[i];
    g_string_append_printf(text, " %s=%s", param->name, param->value);
  }
  return g_string_free(text, FALSE);
}

char *dup_wire_summary(const SalDiagram *diagram) {
  GString *text = g_string_new(NULL);
  for (guint i = 0; i < diagram->wires->len; i++) {
    const SalWire *wire = diagram->wires->pdata[i];
    g_string_append_printf(text, "%s%s.%s>%s.%s", i ? " " : "", wire->from.block, wire->from.port,
                           wire->to.block, wire->to.port);
    if (wire->label)
      g_string_append_printf(text, "[%s]", wire->label);
  }
  return g_string_free(text, FALSE);
}
