/* Changes to a descriptor's XML. Working on the tree keeps its comments, and whatever else the
 * forms do not show. */
#pragma once

#include "document/xml_tree.h"

/* The child that is the `index`th of that name, from 0; or NULL. */
SalElement *ae_element_child(const SalElement *parent, const char *name, int index);
int ae_element_count(const SalElement *parent, const char *name);

/* A key names an element and perhaps an attribute of it, as in "machine/phase:2@advance". The index
 * may be left out if it is 0, and "@title" is the root's attribute. NULL if there is no such
 * element.
 */
SalElement *ae_element_find(const SalElement *root, const char *key);
/* The attribute, or with none in the key, the text. NULL if it is absent. */
const char *ae_element_read(const SalElement *root, const char *key);

/* With a NULL attribute it sets the text. An empty or NULL value removes the attribute. */
void ae_element_set(SalElement *element, const char *attribute, const char *value);
/* It goes after its like, or else where descriptors usually have it. */
SalElement *ae_element_add(SalElement *parent, const char *name);
void ae_element_remove(SalElement *root, const SalElement *element);
/* Changes places with the next of its name, or with -1 the one before. */
void ae_element_move(SalElement *root, const SalElement *element, int direction);

/* `stem`, or that with a number, such that no element below `root` has it as its name. */
char *ae_element_dup_free_name(const SalElement *root, const char *stem);
