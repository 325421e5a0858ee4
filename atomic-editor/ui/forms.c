/* The descriptor as forms. A field's key names what it sets, as in draft/elements.h. */
#include "machine/machine.h"
#include "ui/private.h"

static const char *apply_text(gpointer draft, const char *key, const char *text) {
  return ae_draft_set(draft, key, text);
}

static const char *apply_flag(gpointer draft, const char *key, const char *text) {
  return ae_draft_set(draft, key, *text == '1' ? "true" : "");
}

/* A choice cannot be without choices, nor have a default that is not one of them. */
static const char *apply_choices(gpointer draft, const char *key, const char *text) {
  SalElement *param = ae_element_find(ae_draft_get_root(draft), key);
  if (!param)
    return NULL;
  bool is_type = g_str_has_suffix(key, "@type"),
       was_choice = sal_element_get(param, "choices") != NULL;
  const char *old = sal_element_get(param, "default");
  g_auto(GStrv) choices = g_strsplit(!is_type                      ? text
                                     : g_str_equal(text, "choice") ? "first second"
                                                                   : "",
                                     " ", -1);
  if (*choices && !(old && g_strv_contains((const char *const *)choices, old)))
    ae_element_set(param, "default", *choices);
  else if (is_type && was_choice)
    ae_element_set(param, "default", "0");
  g_autofree char *list = g_strjoinv(" ", choices);
  ae_element_set(param, "choices", list);
  return ae_draft_set(draft, key, text);
}

void ae_form_field(EdForm *form, AeDraft *draft, EdFieldSpec spec) {
  const char *written = ae_element_read(ae_draft_get_root(draft), spec.key);
  g_autoptr(GRegex) breaks = g_regex_new("\\s*\\n\\s*", 0, 0, NULL);
  g_autofree char *line =
      g_regex_replace_literal(breaks, written ? written : "", -1, 0, " ", 0, NULL);
  spec.value = spec.is_switch         ? (g_str_equal(line, "true") ? "1" : "0")
               : !*line && spec.value ? spec.value
                                      : g_strstrip(line);
  spec.apply = spec.apply ? spec.apply : spec.is_switch ? apply_flag : apply_text;
  if (ae_draft_is_read_only(draft)) {
    if (*line)
      ed_form_pair(form, spec.title, line);
  } else {
    ed_form_field(form, spec);
  }
}

/* The fields of one element. Their keys are attributes, or "" for its text. */
static void add_fields(EdForm *form, AeDraft *draft, const char *element,
                       const EdFieldSpec *specs) {
  for (; specs->key; specs++) {
    EdFieldSpec spec = *specs;
    g_autofree char *key = g_strconcat(element, *spec.key ? "@" : "", spec.key, NULL);
    spec.key = key;
    ae_form_field(form, draft, spec);
  }
}

static void add_button(EdForm *form, AeDraft *draft, const char *title, const char *action,
                       const char *target) {
  if (!ae_draft_is_read_only(draft))
    ed_form_buttons(form, NULL, (EdButtonSpec[]){{NULL, title, action, target, false}, {0}});
}

typedef void DescribeItem(EdForm *form, AeDraft *draft, const char *key, const char *title);

/* `kind` is a key with no index, such as "machine/variable". `title` takes an item's number. */
static void add_list(EdForm *form, AeDraft *draft, const char *kind, const char *title,
                     DescribeItem *describe) {
  for (int i = 0;; i++) {
    g_autofree char *key = g_strdup_printf("%s:%d", kind, i),
                    *next = g_strdup_printf("%s:%d", kind, i + 1);
    g_autofree char *heading = g_strdup_printf(title, i + 1);
    if (!ae_element_find(ae_draft_get_root(draft), key))
      return;
    if (ae_draft_is_read_only(draft))
      ed_form_heading(form, heading);
    else
      ed_form_buttons(
          form, heading,
          (EdButtonSpec[]){{"go-up-symbolic", _("Move Up"), "win.move-up", key, i == 0},
                           {"go-down-symbolic", _("Move Down"), "win.move-down", key,
                            !ae_element_find(ae_draft_get_root(draft), next)},
                           {"user-trash-symbolic", _("Remove"), "win.remove", key, false},
                           {0}});
    describe(form, draft, key, heading);
  }
}

static bool is_unfolded(EdForm *form, const char *heading) {
  g_autofree char *title = g_strdup_printf(_("%s: more"), heading);
  return ed_form_fold(form, title);
}

