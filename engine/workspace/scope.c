#include "workspace/scope.h"

#include <stdlib.h>
#include <string.h>

void sal_value_clear(SalValue *value) {
  free(value->numbers);
  free(value->text);
  *value = (SalValue){0};
}

SalScope *sal_scope_new_root(uint64_t seed) {
  SalScope *scope = calloc(1, sizeof *scope);
  if (scope)
    scope->seed = seed;
  return scope;
}

SalScope *sal_scope_new_built_in(SalScope *parent) {
  SalScope *scope = sal_scope_new_root(parent ? parent->seed : 0);
  if (scope)
    scope->parent = parent;
  return scope;
}

SalScope *sal_scope_new(SalScope *parent) {
  SalScope *scope = sal_scope_new_built_in(parent);
  if (scope && parent)
    scope->interpreter = parent->interpreter;
  return scope;
}

void sal_ws_forget_variables(SalScope *scope) {
  for (int i = 0; i < scope->count; i++) {
    sal_value_clear(&scope->in_order[i]->value);
    free(scope->in_order[i]);
  }
  free(scope->in_order);
  scope->in_order = scope->buckets = NULL;
  scope->count = scope->capacity = 0;
}

void sal_scope_free(SalScope *scope) {
  if (!scope)
    return;
  sal_ws_forget_variables(scope);
  sal_value_clear(&scope->answer);
  for (WsClosing *closing = scope->closings, *next; closing; closing = next) {
    next = closing->next;
    free(closing);
  }
  free(scope);
}

void sal_scope_set_partial(SalScope *root, bool is_partial) { root->is_partial = is_partial; }

bool sal_scope_is_partial(const SalScope *scope) {
  return scope->parent ? sal_scope_is_partial(scope->parent) : scope->is_partial;
}

/* FNV-1a */
uint64_t sal_ws_hash(const char *text) {
  uint64_t hash = 0xcbf29ce484222325U;
  for (; *text; text++)
    hash = (hash ^ (unsigned char)*text) * 0x100000001b3U;
  return hash;
}

static WsVariable **bucket(const SalScope *scope, uint64_t hash) {
  return &scope->buckets[hash & (uint64_t)(scope->capacity - 1)];
}

static WsVariable *find(const SalScope *scope, const char *name, uint64_t hash) {
  WsVariable *variable = scope->count ? *bucket(scope, hash) : NULL;
  while (variable && (variable->hash != hash || strcmp(variable->name, name) != 0))
    variable = variable->next_in_bucket;
  return variable;
}

WsVariable *sal_ws_find_variable(const SalScope *scope, const char *name) {
  return find(scope, name, sal_ws_hash(name));
}

const SalValue *sal_scope_get(const SalScope *scope, const char *name) {
  uint64_t hash = sal_ws_hash(name);
  for (; scope; scope = scope->parent) {
    const WsVariable *variable = find(scope, name, hash);
    if (variable)
      return &variable->value;
  }
  return NULL;
}

static void put(SalScope *scope, int index, WsVariable *variable) {
  WsVariable **first = bucket(scope, variable->hash);
  variable->next_in_bucket = *first;
  *first = variable;
  scope->in_order[index] = variable;
}

static bool grow(SalScope *scope) {
  int capacity = scope->capacity ? 2 * scope->capacity : 4;
  WsVariable **tables = calloc(2 * (size_t)capacity, sizeof(WsVariable *));
  if (!tables)
    return false;
  WsVariable **old = scope->in_order;
  scope->capacity = capacity;
  scope->in_order = tables;
  scope->buckets = tables + capacity;
  for (int i = 0; i < scope->count; i++)
    put(scope, i, old[i]);
  free(old);
  return true;
}

static WsVariable *add(SalScope *scope, const char *name) {
  if (scope->count == scope->capacity && !grow(scope))
    return NULL;
  size_t size = strlen(name) + 1;
  WsVariable *variable = calloc(1, sizeof *variable + size);
  if (!variable)
    return NULL;
  memcpy(variable->name, name, size);
  variable->hash = sal_ws_hash(name);
  put(scope, scope->count++, variable);
  return variable;
}

const SalValue *sal_scope_set(SalScope *scope, const char *name, SalValue *value) {
  WsVariable *variable = sal_ws_find_variable(scope, name);
  if (!variable)
    variable = add(scope, name);
  if (!variable) {
    sal_value_clear(value);
    return NULL;
  }
  sal_value_clear(&variable->value);
  variable->value = *value;
  variable->capacity = sal_value_length(value);
  *value = (SalValue){0};
  return &variable->value;
}

bool sal_copy_value(SalValue *copy, const SalValue *value) {
  size_t size = (size_t)sal_value_length(value) * sizeof *value->numbers;
  *copy = *value;
  copy->text = value->text ? strdup(value->text) : NULL;
  copy->numbers = malloc(size + 1);
  if (copy->numbers && size > 0)
    memcpy(copy->numbers, value->numbers, size);
  if (copy->numbers && !copy->text == !value->text)
    return true;
  sal_value_clear(copy);
  return false;
}

bool sal_define_copy(SalScope *scope, const char *name, const SalValue *value) {
  SalValue copy;
  bool defined = sal_copy_value(&copy, value) && sal_scope_set(scope, name, &copy);
  sal_value_clear(&copy);
  return defined;
}

int sal_scope_count(const SalScope *scope) { return scope->count; }

const char *sal_scope_name(const SalScope *scope, int index) {
  return scope->in_order[index]->name;
}
