/* Hands chores from one thread to another, in order. The giver takes no lock, makes no system call
 * and allocates nothing. */
#ifndef SAL_REALTIME_RING_H
#define SAL_REALTIME_RING_H

#include <pthread.h>
#include <stdbool.h>
#include <stddef.h>

typedef struct SalRing SalRing;

/* `bytes` is aligned for any type. */
typedef void SalChore(void *target, const void *bytes, size_t size);

/* Starts the ring's thread, which takes no signals. NULL, with errno set, if it cannot. */
SalRing *sal_ring_new(size_t size);
pthread_t sal_ring_thread(const SalRing *ring);
/* Copies the bytes. False if there is no room for them now. */
bool sal_ring_put(SalRing *ring, SalChore *chore, void *target, const void *bytes, size_t size);
/* Whether there would be room if the ring were empty. */
bool sal_ring_can_hold(const SalRing *ring, size_t size);
/* Both wait until every chore is done. */
void sal_ring_drain(const SalRing *ring);
void sal_ring_free(SalRing *ring);

#endif
