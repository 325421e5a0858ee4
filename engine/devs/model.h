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
  int traits;        /* one more than its index among the model's, or 0 */
} SalComponentInfo;

typedef struct {
  const SalSolver *solver;
  double relative_tolerance, absolute_tolerance;
} SalIntegration;

/* What few components have. */
typedef struct {
  const char *const *port_names[2]; /* by is_output */
  int named_ports[2];
  bool has_port_names, is_controller;
  SalIntegration integration;
  void *tag; /* of a controller, for the functions that build what it creates */
} SalTraits;

typedef struct {
  const char *name;
  SalBuildFunction *build;
  void *data;
} SalTypeEntry;

typedef struct {
  void (*release)(void *data);
  void *data;
} SalPossession;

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
  SalTraits *traits;
  int traits_count, traits_capacity;
  SalTypeEntry *types;
  int type_count, type_capacity;
  SalPossession *possessions;
  int possession_count, possession_capacity;
  bool has_stages, has_hybrids, has_controllers;
  /* Of a part, while it is built: the path that it will have, and the tag of its creator. */
  const char *destination;
  void *creator_tag;
  char error[SAL_MESSAGE_SIZE]; /* the first mistake, or empty */
};

static inline const char *sal_model_name(const SalModel *model, SalComponent component) {
  return model->names + model->components[component].name;
}

static inline bool sal_model_has(const SalModel *model, SalComponent component) {
  return component >= 0 && component < model->component_count;
}

static inline bool sal_is_hybrid(const SalAtomicType *type) {
  return type && (type->derivatives || type->continuous_output || type->event_conditions);
}

/* Never NULL. */
const SalTraits *sal_model_traits(const SalModel *model, SalComponent component);
void sal_set_tagged_controller(SalModel *model, SalComponent atomic, void *tag);
/* Rejects the model if the component has a connection beyond the ports that it names. */
void sal_model_check_ports(SalModel *model, SalComponent component);

size_t sal_model_path_length(const SalModel *model, SalComponent component);
/* Writes a path such as "motor/current", or as much of its end as fits, and returns `path`. */
char *sal_model_path(const SalModel *model, SalComponent component, char *path, size_t size);

/* Numbers the atomics from 0, by stage and then depth first, which is both the order of a bag and
 * classic DEVS's priority. `ranks` is by component. False when memory runs out. */
bool sal_model_rank_atomics(const SalModel *model, int *ranks);

#endif
