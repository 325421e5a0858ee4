#include "document/model_file.h"
#include "support/suite.h"

#define MODEL(body) "<model format=\"1\" name=\"m\">\n" body "</model>\n"

static SalDocument *parse(const char *xml) {
  g_autoptr(SalDiagnostics) diagnostics = sal_diagnostics_new();
  SalDocument *document = sal_document_parse(xml, "m.saltus", diagnostics);
  g_autofree char *messages = sal_diagnostics_to_string(diagnostics);
  ck_assert_str_eq(messages, "");
  return document;
}

static char *dup_refusal(const char *xml) {
  g_autoptr(SalDiagnostics) diagnostics = sal_diagnostics_new();
  ck_assert_ptr_null(sal_document_parse(xml, "m.saltus", diagnostics));
  return sal_diagnostics_to_string(diagnostics);
}

static const char *const stable[] = {
    MODEL(""),
    MODEL("  <workspace>tau = 2</workspace>\n"
          "  <experiment until=\"10\" method=\"qss3\" dqrel=\"1e-4\" dqmin=\"1e-7\"/>\n"
          "  <block name=\"x\" type=\"continuous/integrator\" at=\"200 80\">\n"
          "    <param name=\"x0\">1</param>\n"
          "  </block>\n"
          "  <block name=\"feedback\" type=\"continuous/gain\" at=\"200 180\" facing=\"left\">\n"
          "    <param name=\"k\">-1 / tau</param>\n"
          "  </block>\n"
          "  <block name=\"scope\" type=\"sinks/plot\" at=\"360 80\"/>\n"
          "  <wire from=\"x.y\" to=\"feedback.u\"/>\n"
          "  <wire from=\"feedback.y\" to=\"x.u\"/>\n"
          "  <wire from=\"x.y\" to=\"scope.u1\"/>\n"),
    "<!-- first -->\n" MODEL(
        "  <description>Año</description>\n"
        "  <library path=\"../a &amp; b\"/>\n"
        "  <!-- values -->\n"
        "  <workspace><![CDATA[\n    a = 1\n    b = a < 2\n  ]]></workspace>\n"
        "  <!-- run -->\n"
        "  <experiment from=\"1\" semantics=\"classic\" seed=\"2\" runs=\"3\" max-events=\"4\"/>\n"
        "  <!-- one -->\n"
        "  <!-- two -->\n"
        "  <block name=\"v1.2\" type=\"structure/coupled\" size=\"80 40\" flipped=\"true\""
        " disabled=\"true\" icon=\"a.svg\">\n"
        "    <!-- why -->\n"
        "    <param name=\"k\" help=\"A &quot;gain&quot;\"></param>\n"
        "    <block name=\"in\" type=\"no/such-type\" at=\"-10 0\"/>\n"
        "    <!-- last inside -->\n"
        "  </block>\n"
        "  <!-- loose -->\n"
        "  <wire from=\"v1.2.y\" to=\"nothing.u\" label=\"i\" via=\"1 2, -3 4\"/>\n"
        "  <!-- aside -->\n"
        "  <note at=\"5 6\">\nTwo\nlines\n  </note>\n"
        "  <!-- last -->\n"),
    MODEL("  <workspace language=\"octave\" keep=\"true\" timeout=\"2.5\"></workspace>\n"
          "  <!-- ripple -->\n"
          "  <sweep runs=\"N\">\n"
          "    <vary name=\"f\">1:3</vary>\n"
          "    <!-- peak -->\n"
          "    <measure name=\"top\">max(y)</measure>\n"
          "  </sweep>\n"),
};

START_TEST(a_copy_saves_to_the_same_bytes) {
  SalDocument *original = parse(stable[_i]);
  g_autoptr(SalDocument) copy = sal_document_copy(original);
  sal_document_free(original);
  g_autofree char *xml = sal_document_to_xml(copy);
  ck_assert_str_eq(xml, stable[_i]);
}
END_TEST

