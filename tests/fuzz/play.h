/* Runs a source block on bytes as its file. Include it after the block's C and a Params. */
#pragma once

#include <glib/gstdio.h>
#include <saltus/devs.h>
#include <unistd.h>

static void call_init(SalBlock *block, void *state, void *params) {
  ((Params *)params)->block = block;
  init(state, params);
}

static double call_time_advance(const void *state, const void *params) {
  return time_advance(state, params);
}

static void call_output(const void *state, const void *params, SalOutput *out) {
  output(state, params, out);
}

static void call_internal(void *state, const void *params) { internal(state, params); }
static void call_finish(void *state, const void *params) { finish(state, params); }

static void ignore_log(void *data, const char *path, double time, const char *message) {}

static bool play(Params params, const char *bytes, size_t size) {
  static const SalAtomicType type = {.name = "source",
                                     .state_size = sizeof(State),
                                     .init = call_init,
                                     .time_advance = call_time_advance,
                                     .output = call_output,
                                     .internal = call_internal,
                                     .finish = call_finish};
  g_autofree char *name = NULL;
  int file = g_file_open_tmp("saltus-fuzz-XXXXXX", &name, NULL);
  if (file < 0 || g_unlink(name) != 0 || write(file, bytes, size) != (ssize_t)size)
    g_error("cannot write in %s", g_get_tmp_dir());
  g_autofree char *path = g_strdup_printf("/proc/self/fd/%d", file);
  params.file = path;
  SalModel *model = sal_model_new();
  sal_add_atomic(model, SAL_ROOT, "source", &type, &params);
  SalSimulator *simulator = sal_simulator_new(model);
  sal_simulator_set_log(simulator, ignore_log, NULL);
  bool has_played = sal_simulator_start(simulator, 0, G_MAXDOUBLE) == SAL_OK &&
                    sal_simulator_run(simulator, G_MAXDOUBLE) == SAL_OK;
  if (!has_played && !*sal_simulator_error(simulator))
    g_error("refused with no message");
  sal_simulator_free(simulator);
  sal_model_free(model);
  close(file);
  return has_played;
}
