/* One harness for each of our parsers. libFuzzer calls them through fuzzer.c, and the test suite
 * through replay.c. A harness takes any bytes, and aborts if a promise is broken. */
#pragma once

#include <stdbool.h>
#include <stddef.h>

/* Returns whether the input was accepted. */
typedef bool Harness(const char *bytes, size_t size);

Harness fuzz_model, fuzz_pdm, fuzz_equations, fuzz_block, fuzz_labels, fuzz_workspace, fuzz_csv,
    fuzz_wav;

/* The name is that of its folder in seeds/. The list ends with a NULL name. */
typedef struct {
  const char *name;
  Harness *run;
} NamedHarness;
extern const NamedHarness harnesses[];
