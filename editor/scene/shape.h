/* One block as it is drawn: its box, its ports and what it says. */
#pragma once

#include "catalog/catalog.h"
#include "scene/geometry.h"
#include "workspace/workspace.h"

typedef struct EdShape EdShape;

typedef struct {
  EdShape *shape;
  char *name;
  const char *help; /* or NULL */
  char *caption;    /* drawn inside the block beside the port; or NULL */
  SalPoint at;      /* on the block's edge */
  SalFacing side;   /* the way out of the block */
  bool is_output;
  bool is_sign;    /* the caption is a plus or a minus */
  bool is_unknown; /* only a wire says that it exists */
  int wire_count;
} EdPort;

struct EdShape {
  SalNode *node;
  char *name;               /* outlives the node */
  const SalBlockType *type; /* NULL if it is missing */
  bool knows_ports;         /* false if the type is missing or a parameter is at fault */
  GPtrArray *inputs, *outputs;
  char *label; /* or NULL */
  char *icon;  /* an absolute path; or NULL */
  EdRect box;
  EdRect name_box;
  bool shows_captions; /* false where they would run into each other */
  EdRect face;         /* the part of the box that the captions leave free */
};

/* What is needed to work out a diagram's shapes. All borrowed. */
typedef struct {
  SalCatalog *catalog;
  SalScope *scope;
  const char *folder; /* the model's; or NULL */
} EdContext;

EdShape *ed_shape_new(SalNode *node, const EdContext *context);
void ed_shape_free(EdShape *shape);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(EdShape, ed_shape_free)

/* Works out the geometry from the node's size and facing, with the top left corner at `at`. */
void ed_shape_place(EdShape *shape, SalPoint at);
/* The box and the name. */
EdRect ed_shape_get_extent(const EdShape *shape);

static inline GPtrArray *ed_shape_get_ports(const EdShape *shape, bool outputs) {
  return outputs ? shape->outputs : shape->inputs;
}

static inline guint ed_shape_count_ports(const EdShape *shape) {
  return shape->inputs->len + shape->outputs->len;
}

/* Counts through the inputs, then the outputs. */
static inline EdPort *ed_shape_get_port(const EdShape *shape, guint index) {
  guint inputs = shape->inputs->len;
  return index < inputs ? shape->inputs->pdata[index] : shape->outputs->pdata[index - inputs];
}

int ed_shape_count_wires(const EdShape *shape);
EdPort *ed_shape_find_port(const EdShape *shape, const char *name, bool is_output);
EdPort *ed_shape_add_port(EdShape *shape, const char *name, bool is_output);

static inline bool ed_shape_has_role(const EdShape *shape, SalDefinition role) {
  return shape->type && shape->type->definition == role;
}

/* The parameter whose value sets how many ports a side has: either the number itself, or a vector
 * with an element for each. NULL if there is none. */
const SalParamSpec *ed_find_count_param(const SalBlockType *type, bool outputs);
