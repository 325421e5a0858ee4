/* Hands out a sweep's runs to whoever is free, and takes in their reports. Any thread may call it.
 */
#pragma once

#include "sweep/journal.h"
#include "sweep/worker.h"

typedef struct {
  SalResults *results;
  SalJournal *journal; /* or NULL */
  enum { SAL_SHOW_NOTHING, SAL_SHOW_BAR, SAL_SHOW_LINES } progress;

  GMutex lock;
  int next;                      /* no run before it is left to hand out */
  int finished, failed, resumed; /* the first includes the others */
  bool is_hopeless;              /* the first run showed a mistake */
  gint64 started_at, shown_at;
  bool is_on_screen;
  GHashTable *said; /* the lines that runs have printed */
} SalLedger;

/* Set the first three members, and leave the rest zero. */
void sal_ledger_open(SalLedger *ledger);
void sal_ledger_close(SalLedger *ledger);

/* -1 when there is none left, or the sweep is to stop. */
int sal_ledger_take(SalLedger *ledger);
void sal_ledger_record(SalLedger *ledger, int run, const SalReport *report);

/* Makes runs in this thread until none is left. */
void sal_ledger_work(SalLedger *ledger, const SalRecipe *recipe);
