#include "fmi/bag.h"

#include "devs/grow.h"
#include "devs/piece.h"
#include "devs/simulator.h"
#include "devs/translate.h"

#include <limits.h>

/* The top three bits of an item's first byte. The other five give its argument, or its size. */
typedef enum { UNSIGNED, NEGATIVE, BYTES, TEXT, ARRAY, MAP, TAG, FLOAT } Major;
enum { ONE_BYTE = 24, TWO_BYTES, FOUR_BYTES, EIGHT_BYTES };

static const char *const content_keys[] = {[SAL_EVENT_NUMBER] = "value",
                                           [SAL_EVENT_SEGMENT] = "segment",
                                           [SAL_EVENT_UPDATE] = "update",
                                           [SAL_EVENT_BYTES] = "bytes"};

bool sal_bytes_append(SalBytes *bytes, const void *data, size_t size) {
  uint8_t *larger =
      size < INT_MAX ? sal_grow(bytes->data, &bytes->capacity, bytes->size + size + 1, 1) : NULL;
  if (!larger)
    return false;
  if (size > 0)
    memcpy(larger + bytes->size, data, size);
  bytes->data = larger;
  bytes->size += (int)size;
  larger[bytes->size] = '\0';
  return true;
}

SalBagItem sal_bag_item(const SalBag *in, int event) {
  const SalSimulator *simulator = in->block->simulator;
  SalBagItem item = {.kind = sal_kind(in, event),
                     .element = sal_element(in, event),
                     .order = in->deliveries[event].event};
  if (item.kind == SAL_EVENT_BYTES) {
    item.bytes = simulator->payloads + simulator->events[item.order].offset;
    item.size = sal_size(in, event);
  } else {
    item.segment = sal_segment(in, event);
  }
  return item;
}

int sal_bag_next_order(const SalOutput *out) { return out->simulator->event_count; }

static bool write_head(SalBytes *bag, Major major, uint64_t argument) {
  const int code = major == FLOAT || argument > UINT32_MAX ? EIGHT_BYTES
                   : argument > UINT16_MAX                 ? FOUR_BYTES
                   : argument > UINT8_MAX                  ? TWO_BYTES
                   : argument >= ONE_BYTE                  ? ONE_BYTE
                                                           : (int)argument;
  const int size = code < ONE_BYTE ? 0 : 1 << (code - ONE_BYTE);
  uint8_t head[1 + sizeof argument] = {(uint8_t)(major << 5 | code)};
  for (int i = 0; i < size; i++)
    head[size - i] = (uint8_t)(argument >> 8 * i);
  return sal_bytes_append(bag, head, 1 + (size_t)size);
}

static bool write_key(SalBytes *bag, const char *key) {
  return write_head(bag, TEXT, strlen(key)) && sal_bytes_append(bag, key, strlen(key));
}

static bool write_integer(SalBytes *bag, const char *key, int value) {
  return write_key(bag, key) && (value < 0 ? write_head(bag, NEGATIVE, (uint64_t)(-1 - value))
                                           : write_head(bag, UNSIGNED, (uint64_t)value));
}

static bool write_content(SalBytes *bag, const SalBagItem *item) {
  if (item->kind == SAL_EVENT_BYTES)
    return write_head(bag, BYTES, item->size) && sal_bytes_append(bag, item->bytes, item->size);
  const int terms = item->kind == SAL_EVENT_NUMBER ? 1 : sal_segment_terms(&item->segment);
  bool ok = item->kind == SAL_EVENT_NUMBER || write_head(bag, ARRAY, (uint64_t)terms);
  for (int k = 0; ok && k < terms; k++) {
    uint64_t bits;
    memcpy(&bits, &item->segment.c[k], sizeof bits);
    ok = write_head(bag, FLOAT, bits);
  }
  return ok;
}

bool sal_bag_write(SalBytes *bag, const SalBagItem *item) {
  return write_head(bag, MAP, 1U + (item->element != 0) + (item->order != 0)) &&
         write_key(bag, content_keys[item->kind]) && write_content(bag, item) &&
         (item->element == 0 || write_integer(bag, "element", item->element)) &&
         (item->order == 0 || write_integer(bag, "order", item->order));
}

typedef struct {
  const uint8_t *at, *end;
  const char *fault; /* the first */
} Reader;

typedef struct {
  Major major;
  int code;
  uint64_t argument;
} Head;

static bool require(Reader *reader, bool holds, const char *fault) {
  if (!holds && !reader->fault)
    reader->fault = sal_translate(fault);
  return !reader->fault;
}