void ae_describe_block(EdForm *form, gpointer draft) {
  const SalBlockType *block = ae_draft_get_block(draft);
  g_autofree char *icon = block->icon ? g_path_get_basename(block->icon) : NULL;
  g_autofree char *caption = g_strdup_printf(_("Icon: %s"), icon ? icon : _("none"));
  ed_form_banner(form, block, block->title, caption);
  if (!ae_draft_is_read_only(draft))
    ed_form_buttons(form, NULL,
                    (EdButtonSpec[]){{NULL, _("Choose an Icon…"), "win.choose-icon", NULL, false},
                                     {NULL, _("Remove the Icon"), "win.unset", "@icon", !icon},
                                     {0}});
  ae_form_field(form, draft, (EdFieldSpec){.key = "@title", .title = _("Title")});
  ae_form_field(form, draft,
                (EdFieldSpec){.key = "summary",
                              .title = _("Summary"),
                              .help = _("One sentence, shown in the library.")});
  add_fields(
      form, draft, "",
      (EdFieldSpec[]){
          {"label", _("Label"),
           .help = _("Drawn on the block, with {name} for a parameter’s value.")},
          {"keywords", _("Keywords"), .help = _("Other words by which a search finds it.")},
          {"size", _("Size"), .placeholder = "60 60", .help = _("Its usual width and height.")},
          {0}});
  if (block->diagram)
    ed_form_text(form, _("This block type is a diagram, which is drawn in the diagram editor."),
                 "dim-label");
  else if (block->definition >= SAL_ROLE_COUPLED)
    ed_form_text(form, _("Saltus itself gives this block its meaning, so it has no code."),
                 "dim-label");
}

static void describe_port(EdForm *form, AeDraft *draft, const char *key, const char *heading) {
  const SalBlockType *block = ae_draft_get_block(draft);
  EdFieldSpec type = {"type",
                      _("Type"),
                      .value = block->machine ? "real" : NULL,
                      .choices = block->machine ? sal_data_type_names : NULL,
                      .placeholder = block->machine ? NULL : _("any"),
                      .help = _("What its events carry: real, integer, boolean, event for nothing, "
                                "or in C a struct’s name. Wires are checked against it.")};
  add_fields(form, draft, key,
             (EdFieldSpec[]){
                 {"name", .title = _("Name")}, block->equations ? (EdFieldSpec){0} : type, {0}});
  add_fields(form, draft, key, (EdFieldSpec[]){{"", .title = _("Help")}, {0}});
  if (!is_unfolded(form, heading))
    return;
  if (g_str_has_prefix(key, "input"))
    add_fields(form, draft, key,
               (EdFieldSpec[]){{"optional", _("May be unwired"), .is_switch = true}, {0}});
  if (!block->machine)
    add_fields(
        form, draft, key,
        (EdFieldSpec[]){
            {"count", _("Count"),
             .help = _("Makes it a group of ports: an expression over the parameters.")},
            {"width", _("Width"),
             .help = _("Makes it a vector: an expression, or * for as wide as the wire.")},
            {"if", _("Only if"), .help = _("The port exists only if this expression is not 0.")},
            {0}});
}

void ae_describe_ports(EdForm *form, gpointer draft) {
  ed_form_heading(form, _("Inputs"));
  add_list(form, draft, "input", _("Input %d"), describe_port);
  add_button(form, draft, _("Add an Input"), "win.add", "input");
  ed_form_heading(form, _("Outputs"));
  add_list(form, draft, "output", _("Output %d"), describe_port);
  add_button(form, draft, _("Add an Output"), "win.add", "output");
}

static void describe_parameter(EdForm *form, AeDraft *draft, const char *key, const char *heading) {
  static const char *const types[] = {"real",   "integer", "boolean", "vector", "matrix",
                                      "choice", "text",    "file",    NULL};
  add_fields(form, draft, key,
             (EdFieldSpec[]){{"name", .title = _("Name")},
                             {"type", _("Type"), .choices = types, .apply = apply_choices},
                             {0}});
  if (sal_element_get(ae_element_find(ae_draft_get_root(draft), key), "choices"))
    add_fields(form, draft, key,
               (EdFieldSpec[]){{"choices", _("Choices"), .help = _("Words, with spaces between."),
                                .apply = apply_choices},
                               {0}});
  add_fields(form, draft, key,
             (EdFieldSpec[]){{"default", .title = _("Default")}, {"", .title = _("Help")}, {0}});
  if (is_unfolded(form, heading))
    add_fields(form, draft, key,
               (EdFieldSpec[]){{"title", .title = _("Title")},
                               {"unit", .title = _("Unit")},
                               {"min", .title = _("At least")},
                               {"above", .title = _("Above")},
                               {"max", .title = _("At most")},
                               {"advanced", _("Folded away"), .is_switch = true},
                               {0}});
}

