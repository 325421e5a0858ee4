#include "catalog/catalog.h"
#include "catalog/ports.h"
#include "catalog/user_libraries.h"
#include "document/model_file.h"
#include "support/pattern.h"
#include "support/scratch.h"
#include "support/suite.h"

#include <math.h>

static void write_type(const char *folder, const char *name, const char *title) {
  g_autofree char *xml =
      g_strdup_printf("<block-type format='1' title='%s'><equations/></block-type>", title);
  test_write_file(folder, name, xml);
}

static SalCatalog *catalog_for_model_in(const char *folder) {
  g_autoptr(SalDocument) document = sal_document_new("m");
  document->file = g_build_filename(folder, "m.saltus", NULL);
  g_ptr_array_add(document->libraries, g_strdup("../named"));
  return sal_catalog_new(document);
}

static bool lists(SalCatalog *catalog, const char *id) {
  return g_ptr_array_find_with_equal_func((GPtrArray *)sal_catalog_get_ids(catalog), id,
                                          g_str_equal, NULL);
}

START_TEST(the_nearest_folder_wins) {
  g_autofree char *root = test_dup_scratch();
  g_autofree char *model = g_build_filename(root, "model", NULL);
  g_autofree char *named = g_build_filename(root, "named", NULL);
  g_autofree char *personal = sal_dup_personal_library();
  g_autofree char *active = g_build_filename(root, "on; é", NULL);
  g_autofree char *inactive = g_build_filename(root, "off", NULL);
  const char *folders[] = {model, named, personal, active};
  const char *ids[] = {"own/a", "own/b", "own/c", "math/sign"};
  for (int i = 0; i < 4; i++) {
    for (int j = 0; j <= i; j++) {
      g_autofree char *name = g_strconcat(ids[j], ".block", NULL);
      write_type(folders[i], name, folders[i]);
    }
  }
  write_type(inactive, "own/d.block", "");
  g_autoptr(SalDiagnostics) diagnostics = sal_diagnostics_new();
  SalUserLibraries chosen = {(char *[]){active, NULL}, (char *[]){inactive, NULL}};
  ck_assert(sal_user_libraries_set(&chosen, diagnostics));
  g_auto(SalUserLibraries) stored = sal_user_libraries_get();
  ck_assert_pstr_eq(stored.inactive[0], inactive);

  g_autoptr(SalCatalog) catalog = catalog_for_model_in(model);
  for (int i = 0; i < 4; i++) {
    ck_assert_str_eq(sal_catalog_find(catalog, ids[i], NULL)->title, folders[i]);
    ck_assert(lists(catalog, ids[i]));
  }
  ck_assert_str_eq(sal_catalog_find(catalog, "continuous/gain", NULL)->title, "Gain");
  ck_assert(!sal_catalog_find(catalog, "own/d", NULL) && !lists(catalog, "own/d"));
}
END_TEST

START_TEST(an_id_stays_in_its_folder) {
  g_autofree char *root = test_dup_scratch();
  g_autofree char *model = g_build_filename(root, "model", NULL);
  write_type(root, "outside.block", "");
  write_type(model, "a/b/c/deep.block", "");
  g_autoptr(SalCatalog) catalog = catalog_for_model_in(model);
  ck_assert_ptr_null(sal_catalog_find(catalog, "../outside", NULL));
  ck_assert_ptr_null(sal_catalog_find(catalog, "a/../../outside", NULL));
  ck_assert(sal_catalog_find(catalog, "a/b/c/deep", NULL) && !lists(catalog, "a/b/c/deep"));
}
END_TEST

static const struct {
  const char *xml, *message;
} faults[] = {
    {TYPE(""), "t.block:1: a block type needs a definition"},
    {TYPE("<equations/>\n<diagram/>"), "t.block:3: a block type has only one definition"},
    {TYPE("<input name='k'/><param name='k' type='real'/><equations/>"), "taken by the <input>"},
    {TYPE("<input name='a b'/><equations/>"), "\"a b\" is not a name"},
    {TYPE("<param name='k' type='reel'/><equations/>"), "did you mean \"real\"?"},
    {TYPE("<param name='k' type='real' min='low'/><equations/>"), "min must be a number"},
    {TYPE("<param name='k' type='choice'/><equations/>"), "a choice needs choices"},
    {TYPE("<param name='k' type='choice' choices='up down' default='sideways'/><equations/>"),
     "default cannot be \"sideways\"; expected one of: up, down"},
    {TYPE("<atomic/>"), "needs the attribute \"file\""},
    {"<block-type format='7'/>", "is in format 7"},
};

START_TEST(a_broken_descriptor_is_reported_once) {
  g_autofree char *folder = test_dup_scratch();
  test_write_file(folder, "t.block", faults[_i].xml);
  g_autoptr(SalCatalog) catalog = catalog_for_model_in(folder);
  g_autoptr(SalDiagnostics) diagnostics = sal_diagnostics_new();
  ck_assert_ptr_null(sal_catalog_find(catalog, "t", NULL));
  ck_assert_ptr_null(sal_catalog_find(catalog, "t", diagnostics));
  ck_assert_ptr_null(sal_catalog_find(catalog, "t", diagnostics));
  ck_assert_int_eq(diagnostics->error_count, 1);
  g_autofree char *messages = sal_diagnostics_to_string(diagnostics);
  assert_contains(messages, faults[_i].message);
}
END_TEST

