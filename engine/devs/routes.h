/* Direct links from atomic to atomic, found by following connections through coupled ports. */
#ifndef SAL_DEVS_ROUTES_H
#define SAL_DEVS_ROUTES_H

#include "devs/model.h"

typedef struct {
  int receiver; /* a rank */
  int port;
} SalRouteLink;

/* The atomics' outputs are numbered through, in order of component and then port. Output i has the
 * links from first_link[i] up to first_link[i + 1], in the order of their connections. */
typedef struct {
  int *first_link;
  SalRouteLink *links;
  int link_count;
} SalRoutes;

/* On failure, says why in `error`, of SAL_MESSAGE_SIZE. Clear the routes either way. */
bool sal_routes_resolve(SalRoutes *routes, const SalModel *model, const int *ranks, char *error);
void sal_routes_clear(SalRoutes *routes);

#endif
