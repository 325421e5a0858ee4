#include "kernel/method.h"

#include <string.h>

const SalMethod sal_methods[] = {
    {"qss1", SAL_QSS, 1},       {"qss2", SAL_QSS, 2},       {"qss3", SAL_QSS, 3},
    {"qss4", SAL_QSS, 4},       {"liqss1", SAL_LIQSS, 1},   {"liqss2", SAL_LIQSS, 2},
    {"liqss3", SAL_LIQSS, 3},   {"eliqss1", SAL_ELIQSS, 1}, {"eliqss2", SAL_ELIQSS, 2},
    {"eliqss3", SAL_ELIQSS, 3}, {"cheqss1", SAL_CHEQSS, 1}, {"cheqss2", SAL_CHEQSS, 2},
    {"cheqss3", SAL_CHEQSS, 3}, {"bqss", SAL_BQSS, 1},      {"cqss", SAL_CQSS, 1},
    {"rk45", SAL_RK45, 1},      {"adams", SAL_ADAMS, 1},    {"bdf", SAL_BDF, 1},
    {NULL, SAL_QSS, 0},
};

const SalMethod *sal_method_find(const char *name) {
  for (const SalMethod *method = sal_methods; method->name; method++)
    if (strcmp(method->name, name) == 0)
      return method;
  return NULL;
}
