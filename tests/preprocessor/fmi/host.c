#include "host.h"

#include "support/suite.h"

#include <dlfcn.h>

TestHost *test_host_open(const char *folder, const char *name) {
  g_autoptr(SalDiagnostics) diagnostics = sal_diagnostics_new();
  g_autofree char *path = g_build_filename(folder, name, NULL);
  g_autoptr(SalArchive) archive = sal_archive_open(path, diagnostics);
  ck_assert_ptr_nonnull(archive);
  TestHost *host = g_new(TestHost, 1);
  *host = (TestHost){sal_fmi_description_read(archive, diagnostics), sal_archive_unpack(archive),
                     NULL, g_string_new(NULL)};
  ck_assert_int_eq(diagnostics->error_count, 0);
  g_autofree char *library =
      g_build_filename(host->folder, host->description->interfaces[0].library, NULL);
  host->library = dlopen(library, RTLD_NOW);
  ck_assert_ptr_nonnull(host->library);
  return host;
}

void test_host_close(TestHost *host) {
  dlclose(host->library);
  sal_fmi_description_free(host->description);
  g_string_free(host->log, TRUE);
  g_free(host->folder);
  g_free(host);
}

void (*test_host_find(const TestHost *host, const char *function))(void) {
  void *found = dlsym(host->library, function);
  ck_assert_msg(found, "there is no %s", function);
  return (void (*)(void))found;
}

const SalFmiReference *test_reference(const TestHost *host, const char *name) {
  const SalFmiVariable *variable = g_hash_table_lookup(host->description->by_name, name);
  ck_assert_msg(variable, "there is no variable %s", name);
  return &variable->reference;
}

static void keep_message(void *host, SalFmiStatus status, const char *category,
                         const char *message) {
  g_string_append_printf(((TestHost *)host)->log, "%s\n", message);
}

void *test_instantiate(TestHost *host, bool uses_event_mode) {
  g_autofree char *resources = g_build_filename(host->folder, "resources/", NULL);
  void *instance = FMI(host, SalFmiNewCoSimulation, InstantiateCoSimulation)(
      "test", host->description->token, resources, false, false, uses_event_mode, uses_event_mode,
      NULL, 0, host, keep_message, NULL);
  ck_assert_ptr_nonnull(instance);
  return instance;
}

void test_initialise(TestHost *host, void *instance, double start) {
  assert_ok(host, FMI(host, SalFmiInitialise, EnterInitializationMode)(instance, false, 0, start,
                                                                       false, 0));
  assert_ok(host, FMI(host, SalFmiEnter, ExitInitializationMode)(instance));
}

double test_get(TestHost *host, void *instance, const char *name) {
  double value = NAN;
  assert_ok(host,
            FMI(host, SalFmiGet, GetFloat64)(instance, test_reference(host, name), 1, &value, 1));
  return value;
}

void test_set(TestHost *host, void *instance, const char *name, double value) {
  assert_ok(host,
            FMI(host, SalFmiSet, SetFloat64)(instance, test_reference(host, name), 1, &value, 1));
}

double test_step(TestHost *host, void *instance, double from, double to) {
  bool has_event = false, stops = false, returned_early = false;
  double reached = NAN;
  assert_ok(host, FMI(host, SalFmiDoStep, DoStep)(instance, from, to - from, false, &has_event,
                                                  &stops, &returned_early, &reached));
  return reached;
}
