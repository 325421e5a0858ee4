/* A child process, with all that it starts in a process group of its own, heard line by line. */
#pragma once

#include <gio/gio.h>
#include <stdbool.h>

typedef struct EdJob EdJob;

typedef struct {
  void (*line)(gpointer data, const char *line, bool is_error_stream);
  /* After the last line. `status` is the exit status, or minus the signal that ended it. */
  void (*ended)(gpointer data, int status);
  gpointer data;
} EdJobListener;

/* `folder` may be NULL, for the current one. Tags such as "warning: " come in English. */
EdJob *ed_job_start(const char *const *arguments, const char *folder, EdJobListener listener,
                    GError **error);
/* For lines that are shown as they come: their tags are in the user's language too. */
EdJob *ed_job_start_translated(const char *const *arguments, const char *folder,
                               EdJobListener listener, GError **error);
/* Kills whatever still runs. The listener hears no more. */
void ed_job_free(EdJob *job);

void ed_job_send_line(EdJob *job, const char *line);
void ed_job_signal(EdJob *job, int signal);
/* Asks it to end, and kills it if it has not in a few seconds. */
void ed_job_stop(EdJob *job);
