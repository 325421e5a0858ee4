#include "cases.h"
#include "import/powerdevs/pdm.h"

SalDocument *import_cleanly(const char *text) {
  g_autoptr(SalDiagnostics) diagnostics = sal_diagnostics_new();
  SalDocument *document = sal_import_pdm(text, "m.pdm", diagnostics);
  g_autofree char *messages = sal_diagnostics_to_string(diagnostics);
  ck_assert_str_eq(messages, "");
  return document;
}

void assert_node(const SalDocument *document, const char *path, const char *expected) {
  const SalNode *node = sal_document_find(document, path);
  ck_assert_ptr_nonnull(node);
  g_autoptr(GString) text = g_string_new(node->type);
  for (guint i = 0; i < node->params->len; i++) {
    const SalParam *param = node->params->pdata[i];
    g_string_append_printf(text, " %s=%s", param->name, param->value);
  }
  ck_assert_str_eq(text->str, expected);
}

void assert_wires(const SalDiagram *diagram, const char *expected) {
  g_autoptr(GString) text = g_string_new(NULL);
  for (guint i = 0; i < diagram->wires->len; i++) {
    const SalWire *wire = diagram->wires->pdata[i];
    g_string_append_printf(text, "%s%s.%s>%s.%s", i ? " " : "", wire->from.block, wire->from.port,
                           wire->to.block, wire->to.port);
    if (wire->label)
      g_string_append_printf(text, "[%s]", wire->label);
  }
  ck_assert_str_eq(text->str, expected);
}

Suite *test_suite(void) {
  Suite *suite = suite_create("import");
  add_pdm_tests(suite);
  add_pdm_block_tests(suite);
  add_file_tests(suite);
  return suite;
}
