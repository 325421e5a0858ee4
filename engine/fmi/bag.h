/* A bag of events as the bytes of one Binary variable: a CBOR sequence (RFC 8742), an item an
 * event. docs/file-formats.md describes the items. */
#ifndef SAL_FMI_BAG_H
#define SAL_FMI_BAG_H

#include <saltus/block.h>

#define SAL_BAG_MIME_TYPE "application/x-devs-bag+cbor-seq"

typedef struct {
  uint8_t *data;
  int size, capacity;
} SalBytes;

/* False when memory runs out. */
bool sal_bytes_append(SalBytes *bytes, const void *data, size_t size);

typedef struct {
  SalEventKind kind;
  int element;
  int order;          /* its place among the round's events, on whatever port */
  SalSegment segment; /* a number is c[0] */
  const void *bytes;  /* borrowed */
  size_t size;
} SalBagItem;

/* An event as it arrived, valid until the next is sent. Its order is its number in the round. */
SalBagItem sal_bag_item(const SalBag *in, int event);
/* How many events the round has had so far, which is the order of the next. */
int sal_bag_next_order(const SalOutput *out);

/* False when memory runs out. */
bool sal_bag_write(SalBytes *bag, const SalBagItem *item);
/* Reads the item at *cursor and moves past it. Returns NULL, or what is wrong with it. */
const char *sal_bag_read(const uint8_t **cursor, const uint8_t *end, SalBagItem *item);

#endif
