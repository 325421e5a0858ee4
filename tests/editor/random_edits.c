/* Any sequence of edits is undone, step by step, to the same bytes. */
#include "editor/cases.h"
#include "editor/sheets.h"

#include "document/model_file.h"
#include "edit/blocks.h"
#include "edit/clipboard.h"
#include "edit/grouping.h"
#include "edit/names.h"
#include "edit/placement.h"
#include "edit/wiring.h"

enum { EDITS = 120, MOST_BLOCKS = 30 };

typedef struct {
  GRand *dice;
  EdSheet *sheet;
  const EdScene *scene;
  EdShape *shape; /* any one, which is selected; or NULL */
} Turn;

static int roll(const Turn *turn, guint sides) {
  return g_rand_int_range(turn->dice, 0, (int)sides);
}
static gpointer pick(const Turn *turn, const GPtrArray *items) {
  return items->len ? items->pdata[roll(turn, items->len)] : NULL;
}
static SalPoint anywhere(const Turn *turn) { return (SalPoint){roll(turn, 800), roll(turn, 400)}; }

/* Mostly on something, so that drags move, resize, wire, splice and bend. */
static SalPoint aim(const Turn *turn) {
  const EdShape *shape = pick(turn, turn->scene->shapes);
  const EdRoute *route = pick(turn, turn->scene->routes);
  int choice = roll(turn, 6);
  if (shape && choice < 2 && ed_shape_count_ports(shape) > 0)
    return ed_shape_get_port(shape, roll(turn, ed_shape_count_ports(shape)))->at;
  if (shape && choice == 2)
    return ed_rect_center(shape->box);
  if (turn->shape && choice == 3)
    return ed_rect_end(turn->shape->box);
  if (route && choice == 4)
    return ed_rect_center(ed_segment(route->points, roll(turn, route->points->len - 1)));
  return anywhere(turn);
}

static const char *any_text(const Turn *turn) {
  static const char *const texts[] = {"2", "[1 -1 1]", "a b", "<&\"'>", "", "é", "p", "1 +", "in"};
  return texts[roll(turn, G_N_ELEMENTS(texts))];
}

static void change_block(const Turn *turn) {
  EdSheet *sheet = turn->sheet;
  SalNode *node = turn->shape->node;
  const SalParamSpec *spec = turn->shape->type ? pick(turn, turn->shape->type->params) : NULL;
  g_autofree char *path = ed_path_join(ed_sheet_get_path(sheet), node->name);
  int choice = roll(turn, 4);
  if (choice == 0)
    ed_rename_block(sheet, node, any_text(turn));
  else if (node->diagram && choice == 1)
    ed_dissolve(sheet, node);
  else if (node->diagram && choice == 2)
    ed_sheet_navigate(sheet, path);
  else if (node->diagram)
    ed_declare_param(ed_sheet_get_model(sheet), path, pick(turn, node->params), any_text(turn));
  else if (choice == 1)
    ed_change_port_count(sheet, turn->shape, roll(turn, 2) ? 1 : -1);
  else if (spec)
    ed_set_param(sheet, node, spec->name, any_text(turn));
}

static void add_something(const Turn *turn) {
  EdSheet *sheet = turn->sheet;
  g_autofree char *copied = ed_copy_selection(sheet);
  int choice = roll(turn, 4);
  if (turn->scene->shapes->len > MOST_BLOCKS)
    ed_delete_selection(sheet);
  else if (choice == 0 && copied)
    ed_paste(sheet, copied, anywhere(turn));
  else if (choice == 1)
    ed_duplicate_selection(sheet);
  else
    ed_insert_block(sheet, pick(turn, sal_catalog_get_ids(ed_sheet_get_context(sheet).catalog)),
                    aim(turn), NULL);
}

