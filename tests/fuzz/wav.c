#include "harnesses.h"

#include <saltus/block.h>

/* What Saltus generates from wav.block. */
typedef struct {
  SalBlock *block;
  const char *file;
  int channel, interpolation;
} Params;
enum { PORT_Y };
enum { INTERPOLATION_HOLD, INTERPOLATION_LINEAR };

#include "../../library/sources/wav.c" // NOLINT(bugprone-suspicious-include)
#include "play.h"

bool fuzz_wav(const char *bytes, size_t size) {
  play((Params){.channel = 2, .interpolation = INTERPOLATION_LINEAR}, bytes, size);
  return play((Params){.channel = 1}, bytes, size);
}
