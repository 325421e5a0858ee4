#include "simulator/outcome.h"

#include "devs/translate.h"
#include "workspace/host.h"
#include "workspace/services.h"
#include "workspace/variables_file.h"

bool sal_outcome_open(SalOutcome *outcome, SalRun *run, const SalOptions *options,
                      SalFault *fault) {
  *outcome = (SalOutcome){run, options, sal_collector_new(run, fault), NULL};
  if (!outcome->collector || options->measure_count == 0)
    return outcome->collector != NULL;
  outcome->measures = sal_measures_new(run, options, fault);
  return outcome->measures != NULL;
}

void sal_outcome_close(SalOutcome *outcome) {
  sal_collector_free(outcome->collector);
  sal_measures_free(outcome->measures);
}

static void warn(void *run, const char *path, const char *message) {
  fprintf(stderr, sal_translate_tag("%s: warning: block \"%s\": "), sal_run_locate(run, path),
          path);
  fprintf(stderr, sal_translate("at the end: %s"), message);
  fputc('\n', stderr);
}

static bool close_workspace(const SalOutcome *outcome, double end, SalFault *fault) {
  SalScope *workspace = sal_run_workspace(outcome->run);
  const char *file = outcome->options->variables, *path = NULL;
  SalWorkspaceError error;
  if (!sal_host_settle(workspace, false, &error))
    return sal_fault(fault, NULL, "%s", error.message);
  if (!sal_collector_store(outcome->collector, end, fault))
    return false;
  if (!sal_run_closing_statements(workspace, warn, outcome->run, &path, &error))
    return sal_fault(fault, path, "at the end: %s", error.message);
  return (sal_host_settle(workspace, file || outcome->measures, &error) &&
          (!file || sal_save_variables(workspace, file, &error))) ||
         sal_fault(fault, NULL, "%s", error.message);
}

SalStatus sal_outcome_conclude(SalOutcome *outcome, double end, SalFault *fault) {
  if (!close_workspace(outcome, end, fault))
    return SAL_FAILED;
  if (!outcome->measures || sal_measures_print(outcome->measures, end, stderr, fault))
    return SAL_OK;
  return sal_host_is_lost(sal_run_workspace(outcome->run)) ? SAL_FAILED : SAL_BAD_INPUT;
}