START_TEST(parts_have_their_meaning) {
  g_autoptr(SalDocument) document = parse(stable[2]);
  ck_assert_str_eq(document->workspace, "    a = 1\n    b = a < 2");
  ck_assert_int_eq(document->workspace_line, 7);
  ck_assert_str_eq(document->libraries->pdata[0], "../a & b");
  ck_assert_str_eq(document->experiment.max_events, "4");
  ck_assert_int_eq(sal_document_find(document, "v1.2/in")->at.x, -10);
  ck_assert_ptr_null(sal_document_find(document, "v1.2/in/deeper"));
  const SalWire *wire = document->diagram->wires->pdata[0];
  ck_assert_str_eq(wire->from.block, "v1.2");
  ck_assert_int_eq(g_array_index(wire->via, SalPoint, 1).x, -3);
}
END_TEST

START_TEST(any_text_is_kept_exactly) {
  static const char *const pieces[] = {"\n", "\n", " ", "\t", "\r", "<",   "&",     ">",
                                       "]",  "]]", "a", "é",  "\"", "]]>", "&amp;", "<!--"};
  g_autoptr(GRand) random = g_rand_new_with_seed(1);
  for (int round = 0; round < 3000; round++) {
    g_autoptr(GString) text = g_string_new(NULL);
    for (int i = g_rand_int_range(random, 0, 6); i > 0; i--)
      g_string_append(text, pieces[g_rand_int_range(random, 0, G_N_ELEMENTS(pieces))]);
    g_autoptr(SalDocument) document = sal_document_new(text->str);
    SalNode *node = sal_node_new("n", "t");
    sal_node_set_param(node, "p", text->str);
    g_ptr_array_add(document->diagram->nodes, node);
    g_autofree char *xml = sal_document_to_xml(document);
    g_autoptr(SalDocument) again = parse(xml);
    ck_assert_str_eq(again->name, text->str);
    ck_assert_str_eq(sal_node_find_param(sal_document_find(again, "n"), "p")->value, text->str);
  }
}
END_TEST

START_TEST(what_xml_cannot_hold_still_loads) {
  g_autoptr(SalDocument) document = sal_document_new("a\1b\xff");
  g_autofree char *xml = sal_document_to_xml(document);
  g_autoptr(SalDocument) again = parse(xml);
  ck_assert_str_eq(again->name, "a�b�");
}
END_TEST

START_TEST(lines_are_true_in_a_long_file) {
  g_autofree char *gap = g_strnfill(70000, '\n');
  g_autofree char *xml = g_strdup_printf(
      MODEL("%s<block name='a'\n type='t'>\n<param name='p'><![CDATA[\nx\n]]></param></block>"),
      gap);
  g_autoptr(SalDocument) document = parse(xml);
  const SalNode *node = sal_document_find(document, "a");
  ck_assert_int_eq(node->line, 70002);
  ck_assert_int_eq(sal_node_find_param(node, "p")->line, 70005);
}
END_TEST

START_TEST(a_declared_encoding_is_not_applied_twice) {
  static const char *const encodings[] = {"UTF-16", "ISO-8859-1"};
  g_autofree char *xml = g_strdup_printf(
      "<?xml version='1.0' encoding='%s'?>\n<model format='1' name='é'/>", encodings[_i]);
  g_autoptr(SalDocument) document = parse(xml);
  ck_assert_str_eq(document->name, "é");
}
END_TEST

