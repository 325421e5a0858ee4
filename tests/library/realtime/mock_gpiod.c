/* Stands in for libgpiod 1. A chip is a folder, and a line a FIFO in it that carries 0s and 1s. */
#include <errno.h>
#include <fcntl.h>
#include <gpiod.h>
#include <stdio.h>
#include <unistd.h>

struct gpiod_line {
  int descriptor;
  bool is_inverted;
};

struct gpiod_chip {
  int folder;
  struct gpiod_line line;
};

struct gpiod_chip *gpiod_chip_open(const char *path) {
  const int folder = open(path, O_RDONLY | O_DIRECTORY);
  struct gpiod_chip *chip = folder < 0 ? NULL : calloc(1, sizeof *chip);
  if (chip)
    chip->folder = folder;
  return chip;
}

void gpiod_chip_close(struct gpiod_chip *chip) {
  close(chip->folder);
  free(chip);
}

struct gpiod_line *gpiod_chip_get_line(struct gpiod_chip *chip, unsigned offset) {
  char name[16];
  snprintf(name, sizeof name, "%u", offset);
  chip->line.descriptor = openat(chip->folder, name, O_RDWR);
  errno = EINVAL;
  return chip->line.descriptor < 0 ? NULL : &chip->line;
}

int gpiod_line_request(struct gpiod_line *line, const struct gpiod_line_request_config *config,
                       int default_val) {
  line->is_inverted = config->flags & GPIOD_LINE_REQUEST_FLAG_ACTIVE_LOW;
  return config->request_type == GPIOD_LINE_REQUEST_DIRECTION_OUTPUT
             ? gpiod_line_set_value(line, default_val)
             : 0;
}

void gpiod_line_release(struct gpiod_line *line) { close(line->descriptor); }

int gpiod_line_get_value(struct gpiod_line *line) { return line->is_inverted; }

int gpiod_line_set_value(struct gpiod_line *line, int value) {
  return write(line->descriptor, value != line->is_inverted ? "1" : "0", 1) == 1 ? 0 : -1;
}

int gpiod_line_event_get_fd(struct gpiod_line *line) { return line->descriptor; }

/* Any other byte unplugs the chip. */
int gpiod_line_event_read(struct gpiod_line *line, struct gpiod_line_event *event) {
  char level = 0;
  if (read(line->descriptor, &level, 1) != 1 || (level != '0' && level != '1')) {
    errno = ENODEV;
    return -1;
  }
  event->event_type = (level == '1') != line->is_inverted ? GPIOD_LINE_EVENT_RISING_EDGE
                                                          : GPIOD_LINE_EVENT_FALLING_EDGE;
  return 0;
}
