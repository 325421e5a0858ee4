/* What the coordinator tells the ODE wrapper. */
#ifndef SAL_HYBRID_HOOKS_H
#define SAL_HYBRID_HOOKS_H

#include "devs/network.h"
#include "hybrid/extension.h"

/* Before a hybrid atomic's init. False after a failure. */
bool sal_hybrid_attach(SalBlock *block);
/* Before its output function: ends the continuous phase. */
void sal_hybrid_interrupt(SalBlock *block);
/* Before its transition: holds the signals that arrived, and leaves the events in the inbox. */
void sal_hybrid_receive(SalBlock *block, SalInbox *inbox);
/* One of its outputs has gained or lost a receiver. */
void sal_hybrid_rewire(SalMember *member, int port);
/* Before its finish function, when it is removed. */
void sal_hybrid_leave(SalMember *member);
void sal_hybrid_free_all(SalNetwork *network);

#endif
