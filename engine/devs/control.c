/* What a controller may ask of its coupled model. Names are checked here; the change is made at
 * once in the network, where no event is under way, and blocks begin and end when the round does.
 */
#include "devs/network.h"
#include "devs/translate.h"

#include <stdio.h>
#include <stdlib.h>

/* The name by which a controller knows itself. */
static const char self[] = "self";

/* Who asks, and where. */
typedef struct {
  SalBlock *block;
  SalNetwork *network;
  SalLiveUnit *controller, *coupled;
} Request;

static bool is_transition(SalBlockFunction function) {
  return function == SAL_IN_INIT || function == SAL_IN_INTERNAL || function == SAL_IN_EXTERNAL ||
         function == SAL_IN_CONFLUENT || function == SAL_IN_STATE_EVENT;
}

static bool is_controller(SalBlock *block, Request *request) {
  SalLiveUnit *unit = sal_details_of(block)->unit;
  if (!unit || !unit->is_controller) {
    sal_fail(block, "only the controller of a coupled model may change its structure");
    return false;
  }
  *request = (Request){block, block->simulator->network, unit, unit->parent};
  return true;
}

static bool may_change(SalBlock *block, Request *request) {
  const SalSimulator *simulator = block->simulator;
  if (!is_transition(simulator->function))
    sal_fail(block, "it changes the structure in its %s function; only init and transitions may",
             sal_function_name(simulator->function));
  return simulator->status == SAL_OK && is_controller(block, request);
}

static SalLiveUnit *child(const Request *request, const char *name, size_t length) {
  if (length == strlen(self) && strncmp(name, self, length) == 0)
    return request->controller;
  return (SalLiveUnit *)sal_directory_find(&request->network->directory, request->coupled, name,
                                           length);
}

/* `refusal` is a format for `whole` and the reason, such as `cannot remove "%s": %s`. */
static void refuse_missing(const Request *request, const char *refusal, const char *whole,
                           size_t length) {
  char buffer[SAL_PATH_SIZE], why[SAL_MESSAGE_SIZE];
  const char *path = sal_unit_path(request->coupled, buffer);
  snprintf(why, sizeof why, sal_translate("there is no component \"%s%s%.*s\""), path,
           path[0] ? "/" : "", (int)length, whole);
  sal_fail(request->block, refusal, whole, why);
}

/* Those of a part come before those of the models around it. */
static const SalTypeEntry *find_type(const SalLiveUnit *unit, const char *name) {
  for (; unit; unit = unit->parent)
    for (int i = 0; (unit->part || !unit->parent) && i < unit->model->type_count; i++)
      if (strcmp(unit->model->types[i].name, name) == 0)
        return &unit->model->types[i];
  return NULL;
}

static void check_part(SalModel *part) {
  int tops = 0;
  for (SalComponent c = SAL_ROOT + 1; c < part->component_count; c++)
    tops += part->components[c].parent == SAL_ROOT;
  const int *root_ports = part->components[SAL_ROOT].port_count;
  if (tops != 1 || root_ports[0] + root_ports[1] > 0)
    sal_model_reject(part, "its type must build one component, with no connection outside it");
  if (part->error[0] || part->connection_count == 0)
    return;
  SalRoutes routes = {0};
  char error[SAL_MESSAGE_SIZE] = "out of memory";
  int *ranks = calloc(part->component_count, sizeof *ranks);
  if (!ranks || !sal_routes_resolve(&routes, part, ranks, error))
    sal_model_reject(part, "%s", sal_translate(error));
  sal_routes_clear(&routes);
  free(ranks);
}

