/* The integration methods by name. */
#ifndef SAL_KERNEL_METHOD_H
#define SAL_KERNEL_METHOD_H

enum { SAL_MAX_ORDER = 4 };

typedef enum {
  SAL_QSS,
  SAL_LIQSS,
  SAL_ELIQSS,
  SAL_CHEQSS,
  SAL_BQSS,
  SAL_CQSS,
  SAL_RK45,
  SAL_ADAMS,
  SAL_BDF
} SalFamily;

typedef struct {
  const char *name;
  SalFamily family;
  int order; /* of the polynomials that its kernel keeps */
} SalMethod;

/* From 1 for a classic solver; 0 for a QSS method. Methods of one group can share a kernel. */
enum { SAL_METHOD_GROUPS = 4 };
static inline int sal_method_group(const SalMethod *method) {
  return method->family >= SAL_RK45 ? 1 + (int)method->family - SAL_RK45 : 0;
}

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
