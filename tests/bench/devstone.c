/* DEVStone, the usual benchmark of DEVS simulators, on the engine's public interface.
 * usage: devstone LI|HI|HO|HOmod WIDTH DEPTH */
#include <saltus/devs.h>

#include <inttypes.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <time.h>

typedef enum { LI, HI, HO, HOMOD, KIND_COUNT } Kind;
enum { IN, IN2 };
enum { OUT, OUT2 };
enum { LARGEST_SIZE = 100000 };

typedef struct {
  uint64_t internal, external;
} Counts;

typedef struct {
  double sigma;
  Counts *counts;
} Stone;

static void stone_init(SalBlock *block, void *state, void *params) {
  *(Stone *)state = (Stone){INFINITY, params};
}

static double stone_time_advance(const void *state, const void *params) {
  return ((const Stone *)state)->sigma;
}

static void stone_output(const void *state, const void *params, SalOutput *out) {
  sal_send(out, OUT, 0);
}

static void stone_internal(void *state, const void *params) {
  Stone *stone = state;
  stone->counts->internal++;
  stone->sigma = INFINITY;
}

static void stone_external(void *state, const void *params, double elapsed, const SalBag *in) {
  Stone *stone = state;
  stone->counts->external++;
  stone->sigma = 0;
}

static const SalAtomicType stone_type = {.name = "stone",
                                         .state_size = sizeof(Stone),
                                         .init = stone_init,
                                         .time_advance = stone_time_advance,
                                         .output = stone_output,
                                         .internal = stone_internal,
                                         .external = stone_external};

static void seed_internal(void *state, const void *params) { ((Stone *)state)->sigma = INFINITY; }

/* Sends one message at the start, and is not counted. */
static const SalAtomicType seed_type = {.name = "seed",
                                        .state_size = sizeof(Stone),
                                        .time_advance = stone_time_advance,
                                        .output = stone_output,
                                        .internal = seed_internal};

typedef struct {
  SalModel *model;
  Counts counts;
  Kind kind;
  int width;
} Builder;

/* Components are numbered as they are added, so a row is its first atomic and those after it. */
static SalComponent add_row(Builder *builder, SalComponent level, int row, int length) {
  SalComponent last = 0;
  for (int i = 0; i < length; i++) {
    char name[32];
    snprintf(name, sizeof name, "a%d_%d", row, i + 1);
    last = sal_add_atomic(builder->model, level, name, &stone_type, &builder->counts);
  }
  return last - length + 1;
}

static void drive(Builder *builder, SalComponent from, SalComponent to) {
  sal_connect(builder->model, sal_output_of(from, OUT), sal_input_of(to, IN));
}

static void fill_plain_level(Builder *builder, SalComponent level, SalComponent child) {
  SalModel *model = builder->model;
  const int length = builder->width - 1;
  const SalComponent first = add_row(builder, level, 1, length);
  if (builder->kind == HO)
    sal_connect(model, sal_input_of(level, IN), sal_input_of(child, IN2));
  for (SalComponent atomic = first; atomic < first + length; atomic++) {
    sal_connect(model, sal_input_of(level, builder->kind == HO ? IN2 : IN),
                sal_input_of(atomic, IN));
    if (builder->kind != LI && atomic > first)
      drive(builder, atomic - 1, atomic);
    if (builder->kind == HO)
      sal_connect(model, sal_output_of(atomic, OUT), sal_output_of(level, OUT2));
  }
}

static void fill_homod_level(Builder *builder, SalComponent level, SalComponent child) {
  SalModel *model = builder->model;
  const int top_length = builder->width - 1;
  SalComponent above = add_row(builder, level, 1, top_length);
  for (int i = 0; i < top_length; i++) {
    sal_connect(model, sal_input_of(level, IN2), sal_input_of(above + i, IN));
    sal_connect(model, sal_output_of(above + i, OUT), sal_input_of(child, IN2));
  }
  for (int row = 2; row <= builder->width; row++) {
    const int length = builder->width - row + 1;
    const SalComponent first = add_row(builder, level, row, length);
    sal_connect(model, sal_input_of(level, IN2), sal_input_of(first, IN));
    for (int i = 0; i < length; i++) {
      if (row > 2)
        drive(builder, first + i, above + i + 1);
      for (int k = 0; row == 2 && k < top_length; k++)
        drive(builder, first + i, above + k);
    }
    above = first;
  }
}

