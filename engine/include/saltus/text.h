/* Text files as people save them. */
#ifndef SALTUS_TEXT_H
#define SALTUS_TEXT_H

#include <stddef.h>

#ifdef __cplusplus
extern "C" {
#endif

/* Turns UTF-8, UTF-16 or Windows-1252 (and so Latin-1), with or without a byte-order mark and with
 * any line end, into UTF-8 with \n. What is no character becomes a zero byte, so the bytes were
 * text if strlen gives *length. Returns a string to free(), or NULL if there is no memory. */
char *sal_decode_text(const char *bytes, size_t size, size_t *length);

#ifdef __cplusplus
}
#endif
#endif
