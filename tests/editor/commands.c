/* What the editing commands and the pointer do to a model. */
#include "editor/cases.h"
#include "editor/sheets.h"

#include "edit/blocks.h"
#include "edit/clipboard.h"
#include "edit/grouping.h"
#include "edit/placement.h"
#include "edit/preview.h"
#include "flatten/flat_model.h"
#include "support/text.h"

#define PAIR                                                                                       \
  "<block name='a' type='sources/sine' at='0 0'/><block name='b' type='math/sum' at='300 100'/>"
#define WIRED_PAIR PAIR "<wire from='a.y' to='b.u1'/>"

/* What the compiler sees: each block's parameter values and sources, whatever the hierarchy. */
static char *dup_meaning(EdSheet *sheet) {
  EdModel *model = ed_sheet_get_model(sheet);
  g_autoptr(SalDiagnostics) diagnostics = sal_diagnostics_new();
  g_autoptr(SalFlatModel) flat = sal_flatten(
      ed_model_get_document(model), ed_model_get_catalog(model), (SalSettings){0}, diagnostics);
  g_autoptr(GPtrArray) facts = g_ptr_array_new_null_terminated(1, g_free, TRUE);
  ck_assert_int_eq(diagnostics->error_count, 0);
  for (guint i = 1; i < flat->blocks->len; i++) {
    const SalInstance *block = flat->blocks->pdata[i];
    for (guint k = 0; sal_is_leaf(block) && k < block->inputs->len; k++) {
      const SalFlatPort *input = block->inputs->pdata[k], *source = input->peers->pdata[0];
      g_ptr_array_add(facts, g_strjoin(" ", source->block->node->name, source->name,
                                       block->node->name, input->name, NULL));
    }
    for (guint k = 0; sal_is_leaf(block) && k < block->params->len; k++) {
      const SalFlatParam *param = block->params->pdata[k];
      g_autofree char *value = ed_describe_value(&param->value);
      g_ptr_array_add(facts, g_strjoin(" ", block->node->name, param->rule.name, value, NULL));
    }
  }
  g_ptr_array_sort(facts, test_compare_texts);
  return g_strjoinv("\n", (char **)facts->pdata);
}

static void assert_meaning(EdSheet *sheet, const char *expected) {
  g_autofree char *meaning = dup_meaning(sheet);
  ck_assert_msg(g_str_equal(meaning, expected), "it changed to\n%.3000s", meaning);
}

START_TEST(grouping_and_dissolving_keep_the_meaning) {
  g_autoptr(EdSheet) sheet = sheet_of_example("dc_drive.saltus");
  g_autofree char *meaning = dup_meaning(sheet);
  g_autoptr(GRand) dice = g_rand_new_with_seed(1);
  for (int round = 0; round < 12; round++) {
    const GPtrArray *nodes = ed_sheet_get_diagram(sheet)->nodes;
    ed_sheet_select_only(sheet, nodes->pdata[0]);
    for (guint i = 1; i < nodes->len; i++)
      if (g_rand_boolean(dice))
        ed_sheet_toggle(sheet, nodes->pdata[i]);
    SalNode *group = ed_group_selection(sheet);
    assert_meaning(sheet, meaning);
    ck_assert_pstr_eq(ed_dissolve(sheet, group), NULL);
    assert_meaning(sheet, meaning);
  }
}
END_TEST

START_TEST(dissolving_writes_parameters_in) {
  g_autoptr(EdSheet) sheet = sheet_of(
      "<block name='g' type='structure/coupled'><param name='K'>1 + 2</param>"
      "<block name='c' type='sources/constant'><param name='value'>2 * K</param></block></block>");
  ed_dissolve(sheet, sheet_shape(sheet, "g")->node);
  assert_contains(sheet_xml(sheet), ">2 * (1 + 2)<");
}
END_TEST

static const char *text_of(EdSheet *sheet, const char *block, const char *param) {
  const EdShape *shape = sheet_shape(sheet, block);
  return sal_node_param_text(shape->node, shape->type, param);
}

START_TEST(dissolving_hands_down_the_method_and_the_quanta) {
  g_autoptr(EdSheet) sheet = sheet_of(
      "<block name='g' type='structure/coupled'><param name='K'>1e-7</param>"
      "<param name='method'>liqss2</param><param name='dqmin'>2 * K</param>"
      "<block name='heir' type='continuous/integrator'/>"
      "<block name='own' type='continuous/integrator'><param name='method'>qss1</param></block>"
      "<block name='inner' type='structure/coupled'/>"
      "<block name='gain' type='continuous/gain'/></block>");
  ck_assert_pstr_eq(ed_dissolve(sheet, sheet_shape(sheet, "g")->node), NULL);
  ck_assert_str_eq(text_of(sheet, "heir", "method"), "liqss2");
  ck_assert_str_eq(text_of(sheet, "heir", "dqmin"), "2 * (1e-7)");
  ck_assert_str_eq(text_of(sheet, "heir", "dqrel"), "");
  ck_assert_str_eq(text_of(sheet, "own", "method"), "qss1");
  ck_assert_str_eq(text_of(sheet, "inner", "method"), "liqss2");
  ck_assert_uint_eq(sheet_shape(sheet, "gain")->node->params->len, 0);
}
END_TEST

