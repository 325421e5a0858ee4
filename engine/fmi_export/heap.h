/* Everything that one instance has allocated, so that its state can be copied and put back with no
 * help from its blocks. An FMU is linked with malloc and its like wrapped. A block of memory keeps
 * its address for as long as a snapshot holds it, so pointers need no mending. */
#ifndef SAL_FMI_EXPORT_HEAP_H
#define SAL_FMI_EXPORT_HEAP_H

typedef struct SalHeap SalHeap;
typedef struct SalSnapshot SalSnapshot;

/* NULL when memory runs out. */
SalHeap *sal_heap_new(void);
/* With its snapshots, and all that is still allocated. */
void sal_heap_free(SalHeap *heap);
/* What this thread allocates from now on belongs to `heap`, which may be NULL. */
void sal_heap_use(SalHeap *heap);

/* `root` is given back on restoring. NULL when memory runs out. */
SalSnapshot *sal_heap_save(SalHeap *heap, void *root);
/* These two do nothing, and the first returns NULL, for a snapshot that is not the heap's. */
void *sal_heap_restore(SalHeap *heap, const SalSnapshot *snapshot);
void sal_heap_forget(SalHeap *heap, SalSnapshot *snapshot);

#endif
