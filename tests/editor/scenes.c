/* Routes, automatic layout, and exported pictures. */
#include "editor/cases.h"
#include "editor/sheets.h"

#include "edit/blocks.h"
#include "edit/finder.h"
#include "edit/placement.h"
#include "paint/diagram.h"
#include "support/scratch.h"

static void assert_clear_route(const EdScene *scene, const EdRoute *route) {
  const GArray *points = route->points;
  ck_assert(ed_point_equal(*ed_point_at(points, 0), route->from->at));
  ck_assert(ed_point_equal(*ed_point_at(points, points->len - 1), route->to->at));
  for (guint i = 0; i + 1 < points->len; i++) {
    EdRect segment = ed_segment(points, i);
    ck_assert(segment.width == 0 || segment.height == 0);
    for (guint k = 0; k < scene->shapes->len; k++) {
      const EdShape *shape = scene->shapes->pdata[k];
      if (ed_rect_meets(segment, ed_rect_grow(shape->box, -1)))
        ck_abort_msg("the wire to %s runs through %s", route->to->shape->name, shape->name);
    }
  }
}

static void assert_tidy(EdSheet *sheet) {
  const EdScene *scene = ed_sheet_get_scene(sheet);
  ck_assert_uint_eq(scene->routes->len, scene->diagram->wires->len);
  for (guint i = 0; i < scene->routes->len; i++)
    assert_clear_route(scene, scene->routes->pdata[i]);
  for (guint i = 0; i < scene->shapes->len; i++)
    for (guint k = 0; k < i; k++) {
      const EdShape *a = scene->shapes->pdata[i], *b = scene->shapes->pdata[k];
      ck_assert_msg(!ed_rect_meets(a->box, b->box), "%s covers %s", a->name, b->name);
    }
}

START_TEST(examples_are_tidy_as_drawn_and_as_arranged) {
  g_autoptr(GDir) listing = g_dir_open(TEST_SOURCE_ROOT "/data/examples", 0, NULL);
  int count = 0;
  for (const char *name; (name = g_dir_read_name(listing));) {
    if (!g_str_has_suffix(name, ".saltus"))
      continue;
    g_autoptr(EdSheet) sheet = sheet_of_example(name);
    assert_tidy(sheet);
    ed_arrange(sheet);
    assert_tidy(sheet);
    count++;
  }
  ck_assert_int_gt(count, 10);
}
END_TEST

START_TEST(random_wires_avoid_blocks) {
  enum { SIDE = 4, BLOCKS = SIDE * SIDE };
  static const char *const facings[] = {"right", "down", "left", "up"};
  g_autoptr(GRand) dice = g_rand_new_with_seed(_i);
  g_autoptr(GString) body = g_string_new(NULL);
  for (int i = 0; i < BLOCKS; i++) {
    int x = i % SIDE * 150 + g_rand_int_range(dice, 0, 5) * 10,
        y = i / SIDE * 150 + g_rand_int_range(dice, 0, 5) * 10;
    g_string_append_printf(body, "<block name='b%d' type='math/sum' at='%d %d' facing='%s'/>", i, x,
                           y, facings[g_rand_int_range(dice, 0, 4)]);
    g_string_append_printf(body, "<wire from='b%d.y' to='b%d.u1'/>",
                           g_rand_int_range(dice, 0, BLOCKS), i);
    g_string_append_printf(body, "<wire from='b%d.y' to='b%d.u2' via='%d %d'/>", (i + 5) % BLOCKS,
                           i, y, x);
  }
  g_autoptr(EdSheet) sheet = sheet_of(body->str);
  assert_tidy(sheet);
}
END_TEST

START_TEST(blocks_without_places_flow_to_the_right) {
  g_autoptr(EdSheet) sheet =
      sheet_of("<block name='c' type='sinks/plot'/><block name='a' type='sources/sine'/>"
               "<block name='b' type='continuous/gain'><param name='k'>-7</param></block>"
               "<wire from='a.y' to='b.u'/><wire from='b.y' to='c.u1'/>");
  assert_tidy(sheet);
  ck_assert_int_lt(sheet_shape(sheet, "a")->box.x, sheet_shape(sheet, "b")->box.x);
  ck_assert_int_lt(sheet_shape(sheet, "b")->box.x, sheet_shape(sheet, "c")->box.x);
  ck_assert_str_eq(sheet_shape(sheet, "b")->label, "−7");
  ck_assert(!ed_model_is_modified(ed_sheet_get_model(sheet)));
}
END_TEST

START_TEST(a_block_that_nobody_placed_is_not_spliced) {
  g_autoptr(EdSheet) sheet = sheet_of("<block name='a' type='sources/sine' at='0 0'/>"
                                      "<block name='b' type='sinks/plot' at='400 0'/>"
                                      "<wire from='a.y' to='b.u1'/>");
  SalPoint room = ed_find_room_off_wires(sheet, (SalPoint){230, 30});
  ed_insert_block(sheet, "continuous/transfer-function", room, NULL);
  assert_contains(sheet_xml(sheet), "<wire from=\"a.y\" to=\"b.u1\"/>");
  ck_assert_str_eq(sheet_shape(sheet, "transfer_function")->label, "[1]\n[1\u20021]");
}
END_TEST

START_TEST(diagrams_are_exported) {
  static const char *const formats[][2] = {
      {"d.svg", "<?xml"}, {"d.png", "\x89PNG"}, {"d.pdf", "%PDF"}, {"d.doc", NULL}};
  g_autoptr(EdSheet) sheet = sheet_of_example("decay.saltus");
  g_autofree char *folder = test_dup_scratch();
  for (size_t i = 0; i < G_N_ELEMENTS(formats); i++) {
    g_autofree char *path = g_build_filename(folder, formats[i][0], NULL), *bytes = NULL;
    gsize size = 0;
    ck_assert(ed_export_diagram(sheet, path, NULL) == (formats[i][1] != NULL));
    g_file_get_contents(path, &bytes, &size, NULL);
    ck_assert(formats[i][1] ? size > 3000 && g_str_has_prefix(bytes, formats[i][1]) : !bytes);
  }
}
END_TEST

void add_scene_tests(Suite *suite) {
  TCase *tcase = test_case_new(suite, "scenes");
  tcase_add_test(tcase, examples_are_tidy_as_drawn_and_as_arranged);
  tcase_add_loop_test(tcase, random_wires_avoid_blocks, 0, 4);
  tcase_add_test(tcase, blocks_without_places_flow_to_the_right);
  tcase_add_test(tcase, a_block_that_nobody_placed_is_not_spliced);
  tcase_add_test(tcase, diagrams_are_exported);
}
