/* A search box that floats over the diagram, with its matches under it. */
#pragma once

#include "edit/finder.h"
#include "ui/widgets/parts.h"

#define ED_TYPE_PICKER (ed_picker_get_type())
G_DECLARE_FINAL_TYPE(EdPicker, ed_picker, ED, PICKER, GtkBox)

enum { ED_PICKER_WIDTH = 330, ED_PICKER_HEIGHT = 330 };

typedef struct {
  const char *prompt;
  GPtrArray *(*search)(EdSheet *sheet, const char *query);
  void (*pick)(gpointer data, const char *value);
  gpointer data;
} EdQuestion;

/* It is hidden until it is opened, and hands the focus to `home` when it closes. */
EdPicker *ed_picker_new(EdSheet *sheet, GtkWidget *home);
void ed_picker_open(EdPicker *self, EdQuestion question, const char *text);
