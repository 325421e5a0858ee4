#include "ui/panes/library_pane.h"

#include "store/library.h"
#include "store/settings.h"
#include "support/language.h"
#include "ui/panes/canvas.h"
#include "ui/widgets/type_icon.h"

#define FOLDED "folded-categories"

struct _EdLibraryPane {
  GtkBox parent;
  EdModel *model;
  GtkWidget *search, *sections;
  char *shown; /* the query and the types' files, to tell whether anything has changed */
};

G_DEFINE_FINAL_TYPE(EdLibraryPane, ed_library_pane, GTK_TYPE_BOX)

static void insert(GtkWidget *from, const char *type) {
  gtk_widget_activate_action(from, "win.insert-type", "s", type);
}

static void on_tile_activated(GtkWidget *tiles, GtkWidget *tile) {
  insert(tiles, gtk_widget_get_name(tile));
}

/* The canvas draws the block itself as soon as the drag is over it. */
static void on_drag_begin(GtkDragSource *source) {
  g_autoptr(GdkPaintable) nothing = gdk_paintable_new_empty(1, 1);
  gtk_drag_source_set_icon(source, nothing, 0, 0);
}

static GtkWidget *tile_new(const SalBlockType *type) {
  GtkWidget *box = gtk_box_new(GTK_ORIENTATION_VERTICAL, 3);
  GtkWidget *title = g_object_new(GTK_TYPE_LABEL, "label", sal_translate_prose(type->title), "wrap",
                                  TRUE, "wrap-mode", PANGO_WRAP_WORD_CHAR, "lines", 3, "justify",
                                  GTK_JUSTIFY_CENTER, "ellipsize", PANGO_ELLIPSIZE_END,
                                  "max-width-chars", 1, "width-request", 68, NULL);
  gtk_box_append(GTK_BOX(box), ed_type_icon_new(type, 40));
  gtk_box_append(GTK_BOX(box), title);
  g_autofree char *tip = g_markup_printf_escaped("<b>%s</b>\n%s", sal_translate_prose(type->title),
                                                 sal_translate_prose(type->summary));
  GtkWidget *tile = g_object_new(GTK_TYPE_FLOW_BOX_CHILD, "child", box, "name", type->id,
                                 "tooltip-markup", tip, NULL);
  ed_set_accessible_name(tile, sal_translate_prose(type->title));
  GtkDragSource *source = ed_add_controller(tile, gtk_drag_source_new());
  g_autoptr(GdkContentProvider) content = gdk_content_provider_new_typed(G_TYPE_STRING, type->id);
  gtk_drag_source_set_content(source, content);
  g_signal_connect(source, "drag-begin", G_CALLBACK(on_drag_begin), NULL);
  return tile;
}

static GtkWidget *tiles_new(void) {
  GtkWidget *tiles =
      g_object_new(GTK_TYPE_FLOW_BOX, "homogeneous", TRUE, "selection-mode", GTK_SELECTION_NONE,
                   "activate-on-single-click", FALSE, "min-children-per-line", 2, NULL);
  g_signal_connect(tiles, "child-activated", G_CALLBACK(on_tile_activated), NULL);
  return tiles;
}

static void on_folded(GtkExpander *section) {
  if (gtk_expander_get_expanded(section))
    ed_settings_list_remove(FOLDED, gtk_expander_get_label(section));
  else
    ed_settings_list_add(FOLDED, gtk_expander_get_label(section), G_MAXUINT);
}

/* Returns the section's tiles. */
static GtkWidget *add_section(EdLibraryPane *self, const char *category) {
  GtkWidget *tiles = tiles_new();
  GtkWidget *section = g_object_new(GTK_TYPE_EXPANDER, "label", category, "child", tiles,
                                    "expanded", !ed_settings_list_has(FOLDED, category), NULL);
  g_signal_connect(section, "notify::expanded", G_CALLBACK(on_folded), NULL);
  gtk_box_append(GTK_BOX(self->sections), section);
  return tiles;
}

/* The user's own blocks, then what nearly every model needs, then the rest. */
static int rank(const SalBlockType *type) {
  static const char *const first[] = {"my-blocks/", "sources/", "continuous/", "math/", "sinks/"};
  int place = 0;
  while (place < (int)G_N_ELEMENTS(first) && !g_str_has_prefix(type->id, first[place]))
    place++;
  return strchr(type->id, '/') ? place : 0;
}

static int compare_types(gconstpointer a, gconstpointer b) {
  return rank(*(const SalBlockType *const *)a) - rank(*(const SalBlockType *const *)b);
}

