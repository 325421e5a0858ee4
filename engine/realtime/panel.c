/* The knobs, buttons and displays of a run, as lines of text. saltus(1) has their format. */
#include "devs/piece.h"
#include "realtime/state.h"
#include "simulator/number.h"

#include <errno.h>
#include <stdlib.h>
#include <unistd.h>

struct SalControl {
  SalBlock *block;
  const char *kind;
  double value, lowest, highest;
};

struct SalDisplay {
  SalBlock *block;
  int width;
  SalPiece *pieces;
  double *shown; /* NAN before the first time */
};

static void offer_control(SalControl control, const char *function) {
  SalPacer *pacer = sal_online_pacer(control.block);
  SalControl *controls =
      !pacer ? NULL
             : sal_enrol(control.block, function, pacer->controls, pacer->control_count,
                         &pacer->control_capacity, sizeof *controls);
  if (!controls)
    return;
  pacer->controls = controls;
  controls[pacer->control_count++] = control;
}

void sal_offer_knob(SalBlock *block, double value, double lowest, double highest) {
  offer_control((SalControl){block, "knob", value, lowest, highest}, "sal_offer_knob");
}

void sal_offer_button(SalBlock *block, bool latches) {
  offer_control((SalControl){block, latches ? "switch" : "button", 0, 0, 1}, "sal_offer_button");
}

void sal_offer_display(SalBlock *block, int width) {
  SalPacer *pacer = block->simulator->pacer;
  SalDisplay *displays =
      !pacer || width < 1
          ? NULL
          : sal_enrol(block, "sal_offer_display", pacer->displays, pacer->display_count,
                      &pacer->display_capacity, sizeof *displays);
  if (!displays)
    return;
  pacer->displays = displays;
  SalDisplay *display = &displays[pacer->display_count++];
  *display =
      (SalDisplay){block, width, calloc(width, sizeof(SalPiece)), calloc(width, sizeof(double))};
  if (display->pieces && display->shown) {
    display->shown[0] = NAN;
  } else {
    display->width = 0;
    sal_fail(block, "out of memory");
  }
}

void sal_display(SalBlock *block, int element, SalSegment segment) {
  const SalPacer *pacer = block->simulator->pacer;
  for (int i = 0; pacer && i < pacer->display_count; i++)
    if (pacer->displays[i].block == block && element >= 0 && element < pacer->displays[i].width)
      pacer->displays[i].pieces[element] = (SalPiece){sal_time(block), segment};
}

void sal_free_panel(SalPacer *pacer) {
  for (int i = 0; i < pacer->display_count; i++) {
    free(pacer->displays[i].pieces);
    free(pacer->displays[i].shown);
  }
  free(pacer->displays);
  free(pacer->controls);
}

static void print_line(const char *kind, const char *path, const double *values, size_t count) {
  fprintf(stderr, "%s\t%s", kind, path);
  for (size_t i = 0; i < count; i++)
    fprintf(stderr, "\t%s", sal_number_text(values[i]).text);
  fputc('\n', stderr);
}

static void print_display(void *path, const void *values, size_t size) {
  print_line("display", path, values, size / sizeof(double));
}

void sal_pacer_show_displays(SalPacer *pacer, double time) {
  for (int i = 0; i < pacer->display_count; i++) {
    const SalDisplay *display = &pacer->displays[i];
    bool has_changed = false;
    for (int k = 0; k < display->width; k++) {
      const double value = sal_piece_value(&display->pieces[k], time);
      has_changed |= value != display->shown[k];
      display->shown[k] = value;
    }
    if (has_changed)
      sal_pacer_defer(pacer, print_display, (void *)sal_path(display->block), display->shown,
                      display->width * sizeof(double));
  }
}

void sal_begin_panel(SalPacer *pacer) {
  if (!pacer->settings.is_live || pacer->control_count == 0)
    return;
  for (const SalControl *c = pacer->controls; c < pacer->controls + pacer->control_count; c++)
    print_line(c->kind, sal_path(c->block), (double[]){c->value, c->lowest, c->highest}, 3);
  sal_add_watch(pacer, (SalWatch){NULL, 0}, STDIN_FILENO);
}

bool sal_read_commands(SalPacer *pacer, int descriptor) {
  if (pacer->commands_length == sizeof pacer->commands) {
    sal_pacer_say(pacer, "--live: a line is longer than %zu bytes", sizeof pacer->commands);
    pacer->commands_length = 0;
  }
  const ssize_t count = read(descriptor, pacer->commands + pacer->commands_length,
                             sizeof pacer->commands - pacer->commands_length);
  if (count > 0)
    pacer->commands_length += (size_t)count;
  return count > 0 || (count < 0 && (errno == EAGAIN || errno == EINTR));
}

static const SalControl *find_control(const SalPacer *pacer, const char *path, size_t length) {
  for (const SalControl *c = pacer->controls; c < pacer->controls + pacer->control_count; c++)
    if (strncmp(sal_path(c->block), path, length) == 0 && !sal_path(c->block)[length])
      return c;
  return NULL;
}

/* "PATH VALUE", where the path may have spaces. */
static void obey(SalPacer *pacer, const char *line) {
  const char *word = line + strlen(line);
  while (word > line && word[-1] != ' ' && word[-1] != '\t')
    word--;
  char *end;
  const double value = strtod(word, &end);
  const SalControl *control = word > line ? find_control(pacer, line, word - line - 1) : NULL;
  if (word == line || end == word || *end || !isfinite(value))
    sal_pacer_say(pacer, "--live: \"%.200s\" is not a block's path and a number", line);
  else if (!control)
    sal_pacer_say(pacer, "--live: \"%.*s\" is not a knob or a button", (int)(word - line - 1),
                  line);
  else
    sal_interrupt(pacer, control->block, fmax(control->lowest, fmin(value, control->highest)));
}

bool sal_obey_command(SalPacer *pacer) {
  char *end = memchr(pacer->commands, '\n', pacer->commands_length);
  if (!end)
    return false;
  *end++ = '\0';
  if (pacer->commands[0])
    obey(pacer, pacer->commands);
  pacer->commands_length -= (size_t)(end - pacer->commands);
  memmove(pacer->commands, end, pacer->commands_length);
  return memchr(pacer->commands, '\n', pacer->commands_length) != NULL;
}
