#include "cases.h"
#include "draft/create.h"
#include "draft/words.h"

/* "PANE:LINE: message", a line each. */
static char *dup_problems(AeDraft *draft) {
  g_autoptr(AeChecker) checker = ae_checker_new(draft);
  while (!ae_checker_is_current(checker))
    g_main_context_iteration(NULL, TRUE);
  const GArray *problems = ae_checker_get_problems(checker);
  GString *text = g_string_new(NULL);
  for (guint i = 0; i < problems->len; i++) {
    const AeProblem *problem = &g_array_index(problems, AeProblem, i);
    g_string_append_printf(text, "%s:%d: %s%s\n",
                           problem->pane >= 0                 ? ae_panes[problem->pane].name
                           : problem->pane == AE_IN_EQUATIONS ? "equations"
                                                              : "other",
                           problem->line,
                           problem->severity == SAL_SEVERITY_WARNING ? "warning: " : "",
                           problem->message);
  }
  return g_string_free(text, FALSE);
}

START_TEST(templates_and_generated_code_have_no_problems) {
  g_autoptr(GPtrArray) templates = ae_load_templates();
  ck_assert_uint_ge(templates->len, 7);
  for (guint i = 0; i < templates->len; i++) {
    g_autoptr(AeDraft) draft = open_copy(((const SalBlockType *)templates->pdata[i])->file);
    if (ae_draft_get_block(draft)->machine)
      ck_assert_ptr_null(ae_draft_take_over(draft));
    g_autofree char *problems = dup_problems(draft);
    ck_assert_str_eq(problems, "");
  }
}
END_TEST

START_TEST(every_skeleton_compiles) {
  g_autoptr(AeDraft) draft = open_copy(TEMPLATES "5-empty.block");
  for (int pane = AE_FIRST_FUNCTION; pane < AE_PANE_COUNT; pane++)
    ae_draft_set_code(draft, pane, ae_panes[pane].skeleton);
  g_autofree char *problems = dup_problems(draft);
  ck_assert_str_eq(problems, "");
}
END_TEST

#define INTERNAL "static void internal(State *s, const Params *p) {\n"

static const char *const mistakes[][3] = {
    {"internal", INTERNAL "\n  s->sigma = p->durration;\n}", "internal:3: "},
    {"internal", INTERNAL "  int idle;\n}", "internal:2: warning: unused variable"},
    {"internal", INTERNAL "  if (s->job) {\n}", "internal:3: A closing brace"},
    {"internal", "static void internal(State *s) {}", "internal:1: This function must be declared"},
    {"includes", "\n#include \"absent.h\"", "includes:2: "},
    {"helpers", "double half(void) {\n  return haf(1);\n}", "helpers:2: "},
    {"time_advance", "static double time_advance(const State *s, const Params *p) {\n}",
     "time_advance:2: "},
};

START_TEST(a_mistake_is_found_at_its_line_in_its_pane) {
  g_autoptr(AeDraft) draft = open_copy(TEMPLATES "1-worker.block");
  ae_draft_set_code(draft, pane_named(mistakes[_i][0]), mistakes[_i][1]);
  g_autofree char *problems = dup_problems(draft);
  ck_assert_msg(g_str_has_prefix(problems, mistakes[_i][2]) && !strchr(problems, '\n')[1], "%s",
                problems);
}
END_TEST

START_TEST(equations_are_checked_as_they_are_typed) {
  g_autoptr(AeDraft) draft = open_copy(TEMPLATES "8-equations.block");
  ae_draft_type(draft, "equations", "equation\n\n  y = if u < 0 then tua else 0;");
  g_autofree char *problems = dup_problems(draft);
  ck_assert_msg(g_str_has_prefix(problems, "equations:3: ") && strstr(problems, "tua"), "%s",
                problems);
}
END_TEST

static const char *const offers[][3] = {
    {"  x = p->", " block duration ", " job "},
    {"  s->", " job sigma ", " State "},
    {"  sal_send(out, ", " PORT_JOB PORT_DONE ", " duration "},
    {"", " sal_send sal_send_element ", " sigma "},
};

START_TEST(completion_offers_what_fits) {
  g_autoptr(AeDraft) draft = open_copy(TEMPLATES "1-worker.block");
  g_autoptr(GArray) words = ae_dup_words(draft, offers[_i][0]);
  g_autoptr(GString) all = g_string_new(" ");
  for (guint i = 0; i < words->len; i++)
    g_string_append_printf(all, "%s ", g_array_index(words, AeWord, i).text);
  assert_contains(all->str, offers[_i][1]);
  ck_assert_ptr_null(strstr(all->str, offers[_i][2]));
}
END_TEST

void add_checking_tests(Suite *suite) {
  TCase *tcase = test_case_new(suite, "checking");
  tcase_add_test(tcase, templates_and_generated_code_have_no_problems);
  tcase_add_test(tcase, every_skeleton_compiles);
  test_add_each(tcase, a_mistake_is_found_at_its_line_in_its_pane, mistakes);
  tcase_add_test(tcase, equations_are_checked_as_they_are_typed);
  test_add_each(tcase, completion_offers_what_fits, offers);
}
