/* Drives real windows with xdotool. The windows are this process's own, so a test can ask where
 * things are and wait for what it expects, while every click and key comes from the X server. */
#pragma once

#include <adwaita.h>
#include <check.h>
#include <stdbool.h>

/* On the screen. */
typedef struct {
  int x, y;
} DrivePoint;

/* Before GTK starts: any warning then fails the test. */
void drive_prepare(void);
/* Prepares, starts the application as its main does, and returns its window. `path` may be NULL. */
gpointer drive_start(GApplication *(*application_new)(void), const char *path);
/* The window that came last; or NULL. */
gpointer drive_get_window(void);
void drive_finish(void);

/* Lets the windows work until the condition holds. */
#define drive_until(condition)                                                                     \
  for (gint64 deadline = drive_deadline(); !(condition); drive_work())                             \
  ck_assert_msg(g_get_monotonic_time() < deadline, "this never came true: %s", #condition)
gint64 drive_deadline(void);
void drive_work(void);

/* Runs xdotool, and lets the windows take in what it did. */
void drive(const char *arguments, ...) G_GNUC_PRINTF(1, 2);
/* There is no window manager to do this. */
void drive_focus(gpointer window);
/* Waits for another program's window, while this one goes on answering it. `title` is a regex. */
void drive_focus_other(const char *title);
void drive_type(const char *text);
void drive_move(DrivePoint point);
void drive_click(DrivePoint point);
void drive_double_click(DrivePoint point);
/* Presses and moves in steps. The button stays down until drive_release. */
void drive_hold(DrivePoint from, DrivePoint to);
void drive_release(void);
void drive_drag(DrivePoint from, DrivePoint to);

/* A widget on the screen with this name or type name, or a label that starts with this text, in any
 * window; or NULL. */
GtkWidget *drive_find(const char *key);
/* Waits for it, and until it has its place. */
GtkWidget *drive_await(const char *key);
DrivePoint drive_point_in(gpointer widget, double x, double y);
DrivePoint drive_center_of(const char *key);
