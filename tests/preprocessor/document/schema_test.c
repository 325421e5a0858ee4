/* The published schemas, applied by libxml2's validator. */
#include "catalog/catalog.h"
#include "document/model_file.h"
#include "import/load.h"
#include "support/scratch.h"
#include "support/suite.h"

#include <libxml/xmlschemas.h>

static void collect(void *messages, xmlErrorPtr error) {
  g_string_append_printf(messages, "%s:%d: %s", error->file, error->line, error->message);
}

static char *dup_violations(const char *schema_name, const char *path) {
  g_autofree char *location = g_strconcat(TEST_SOURCE_ROOT "/data/schemas/", schema_name, NULL);
  xmlSchemaParserCtxt *parser = xmlSchemaNewParserCtxt(location);
  xmlSchema *schema = xmlSchemaParse(parser);
  ck_assert_ptr_nonnull(schema);
  GString *messages = g_string_new(NULL);
  xmlSchemaValidCtxt *validator = xmlSchemaNewValidCtxt(schema);
  xmlSchemaSetValidStructuredErrors(validator, (xmlStructuredErrorFunc)collect, messages);
  int result = xmlSchemaValidateFile(validator, path, 0);
  ck_assert((result == 0) == (messages->len == 0));
  xmlSchemaFreeValidCtxt(validator);
  xmlSchemaFree(schema);
  xmlSchemaFreeParserCtxt(parser);
  return g_string_free(messages, FALSE);
}

static void assert_valid(const char *schema_name, const char *path) {
  g_autofree char *violations = dup_violations(schema_name, path);
  ck_assert_str_eq(violations, "");
}

START_TEST(every_descriptor_validates) {
  g_autoptr(SalCatalog) catalog = sal_catalog_new(NULL);
  g_autoptr(SalDiagnostics) diagnostics = sal_diagnostics_new();
  const GPtrArray *ids = sal_catalog_get_ids(catalog);
  ck_assert_uint_gt(ids->len, 50);
  for (guint i = 0; i < ids->len; i++) {
    const SalBlockType *type = sal_catalog_find(catalog, ids->pdata[i], diagnostics);
    g_autofree char *messages = sal_diagnostics_to_string(diagnostics);
    ck_assert_str_eq(messages, "");
    assert_valid("block-type.xsd", type->file);
  }
}
END_TEST

START_TEST(every_example_validates_also_when_saved) {
  g_autoptr(GDir) examples = g_dir_open(TEST_SOURCE_ROOT "/data/examples", 0, NULL);
  g_autoptr(SalDiagnostics) diagnostics = sal_diagnostics_new();
  g_autofree char *folder = test_dup_scratch();
  int count = 0;
  for (const char *name; (name = g_dir_read_name(examples));) {
    if (!g_str_has_suffix(name, ".saltus"))
      continue;
    g_autofree char *path = g_build_filename(TEST_SOURCE_ROOT, "data", "examples", name, NULL);
    assert_valid("model.xsd", path);
    g_autoptr(SalDocument) document = sal_document_load(path, diagnostics);
    ck_assert_msg(document, "%s does not load", name);
    g_autofree char *saved = g_build_filename(folder, name, NULL);
    ck_assert(sal_document_save(document, saved, diagnostics));
    assert_valid("model.xsd", saved);
    count++;
  }
  ck_assert_int_ge(count, 12);
}
END_TEST

static const struct {
  const char *schema, *xml, *violation;
} invalid[] = {
    {"model.xsd", "<model format='2'/>", "attribute 'format'"},
    {"model.xsd", "<model format='1'><block name='a' type='t' at='1'/></model>", "attribute 'at'"},
    {"model.xsd", "<model format='1'><block name='a' type='t'/><block name='a' type='t'/></model>",
     "block-names"},
    {"model.xsd", "<model format='1'><wire from='a' to='b.u'/></model>", "attribute 'from'"},
    {"model.xsd", "<model format='1'><workspace language='python'/></model>",
     "attribute 'language'"},
    {"model.xsd", "<model format='1'><sweep><vary name='a'/><measure name='a'/></sweep></model>",
     "column-names"},
    {"block-type.xsd", "<block-type format='1'/>", "Missing child"},
    {"block-type.xsd", "<block-type format='1'><param name='k' type='x'/><equations/></block-type>",
     "attribute 'type'"},
};

START_TEST(the_schemas_refuse_what_is_wrong) {
  g_autofree char *folder = test_dup_scratch();
  g_autofree char *path = test_dup_file(folder, "file.xml", invalid[_i].xml);
  g_autofree char *violations = dup_violations(invalid[_i].schema, path);
  assert_contains(violations, invalid[_i].violation);
}
END_TEST

Suite *test_suite(void) {
  Suite *suite = suite_create("schemas");
  TCase *schemas = test_case_new(suite, "schemas");
  tcase_add_test(schemas, every_descriptor_validates);
  tcase_add_test(schemas, every_example_validates_also_when_saved);
  test_add_each(schemas, the_schemas_refuse_what_is_wrong, invalid);
  return suite;
}