static const struct {
  const char *xml, *message;
} faults[] = {
    {"", "m.saltus:1: the file is empty"},
    {MODEL("<block name='a' type='t'>\n"), "m.saltus:3: this is not well-formed XML"},
    {MODEL("<workspace>a < b</workspace>"), "write < as &lt;"},
    {"<!DOCTYPE model [<!ENTITY e 'x'>]>" MODEL("<note>&e;</note>"), ":1: a <!DOCTYPE> is not"},
    {"<svg/>", "expected <model>, but the file holds <svg>"},
    {"<model/>", "needs a format number"},
    {"<model format='2'><new/></model>", "is in format 2, and this Saltus reads up to format 1"},
    {MODEL("<blok/>"), ":2: <model> has no element \"blok\"; did you mean \"block\"?"},
    {MODEL("<experiment untill='1'/>"), "no attribute \"untill\"; did you mean \"until\"?"},
    {MODEL("<workspace/>\n<workspace/>"), ":3: <model> can have only one <workspace>"},
    {MODEL("<block name='a'/>"), ":2: block \"a\": <block> needs the attribute \"type\""},
    {MODEL("<block type='t'/>"), "needs the attribute \"name\""},
    {MODEL("<block name='a/b' type='t'/>"), "cannot contain \"/\""},
    {MODEL("<block name='a' type='t'>k = 2</block>"), "cannot hold the text \"k = 2\""},
    {MODEL("<note/>\n\n stray\n\n"), ":4: <model> cannot hold the text \"stray\""},
    {MODEL("<block name='a' type='t'><wire/></block>"), "<block> has no element \"wire\""},
    {MODEL("<block name='a' type='t' at='1.5 2'/>"), "at must be two whole numbers"},
    {MODEL("<block name='a' type='t' at='99999999999 2'/>"), "at must be two whole numbers"},
    {MODEL("<block name='a' type='t' size='-1 2'/>"), "size cannot be negative"},
    {MODEL("<block name='a' type='t' facing='lef'/>"), "did you mean \"left\"?"},
    {MODEL("<block name='c' type='structure/coupled'>\n<block name='a' type='t'/>\n"
           "<block name='a' type='t'/></block>"),
     ":4: block \"c/a\": the name \"a\" is taken by the <block> on line 3"},
    {MODEL("<block name='a' type='t'><param name='k'/><param name='k'/></block>"),
     "taken by the <param>"},
    {MODEL("<wire from='a' to='b.u'/>"), "from=\"a\" must name a block and its port"},
    {MODEL("<wire from='a.y' to='b.u' via='1 2 3'/>"), "via must be pairs"},
};

START_TEST(a_fault_says_where_and_why) {
  g_autofree char *messages = dup_refusal(faults[_i].xml);
  assert_contains(messages, faults[_i].message);
}
END_TEST

static char *dup_nested(int depth) {
  GString *xml = g_string_new("<model format='1'>");
  for (int i = 0; i < depth; i++)
    g_string_append(xml, "<block name='c' type='structure/coupled'>");
  g_string_append(xml, "<block name='a' type='t'><param name='k'>1</param></block>");
  for (int i = 0; i < depth; i++)
    g_string_append(xml, "</block>");
  return g_string_free(g_string_append(xml, "</model>"), FALSE);
}

START_TEST(nesting_has_a_limit) {
  g_autofree char *deepest = dup_nested(SAL_MAX_NESTING);
  g_autoptr(SalDocument) document = parse(deepest);
  ck_assert_str_eq(document->name, "m");
  g_autofree char *too_deep = dup_nested(100000);
  g_autofree char *messages = dup_refusal(too_deep);
  assert_contains(messages, "deeper than the limit of 100");
}
END_TEST

Suite *test_suite(void) {
  Suite *suite = suite_create("model-file");
  TCase *good = test_case_new(suite, "good");
  test_add_each(good, a_copy_saves_to_the_same_bytes, stable);
  tcase_add_test(good, parts_have_their_meaning);
  tcase_add_test(good, any_text_is_kept_exactly);
  tcase_add_test(good, what_xml_cannot_hold_still_loads);
  tcase_add_test(good, lines_are_true_in_a_long_file);
  tcase_add_loop_test(good, a_declared_encoding_is_not_applied_twice, 0, 2);
  TCase *bad = test_case_new(suite, "bad");
  test_add_each(bad, a_fault_says_where_and_why, faults);
  tcase_add_test(bad, nesting_has_a_limit);
  return suite;
}
