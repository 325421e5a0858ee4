#include "sweep/journal.h"

#include "simulator/number.h"

#include <errno.h>
#include <fcntl.h>
#include <string.h>
#include <sys/file.h>
#include <unistd.h>

#define KIND "saltus-sweep "
#define MARK KIND "1 "

struct SalJournal {
  char *path;
  int file;
  int count;
  bool is_broken; /* after half a line, no other may follow */
};

/* "RUN VALUE ...", with the line's end cut off. */
static bool read_line(const char *line, SalResults *results) {
  g_auto(GStrv) fields = g_strsplit(line, " ", -1);
  guint count = results->grid->measures->len;
  guint64 run = 0;
  if (g_strv_length(fields) != count + 1 ||
      !g_ascii_string_to_unsigned(fields[0], 10, 0, results->count - 1, &run, NULL))
    return false;
  g_autofree double *values = g_new(double, count + 1);
  for (guint i = 0; i < count; i++) {
    char *end = NULL;
    values[i] = g_ascii_strtod(fields[i + 1], &end);
    if (*end || end == fields[i + 1])
      return false;
  }
  memcpy(sal_results_of(results, (int)run), values, count * sizeof *values);
  results->states[run] = SAL_RUN_DONE;
  return true;
}

/* Returns the length of what is sound: a kill may have left half a line. */
static gsize read_lines(SalJournal *journal, char *text, gsize start, SalResults *results) {
  for (char *end; (end = strchr(text + start, '\n')); journal->count++) {
    *end = '\0';
    if (!read_line(text + start, results))
      break;
    start = end + 1 - text;
  }
  return start;
}

static void append(SalJournal *journal, const char *text) {
  gssize length = (gssize)strlen(text);
  journal->is_broken = journal->is_broken || write(journal->file, text, length) != length;
}

/* Returns what is wrong, or NULL. */
static const char *take_over(SalJournal *journal, const char *identity, SalResults *results,
                             SalDiagnostics *diagnostics) {
  journal->file = open(journal->path, O_RDWR | O_CREAT | O_APPEND | O_CLOEXEC, 0666);
  if (journal->file < 0)
    return g_strerror(errno);
  if (flock(journal->file, LOCK_EX | LOCK_NB) != 0 && errno == EWOULDBLOCK)
    return _("another sweep is writing it");
  g_autofree char *text = NULL, *header = g_strconcat(MARK, identity, "\n", NULL);
  if (!g_file_get_contents(journal->path, &text, NULL, NULL))
    return _("it cannot be read");
  if (g_str_has_prefix(text, KIND) && g_ascii_strtoull(text + strlen(KIND), NULL, 10) > 1)
    return _("the file is from a newer Saltus, so this one leaves it as it is");
  if (!g_str_has_prefix(text, MARK) && !g_str_has_prefix(MARK, text))
    return _("a file of that name is in the way");
  bool is_ours = g_str_has_prefix(text, header);
  if (!is_ours && *text)
    sal_warning(diagnostics, (SalPlace){journal->path, 0, NULL},
                "the model or the options have changed since this sweep was interrupted, so it "
                "starts again");
  gsize sound = is_ours ? read_lines(journal, text, strlen(header), results) : 0;
  if (ftruncate(journal->file, (off_t)sound) != 0)
    return g_strerror(errno);
  if (!is_ours)
    append(journal, header);
  return journal->is_broken ? g_strerror(errno) : NULL;
}

static void journal_free(SalJournal *journal) {
  if (journal->file >= 0)
    close(journal->file);
  g_free(journal->path);
  g_free(journal);
}

SalJournal *sal_journal_open(const char *path, const char *identity, SalResults *results,
                             SalDiagnostics *diagnostics) {
  SalJournal *journal = g_new0(SalJournal, 1);
  journal->path = g_strdup(path);
  const char *problem = take_over(journal, identity, results, diagnostics);
  if (!problem)
    return journal;
  sal_error(diagnostics, (SalPlace){path, 0, NULL}, "cannot keep the sweep's progress here: %s",
            problem);
  journal_free(journal);
  return NULL;
}

void sal_journal_add(SalJournal *journal, const SalResults *results, int run) {
  g_autoptr(GString) line = g_string_new(NULL);
  g_string_printf(line, "%d", run);
  for (guint i = 0; i < results->grid->measures->len; i++)
    g_string_append_printf(line, " %s", sal_number_text(sal_results_of(results, run)[i]).text);
  append(journal, g_string_append_c(line, '\n')->str);
  journal->count++;
}

void sal_journal_close(SalJournal *journal, bool keeps) {
  if (!journal)
    return;
  if (!keeps || journal->count == 0)
    unlink(journal->path);
  journal_free(journal);
}
