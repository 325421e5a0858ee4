#include "fmi/post.h"

#include "devs/grow.h"
#include "devs/translate.h"

#include <stdlib.h>

const char *sal_post_add(SalPost *post, int port, SalBagItem item) {
  SalLetter *letters = sal_grow(post->letters, &post->capacity, post->count + 1, sizeof *letters);
  const int offset = post->bytes.size;
  if (letters)
    post->letters = letters;
  if (!letters || !sal_bytes_append(&post->bytes, item.bytes, item.size))
    return sal_translate("out of memory");
  letters[post->count] = (SalLetter){port, post->count, offset, item};
  post->count++;
  return NULL;
}

const char *sal_post_add_bag(SalPost *post, int port, const uint8_t *bag, size_t size) {
  const char *fault = NULL;
  for (const uint8_t *cursor = bag; size > 0 && cursor < bag + size && !fault;) {
    SalBagItem item;
    fault = sal_bag_read(&cursor, bag + size, &item);
    if (!fault)
      fault = sal_post_add(post, port, item);
  }
  return fault;
}

static int compare_letters(const void *first, const void *second) {
  const SalLetter *a = first, *b = second;
  if (a->item.order != b->item.order)
    return a->item.order < b->item.order ? -1 : 1;
  return a->arrival - b->arrival;
}

void sal_post_sort(SalPost *post, int first) {
  if (post->count - first > 1)
    qsort(post->letters + first, (size_t)(post->count - first), sizeof *post->letters,
          compare_letters);
}

void sal_post_send(const SalPost *post, SalOutput *out) {
  for (int i = 0; i < post->count; i++) {
    const SalLetter *letter = &post->letters[i];
    const SalBagItem *item = &letter->item;
    if (item->kind == SAL_EVENT_NUMBER)
      sal_send_element(out, letter->port, item->element, item->segment.c[0]);
    else if (item->kind == SAL_EVENT_SEGMENT)
      sal_send_segment(out, letter->port, item->element, item->segment);
    else if (item->kind == SAL_EVENT_UPDATE)
      sal_send_update(out, letter->port, item->element, item->segment);
    else
      sal_send_bytes(out, letter->port, post->bytes.data + letter->offset, item->size);
  }
}

void sal_post_clear(SalPost *post) {
  free(post->letters);
  free(post->bytes.data);
}