static void show_by_category(EdLibraryPane *self, GPtrArray *types) {
  g_autoptr(GHashTable) sections = g_hash_table_new_full(g_str_hash, g_str_equal, g_free, NULL);
  g_ptr_array_sort(types, compare_types);
  for (guint i = 0; i < types->len; i++) {
    g_autofree char *category = ed_dup_category(types->pdata[i]);
    GtkWidget *tiles = g_hash_table_lookup(sections, category);
    if (!tiles) {
      tiles = add_section(self, category);
      g_hash_table_insert(sections, g_steal_pointer(&category), tiles);
    }
    gtk_flow_box_append(GTK_FLOW_BOX(tiles), tile_new(types->pdata[i]));
  }
}

static void show_matches(EdLibraryPane *self, const GPtrArray *types) {
  GtkWidget *tiles =
      types->len > 0 ? tiles_new() : ed_label_new(_("No block matches"), "dim-label empty-list");
  for (guint i = 0; i < types->len; i++)
    gtk_flow_box_append(GTK_FLOW_BOX(tiles), tile_new(types->pdata[i]));
  gtk_box_append(GTK_BOX(self->sections), tiles);
}

static GPtrArray *dup_matches(EdLibraryPane *self) {
  return ed_search_types(ed_model_get_catalog(self->model),
                         gtk_editable_get_text(GTK_EDITABLE(self->search)));
}

static void refresh(EdLibraryPane *self) {
  const char *query = gtk_editable_get_text(GTK_EDITABLE(self->search));
  g_autoptr(GPtrArray) types = dup_matches(self);
  g_autoptr(GString) shown = g_string_new(query);
  for (guint i = 0; i < types->len; i++)
    g_string_append(shown, ((const SalBlockType *)types->pdata[i])->file);
  if (g_strcmp0(shown->str, self->shown) == 0)
    return;
  g_free(self->shown);
  self->shown = g_strdup(shown->str);
  ed_empty_box(self->sections);
  if (*query)
    show_matches(self, types);
  else
    show_by_category(self, types);
}

static void insert_best(EdLibraryPane *self) {
  g_autoptr(GPtrArray) types = dup_matches(self);
  if (types->len > 0 && *gtk_editable_get_text(GTK_EDITABLE(self->search)))
    insert(GTK_WIDGET(self), ((const SalBlockType *)types->pdata[0])->id);
}

static void stop_search(EdLibraryPane *self) {
  gtk_editable_set_text(GTK_EDITABLE(self->search), "");
  gtk_widget_activate_action(GTK_WIDGET(self), "win.focus-diagram", NULL);
}

static gboolean ed_library_pane_grab_focus(GtkWidget *widget) {
  return gtk_widget_grab_focus(ED_LIBRARY_PANE(widget)->search);
}

static void ed_library_pane_finalize(GObject *object) {
  EdLibraryPane *self = ED_LIBRARY_PANE(object);
  g_free(self->shown);
  g_object_unref(self->model);
  G_OBJECT_CLASS(ed_library_pane_parent_class)->finalize(object);
}

static void ed_library_pane_class_init(EdLibraryPaneClass *class) {
  G_OBJECT_CLASS(class)->finalize = ed_library_pane_finalize;
  GTK_WIDGET_CLASS(class)->grab_focus = ed_library_pane_grab_focus;
}

static void ed_library_pane_init(EdLibraryPane *self) {
  self->search = g_object_new(GTK_TYPE_SEARCH_ENTRY, "placeholder-text", _("Search blocks"), "name",
                              "library-search", NULL);
  self->sections = gtk_box_new(GTK_ORIENTATION_VERTICAL, 0);
  ed_set_accessible_name(self->search, _("Search blocks"));
  gtk_widget_add_css_class(GTK_WIDGET(self), ED_LIBRARY_CLASS);
  gtk_box_append(GTK_BOX(self), self->search);
  gtk_box_append(GTK_BOX(self), ed_scroller_new(self->sections));
  ed_connect_to(self->search, "changed", refresh, self);
  ed_connect_to(self->search, "activate", insert_best, self);
  ed_connect_to(self->search, "stop-search", stop_search, self);
}

EdLibraryPane *ed_library_pane_new(EdModel *model) {
  EdLibraryPane *self =
      g_object_new(ED_TYPE_LIBRARY_PANE, "orientation", GTK_ORIENTATION_VERTICAL, NULL);
  self->model = g_object_ref(model);
  ed_connect_to(model, "changed", refresh, self);
  refresh(self);
  return self;
}
