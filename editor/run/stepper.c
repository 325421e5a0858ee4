#include "run/stepper.h"

#include "machine/machine.h"

#include <glib/gi18n.h>
#include <math.h>

/* Completed with a path when it is sent, since that depends on the replies before it. */
#define SHOW "show"
/* Sent as a show, whose reply is only for the lights. */
#define LIGHT "light "

EdStepper *ed_stepper_new(void) {
  EdStepper *stepper = g_new0(EdStepper, 1);
  stepper->awaited = g_strdup("start");
  stepper->can_move = true;
  stepper->active = g_ptr_array_new_null_terminated(1, g_free, TRUE);
  stepper->facts = g_ptr_array_new_with_free_func(g_free);
  stepper->lights = g_hash_table_new_full(g_str_hash, g_str_equal, g_free, g_free);
  return stepper;
}

void ed_stepper_free(EdStepper *stepper) {
  g_queue_clear_full(&stepper->commands, g_free);
  g_free(stepper->awaited);
  g_ptr_array_unref(stepper->active);
  g_free(stepper->watched);
  g_free(stepper->shown);
  g_ptr_array_unref(stepper->facts);
  g_hash_table_unref(stepper->lights);
  g_free(stepper);
}

static void queue(EdStepper *stepper, const char *command) {
  g_queue_push_tail(&stepper->commands, g_strdup(command));
}

static void queue_light(gpointer path, gpointer light, gpointer stepper) {
  g_queue_push_tail(&((EdStepper *)stepper)->commands, g_strconcat(LIGHT, path, NULL));
}

EdLight ed_stepper_follow(EdStepper *stepper, const char *path) {
  if (!g_hash_table_contains(stepper->lights, path)) {
    g_hash_table_insert(stepper->lights, g_strdup(path), g_new0(EdLight, 1));
    queue_light((gpointer)path, NULL, stepper);
  }
  return *(const EdLight *)g_hash_table_lookup(stepper->lights, path);
}

static void hear_light(EdLight *light, char **fields, guint count) {
  if (count < 4 || !g_str_equal(fields[0], "state"))
    return;
  if (g_str_has_prefix(fields[2], SAL_SHOWN_PHASE))
    light->phase = (int)g_ascii_strtoll(fields[3], NULL, 10);
  if (g_str_has_prefix(fields[2], SAL_SHOWN_TRANSITION))
    light->transition = (int)g_ascii_strtoll(fields[3], NULL, 10);
}

void ed_stepper_step(EdStepper *stepper, guint64 rounds) {
  /* The last round goes alone, so that its blocks can be told from the others'. */
  if (rounds > 1)
    g_queue_push_tail(&stepper->commands, g_strdup_printf("step %" G_GUINT64_FORMAT, rounds - 1));
  queue(stepper, "step");
  g_hash_table_foreach(stepper->lights, queue_light, stepper);
  queue(stepper, SHOW);
}

void ed_stepper_run_until(EdStepper *stepper, double time) {
  g_queue_push_tail(&stepper->commands,
                    isinf(time) ? g_strdup("run") : g_strdup_printf("until %.17g", time));
  queue(stepper, "next");
  g_hash_table_foreach(stepper->lights, queue_light, stepper);
  queue(stepper, SHOW);
}

void ed_stepper_watch(EdStepper *stepper, const char *path) {
  if (g_strcmp0(path, stepper->watched) == 0)
    return;
  g_free(stepper->watched);
  stepper->watched = g_strdup(path);
  queue(stepper, SHOW);
}

static void add_active(EdStepper *stepper, const char *path) {
  if (!g_ptr_array_find_with_equal_func(stepper->active, path, g_str_equal, NULL))
    g_ptr_array_add(stepper->active, g_strdup(path));
}