static void edit(const Turn *turn) {
  EdSheet *sheet = turn->sheet;
  EdModel *model = ed_sheet_get_model(sheet);
  SalDiagram *diagram = turn->scene->diagram;
  SalPoint from = aim(turn), to = aim(turn);
  const char *text = any_text(turn);
  int number = roll(turn, 6), choice = roll(turn, 32);
  switch (choice) {
  case 0: ed_delete_selection(sheet); break;
  case 1: ed_toggle_disabled(sheet); break;
  case 2: ed_nudge(sheet, (SalPoint){10 * number, -10}); break;
  case 3: ed_align(sheet, (EdAlignment)number); break;
  case 4: ed_distribute(sheet, number % 2); break;
  case 5: ed_grow(sheet, (SalPoint){20, -20 * number}); break;
  case 6: ed_rotate(sheet, number % 2 ? 1 : -1); break;
  case 7: ed_flip(sheet, number % 2); break;
  case 8: (number ? ed_reroute_selection : ed_arrange)(sheet); break;
  case 9:
  case 10: ed_group_selection(sheet); break;
  case 11: ed_write_note(sheet, number % 2 ? pick(turn, diagram->notes) : NULL, to, text); break;
  case 12: ed_model_set_text(model, "", &ed_model_get_document(model)->workspace, text); break;
  case 13:
    ed_reorder(model, ed_sheet_get_path(sheet), pick(turn, diagram->nodes),
               turn->shape ? turn->shape->node : NULL);
    break;
  case 14: ed_sheet_navigate(sheet, ""); break;
  default:
    if (choice < 22)
      sheet_drag(sheet, from, to, number == 0);
    else if (choice < 28 && turn->shape)
      change_block(turn);
    else
      add_something(turn);
  }
}

static void take_turn(EdSheet *sheet, GRand *dice) {
  Turn turn = {dice, sheet, ed_sheet_get_scene(sheet), NULL};
  turn.shape = pick(&turn, turn.scene->shapes);
  ed_sheet_select_only(sheet, turn.shape ? turn.shape->node : NULL);
  for (int more = roll(&turn, 4); turn.shape && more > 0; more--)
    ed_sheet_toggle(sheet, pick(&turn, turn.scene->diagram->nodes));
  edit(&turn);
}

/* The document itself is written, in case an edit went round the model's own record of it. */
static void assert_state(EdModel *model, const char *expected) {
  g_autofree char *xml = sal_document_to_xml(ed_model_get_document(model));
  ck_assert_msg(g_str_equal(xml, expected), "it is\n%.1800s\nand not\n%.1800s", xml, expected);
}

static void assert_reads_back(const char *xml) {
  g_autoptr(SalDiagnostics) diagnostics = sal_diagnostics_new();
  g_autoptr(SalDocument) document = sal_document_parse(xml, NULL, diagnostics);
  g_autofree char *again =
      document ? sal_document_to_xml(document) : sal_diagnostics_to_string(diagnostics);
  ck_assert_msg(g_str_equal(again, xml), "read back, it is\n%.2000s", again);
}

START_TEST(edits_are_undone_and_redone_exactly) {
  g_autoptr(EdSheet) sheet = _i % 3
                                 ? sheet_of_example(_i % 3 == 1 ? "dc_drive.saltus" : "mm1.saltus")
                                 : sheet_of("<block name='a' type='sources/sine'/><block name='b' "
                                            "type='gone/type'/><wire from='a.y' to='b.in'/>");
  EdModel *model = ed_sheet_get_model(sheet);
  g_autoptr(GRand) dice = g_rand_new_with_seed(_i);
  g_autoptr(GPtrArray) states = g_ptr_array_new_with_free_func(g_free);
  g_ptr_array_add(states, g_strdup(sheet_xml(sheet)));
  for (int i = 0; i < EDITS; i++) {
    take_turn(sheet, dice);
    assert_state(model, sheet_xml(sheet));
    assert_reads_back(sheet_xml(sheet));
    if (!g_str_equal(sheet_xml(sheet), states->pdata[states->len - 1]))
      g_ptr_array_add(states, g_strdup(sheet_xml(sheet)));
  }
  ck_assert_int_gt(states->len, EDITS / 3);
  for (guint i = states->len - 1; i-- > 0;) {
    ed_model_undo(model);
    assert_state(model, states->pdata[i]);
  }
  ck_assert(!ed_model_get_step_title(model, false) && !ed_model_is_modified(model));
  for (guint i = 1; i < states->len; i++) {
    ed_model_redo(model);
    assert_state(model, states->pdata[i]);
  }
}
END_TEST

void add_random_edit_tests(Suite *suite) {
  tcase_add_loop_test(test_case_new(suite, "undo"), edits_are_undone_and_redone_exactly, 0, 6);
}
