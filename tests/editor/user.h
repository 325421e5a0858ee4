/* What a user does in the editor's window, in terms of blocks and ports. */
#pragma once

#include "editor/driver.h"
#include "ui/window/private.h"

/* Starts the editor as its main does. `path` may be NULL. */
EdWindow *user_start(const char *path);
/* The window that came last. */
EdWindow *user_get_window(void);
void user_finish(void);

DrivePoint user_point(EdWindow *window, int x, int y);
DrivePoint user_block(EdWindow *window, const char *name);
DrivePoint user_port(EdWindow *window, const char *block, const char *name);

/* Finds the type in the library, and drags it to a point of the diagram. */
void user_drag_in(EdWindow *window, const char *type, int x, int y);
/* Drags from one port to another, each as "BLOCK.PORT". */
void user_wire(EdWindow *window, const char *from, const char *to);
/* Types into the field with this key, and presses Enter. */
void user_fill(const char *key, const char *text);

bool user_sees(EdWindow *window, const char *xml);
/* Waits for the end of the run that has been started, and for its plots. */
void user_await_run(EdWindow *window, EdRunEnd end);
