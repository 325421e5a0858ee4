/* libFuzzer's way in. SALTUS_HARNESS names the harness; tests/fuzz/run sets it. */
#include "harnesses.h"

#include <glib.h>
#include <stdint.h>

int LLVMFuzzerTestOneInput(const uint8_t *bytes, size_t size);

static Harness *find_harness(const char *name) {
  for (const NamedHarness *harness = harnesses; harness->name; harness++)
    if (g_strcmp0(harness->name, name) == 0)
      return harness->run;
  g_error("SALTUS_HARNESS must name a folder of tests/fuzz/seeds");
}

int LLVMFuzzerTestOneInput(const uint8_t *bytes, size_t size) {
  static Harness *run;
  if (!run)
    run = find_harness(g_getenv("SALTUS_HARNESS"));
  run((const char *)bytes, size);
  return 0;
}
