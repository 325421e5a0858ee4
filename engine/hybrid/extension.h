/* For a hybrid atomic that stands for many blocks, as a kernel does. */
#ifndef SAL_HYBRID_EXTENSION_H
#define SAL_HYBRID_EXTENSION_H

#include <saltus/devs.h>

/* What reads what. Nodes are numbers; an edge with a negative end is ignored. */
typedef struct SalGraph SalGraph;
int sal_graph_state(const SalGraph *graph, int state);
int sal_graph_derivative(const SalGraph *graph, int state);
int sal_graph_input(const SalGraph *graph, int port, int element);
int sal_graph_output(const SalGraph *graph, int port, int element);
/* Returns the first of so many new nodes. */
int sal_graph_add_nodes(SalGraph *graph, int count);
void sal_graph_add_edge(SalGraph *graph, int read, int reader);

typedef enum { SAL_CULPRIT_STATE, SAL_CULPRIT_CONDITION } SalCulprit;
enum { SAL_CULPRIT_NAME_SIZE = 96 };

/* Each function takes the block's `params`. */
typedef struct {
  void (*tolerances)(void *self, double *relative, double *absolute); /* by state */
  void (*dependencies)(void *self, SalGraph *graph);
  /* Returns the path of the block that owns it. */
  const char *(*describe)(void *self, SalCulprit what, int index, char name[SAL_CULPRIT_NAME_SIZE]);
  double (*longest_step)(void *self);
  /* Signals whose trajectories it wants back, piece by piece, each from the present time. */
  void (*watch)(void *self, double *values);
  void (*take_piece)(void *self, int watched, const SalSegment *piece);
} SalHybridExtension;

/* From init. The block then also receives updates, and marks its outputs' jumps itself. */
void sal_hybrid_extend(SalBlock *block, const SalHybridExtension *extension, int watched_count);
void sal_hybrid_mark_jump(SalBlock *block, int port, int element);
/* Whether a solver's step is under way, during which the block's equations must stay as they are.
 */
bool sal_hybrid_is_integrating(const SalBlock *block);

/* Sets the block's states to those at `time`, from the latest round to the next, and has its
 * conditions evaluated there. */
void sal_hybrid_visit(SalBlock *block, double time);

#endif