void ae_describe_parameters(EdForm *form, gpointer draft) {
  ed_form_heading(form, _("Parameters"));
  add_list(form, draft, "param", _("Parameter %d"), describe_parameter);
  add_button(form, draft, _("Add a Parameter"), "win.add", "param");
}

static void describe_variable(EdForm *form, AeDraft *draft, const char *key, const char *heading) {
  static const char *const types[] = {"real", "integer", "boolean", NULL};
  add_fields(form, draft, key,
             (EdFieldSpec[]){{"name", .title = _("Name")},
                             {"type", _("Type"), .value = "real", .choices = types},
                             {"start", _("Start value"),
                              .help = _("It may use the parameters, and the variables above.")},
                             {0}});
}

void ae_describe_variables(EdForm *form, gpointer draft) {
  ed_form_heading(form, _("Variables"));
  add_list(form, draft, "machine/variable", _("Variable %d"), describe_variable);
  add_button(form, draft, _("Add a Variable"), "win.add", "machine/variable");
}

static void describe_source(EdForm *form, AeDraft *draft, const char *key, const char *heading) {
  add_fields(form, draft, key,
             (EdFieldSpec[]){{"file", _("File"), .help = _("Its path from the descriptor.")}, {0}});
}

static void describe_flag(EdForm *form, AeDraft *draft, const char *key, const char *heading) {
  add_fields(form, draft, key,
             (EdFieldSpec[]){
                 {"flag", _("Flag"), .help = _("One word, such as -lz or -L/opt/lab/lib.")}, {0}});
}

void ae_describe_build(EdForm *form, gpointer draft) {
  ed_form_heading(form, _("Extra sources"));
  ed_form_text(form,
               _("Each .c file is compiled with the block. Headers are found by their #include."),
               "dim-label");
  add_list(form, draft, "atomic/source", _("Source %d"), describe_source);
  add_button(form, draft, _("Add a Source…"), "win.add-source", NULL);
  ed_form_heading(form, _("Link flags"));
  add_list(form, draft, "atomic/link", _("Flag %d"), describe_flag);
  add_button(form, draft, _("Add a Link Flag"), "win.add", "atomic/link");
  ed_form_heading(form, _("Scheduling"));
  ae_form_field(
      form, draft,
      (EdFieldSpec){
          "atomic@serial", _("Serial"), .is_switch = true,
          .help = _("Such blocks fire one at a time, after the other atomics that are due.")});
}

static void on_help_typed(GtkTextBuffer *buffer, AeDraft *draft) {
  g_autofree char *text = NULL;
  g_object_get(buffer, "text", &text, NULL);
  if (g_object_get_data(G_OBJECT(buffer), "is-busy"))
    return;
  g_autoptr(GString) indented = g_string_new(g_strstrip(text));
  if (g_string_replace(indented, "\n", "\n    ", 0) > 0)
    g_string_prepend(indented, "    ");
  g_object_set_data(G_OBJECT(buffer), "is-busy", buffer);
  ae_draft_type(draft, "help", indented->str);
  g_object_set_data(G_OBJECT(buffer), "is-busy", NULL);
}

static void show_help(GtkTextBuffer *buffer, AeDraft *draft) {
  if (g_object_get_data(G_OBJECT(buffer), "is-busy"))
    return;
  g_object_set_data(G_OBJECT(buffer), "is-busy", buffer);
  gtk_text_buffer_set_text(buffer, ae_draft_get_block(draft)->help, -1);
  g_object_set_data(G_OBJECT(buffer), "is-busy", NULL);
}

GtkWidget *ae_help_editor_new(AeDraft *draft) {
  GtkWidget *box = ed_box_new(GTK_ORIENTATION_VERTICAL, 6, "form");
  GtkWidget *view =
      g_object_new(GTK_TYPE_TEXT_VIEW, "wrap-mode", GTK_WRAP_WORD_CHAR, "accepts-tab", FALSE,
                   "height-request", 110, "editable", !ae_draft_is_read_only(draft), NULL);
  GtkTextBuffer *buffer = gtk_text_view_get_buffer(GTK_TEXT_VIEW(view));
  gtk_text_buffer_set_enable_undo(buffer, FALSE);
  gtk_widget_add_css_class(view, "prose");
  ed_set_accessible_name(view, _("Help"));
  gtk_box_append(GTK_BOX(box), ed_label_new(_("Help"), NULL));
  gtk_box_append(GTK_BOX(box), view);
  show_help(buffer, draft);
  g_signal_connect_object(buffer, "changed", G_CALLBACK(on_help_typed), draft, 0);
  ed_connect_to(draft, "changed", show_help, buffer);
  return box;
}
