/* Events that have come through FMI variables, and wait to be sent into a simulator. */
#ifndef SAL_FMI_POST_H
#define SAL_FMI_POST_H

#include "fmi/bag.h"

typedef struct {
  int port;
  int arrival;
  int offset; /* of its bytes */
  SalBagItem item;
} SalLetter;

/* Starts zeroed, and keeps its memory from one round to the next. */
typedef struct {
  SalLetter *letters;
  int count, capacity;
  SalBytes bytes;
} SalPost;

/* These two copy, and return NULL or what went wrong. */
const char *sal_post_add(SalPost *post, int port, SalBagItem item);
const char *sal_post_add_bag(SalPost *post, int port, const uint8_t *bag, size_t size);

/* Puts the letters from `first` on in their order; those of equal order stay as they came. */
void sal_post_sort(SalPost *post, int first);
/* Each letter becomes one event. */
void sal_post_send(const SalPost *post, SalOutput *out);

static inline void sal_post_empty(SalPost *post) { post->count = post->bytes.size = 0; }
void sal_post_clear(SalPost *post);

#endif
