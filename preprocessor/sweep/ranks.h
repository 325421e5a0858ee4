/* A sweep over MPI's ranks. Rank 0 keeps the ledger and hands a run to each rank as it becomes
 * free. Only the program saltus-mpi holds an implementation, so that `saltus` needs no MPI. */
#pragma once

#include "sweep/ledger.h"

typedef struct {
  int rank, count;
  /* Every rank calls this, and gets the largest of their numbers. */
  int (*agree)(int number);
  /* Whether this rank's text, of fewer than 128 bytes, is the same as rank 0's. */
  bool (*matches_first)(const char *text);
  /* In rank 0's main thread, until the other ranks have been told that nothing is left. */
  void (*dispatch)(SalLedger *ledger);
  /* In every other rank. */
  void (*serve)(const SalRecipe *recipe);
} SalRanks;