START_TEST(a_descriptor_is_read_whole) {
  g_autofree char *folder = test_dup_scratch();
  test_write_file(folder, "t.block",
                  TYPE("<help>\n  One\n  two\n</help>"
                       "<input name='u' back='taken' optional='true'/>"
                       "<param name='k' type='real' default='2' above='0' unit='s'>Why.</param>"
                       "<atomic file='t.c' serial='true'><source file='x/more.c'/>"
                       "<link flag='-lz'/></atomic>"));
  g_autoptr(SalCatalog) catalog = catalog_for_model_in(folder);
  const SalBlockType *type = sal_catalog_find(catalog, "t", NULL);
  ck_assert_str_eq(type->help, "One\ntwo");
  const SalPortSpec *port = type->inputs->pdata[0];
  ck_assert(port->optional && strcmp(port->back, "taken") == 0);
  const SalParamSpec *param = sal_block_type_find_param(type, "k");
  ck_assert(param->above_min && param->min == 0 && isinf(param->max));
  ck_assert(type->definition == SAL_DEFINED_IN_C && type->serial && type->params->len == 1);
  g_autofree char *more = g_build_filename(folder, "x", "more.c", NULL);
  ck_assert_pstr_eq(type->extra_sources[0], more);
  ck_assert_pstr_eq(type->link_flags[0], "-lz");
}
END_TEST

static const struct {
  const char *id;
  bool has_width, has_method;
} standard[] = {
    {"continuous/gain", true, false},
    {"continuous/integrator", true, true},
    {"continuous/state-space", false, true},
    {"continuous/equations", false, true},
    {"sinks/plot", false, false},
};

START_TEST(standard_parameters_are_added_where_they_apply) {
  g_autoptr(SalCatalog) catalog = sal_catalog_new(NULL);
  const SalBlockType *type = sal_catalog_find(catalog, standard[_i].id, NULL);
  ck_assert_int_eq(sal_block_type_find_param(type, "width") != NULL, standard[_i].has_width);
  ck_assert_int_eq(sal_block_type_find_param(type, "dqmin") != NULL, standard[_i].has_method);
}
END_TEST

/* Its parameters are on line 2. */
#define NODE(type, body) BLOCK("b", type, "\n" body)

static const struct {
  const char *block, *outcome;
} port_cases[] = {
    {NODE("math/sum", PARAM("weights", "ones(1, n)")), "u1 u2 u3 > y"},
    {NODE("continuous/integrator", PARAM("x0", "not defined")), "u > y"},
    {NODE("continuous/integrator", PARAM("resettable", "n > 2")), "u reset > y"},
    {NODE("structure/placeholder", PARAM("inputs", "0") PARAM("outputs", "2")), "> y1 y2"},
    {NODE("structure/coupled", "<block name='z' type='structure/outport'/>"
                               "<block name='b' type='structure/inport'/>"
                               "<block name='a' type='structure/inport'/>"),
     "b a > z"},
    {NODE("continuous/equations",
          PARAM("equations", "model M input Real a; output Real b; equation b = a; end M;")),
     "a > b"},
    {NODE("math/product", PARAM("inputs", "many")),
     "m:2: block \"b\": parameter inputs: \"many\" is not defined"},
    {NODE("math/product", PARAM("inputs", "1.5")),
     "m:2: block \"b\": the number of ports, inputs, must be a whole number from 0 to 10000"},
    {NODE("math/product", PARAM("inputs", "[1 2]")),
     "m:1: block \"b\": port u depends on \"inputs\": it must be one number"},
};

static char *dup_names(const SalNodePorts *ports) {
  GString *names = g_string_new(NULL);
  for (guint i = 0; i < ports->inputs->len; i++)
    g_string_append_printf(names, "%s ", g_array_index(ports->inputs, SalNodePort, i).name);
  g_string_append_c(names, '>');
  for (guint i = 0; i < ports->outputs->len; i++)
    g_string_append_printf(names, " %s", g_array_index(ports->outputs, SalNodePort, i).name);
  return g_string_free(names, FALSE);
}

START_TEST(ports_follow_from_parameters_and_contents) {
  g_autoptr(SalDiagnostics) diagnostics = sal_diagnostics_new();
  g_autofree char *xml = g_strconcat("<model format='1'>", port_cases[_i].block, "</model>", NULL);
  g_autoptr(SalDocument) document = sal_document_parse(xml, "m", diagnostics);
  g_autoptr(SalCatalog) catalog = sal_catalog_new(NULL);
  const SalNode *node = sal_document_find(document, "b");
  SalScope *scope = sal_scope_new_root(0);
  SalWorkspaceError error;
  ck_assert(sal_scope_run(scope, "n = 3", NULL, 0, &error));
  g_autoptr(SalNodePorts) ports =
      sal_node_ports_new(node, sal_catalog_find(catalog, node->type, NULL), scope,
                         (SalPlace){"m", 1, "b"}, diagnostics);
  sal_scope_free(scope);
  g_autofree char *outcome = ports ? dup_names(ports) : sal_diagnostics_to_string(diagnostics);
  if (ports)
    ck_assert_str_eq(outcome, port_cases[_i].outcome);
  else
    assert_contains(outcome, port_cases[_i].outcome);
}
END_TEST

Suite *test_suite(void) {
  Suite *suite = suite_create("catalog");
  TCase *types = test_case_new(suite, "types");
  test_add_each(types, a_broken_descriptor_is_reported_once, faults);
  tcase_add_test(types, a_descriptor_is_read_whole);
  test_add_each(types, standard_parameters_are_added_where_they_apply, standard);
  test_add_each(test_case_new(suite, "ports"), ports_follow_from_parameters_and_contents,
                port_cases);
  TCase *folders = test_case_new(suite, "folders");
  tcase_add_test(folders, an_id_stays_in_its_folder);
  tcase_add_test(folders, the_nearest_folder_wins);
  return suite;
}
