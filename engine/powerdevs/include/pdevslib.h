// C++: the free functions that atomics written for PowerDEVS call.
#ifndef SAL_POWERDEVS_PDEVSLIB_H
#define SAL_POWERDEVS_PDEVSLIB_H

#include "../adapter.h"

#include <fcntl.h>
#include <saltus/realtime.h>
#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>
#include <time.h>
#include <unistd.h>

inline void printLog(const char *format, ...) {
  va_list arguments;
  va_start(arguments, format);
  vfprintf(stderr, format, arguments);
  va_end(arguments);
}

inline double getTime() { return sal_powerdevs_block() ? sal_time(sal_powerdevs_block()) : 0; }

inline double getFinalTime() {
  return sal_powerdevs_block() ? sal_final_time(sal_powerdevs_block()) : 0;
}

inline double getScilabVar(const char *expression, bool = true) {
  double number = 0;
  sal_powerdevs_get(expression, 1, 1, &number);
  return number;
}

inline void getScilabVector(const char *expression, int *length, double *numbers) {
  int rows = 0, columns = 0;
  sal_powerdevs_measure(expression, &rows, &columns);
  *length = rows * columns;
  sal_powerdevs_get(expression, 1, *length, numbers);
}

inline void getAns(double *numbers, int rows, int columns) {
  sal_powerdevs_get("ans", rows, columns, numbers);
}

inline void putScilabVar(const char *name, double number) { sal_powerdevs_put(name, number); }

inline double executeScilabJob(const char *statements, bool blocking = true) {
  return sal_powerdevs_execute(statements, blocking);
}

inline void executeVoidScilabJob(const char *statements, bool blocking = true) {
  sal_powerdevs_execute(statements, blocking);
}

// The mode is 'r', 'w' or 'a'.
inline long PDFileOpen(const char *path, char mode) {
  const int file = open(
      path, mode == 'r' ? O_RDONLY : O_WRONLY | O_CREAT | (mode == 'a' ? O_APPEND : O_TRUNC), 0666);
  if (file < 0 && sal_powerdevs_block())
    sal_log(sal_powerdevs_block(), "cannot open %s", path);
  return file;
}

inline long PDFileWrite(long file, const char *bytes, int size) {
  return sal_powerdevs_write((int)file, bytes, size);
}

inline long PDFileRead(long file, char *bytes, int size) { return read((int)file, bytes, size); }

inline void PDFileClose(long file) { sal_powerdevs_close((int)file); }

// The mode is 1 for normal, or 2 for precise.
inline void waitFor(unsigned long nanoseconds, int mode) {
  if (sal_powerdevs_block())
    sal_wait_for(sal_powerdevs_block(), 1e-9 * nanoseconds, mode == 2 ? SAL_PRECISE : SAL_NORMAL);
}

#endif
