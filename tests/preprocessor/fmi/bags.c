/* The encoding of bags, against bytes worked out from RFC 8949. */
#include "cases.h"
#include "fmi/post.h"

#include <stdlib.h>

#define BAG(literal) (const uint8_t *)BYTES(literal)

START_TEST(events_are_written_as_documented) {
  SalBytes bag = {0};
  sal_bag_write(&bag, &(SalBagItem){.segment = {{1.5}}});
  sal_bag_write(&bag, &(SalBagItem){SAL_EVENT_UPDATE, 300, -2, {{0, -2}}, NULL, 0});
  sal_bag_write(&bag, &(SalBagItem){.kind = SAL_EVENT_BYTES, .bytes = "hi", .size = 2});
  static const char expected[] = "\xa1\x65value\xfb\x3f\xf8\0\0\0\0\0\0"
                                 "\xa3\x66update\x82\xfb\0\0\0\0\0\0\0\0\xfb\xc0\0\0\0\0\0\0\0"
                                 "\x67"
                                 "element\x19\x01\x2c\x65order\x21"
                                 "\xa1\x65"
                                 "bytes\x42hi";
  ck_assert_int_eq(bag.size, sizeof expected - 1);
  ck_assert_mem_eq(bag.data, expected, sizeof expected - 1);
  free(bag.data);
}

START_TEST(bare_items_and_short_numbers_are_read) {
  static const double expected[] = {7, -1000, 1.5, 100000, 0x1p-24};
  SalPost post = {0};
  ck_assert_ptr_null(sal_post_add_bag(
      &post, 0, BAG("\x07\x39\x03\xe7\xf9\x3e\x00\xfa\x47\xc3\x50\x00\xf9\x00\x01\x41z")));
  ck_assert_int_eq(post.count, 6);
  for (int i = 0; i < 5; i++)
    ck_assert_double_eq(post.letters[i].item.segment.c[0], expected[i]);
  ck_assert_int_eq(post.letters[5].item.kind, SAL_EVENT_BYTES);
  ck_assert_int_eq(post.bytes.data[post.letters[5].offset], 'z');
  sal_post_clear(&post);
}

static const struct {
  const uint8_t *bytes;
  size_t size;
  const char *fault;
} faulty[] = {
    {BAG("\xfb\x3f"), "ends within"},
    {BAG("\x5b\xff\xff\xff\xff\xff\xff\xff\xff"), "ends within"},
    {BAG("\xbf"), "no definite length"},
    {BAG("\xf5"), "a number was expected"},
    {BAG("\xa0"), "needs one of"},
    {BAG("\xa1\x61x\x01"), "unknown key"},
    {BAG("\xa1\x66update\x86\0\0\0\0\0\0"), "at most 5"},
    {BAG("\xa2\x65value\x01\x67"
         "element\x20"),
     "out of range"},
};

START_TEST(a_faulty_bag_says_why) {
  SalPost post = {0};
  const char *fault = sal_post_add_bag(&post, 0, faulty[_i].bytes, faulty[_i].size);
  ck_assert_ptr_nonnull(fault);
  assert_contains(fault, faulty[_i].fault);
  sal_post_clear(&post);
}

void add_bag_cases(Suite *suite) {
  TCase *tcase = test_case_new(suite, "bags");
  tcase_add_test(tcase, events_are_written_as_documented);
  tcase_add_test(tcase, bare_items_and_short_numbers_are_read);
  test_add_each(tcase, a_faulty_bag_says_why, faulty);
}
