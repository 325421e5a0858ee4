#include <saltus/realtime.h>
#include <stdlib.h>
#include <unistd.h>

static _Thread_local bool is_watched;
static int allocations, writes;

#define WRAP(count, result, name, parameters, arguments)                                           \
  result __real_##name parameters;                                                                 \
  result __wrap_##name parameters {                                                                \
    if (is_watched)                                                                                \
      (count)++;                                                                                   \
    return __real_##name arguments;                                                                \
  }

WRAP(allocations, void *, malloc, (size_t size), (size))
WRAP(allocations, void *, calloc, (size_t count, size_t size), (count, size))
WRAP(allocations, void *, realloc, (void *memory, size_t size), (memory, size))
WRAP(writes, ssize_t, write, (int file, const void *bytes, size_t size), (file, bytes, size))

typedef struct {
  FILE *file;
} State;

static void init(State *s, const Params *p) {
  s->file = sal_open_output(p->block, "witness.txt", "w");
}

static void external(State *s, const Params *p, double elapsed, const SalBag *in) {
  is_watched = sal_time(p->block) > 0 && sal_time(p->block) < sal_final_time(p->block);
  void *volatile memory = p->allocates ? malloc(1) : NULL;
  free(memory);
  fprintf(s->file, "%g\n", sal_value(in, 0));
  fflush(s->file);
}

static void finish(State *s, const Params *p) {
  sal_log(p->block, "%d allocations, %d writes", allocations, writes);
  fclose(s->file);
}
