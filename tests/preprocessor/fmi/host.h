/* Calling an exported FMU directly, as another tool would. A call that should succeed and does not
 * fails the test. */
#pragma once

#include "fmi/description.h"
#include "fmi/interface.h"

typedef struct {
  SalFmiDescription *description;
  char *folder;
  void *library;
  GString *log;
} TestHost;

TestHost *test_host_open(const char *folder, const char *name);
void test_host_close(TestHost *host);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(TestHost, test_host_close)

void (*test_host_find(const TestHost *host, const char *function))(void);
#define FMI(host, type, function) ((type *)test_host_find(host, "fmi3" #function))
#define assert_ok(host, status)                                                                    \
  ck_assert_msg((status) == SAL_FMI_OK, "it failed: %s", (host)->log->str)

const SalFmiReference *test_reference(const TestHost *host, const char *name);
void *test_instantiate(TestHost *host, bool uses_event_mode);
void test_initialise(TestHost *host, void *instance, double start);
double test_get(TestHost *host, void *instance, const char *name);
void test_set(TestHost *host, void *instance, const char *name, double value);
/* Returns the time that it reached. */
double test_step(TestHost *host, void *instance, double from, double to);
