#include "harnesses.h"

#include <saltus/block.h>

/* What Saltus generates from csv.block. */
typedef struct {
  SalBlock *block;
  const char *file, *column, *time_column;
  int interpolation, decimal;
} Params;
enum { PORT_Y };
enum { INTERPOLATION_HOLD, INTERPOLATION_LINEAR };
enum { DECIMAL_AUTO, DECIMAL_POINT, DECIMAL_COMMA };

#include "../../library/sources/csv.c" // NOLINT(bugprone-suspicious-include)
#include "play.h"

bool fuzz_csv(const char *bytes, size_t size) {
  play((Params){.column = "v", .time_column = "t", .decimal = DECIMAL_COMMA}, bytes, size);
  play((Params){.column = "1", .time_column = "3", .decimal = DECIMAL_POINT}, bytes, size);
  return play((Params){.column = "2", .time_column = "", .interpolation = INTERPOLATION_LINEAR},
              bytes, size);
}
