/* The quantized-state methods by name. */
#ifndef SAL_KERNEL_METHOD_H
#define SAL_KERNEL_METHOD_H

enum { SAL_MAX_ORDER = 4 };

typedef enum { SAL_QSS, SAL_LIQSS, SAL_ELIQSS, SAL_CHEQSS, SAL_BQSS, SAL_CQSS } SalFamily;

typedef struct {
  const char *name;
  SalFamily family;
  int order;
} SalMethod;

/* Ends with a NULL name. */
extern const SalMethod sal_methods[];

/* NULL for an unknown name. */
const SalMethod *sal_method_find(const char *name);

/* What an experiment gets where it says nothing. */
#define SAL_DEFAULT_METHOD "liqss3"
#define SAL_DEFAULT_DQREL "1e-5"
#define SAL_DEFAULT_DQMIN "1e-8"
#define SAL_DEFAULT_UNTIL "10"

#endif
