/* What a program that uses these widgets sets up, once GTK has started. */
#pragma once

#include <gtk/gtk.h>

typedef enum { ED_THEME_SYSTEM, ED_THEME_LIGHT, ED_THEME_DARK } EdTheme;

/* Loads the style sheet and the icons, and applies the theme that the user chose. */
void ed_style_init(void);
/* Adds rules of a program's own. */
void ed_add_style(const char *css);
EdTheme ed_get_theme(void);
/* It is remembered. */
void ed_set_theme(EdTheme theme);
/* A colour of the theme, such as "accent_color". */
GdkRGBA ed_style_get_color(GtkWidget *widget, const char *name);