START_TEST(wires_snap_from_either_end) {
  g_autoptr(EdSheet) sheet = sheet_of(PAIR);
  sheet_drag(sheet, (SalPoint){70, 36}, (SalPoint){280, 112}, false);
  assert_contains(sheet_xml(sheet), "from=\"a.y\" to=\"b.u1\"");
  sheet_drag(sheet, (SalPoint){292, 144}, (SalPoint){30, 30}, false);
  assert_contains(sheet_xml(sheet), "from=\"a.y\" to=\"b.u2\"");
}
END_TEST

static bool has_upright_at(EdSheet *sheet, int x) {
  const EdRoute *route = ed_sheet_get_scene(sheet)->routes->pdata[0];
  return route->points->len == 4 && ed_point_at(route->points, 1)->x == x &&
         ed_point_at(route->points, 2)->x == x;
}

START_TEST(a_dragged_segment_stays_put) {
  g_autoptr(EdSheet) sheet = sheet_of(WIRED_PAIR);
  const EdRoute *route = ed_sheet_get_scene(sheet)->routes->pdata[0];
  sheet_drag(sheet, ed_rect_center(ed_segment(route->points, 1)), (SalPoint){171, 70}, false);
  ck_assert(has_upright_at(sheet, 170));
  sheet_drag(sheet, (SalPoint){330, 130}, (SalPoint){430, 330}, false);
  assert_contains(sheet_xml(sheet), "at=\"400 300\"");
  ck_assert(has_upright_at(sheet, 170));
}
END_TEST

START_TEST(a_lost_port_takes_its_wire) {
  g_autoptr(EdSheet) sheet = sheet_of(WIRED_PAIR "<wire from='a.y' to='b.u2'/>");
  ed_change_port_count(sheet, sheet_shape(sheet, "b"), -1);
  ck_assert_int_eq(sheet_shape(sheet, "b")->inputs->len, 1);
  ck_assert_ptr_null(strstr(sheet_xml(sheet), "b.u2"));
  assert_contains(sheet_xml(sheet), "b.u1");
}
END_TEST

START_TEST(pasting_renames_what_clashes) {
  g_autoptr(EdSheet) source = sheet_of(WIRED_PAIR);
  g_autoptr(EdSheet) target = sheet_of("<block name='a' type='sinks/plot' at='0 0'/>");
  sheet_select(source, "a b");
  g_autofree char *text = ed_copy_selection(source);
  ck_assert(ed_paste(target, text, (SalPoint){500, 500}));
  assert_contains(sheet_xml(target), "from=\"a2.y\" to=\"b.u1\"");
  ck_assert(!ed_paste(target, "no model", (SalPoint){0}));
}
END_TEST

START_TEST(blocks_align_and_turn) {
  g_autoptr(EdSheet) sheet = sheet_of(WIRED_PAIR);
  sheet_select(sheet, "a b");
  ed_align(sheet, ED_ALIGN_BOTTOM);
  ck_assert_int_eq(sheet_shape(sheet, "a")->box.y, 100);
  ed_rotate(sheet, 1);
  const EdPort *output = sheet_shape(sheet, "a")->outputs->pdata[0];
  ck_assert(ed_point_equal(output->at, (SalPoint){30, 160}));
}
END_TEST

START_TEST(renaming_a_port_follows_it_outside) {
  g_autoptr(EdSheet) sheet = sheet_of_example("dc_drive.saltus");
  g_autofree char *meaning = dup_meaning(sheet);
  ed_sheet_navigate(sheet, "motor");
  ck_assert_ptr_nonnull(ed_rename_block(sheet, sheet_shape(sheet, "speed")->node, "load"));
  ck_assert_ptr_null(ed_rename_block(sheet, sheet_shape(sheet, "speed")->node, "omega"));
  assert_contains(sheet_xml(sheet), "from=\"motor.omega\"");
  assert_meaning(sheet, meaning);
}
END_TEST

void add_command_tests(Suite *suite) {
  TCase *tcase = test_case_new(suite, "commands");
  tcase_add_test(tcase, grouping_and_dissolving_keep_the_meaning);
  tcase_add_test(tcase, dissolving_writes_parameters_in);
  tcase_add_test(tcase, dissolving_hands_down_the_method_and_the_quanta);
  tcase_add_test(tcase, wires_snap_from_either_end);
  tcase_add_test(tcase, a_dragged_segment_stays_put);
  tcase_add_test(tcase, a_lost_port_takes_its_wire);
  tcase_add_test(tcase, pasting_renames_what_clashes);
  tcase_add_test(tcase, blocks_align_and_turn);
  tcase_add_test(tcase, renaming_a_port_follows_it_outside);
}
