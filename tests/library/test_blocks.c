#include "block_cases.h"
#include "catalog/catalog.h"
#include "support/command.h"
#include "support/suite.h"

/* No sample but the first falls on a switching time. */
#define SAMPLES "--until 3.9474 --sample 0.0731"
#define FINE "--method qss3 --dqrel 1e-8 --dqmin 1e-8"

static const BlockGroup *const groups[] = {&continuous_cases, &math_cases,     &discontinuous_cases,
                                           &logic_cases,      &discrete_cases, &source_cases,
                                           &vector_cases};

START_TEST(fused_blocks_match_closed_forms) { rig_check(*groups[_i], SAMPLES " " FINE, 1e-5); }
END_TEST

START_TEST(unfused_blocks_match_closed_forms) {
  rig_check(*groups[_i], SAMPLES " " FINE " --no-fuse", 1e-5);
}
END_TEST

START_TEST(elements_of_a_vector_are_independent) {
  rig_check_widened(*groups[_i], SAMPLES " " FINE, 1e-5);
  rig_check_widened(*groups[_i], SAMPLES " " FINE " --no-fuse", 1e-5);
}
END_TEST

START_TEST(blocks_are_near_with_the_default_method) { rig_check(*groups[_i], SAMPLES, 1e-2); }
END_TEST

START_TEST(switching_times_stay_decimal) {
  rig_check(decimal_cases, "--until 50 --sample 0.1", 1e-9);
}
END_TEST

static bool has_case(const char *type) {
  for (size_t i = 0; i < G_N_ELEMENTS(groups); i++)
    for (int j = 0; j < groups[i]->count; j++)
      if (g_str_equal(groups[i]->cases[j].type, type))
        return true;
  return false;
}

START_TEST(every_block_is_described_and_tested) {
  g_autoptr(SalCatalog) catalog = sal_catalog_new(NULL);
  const GPtrArray *ids = sal_catalog_get_ids(catalog);
  ck_assert_uint_gt(ids->len, 60);
  for (guint i = 0; i < ids->len; i++) {
    const char *id = ids->pdata[i];
    const SalBlockType *type = sal_catalog_find(catalog, id, NULL);
    ck_assert_msg(type, "%s does not load", id);
    ck_assert_msg(type->icon && g_file_test(type->icon, G_FILE_TEST_EXISTS), "%s has no icon", id);
    ck_assert_msg(type->help && *type->help, "%s has no help", id);
    ck_assert_msg(type->definition != SAL_DEFINED_BY_EQUATIONS || has_case(id), "%s has no case",
                  id);
  }
}
END_TEST

START_TEST(the_reference_is_up_to_date) {
  g_autoptr(TestRun) run = test_spawn(NULL, BLOCK_REFERENCE_TOOL, "%s", "");
  assert_status(run, 0);
  g_autofree char *page = test_read_file(TEST_SOURCE_ROOT, "docs/blocks.md");
  ck_assert_msg(g_str_equal(page, run->out),
                "docs/blocks.md is out of date: run `ninja -C build block-reference`");
}
END_TEST

Suite *test_suite(void) {
  Suite *suite = suite_create("blocks");
  test_add_each(test_case_new(suite, "fused"), fused_blocks_match_closed_forms, groups);
  test_add_each(test_case_new(suite, "unfused"), unfused_blocks_match_closed_forms, groups);
  test_add_each(test_case_new(suite, "default"), blocks_are_near_with_the_default_method, groups);
  /* The last group is of vectors already. */
  tcase_add_loop_test(test_case_new(suite, "widened"), elements_of_a_vector_are_independent, 0,
                      G_N_ELEMENTS(groups) - 1);
  tcase_add_test(test_case_new(suite, "decimal"), switching_times_stay_decimal);
  TCase *descriptors = test_case_new(suite, "descriptors");
  tcase_add_test(descriptors, every_block_is_described_and_tested);
  tcase_add_test(descriptors, the_reference_is_up_to_date);
  return suite;
}
