/* A `saltus run` that a test talks to while it goes. Every wait is for a condition, so a slow
 * machine only makes a test slow. */
#pragma once

#include "../atomics/sketch.h"

#include <gio/gio.h>

typedef struct {
  GSubprocess *process;
  GDataInputStream *errors;
  GString *said; /* all that has been read from standard error */
} LiveRun;

/* With --progress and --stats. Neither waits. */
LiveRun *live_start(const char *folder, const char *sketch, const char *options);
LiveRun *live_start_file(const char *folder, const char *file, const char *options);
void live_free(LiveRun *run);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(LiveRun, live_free)

/* Reads standard error through the next line that holds the text. */
void live_await(LiveRun *run, const char *text);
#define live_await_start(run) live_await(run, "progress: ")
void live_type(LiveRun *run, const char *text);
/* Sends the signal unless it is 0, and waits for the run to end with that status. */
void live_end(LiveRun *run, int signal, int status);
/* After the end. */
double live_statistic(const LiveRun *run, const char *key);

/* A FIFO in the folder, open for both reading and writing. */
int open_fifo(const char *folder, const char *name);
void put_bytes(int descriptor, const char *bytes, size_t size);
void expect_bytes(int descriptor, const char *bytes, size_t size);
#define put_text(descriptor, text) put_bytes(descriptor, BYTES(text))
#define expect_text(descriptor, text) expect_bytes(descriptor, BYTES(text))

void add_device_tests(Suite *suite);
void add_gpio_tests(Suite *suite);
void add_run_tests(Suite *suite);
