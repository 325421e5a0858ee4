#include "draft/elements.h"

#include <string.h>

static const char *const usual_order[] = {"summary", "help", "input",    "output", "param",
                                          "source",  "link", "variable", "phase",  "transition"};

static bool is_named(gconstpointer element, const char *name) {
  return g_str_equal(((const SalElement *)element)->name, name);
}

SalElement *ae_element_child(const SalElement *parent, const char *name, int index) {
  for (guint i = 0; parent && i < parent->children->len; i++)
    if (is_named(parent->children->pdata[i], name) && index-- == 0)
      return parent->children->pdata[i];
  return NULL;
}

int ae_element_count(const SalElement *parent, const char *name) {
  int count = 0;
  for (guint i = 0; parent && i < parent->children->len; i++)
    count += is_named(parent->children->pdata[i], name);
  return count;
}

SalElement *ae_element_find(const SalElement *root, const char *key) {
  g_autofree char *path = g_strndup(key, strcspn(key, "@"));
  g_auto(GStrv) steps = g_strsplit(path, "/", -1);
  SalElement *element = (SalElement *)root;
  for (char **step = steps; *step; step++) {
    g_auto(GStrv) parts = g_strsplit(*step, ":", 2);
    element = ae_element_child(element, parts[0],
                               parts[1] ? (int)g_ascii_strtoll(parts[1], NULL, 10) : 0);
  }
  return element;
}

const char *ae_element_read(const SalElement *root, const char *key) {
  const SalElement *element = ae_element_find(root, key);
  const char *attribute = strchr(key, '@');
  return !element ? NULL : attribute ? sal_element_get(element, attribute + 1) : element->text->str;
}

void ae_element_set(SalElement *element, const char *attribute, const char *value) {
  if (!attribute) {
    g_string_assign(element->text, value ? value : "");
    return;
  }
  g_autoptr(GStrvBuilder) pairs = g_strv_builder_new();
  bool is_due = value && *value;
  for (char **pair = element->attributes; *pair; pair += 2) {
    bool is_it = g_str_equal(*pair, attribute);
    if (!is_it || is_due)
      g_strv_builder_add_many(pairs, *pair, is_it ? value : pair[1], NULL);
    is_due &= !is_it;
  }
  if (is_due)
    g_strv_builder_add_many(pairs, attribute, value, NULL);
  g_strfreev(element->attributes);
  element->attributes = g_strv_builder_end(pairs);
}

static size_t rank_of(const char *name) {
  size_t rank = 0;
  while (rank < G_N_ELEMENTS(usual_order) && !g_str_equal(name, usual_order[rank]))
    rank++;
  return rank;
}

SalElement *ae_element_add(SalElement *parent, const char *name) {
  SalElement *element = g_new(SalElement, 1);
  *element =
      (SalElement){.name = g_strdup(name),
                   .attributes = g_new0(char *, 1),
                   .text = g_string_new(NULL),
                   .children = g_ptr_array_new_with_free_func((GDestroyNotify)sal_element_free)};
  guint place = parent->children->len;
  while (place > 0 &&
         rank_of(((SalElement *)parent->children->pdata[place - 1])->name) > rank_of(name))
    place--;
  g_ptr_array_insert(parent->children, (int)place, element);
  return element;
}

static GPtrArray *find_siblings(const SalElement *root, const SalElement *element, guint *index) {
  GPtrArray *found = g_ptr_array_find(root->children, element, index) ? root->children : NULL;
  for (guint i = 0; !found && i < root->children->len; i++)
    found = find_siblings(root->children->pdata[i], element, index);
  return found;
}

void ae_element_remove(SalElement *root, const SalElement *element) {
  guint index = 0;
  GPtrArray *siblings = find_siblings(root, element, &index);
  if (siblings)
    g_ptr_array_remove_index(siblings, index);
}

void ae_element_move(SalElement *root, const SalElement *element, int direction) {
  guint index = 0;
  GPtrArray *siblings = find_siblings(root, element, &index);
  for (guint other = index + direction; siblings && other < siblings->len; other += direction)
    if (is_named(siblings->pdata[other], element->name)) {
      siblings->pdata[index] = siblings->pdata[other];
      siblings->pdata[other] = (gpointer)element;
      return;
    }
}

static bool has_name_below(const SalElement *element, const char *name) {
  bool found = g_strcmp0(sal_element_get(element, "name"), name) == 0;
  for (guint i = 0; !found && i < element->children->len; i++)
    found = has_name_below(element->children->pdata[i], name);
  return found;
}

char *ae_element_dup_free_name(const SalElement *root, const char *stem) {
  char *name = g_strdup(stem);
  for (int number = 2; has_name_below(root, name); number++) {
    g_free(name);
    name = g_strdup_printf("%s%d", stem, number);
  }
  return name;
}
