/* --check-accuracy: how far the results are from those of a run with much finer quanta. */
#pragma once

#include "command/request.h"

/* Prints a line for each recorded signal on standard error. Returns an exit status. */
int sal_check_accuracy(const SalRequest *request);
