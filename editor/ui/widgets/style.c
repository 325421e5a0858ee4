#include "ui/widgets/style.h"

#include "resources.h"
#include "store/settings.h"
#include "ui/widgets/parts.h"

#define RESOURCES "/org/saltus/Saltus"

static const AdwColorScheme schemes[] = {[ED_THEME_SYSTEM] = ADW_COLOR_SCHEME_DEFAULT,
                                         [ED_THEME_LIGHT] = ADW_COLOR_SCHEME_FORCE_LIGHT,
                                         [ED_THEME_DARK] = ADW_COLOR_SCHEME_FORCE_DARK};

EdTheme ed_get_theme(void) {
  AdwColorScheme scheme = adw_style_manager_get_color_scheme(adw_style_manager_get_default());
  EdTheme theme = ED_THEME_DARK;
  while (theme != ED_THEME_SYSTEM && schemes[theme] != scheme)
    theme--;
  return theme;
}

static void apply_theme(int theme) {
  adw_style_manager_set_color_scheme(adw_style_manager_get_default(),
                                     schemes[CLAMP(theme, ED_THEME_SYSTEM, ED_THEME_DARK)]);
}

void ed_set_theme(EdTheme theme) {
  ed_settings_set_int("theme", (int)theme);
  apply_theme((int)theme);
}

void ed_add_style(const char *css) {
  g_autoptr(GtkCssProvider) provider = gtk_css_provider_new();
  gtk_css_provider_load_from_data(provider, css, -1);
  gtk_style_context_add_provider_for_display(gdk_display_get_default(),
                                             GTK_STYLE_PROVIDER(provider),
                                             GTK_STYLE_PROVIDER_PRIORITY_APPLICATION);
}

void ed_style_init(void) {
  GdkDisplay *display = gdk_display_get_default();
  g_autoptr(GtkCssProvider) provider = gtk_css_provider_new();
  ed_register_resource();
  gtk_css_provider_load_from_resource(provider, RESOURCES "/widgets.css");
  gtk_style_context_add_provider_for_display(display, GTK_STYLE_PROVIDER(provider),
                                             GTK_STYLE_PROVIDER_PRIORITY_APPLICATION);
  gtk_icon_theme_add_resource_path(gtk_icon_theme_get_for_display(display), RESOURCES "/icons");
  gtk_window_set_default_icon_name("saltus");
  /* With no compositor, as over VNC, whatever is transparent around a menu would be black. */
  if (!gdk_display_is_composited(display))
    ed_add_style("popover > contents { box-shadow: none; border-radius: 0; } popover.background { "
                 "background: @popover_bg_color; }");
  apply_theme(ed_settings_get_int("theme", ED_THEME_SYSTEM));
}

GdkRGBA ed_style_get_color(GtkWidget *widget, const char *name) {
  GdkRGBA color = {0, 0, 0, 1};
  gtk_style_context_lookup_color(gtk_widget_get_style_context(widget), name, &color);
  return color;
}