/* NULL after a fault. */
static const uint8_t *take(Reader *reader, uint64_t size) {
  if (!require(reader, size <= (uint64_t)(reader->end - reader->at),
               SAL_TEXT("it ends within an event")))
    return NULL;
  reader->at += size;
  return reader->at - size;
}

static Head read_head(Reader *reader) {
  const uint8_t *first = take(reader, 1);
  Head head = {first ? (Major)(*first >> 5) : TAG, first ? *first & 31 : 0, 0};
  if (head.code < ONE_BYTE) {
    head.argument = (uint64_t)head.code;
  } else if (require(reader, head.code <= EIGHT_BYTES,
                     SAL_TEXT("an item has no definite length"))) {
    const int size = 1 << (head.code - ONE_BYTE);
    const uint8_t *bytes = take(reader, (uint64_t)size);
    for (int i = 0; bytes && i < size; i++)
      head.argument = head.argument << 8 | bytes[i];
  }
  return head;
}

static double half_precision(unsigned bits) {
  const int exponent = (int)(bits >> 10 & 31), fraction = (int)(bits & 1023);
  const double size = exponent == 0   ? ldexp(fraction, -24)
                      : exponent < 31 ? ldexp(fraction + 1024, exponent - 25)
                      : fraction      ? NAN
                                      : INFINITY;
  return bits >> 15 ? -size : size;
}

static double number_of(Reader *reader, Head head) {
  if (head.major == UNSIGNED || head.major == NEGATIVE)
    return head.major == UNSIGNED ? (double)head.argument : -1 - (double)head.argument;
  if (!require(reader, head.major == FLOAT && head.code >= TWO_BYTES,
               SAL_TEXT("a number was expected")))
    return 0;
  const uint32_t low_bits = (uint32_t)head.argument;
  float single;
  double twice;
  memcpy(&single, &low_bits, sizeof single);
  memcpy(&twice, &head.argument, sizeof twice);
  return head.code == TWO_BYTES    ? half_precision(low_bits)
         : head.code == FOUR_BYTES ? single
                                   : twice;
}

static int read_integer(Reader *reader, int least) {
  const double value = number_of(reader, read_head(reader));
  return require(reader, value >= least && value <= INT_MAX && value == floor(value),
                 SAL_TEXT("an element or an order is out of range"))
             ? (int)value
             : 0;
}

static void read_content(Reader *reader, Head head, SalEventKind kind, SalBagItem *item) {
  item->kind = kind;
  if (kind == SAL_EVENT_NUMBER) {
    item->segment.c[0] = number_of(reader, head);
  } else if (kind == SAL_EVENT_BYTES) {
    require(reader, head.major == BYTES, SAL_TEXT("a byte string was expected"));
    item->bytes = take(reader, head.argument);
    item->size = head.argument;
  } else if (require(reader, head.major == ARRAY && head.argument <= SAL_SEGMENT_TERMS,
                     SAL_TEXT("a polynomial must be an array of at most 5 numbers"))) {
    for (uint64_t k = 0; k < head.argument; k++)
      item->segment.c[k] = number_of(reader, read_head(reader));
  }
}

static bool is_key(const uint8_t *text, uint64_t size, const char *key) {
  return size == strlen(key) && memcmp(text, key, size) == 0;
}

/* Returns whether it was the event's content. */
static bool read_entry(Reader *reader, SalBagItem *item) {
  const Head head = read_head(reader);
  require(reader, head.major == TEXT, SAL_TEXT("a key is not a text"));
  const uint8_t *key = take(reader, head.argument);
  if (!key)
    return false;
  for (SalEventKind kind = SAL_EVENT_NUMBER; kind <= SAL_EVENT_BYTES; kind++)
    if (is_key(key, head.argument, content_keys[kind])) {
      read_content(reader, read_head(reader), kind, item);
      return true;
    }
  if (is_key(key, head.argument, "element"))
    item->element = read_integer(reader, 0);
  else if (require(reader, is_key(key, head.argument, "order"),
                   SAL_TEXT("an event has an unknown key")))
    item->order = read_integer(reader, INT_MIN);
  return false;
}

const char *sal_bag_read(const uint8_t **cursor, const uint8_t *end, SalBagItem *item) {
  Reader reader = {*cursor, end, NULL};
  *item = (SalBagItem){0};
  const Head head = read_head(&reader);
  if (head.major == MAP) {
    int contents = 0;
    for (uint64_t i = 0; i < head.argument && !reader.fault; i++)
      contents += read_entry(&reader, item);
    require(&reader, contents == 1,
            SAL_TEXT("an event needs one of value, segment, update and bytes"));
  } else {
    read_content(&reader, head, head.major == BYTES ? SAL_EVENT_BYTES : SAL_EVENT_NUMBER, item);
  }
  *cursor = reader.at;
  return reader.fault;
}