static void build(Builder *builder, int depth) {
  SalModel *model = builder->model;
  const SalComponent seed = sal_add_atomic(model, SAL_ROOT, "seed", &seed_type, NULL);
  SalComponent level = sal_add_coupled(model, SAL_ROOT, "top");
  sal_connect(model, sal_output_of(seed, OUT), sal_input_of(level, IN));
  if (builder->kind == HO || builder->kind == HOMOD)
    sal_connect(model, sal_output_of(seed, OUT), sal_input_of(level, IN2));
  for (; depth > 0; depth--) {
    const SalComponent child =
        depth > 1 ? sal_add_coupled(model, level, "child") : add_row(builder, level, 1, 1);
    sal_connect(model, sal_input_of(level, IN), sal_input_of(child, IN));
    sal_connect(model, sal_output_of(child, OUT), sal_output_of(level, OUT));
    if (depth > 1 && builder->kind == HOMOD)
      fill_homod_level(builder, level, child);
    else if (depth > 1)
      fill_plain_level(builder, level, child);
    level = child;
  }
}

static double seconds_now(void) {
  struct timespec now;
  clock_gettime(CLOCK_MONOTONIC, &now);
  return (double)now.tv_sec + 1e-9 * (double)now.tv_nsec;
}

static SalStatus simulate(const Builder *builder, SalSimulator *simulator) {
  /* All of DEVStone happens at time 0, and it does end. */
  sal_simulator_set_round_limit(simulator, UINT64_MAX);
  const double before_start = seconds_now();
  sal_simulator_start(simulator, 0, INFINITY);
  const double before_run = seconds_now();
  const SalStatus status = sal_simulator_run(simulator, INFINITY);
  const double after_run = seconds_now();
  if (status == SAL_OK)
    printf("internal: %" PRIu64 "\nexternal: %" PRIu64 "\nseconds: %.6f\nsetup: %.6f\n",
           builder->counts.internal, builder->counts.external, after_run - before_run,
           before_run - before_start);
  else
    fprintf(stderr, "devstone: %s\n", sal_simulator_error(simulator));
  return status;
}

static Kind read_kind(const char *text) {
  static const char *const names[KIND_COUNT] = {"LI", "HI", "HO", "HOmod"};
  Kind kind = LI;
  while (kind < KIND_COUNT && strcmp(text, names[kind]) != 0)
    kind++;
  return kind;
}

static int read_size(const char *text) {
  char *end;
  const long size = strtol(text, &end, 10);
  return *end || size < 1 || size > LARGEST_SIZE ? 0 : (int)size;
}

int main(int argc, char **argv) {
  if (argc != 4 || read_kind(argv[1]) == KIND_COUNT || !read_size(argv[2]) || !read_size(argv[3])) {
    fprintf(stderr, "usage: devstone LI|HI|HO|HOmod WIDTH DEPTH, each from 1 to %d\n",
            LARGEST_SIZE);
    return SAL_BAD_INPUT;
  }
  Builder builder = {
      .model = sal_model_new(), .kind = read_kind(argv[1]), .width = read_size(argv[2])};
  build(&builder, read_size(argv[3]));
  SalSimulator *simulator = sal_simulator_new(builder.model);
  SalStatus status = SAL_FAILED;
  if (simulator)
    status = simulate(&builder, simulator);
  else
    fputs("devstone: out of memory\n", stderr);
  sal_simulator_free(simulator);
  sal_model_free(builder.model);
  return (int)status;
}
