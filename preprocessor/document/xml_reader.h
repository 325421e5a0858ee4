/* Takes checked values out of elements, for models and block types alike. A fault is reported and
 * reading goes on, so that one pass finds them all. */
#pragma once

#include "document/document.h"
#include "document/xml_tree.h"

typedef struct {
  const char *file;
  SalDiagnostics *diagnostics;
  const char *block; /* the path of the block being read; or NULL */
  int error_count;
} SalReader;

/* What an element may have. Each is a list of names with a space between them, or NULL for none. */
typedef struct {
  const char *required, *optional; /* attributes */
  const char *once, *repeated;     /* children */
  bool text;
} SalElementShape;

void sal_reader_fail(SalReader *reader, const SalElement *element, const char *format, ...)
    G_GNUC_PRINTF(3, 4);

/* Whether this is the expected root element, in a format that this release reads. */
bool sal_reader_check_root(SalReader *reader, const SalElement *root, const char *name);
/* False if a required attribute is missing or empty. */
bool sal_reader_check_shape(SalReader *reader, const SalElement *element, SalElementShape shape);
/* Adds the element's `name` attribute to `seen`, which borrows it. False if it was there. */
bool sal_reader_check_unique(SalReader *reader, const SalElement *element, GHashTable *seen);
/* For a name that goes into equations and generated C. It may be NULL. */
void sal_reader_check_identifier(SalReader *reader, const SalElement *element, const char *name);
/* The three above, for an element with such a name. */
bool sal_reader_check_named(SalReader *reader, const SalElement *element, SalElementShape shape,
                            GHashTable *seen);

/* The place of the attribute's value among `choices`, which end with NULL; 0 when it is absent. */
int sal_reader_choice(SalReader *reader, const SalElement *element, const char *attribute,
                      const char *const *choices);
bool sal_reader_flag(SalReader *reader, const SalElement *element, const char *attribute);
/* These two give 0 0 when the attribute is absent. */
SalPoint sal_reader_point(SalReader *reader, const SalElement *element, const char *attribute);
SalPoint sal_reader_size(SalReader *reader, const SalElement *element);
/* Appends the points of "x y, x y, ...". */
void sal_reader_points(SalReader *reader, const SalElement *element, const char *attribute,
                       GArray *points);

/* Adds the <block>, <wire> and <note> children of `parent`, and takes their comments. */
void sal_reader_diagram(SalReader *reader, SalElement *parent, SalDiagram *diagram);

/* By SalFacing, and ending with NULL. */
extern const char *const sal_facing_names[];
