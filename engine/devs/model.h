/* A model as it was built: the tree of components and the connections between their ports. */
#ifndef SAL_DEVS_MODEL_H
#define SAL_DEVS_MODEL_H

#include <saltus/devs.h>

enum { SAL_PATH_SIZE = 512, SAL_MESSAGE_SIZE = 1024 };

typedef struct {
  const SalAtomicType *type; /* NULL for a coupled model */
  void *params;
  SalComponent parent; /* always lower than the component's own number */
  int name;            /* an offset into the model's names */
  int stage;
  int port_count[2]; /* by is_output: one more than the highest that is connected */
} SalComponentInfo;

typedef struct {
  SalPort from, to;
} SalConnection;

struct SalModel {
  SalComponentInfo *components;
  int component_count, component_capacity;
  SalConnection *connections;
  int connection_count, connection_capacity;
  char *names;
  int names_size, names_capacity;
  int atomic_count;
  bool has_stages;
  char error[SAL_MESSAGE_SIZE]; /* the first mistake, or empty */
};

static inline const char *sal_model_name(const SalModel *model, SalComponent component) {
  return model->names + model->components[component].name;
}

size_t sal_model_path_length(const SalModel *model, SalComponent component);
/* Writes a path such as "motor/current", or as much of its end as fits, and returns `path`. */
char *sal_model_path(const SalModel *model, SalComponent component, char *path, size_t size);

/* Numbers the atomics from 0, by stage and then depth first, which is both the order of a bag and
 * classic DEVS's priority. `ranks` is by component. False when memory runs out. */
bool sal_model_rank_atomics(const SalModel *model, int *ranks);

#endif
