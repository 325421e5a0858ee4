/* One GPIO line, for an atomic whose descriptor has <link flag="-lgpiod"/>. It is all in this
 * header, so that only the models that use it need libgpiod, of version 1.5 or later. */
#ifndef SALTUS_GPIO_H
#define SALTUS_GPIO_H

#if !__has_include(<gpiod.h>)
#error "the GPIO blocks need libgpiod; on Debian, install libgpiod-dev"
#endif

#include <errno.h>
#include <gpiod.h>
#include <saltus/realtime.h>

typedef enum { SAL_GPIO_AS_IS, SAL_GPIO_PULL_UP, SAL_GPIO_PULL_DOWN } SalGpioBias;

typedef struct {
  const char *chip; /* such as "/dev/gpiochip0" */
  unsigned line;
  bool is_output, starts_high, is_active_low;
  SalGpioBias bias;
} SalGpioRequest;

/* Starts zeroed. */
typedef struct {
  SalGpioRequest request;
  struct gpiod_chip *chip;
  void *line, *edges;
} SalGpio;

/* libgpiod 2 has another interface, and lacks this macro. Each of these fails with -1 and errno. */
#ifdef GPIOD_LINE_BULK_MAX_LINES

static inline int sal_gpiod_claim(SalGpio *gpio) {
  const SalGpioRequest *r = &gpio->request;
  const int biases[] = {0, GPIOD_LINE_REQUEST_FLAG_BIAS_PULL_UP,
                        GPIOD_LINE_REQUEST_FLAG_BIAS_PULL_DOWN};
  const struct gpiod_line_request_config config = {
      "saltus",
      r->is_output ? GPIOD_LINE_REQUEST_DIRECTION_OUTPUT : GPIOD_LINE_REQUEST_EVENT_BOTH_EDGES,
      biases[r->bias] | (r->is_active_low ? GPIOD_LINE_REQUEST_FLAG_ACTIVE_LOW : 0)};
  struct gpiod_line *line = gpiod_chip_get_line(gpio->chip, r->line);
  if (!line || gpiod_line_request(line, &config, r->starts_high) != 0)
    return -1;
  gpio->line = line;
  return 0;
}

static inline int sal_gpiod_descriptor(SalGpio *gpio) {
  return gpiod_line_event_get_fd(gpio->line);
}

static inline int sal_gpiod_get(SalGpio *gpio) { return gpiod_line_get_value(gpio->line); }

static inline int sal_gpiod_set(SalGpio *gpio, bool level) {
  return gpiod_line_set_value(gpio->line, level);
}

static inline int sal_gpiod_take_edge(SalGpio *gpio) {
  struct gpiod_line_event event;
  if (gpiod_line_event_read(gpio->line, &event) != 0)
    return -1;
  return event.event_type == GPIOD_LINE_EVENT_RISING_EDGE;
}

static inline void sal_gpiod_release(SalGpio *gpio) { gpiod_line_release(gpio->line); }

#else

static inline int sal_gpiod_claim(SalGpio *gpio) {
  const SalGpioRequest *r = &gpio->request;
  const enum gpiod_line_bias biases[] = {GPIOD_LINE_BIAS_AS_IS, GPIOD_LINE_BIAS_PULL_UP,
                                         GPIOD_LINE_BIAS_PULL_DOWN};
  struct gpiod_line_settings *settings = gpiod_line_settings_new();
  struct gpiod_line_config *config = gpiod_line_config_new();
  gpio->edges = gpiod_edge_event_buffer_new(1);
  if (settings && config && gpio->edges) {
    gpiod_line_settings_set_direction(settings, r->is_output ? GPIOD_LINE_DIRECTION_OUTPUT
                                                             : GPIOD_LINE_DIRECTION_INPUT);
    gpiod_line_settings_set_edge_detection(settings, r->is_output ? GPIOD_LINE_EDGE_NONE
                                                                  : GPIOD_LINE_EDGE_BOTH);
    gpiod_line_settings_set_bias(settings, biases[r->bias]);
    gpiod_line_settings_set_active_low(settings, r->is_active_low);
    gpiod_line_settings_set_output_value(settings, (enum gpiod_line_value)r->starts_high);
    if (gpiod_line_config_add_line_settings(config, &r->line, 1, settings) == 0)
      gpio->line = gpiod_chip_request_lines(gpio->chip, NULL, config);
  }
  const int error = errno;
  gpiod_line_settings_free(settings);
  gpiod_line_config_free(config);
  if (!gpio->line)
    gpiod_edge_event_buffer_free(gpio->edges);
  errno = error;
  return gpio->line ? 0 : -1;
}

static inline int sal_gpiod_descriptor(SalGpio *gpio) {
  return gpiod_line_request_get_fd(gpio->line);
}

static inline int sal_gpiod_get(SalGpio *gpio) {
  return gpiod_line_request_get_value(gpio->line, gpio->request.line);
}

static inline int sal_gpiod_set(SalGpio *gpio, bool level) {
  return gpiod_line_request_set_value(gpio->line, gpio->request.line, (enum gpiod_line_value)level);
}

static inline int sal_gpiod_take_edge(SalGpio *gpio) {
  if (gpiod_line_request_read_edge_events(gpio->line, gpio->edges, 1) != 1)
    return -1;
  return gpiod_edge_event_get_event_type(gpiod_edge_event_buffer_get_event(gpio->edges, 0)) ==
         GPIOD_EDGE_EVENT_RISING_EDGE;
}

static inline void sal_gpiod_release(SalGpio *gpio) {
  gpiod_line_request_release(gpio->line);
  gpiod_edge_event_buffer_free(gpio->edges);
}

#endif

static inline int sal_gpio_check(SalBlock *block, const SalGpio *gpio, const char *verb,
                                 int result) {
  if (result < 0)
    sal_fail(block, "cannot %s line %u of \"%s\": %s", verb, gpio->request.line, gpio->request.chip,
             strerror(errno));
  return result;
}

/* In the functions below, an error fails the run. */

/* From init. Each edge of an input is then an interrupt. False if the line is not to be used:
 * after an error, or offline. */
static inline bool sal_gpio_open(SalBlock *block, SalGpio *gpio, SalGpioRequest request) {
  if (sal_is_offline(block))
    return false;
  gpio->request = request;
  gpio->chip = gpiod_chip_open(request.chip);
  if (sal_gpio_check(block, gpio, "use", gpio->chip ? sal_gpiod_claim(gpio) : -1) < 0)
    return false;
  if (!request.is_output)
    sal_watch(block, sal_gpiod_descriptor(gpio));
  return true;
}

static inline bool sal_gpio_get(SalBlock *block, SalGpio *gpio) {
  return gpio->line && sal_gpio_check(block, gpio, "read", sal_gpiod_get(gpio)) > 0;
}

static inline void sal_gpio_set(SalBlock *block, SalGpio *gpio, bool level) {
  if (gpio->line)
    sal_gpio_check(block, gpio, "set", sal_gpiod_set(gpio, level));
}

/* Once for each interrupt: whether its edge was a rising one. */
static inline bool sal_gpio_take_edge(SalBlock *block, SalGpio *gpio) {
  return sal_gpio_check(block, gpio, "read", sal_gpiod_take_edge(gpio)) > 0;
}

/* From finish. */
static inline void sal_gpio_close(SalGpio *gpio) {
  if (gpio->line)
    sal_gpiod_release(gpio);
  if (gpio->chip)
    gpiod_chip_close(gpio->chip);
}

#endif
