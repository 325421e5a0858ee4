/* The editor as a program: it opens the models that it is given, or an empty one. */
#pragma once

#include <gio/gio.h>

GApplication *ed_application_new(void);
