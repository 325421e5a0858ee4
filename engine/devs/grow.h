/* Arrays that grow by doubling. */
#ifndef SAL_DEVS_GROW_H
#define SAL_DEVS_GROW_H

#include <stddef.h>

/* `items` with room for `needed`, perhaps moved. NULL, with nothing changed, when memory runs out
 * or an int could no longer index it. */
void *sal_grow(void *items, int *capacity, size_t needed, size_t item_size);

#endif
