/* The limits on a whole model that can only be counted as it is worked out. */
#include "flatten/flat_model.h"

static const int limits[] = {[SAL_TALLY_PORTS] = SAL_MAX_PORTS,
                             [SAL_TALLY_WIRES] = SAL_MAX_WIRES,
                             [SAL_TALLY_BYTES] = SAL_MAX_PARAMETER_BYTES,
                             [SAL_TALLY_ELEMENTS] = SAL_MAX_MODEL_ELEMENTS,
                             [SAL_TALLY_STEPS] = SAL_MAX_EQUATION_STEPS};

static void refuse(SalDiagnostics *diagnostics, SalPlace place, SalTally what) {
  const int limit = limits[what];
  if (what == SAL_TALLY_PORTS)
    sal_error(diagnostics, place, "the model passes the limit of %d ports here", limit);
  else if (what == SAL_TALLY_WIRES)
    sal_error(diagnostics, place, "the model passes the limit of %d connections here", limit);
  else if (what == SAL_TALLY_BYTES)
    sal_error(diagnostics, place, "the model's parameters and names pass the limit of %d MB here",
              limit / SAL_MILLION);
  else if (what == SAL_TALLY_ELEMENTS)
    sal_error(diagnostics, place, "the model's variables pass the limit of %d elements here",
              limit);
  else
    sal_error(diagnostics, place,
              "writing out the model's equations passes the limit of %d steps here", limit);
}

bool sal_tally(SalFlatModel *model, SalPlace place, SalTally what, size_t amount) {
  model->tallies[what] += amount;
  if (model->tallies[what] > (size_t)limits[what] && !model->is_too_large) {
    model->is_too_large = true;
    refuse(model->diagnostics, place, what);
  }
  return !model->is_too_large;
}