static void build(const Request *request, const char *name, const SalTypeEntry *type,
                  const SalArgument *arguments) {
  static const SalArgument none[1];
  SalModel *part = sal_model_new();
  const SalLiveUnit *creator = request->controller;
  char buffer[SAL_PATH_SIZE], path[2 * SAL_PATH_SIZE];
  const char *above = sal_unit_path(request->coupled, buffer);
  snprintf(path, sizeof path, "%s%s%s", above, above[0] ? "/" : "", name);
  if (part) {
    part->destination = path;
    part->creator_tag = sal_model_traits(creator->model, creator->component)->tag;
    type->build(part, arguments ? arguments : none, type->data);
    check_part(part);
  }
  if (part && part->error[0]) {
    sal_fail(request->block, "cannot create \"%s\": %s", name, part->error);
    sal_model_free(part);
  } else if (!part || !sal_graft(request->network, request->coupled, name, part)) {
    sal_fail(request->block, "cannot create \"%s\": out of memory", name);
  }
}

void sal_create(SalBlock *block, const char *name, const char *type, const SalArgument *arguments) {
  Request request;
  if (!may_change(block, &request))
    return;
  const SalTypeEntry *entry = find_type(request.controller, type);
  if (!name[0] || strpbrk(name, "./"))
    sal_fail(block, "cannot create \"%s\": a name is not empty, and has no \".\" or \"/\"", name);
  else if (child(&request, name, strlen(name)))
    sal_fail(block, "cannot create \"%s\": the name is taken", name);
  else if (!entry)
    sal_fail(block, "cannot create \"%s\": \"%s\" is not among the types that it creates", name,
             type);
  else
    build(&request, name, entry, arguments);
}

void sal_remove(SalBlock *block, const char *name) {
  Request request;
  if (!may_change(block, &request))
    return;
  SalLiveUnit *unit = child(&request, name, strlen(name));
  if (unit && unit->entry.owner)
    sal_prune(request.network, unit);
  else
    refuse_missing(&request, SAL_TEXT("cannot remove \"%s\": %s"), name, strlen(name));
}

bool sal_exists(SalBlock *block, const char *name) {
  Request request;
  return is_controller(block, &request) && child(&request, name, strlen(name));
}

/* The unit that "component.port" or ".port" names, or NULL after a failure. */
static SalLiveUnit *owner_of(const Request *request, const char *refusal, const char *port) {
  const char *dot = strrchr(port, '.');
  if (!dot || !dot[1]) {
    sal_fail(request->block, refusal, port, sal_translate("write \"component.port\""));
    return NULL;
  }
  SalLiveUnit *unit = dot == port ? request->coupled : child(request, port, dot - port);
  if (!unit)
    refuse_missing(request, refusal, port, dot - port);
  return unit;
}

static SalJack *named_jack(const Request *request, SalLiveUnit *unit, const char *port,
                           bool is_output) {
  const char *name = strrchr(port, '.') + 1;
  return (SalJack *)sal_directory_find(&request->network->directory, &unit->ports[is_output], name,
                                       strlen(name));
}

/* A component that does not name its ports has any that is asked for by number. */
static SalJack *numbered_jack(const Request *request, SalLiveUnit *unit, const char *port,
                              bool is_output) {
  const char *digits = strrchr(port, '.') + 1;
  if (unit->has_port_names || strlen(digits) > 5 || digits[strspn(digits, "0123456789")])
    return NULL;
  const int number = (int)strtol(digits, NULL, 10);
  while (unit->ports[is_output].count <= number)
    if (!sal_add_jack(request->network, unit, is_output, NULL))
      return NULL;
  return sal_jack_at(unit, number, is_output);
}

static SalJack *find_jack(const Request *request, const char *refusal, const char *port,
                          bool is_output) {
  SalLiveUnit *unit = owner_of(request, refusal, port);
  if (!unit)
    return NULL;
  SalJack *jack = named_jack(request, unit, port, is_output);
  if (!jack)
    jack = numbered_jack(request, unit, port, is_output);
  if (jack)
    return jack;
  char path[SAL_PATH_SIZE], why[SAL_MESSAGE_SIZE];
  snprintf(why, sizeof why,
           is_output ? sal_translate("\"%s\" has no output \"%s\"")
                     : sal_translate("\"%s\" has no input \"%s\""),
           sal_unit_path(unit, path), strrchr(port, '.') + 1);
  sal_fail(request->block, refusal, port, why);
  return NULL;
}

