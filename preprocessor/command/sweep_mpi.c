/* saltus-mpi, which `saltus sweep` becomes when an MPI launcher has started it. */
#include "command/sweep.h"

#include <mpi.h>
#include <string.h>

enum { REPORT_TAG = 1, RUN_TAG, NO_RUN = -1 };

/* A report is this, then the measures, then the messages. A rank's first has no run. */
typedef struct {
  int run, outcome;
} Head;

/* MPI's own waits spin, which would take a core from the runs. */
static MPI_Status await_message(int source, int tag) {
  enum { LONGEST_NAP = 1000 };
  MPI_Status status;
  for (int has_come = 0, nap = 20;; nap = MIN(2 * nap, LONGEST_NAP)) {
    MPI_Iprobe(source, tag, MPI_COMM_WORLD, &has_come, &status);
    /* The first call may be the one that fetches it. */
    if (!has_come)
      MPI_Iprobe(source, tag, MPI_COMM_WORLD, &has_come, &status);
    if (has_come)
      return status;
    g_usleep(nap);
  }
}

static int agree(int number) {
  MPI_Request request;
  int largest = 0;
  MPI_Iallreduce(&number, &largest, 1, MPI_INT, MPI_MAX, MPI_COMM_WORLD, &request);
  for (int is_done = 0; MPI_Request_get_status(request, &is_done, MPI_STATUS_IGNORE), !is_done;)
    g_usleep(1000);
  MPI_Wait(&request, MPI_STATUS_IGNORE);
  return largest;
}

static bool matches_first(const char *text) {
  char first[128] = "";
  g_strlcpy(first, text, sizeof first);
  MPI_Bcast(first, sizeof first, MPI_CHAR, 0, MPI_COMM_WORLD);
  return g_str_equal(first, text);
}

/* Returns the rank that sent it. */
static int take_report(SalLedger *ledger) {
  MPI_Status status = await_message(MPI_ANY_SOURCE, REPORT_TAG);
  int size = 0;
  MPI_Get_count(&status, MPI_BYTE, &size);
  g_autofree char *bytes = g_malloc0(size + 1);
  MPI_Recv(bytes, size, MPI_BYTE, status.MPI_SOURCE, REPORT_TAG, MPI_COMM_WORLD, MPI_STATUS_IGNORE);
  const Head *head = (const Head *)(void *)bytes;
  if (head->run != NO_RUN) {
    double *measures = (double *)(void *)(bytes + sizeof *head);
    SalReport report = {head->outcome, measures,
                        (char *)(measures + ledger->results->grid->measures->len)};
    sal_ledger_record(ledger, head->run, &report);
  }
  return status.MPI_SOURCE;
}

static void dispatch(SalLedger *ledger) {
  int ranks = 0;
  MPI_Comm_size(MPI_COMM_WORLD, &ranks);
  for (int working = ranks - 1; working > 0;) {
    int rank = take_report(ledger), run = sal_ledger_take(ledger);
    MPI_Send(&run, 1, MPI_INT, rank, RUN_TAG, MPI_COMM_WORLD);
    working -= run == NO_RUN;
  }
}

static void serve(const SalRecipe *recipe) {
  SalWorker worker = {recipe, NULL};
  g_autoptr(GString) message = g_string_new_len((char *)&(Head){NO_RUN, 0}, sizeof(Head));
  for (int run = NO_RUN;;) {
    MPI_Send(message->str, (int)message->len, MPI_BYTE, 0, REPORT_TAG, MPI_COMM_WORLD);
    await_message(0, RUN_TAG);
    MPI_Recv(&run, 1, MPI_INT, 0, RUN_TAG, MPI_COMM_WORLD, MPI_STATUS_IGNORE);
    if (run == NO_RUN)
      break;
    g_auto(SalReport) report = sal_worker_run(&worker, run);
    g_string_truncate(message, 0);
    g_string_append_len(message, (char *)&(Head){run, report.outcome}, sizeof(Head));
    g_string_append_len(message, (char *)report.measures,
                        (gssize)(recipe->grid->measures->len * sizeof(double)));
    g_string_append(message, report.messages);
  }
  sal_worker_clear(&worker);
}

int main(int argc, char **argv) {
  sal_use_language();
  SalRanks ranks = {0, 1, agree, matches_first, dispatch, serve};
  int threading = 0;
  MPI_Init_thread(&argc, &argv, MPI_THREAD_FUNNELED, &threading);
  MPI_Comm_rank(MPI_COMM_WORLD, &ranks.rank);
  MPI_Comm_size(MPI_COMM_WORLD, &ranks.count);
  int status = agree(sal_sweep((const char *const *)argv + 1, &ranks));
  MPI_Finalize();
  return status;
}