/* An event's value is a polynomial in the time since it was sent. */
static char *describe_event(const char *value, double age) {
  g_auto(GStrv) terms = g_strsplit(value, " ", -1);
  if (g_str_has_suffix(value, "bytes"))
    return g_strdup(value);
  double sum = 0;
  for (guint i = g_strv_length(terms); i-- > 0;)
    sum = sum * age + g_ascii_strtod(terms[i], NULL);
  return g_strdup_printf("%.9g", sum);
}

static void hear_fact(EdStepper *stepper, char **fields, guint count) {
  const char *kind = fields[0];
  char *fact = NULL;
  if (g_str_equal(kind, "state") && count >= 4) {
    fact = g_strdup_printf("%s\t%.9g", fields[2], g_ascii_strtod(fields[3], NULL));
  } else if (g_str_equal(kind, "block") && count >= 4) {
    fact = g_strdup_printf("%s\t%.9g", _("next event"), g_ascii_strtod(fields[3], NULL));
  } else if ((g_str_equal(kind, "send") || g_str_equal(kind, "receive")) && count >= 5) {
    g_autofree char *value =
        describe_event(fields[4], stepper->time - g_ascii_strtod(fields[1], NULL));
    fact = g_strdup_printf(*kind == 's' ? "%s →\t%s" : "→ %s\t%s", fields[3], value);
  }
  if (fact)
    g_ptr_array_add(stepper->facts, fact);
}

static bool is_among(const char *word, const char *const *words) {
  return g_strv_contains(words, word);
}

bool ed_stepper_hear(EdStepper *stepper, const char *line) {
  static const char *const endings[] = {"paused", "done", "failed", NULL};
  static const char *const actions[] = {"internal", "confluent", "change", "send", NULL};
  static const char *const others[] = {"external", "receive", "state", "block", "error", NULL};
  g_auto(GStrv) fields = g_strsplit(line, "\t", -1);
  guint count = g_strv_length(fields);
  if (count < 2 || !stepper->awaited)
    return false;
  if (is_among(fields[0], endings) && count >= 3) {
    stepper->can_move = g_str_equal(fields[0], "paused");
    stepper->time = g_ascii_strtod(fields[1], NULL);
    stepper->next = g_ascii_strtod(fields[2], NULL);
    stepper->lighting = NULL;
    g_clear_pointer(&stepper->awaited, g_free);
    return true;
  }
  if (stepper->lighting)
    hear_light(stepper->lighting, fields, count);
  else if (g_str_has_prefix(stepper->awaited, SHOW))
    hear_fact(stepper, fields, count);
  else if (g_str_equal(stepper->awaited, "next") && g_str_equal(fields[0], "block"))
    add_active(stepper, fields[1]);
  else if (g_str_equal(stepper->awaited, "step") && is_among(fields[0], actions) && count >= 3)
    add_active(stepper, fields[2]);
  return is_among(fields[0], actions) || is_among(fields[0], others);
}

static char *prepare_show(EdStepper *stepper) {
  const char *first = stepper->active->len > 0 ? stepper->active->pdata[0] : NULL;
  g_free(stepper->shown);
  stepper->shown = g_strdup(stepper->watched ? stepper->watched : first);
  g_ptr_array_set_size(stepper->facts, 0);
  return stepper->shown ? g_strconcat(SHOW " ", stepper->shown, NULL) : NULL;
}

const char *ed_stepper_take_command(EdStepper *stepper) {
  if (stepper->awaited)
    return NULL;
  while (!stepper->awaited && stepper->commands.length > 0) {
    g_autofree char *command = g_queue_pop_head(&stepper->commands);
    if (g_str_equal(command, SHOW)) {
      stepper->awaited = prepare_show(stepper);
    } else if (g_str_has_prefix(command, LIGHT)) {
      stepper->lighting = g_hash_table_lookup(stepper->lights, command + strlen(LIGHT));
      stepper->awaited = g_strconcat(SHOW " ", command + strlen(LIGHT), NULL);
    } else if (stepper->can_move) {
      g_ptr_array_set_size(stepper->active, 0);
      stepper->awaited = g_steal_pointer(&command);
    }
  }
  return stepper->awaited;
}
