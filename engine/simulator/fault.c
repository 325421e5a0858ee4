#include "simulator/fault.h"

#include "devs/translate.h"

#include <stdarg.h>
#include <stdio.h>

bool sal_fault(SalFault *fault, const char *path, const char *format, ...) {
  fault->path = path;
  va_list arguments;
  va_start(arguments, format);
  vsnprintf(fault->message, sizeof fault->message, sal_translate(format), arguments);
  va_end(arguments);
  return false;
}
