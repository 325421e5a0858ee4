#include "cases.h"
#include "catalog/catalog.h"
#include "emit/sources.h"

#define ARGUMENTS "(State *s, const Params *p)"

static const char awkward[] =
    "/* Licence. */\n\n#include <stdio.h>\n#define OPEN {\nstatic void internal" ARGUMENTS ";\n\n"
    "/* The state. */\ntypedef struct\n{\n\tint n; /* } */\n} State; // ends here\n"
    "static const char *brace(void) { return \"}\"; }\n\n\n"
    "// Out of order,\n// and in another style.\nstatic void\nfinish (State *me, const Params "
    "*k)\n{\n\tputs(brace());\n}\n"
    "#if 0\nstatic void init" ARGUMENTS " { old(); }\n#endif\n"
    "static void internal" ARGUMENTS " { if (s->n == '{') { s->n++; } } static void init" ARGUMENTS
    " {}\n"
    "/* The end, with no line break. */";

static void assert_whole(const char *text) {
  g_autoptr(AeSource) source = ae_source_new(text);
  g_autofree char *joined = ae_source_dup_text(source);
  ck_assert_str_eq(joined, text);
}

START_TEST(a_file_from_elsewhere_goes_into_the_right_panes) {
  g_autoptr(AeSource) source = ae_source_new(awkward);
  assert_whole(awkward);
  ck_assert(g_str_has_suffix(ae_source_get(source, AE_PANE_INCLUDES), ARGUMENTS ";"));
  ck_assert_str_eq(ae_source_get(source, AE_PANE_STATE),
                   "/* The state. */\ntypedef struct\n{\n\tint n; /* } */\n} State; // ends here");
  ck_assert_str_eq(ae_source_get(source, AE_PANE_HELPERS),
                   "static const char *brace(void) { return \"}\"; }");
  ck_assert(g_str_has_prefix(ae_source_get(source, pane_named("finish")), "// Out of order,\n"));
  ck_assert(g_str_has_prefix(ae_source_get(source, pane_named("internal")), "#if 0\n"));
  ck_assert_str_eq(ae_source_get(source, pane_named("init")),
                   "static void init" ARGUMENTS " {}\n/* The end, with no line break. */");
  ck_assert_ptr_null(ae_source_get(source, pane_named("output")));
}
END_TEST

START_TEST(no_text_is_lost_however_it_is_damaged) {
  g_autoptr(GRand) random = g_rand_new_with_seed(3);
  for (int trial = 0; trial < 400; trial++) {
    g_autoptr(GString) text = g_string_new(awkward);
    for (int cut = 0; cut < 3 && text->len > 0; cut++) {
      int at = g_rand_int_range(random, 0, (int)text->len), most = trial % 4 ? 4 : 600;
      int length = g_rand_int_range(random, 0, most);
      g_string_erase(text, at, MIN(length, (int)text->len - at));
      g_string_insert_c(text, at, "{};\"'/*#\n \\"[g_rand_int_range(random, 0, 11)]);
    }
    assert_whole(text->str);
  }
  assert_whole("");
  assert_whole("\n \n");
}
END_TEST

/* Each line of the file is the line of the pane that it is located in. */
static void assert_lines_located(const AeSource *source) {
  g_autofree char *text = ae_source_dup_text(source);
  g_auto(GStrv) lines = g_strsplit(text, "\n", -1);
  for (int i = 0; lines[i]; i++) {
    int line = i + 1, pane = ae_source_locate(source, &line);
    g_auto(GStrv) shown = g_strsplit(ae_source_get(source, pane), "\n", -1);
    if (*lines[i])
      ck_assert_str_eq(shown[line - 1], lines[i]);
  }
}

START_TEST(every_library_atomic_has_its_functions_in_their_panes) {
  g_autoptr(SalCatalog) catalog = sal_catalog_new(NULL);
  const GPtrArray *ids = sal_catalog_get_ids(catalog);
  int count = 0;
  for (guint i = 0; i < ids->len; i++) {
    const SalBlockType *type = sal_catalog_find(catalog, ids->pdata[i], NULL);
    g_autofree char *text = NULL;
    if (!type->source || !g_file_get_contents(type->source, &text, NULL, NULL))
      continue;
    g_autoptr(AeSource) source = ae_source_new(text);
    assert_whole(text);
    assert_lines_located(source);
    for (int pane = AE_FIRST_FUNCTION; pane < AE_PANE_COUNT; pane++)
      ck_assert_msg(sal_defines_function(text, ae_panes[pane].name) ==
                        (ae_source_get(source, pane) != NULL),
                    "%s: %s", type->id, ae_panes[pane].name);
    count++;
  }
  ck_assert_int_gt(count, 15);
}
END_TEST

START_TEST(new_parts_go_in_order_and_reopen_as_typed) {
  static const char *const typed[][2] = {
      {"confluent", "static void confluent" ARGUMENTS " {\n  unclosed();"},
      {"includes", "#include <stdio.h>"},
      {"finish", "static void finish" ARGUMENTS " {} // why"},
      {"helpers", "static int one(void) { return 1; }"},
      {"init", "static void init" ARGUMENTS " {}"}};
  g_autoptr(AeSource) source =
      ae_source_new("typedef struct { int n; } State;\nstatic void internal" ARGUMENTS " {}");
  for (size_t i = 0; i < G_N_ELEMENTS(typed); i++)
    ae_source_set(source, pane_named(typed[i][0]), typed[i][1]);
  assert_lines_located(source);
  g_autofree char *text = ae_source_dup_text(source);
  ck_assert(g_regex_match_simple("stdio.*State;.*one.*init.*internal.*confluent.*finish", text,
                                 G_REGEX_DOTALL, 0));
  g_autoptr(AeSource) reopened = ae_source_new(text);
  for (size_t i = 0; i < G_N_ELEMENTS(typed); i++)
    ck_assert_str_eq(ae_source_get(reopened, pane_named(typed[i][0])), typed[i][1]);
  ae_source_set(reopened, pane_named("init"), " \n");
  g_autofree char *shorter = ae_source_dup_text(reopened);
  assert_contains(shorter, "return 1; }\n\nstatic void internal");
}
END_TEST

void add_section_tests(Suite *suite) {
  TCase *tcase = test_case_new(suite, "sections");
  tcase_add_test(tcase, a_file_from_elsewhere_goes_into_the_right_panes);
  tcase_add_test(tcase, no_text_is_lost_however_it_is_damaged);
  tcase_add_test(tcase, every_library_atomic_has_its_functions_in_their_panes);
  tcase_add_test(tcase, new_parts_go_in_order_and_reopen_as_typed);
}