/* Seen from within, a coupled model's inputs are sources. */
static bool find_ends(const Request *request, const char *refusal, const char *from, const char *to,
                      SalJack *ends[2]) {
  ends[0] = find_jack(request, refusal, from, from[0] != '.');
  ends[1] = find_jack(request, refusal, to, to[0] == '.');
  return ends[0] && ends[1];
}

static void cross_off(SalJack *jack, void *sought) {
  if (*(SalJack **)sought == jack)
    *(SalJack **)sought = NULL;
}

static bool leads_to(SalJack *start, SalJack *goal) {
  sal_walk(start, SAL_DOWNSTREAM, cross_off, &goal);
  return !goal;
}

void sal_couple(SalBlock *block, const char *from, const char *to) {
  Request request;
  SalJack *ends[2];
  if (!may_change(block, &request) ||
      !find_ends(&request, SAL_TEXT("cannot couple \"%s\": %s"), from, to, ends))
    return;
  const char *fault =
      sal_find_coupling(ends[0], ends[1]) ? sal_translate("they are coupled already")
      : leads_to(ends[1], ends[0])        ? sal_translate("that makes a cycle with no atomic in it")
                                          : NULL;
  SalCoupling *coupling = fault ? NULL : sal_add_coupling(ends[0], ends[1]);
  if (coupling && sal_greet(request.network, coupling))
    sal_note_rewiring(ends[0]);
  else
    sal_fail(block, "cannot couple \"%s\" to \"%s\": %s", from, to,
             fault ? fault : sal_translate("out of memory"));
}

void sal_decouple(SalBlock *block, const char *from, const char *to) {
  Request request;
  SalJack *ends[2];
  if (!may_change(block, &request) ||
      !find_ends(&request, SAL_TEXT("cannot decouple \"%s\": %s"), from, to, ends))
    return;
  SalCoupling *coupling = sal_find_coupling(ends[0], ends[1]);
  if (coupling)
    sal_remove_coupling(request.network, coupling);
  else
    sal_fail(block, "cannot decouple \"%s\" from \"%s\": they are not coupled", from, to);
}

static int create_port(SalBlock *block, const char *port, bool is_output) {
  Request request;
  SalLiveUnit *unit = may_change(block, &request)
                          ? owner_of(&request, SAL_TEXT("cannot create \"%s\": %s"), port)
                          : NULL;
  if (!unit)
    return 0;
  if (named_jack(&request, unit, port, is_output)) {
    sal_fail(block, "cannot create \"%s\": the name is taken", port);
    return 0;
  }
  char *name = strdup(strrchr(port, '.') + 1);
  SalJack *jack = name ? sal_add_jack(request.network, unit, is_output, name) : NULL;
  if (!jack) {
    free(name);
    sal_fail(block, "cannot create \"%s\": out of memory", port);
    return 0;
  }
  jack->own_name = name;
  return jack->number;
}

static void remove_port(SalBlock *block, const char *port, bool is_output) {
  Request request;
  SalJack *jack = may_change(block, &request)
                      ? find_jack(&request, SAL_TEXT("cannot remove \"%s\": %s"), port, is_output)
                      : NULL;
  if (jack)
    sal_remove_jack(request.network, jack);
}

int sal_create_input(SalBlock *block, const char *port) { return create_port(block, port, false); }
int sal_create_output(SalBlock *block, const char *port) { return create_port(block, port, true); }
void sal_remove_input(SalBlock *block, const char *port) { remove_port(block, port, false); }
void sal_remove_output(SalBlock *block, const char *port) { remove_port(block, port, true); }
