/* FMUs and SSP files for the tests to import, made from the libraries in samples/. */
#pragma once

#include <glib.h>

/* The ball's modelDescription.xml, and that of the timers. */
GString *test_ball_description(int version);
GString *test_timers_description(void);

/* Writes folder/name, with the library of that FMI version where the description expects one. */
void test_write_fmu(const char *folder, const char *name, const GString *description, int version);
void test_write_ball(const char *folder, const char *name, int version);
/* Zips the files under `contents` as folder/name. */
void test_pack(const char *contents, const char *folder, const char *name);

/* The ball, dropped from 5 m under a net acceleration of -g, before its third bounce. */
double test_ball_height(double g, double time);
