#include "devs/model.h"

#include "devs/grow.h"
#include "devs/translate.h"

#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

enum { NO_COMPONENT = -1, MOST_PORTS = 1 << 24 };

void sal_model_reject(SalModel *model, const char *format, ...) {
  if (!model || model->error[0])
    return;
  va_list arguments;
  va_start(arguments, format);
  vsnprintf(model->error, sizeof model->error, sal_translate(format), arguments);
  va_end(arguments);
}

static SalComponent append(SalModel *model, const char *name, SalComponentInfo info) {
  const size_t size = strlen(name) + 1;
  char *names = sal_grow(model->names, &model->names_capacity, model->names_size + size, 1);
  if (names)
    model->names = names;
  SalComponentInfo *components = sal_grow(model->components, &model->component_capacity,
                                          model->component_count + 1, sizeof *components);
  if (components)
    model->components = components;
  if (!names || !components) {
    sal_model_reject(model, "out of memory");
    return NO_COMPONENT;
  }
  info.name = model->names_size;
  memcpy(names + model->names_size, name, size);
  model->names_size += (int)size;
  model->atomic_count += info.type != NULL;
  model->has_hybrids |= sal_is_hybrid(info.type);
  components[model->component_count] = info;
  return model->component_count++;
}

SalModel *sal_model_new(void) {
  SalModel *model = calloc(1, sizeof *model);
  if (model && append(model, "", (SalComponentInfo){.parent = NO_COMPONENT}) != SAL_ROOT) {
    sal_model_free(model);
    return NULL;
  }
  return model;
}

void sal_model_free(SalModel *model) {
  if (!model)
    return;
  for (int i = model->possession_count - 1; i >= 0; i--)
    model->possessions[i].release(model->possessions[i].data);
  free(model->possessions);
  free(model->traits);
  free(model->types);
  free(model->components);
  free(model->connections);
  free(model->names);
  free(model);
}

static SalComponent add(SalModel *model, const char *name, SalComponentInfo info) {
  if (!model)
    return NO_COMPONENT;
  if (!name)
    sal_model_reject(model, "a component has no name");
  else if (!sal_model_has(model, info.parent) || model->components[info.parent].type)
    sal_model_reject(model, "block \"%s\": its parent is not a coupled model", name);
  else
    return append(model, name, info);
  return NO_COMPONENT;
}

SalComponent sal_add_coupled(SalModel *model, SalComponent parent, const char *name) {
  return add(model, name, (SalComponentInfo){.parent = parent});
}

SalComponent sal_add_atomic(SalModel *model, SalComponent parent, const char *name,
                            const SalAtomicType *type, void *params) {
  if (model && name && !type)
    sal_model_reject(model, "block \"%s\" has no type", name);
  return add(model, name, (SalComponentInfo){.parent = parent, .type = type, .params = params});
}

static bool check_end(SalModel *model, SalPort end, bool is_source) {
  if (!sal_model_has(model, end.component)) {
    sal_model_reject(model, "a connection names component %d, which does not exist", end.component);
    return false;
  }
  const char *fault = NULL;
  if (end.port < 0 || end.port >= MOST_PORTS)
    fault = end.is_output ? SAL_TEXT("block \"%s\": output %d is out of range")
                          : SAL_TEXT("block \"%s\": input %d is out of range");
  else if (model->components[end.component].type && end.is_output != is_source)
    fault = is_source ? SAL_TEXT("block \"%s\": input %d cannot start a connection")
                      : SAL_TEXT("block \"%s\": output %d cannot end a connection");
  if (fault) {
    char path[SAL_PATH_SIZE];
    sal_model_reject(model, fault, sal_model_path(model, end.component, path, sizeof path),
                     end.port);
  }
  return !fault;
}

static void note_port(SalModel *model, SalPort port) {
  int *count = &model->components[port.component].port_count[port.is_output];
  if (*count > port.port)
    return;
  *count = port.port + 1;
  if (model->components[port.component].traits)
    sal_model_check_ports(model, port.component);
}

void sal_connect(SalModel *model, SalPort from, SalPort to) {
  if (!model || !check_end(model, from, true) || !check_end(model, to, false))
    return;
  SalConnection *connections = sal_grow(model->connections, &model->connection_capacity,
                                        model->connection_count + 1, sizeof *connections);
  if (!connections) {
    sal_model_reject(model, "out of memory");
    return;
  }
  model->connections = connections;
  connections[model->connection_count++] = (SalConnection){from, to};
  note_port(model, from);
  note_port(model, to);
}

void sal_set_stage(SalModel *model, SalComponent atomic, int stage) {
  if (!model)
    return;
  if (!sal_model_has(model, atomic) || !model->components[atomic].type) {
    sal_model_reject(model, "component %d is not an atomic, so it has no stage", atomic);
  } else if (stage < 0) {
    sal_model_reject(model, "block \"%s\": stage %d is negative", sal_model_name(model, atomic),
                     stage);
  } else {
    model->components[atomic].stage = stage;
    model->has_stages |= stage > 0;
  }
}

size_t sal_model_path_length(const SalModel *model, SalComponent component) {
  size_t length = 0;
  for (SalComponent at = component; at != SAL_ROOT; at = model->components[at].parent)
    length += strlen(sal_model_name(model, at)) + (at != component);
  return length;
}

char *sal_model_path(const SalModel *model, SalComponent component, char *path, size_t size) {
  size_t end = sal_model_path_length(model, component);
  if (end >= size)
    end = size - 1;
  path[end] = '\0';
  for (SalComponent at = component; end > 0; at = model->components[at].parent) {
    if (at != component)
      path[--end] = '/';
    const char *name = sal_model_name(model, at);
    for (size_t left = strlen(name); left > 0 && end > 0;)
      path[--end] = name[--left];
  }
  return path;
}

typedef struct {
  int stage, rank;
  SalComponent component;
} Staged;

static int compare_staged(const void *first, const void *second) {
  const Staged *a = first, *b = second;
  return a->stage != b->stage ? a->stage - b->stage : a->rank - b->rank;
}

static bool rank_by_stage(const SalModel *model, int *ranks) {
  Staged *atomics = malloc(model->atomic_count * sizeof *atomics);
  if (!atomics)
    return false;
  int count = 0;
  for (SalComponent c = 0; c < model->component_count; c++)
    if (model->components[c].type)
      atomics[count++] = (Staged){model->components[c].stage, ranks[c], c};
  qsort(atomics, count, sizeof *atomics, compare_staged);
  for (int rank = 0; rank < count; rank++)
    ranks[atomics[rank].component] = rank;
  free(atomics);
  return true;
}

bool sal_model_rank_atomics(const SalModel *model, int *ranks) {
  /* Children follow their parent, so a pass backwards counts the atomics within each component,
   * and one forwards turns each count into the next rank that is free there. */
  memset(ranks, 0, model->component_count * sizeof *ranks);
  for (SalComponent c = model->component_count - 1; c > SAL_ROOT; c--) {
    ranks[c] += model->components[c].type != NULL;
    ranks[model->components[c].parent] += ranks[c];
  }
  ranks[SAL_ROOT] = 0;
  for (SalComponent c = SAL_ROOT + 1; c < model->component_count; c++) {
    const int within = ranks[c];
    ranks[c] = ranks[model->components[c].parent];
    ranks[model->components[c].parent] += within;
  }
  return !model->has_stages || rank_by_stage(model, ranks);
}
