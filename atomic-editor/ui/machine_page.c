/* The canvas, and beside it a form for what is selected. */
#include "ui/private.h"

enum { FORM_WIDTH = 310 };

static void add_field(EdForm *form, AeDraft *draft, AeItem item, EdFieldSpec spec) {
  g_autofree char *key = ae_item_dup_key(item, spec.key);
  spec.key = key;
  ae_form_field(form, draft, spec);
}

static void describe_phase(EdForm *form, AeDraft *draft, AeItem item) {
  const SalMachine *machine = ae_draft_get_block(draft)->machine;
  bool is_locked = ae_draft_is_read_only(draft);
  ed_form_heading(form, _("Phase"));
  add_field(form, draft, item, (EdFieldSpec){"@name", .title = _("Name")});
  add_field(form, draft, item,
            (EdFieldSpec){"@advance", _("Time advance"),
                          .placeholder = _("none: it waits for an input"), .is_wide = true,
                          .help = _("How long it stays in this phase, as an expression over the "
                                    "variables and parameters.")});
  add_field(
      form, draft, item,
      (EdFieldSpec){
          "@random", _("Random"), .is_switch = true,
          .help = _("Chance is meant to choose among its enabled transitions of equal priority.")});
  ed_form_buttons(form, NULL,
                  (EdButtonSpec[]){{NULL, _("Start Here"), "win.make-initial", NULL,
                                    is_locked || machine->initial == item.index},
                                   {NULL, _("Remove"), "win.remove-item", NULL, is_locked},
                                   {0}});
}

static void describe_transition(EdForm *form, AeDraft *draft, AeItem item) {
  const SalMachine *machine = ae_draft_get_block(draft)->machine;
  const SalTransition *transition = &machine->transitions[item.index];
  bool is_locked = ae_draft_is_read_only(draft);
  g_autofree char *via = ae_item_dup_key(item, "@via");
  g_autofree const char **phases = g_new0(const char *, machine->phase_count + 1);
  for (int i = 0; i < machine->phase_count; i++)
    phases[i] = machine->phases[i].name;
  ed_form_heading(form, sal_transition_is_external(transition) ? _("External transition")
                                                               : _("Internal transition"));
  add_field(form, draft, item, (EdFieldSpec){"", _("Label"), .is_wide = true});
  ed_form_text(form,
               _("When the time is up:\n    [guard] !output = value / actions\nWhen an event "
                 "arrives:\n    [guard] ?input / actions\n"
                 "Actions are such as n = n + 1; x = input. e is the time spent in the phase."),
               "caption dim-label");
  add_field(form, draft, item, (EdFieldSpec){"@from", _("From"), .choices = phases});
  add_field(form, draft, item, (EdFieldSpec){"@to", _("To"), .choices = phases});
  add_field(
      form, draft, item,
      (EdFieldSpec){"@priority", _("Priority"), .placeholder = "0",
                    .help = _("Of the enabled transitions, the one with the highest is taken.")});
  ed_form_buttons(form, NULL,
                  (EdButtonSpec[]){{NULL, _("Reset the Curve"), "win.unset", via,
                                    is_locked || !transition->has_via},
                                   {NULL, _("Remove"), "win.remove-item", NULL, is_locked},
                                   {0}});
}

/* The form's owner is the draft, as for every field; it finds the canvas through its own data. */
static void describe(EdForm *form, gpointer draft) {
  AeItem item = ae_machine_canvas_get_selected(g_object_get_data(G_OBJECT(form), "canvas"));
  if (item.kind == AE_ITEM_PHASE)
    describe_phase(form, draft, item);
  else if (item.kind == AE_ITEM_TRANSITION)
    describe_transition(form, draft, item);
  else if (ae_draft_is_read_only(draft))
    ed_form_text(form, _("Internal transitions are dashed, and external ones solid."), "dim-label");
  else
    ed_form_text(form,
                 _("Double-click the paper to add a phase.\n\nDrag from a phase’s rim to another "
                   "phase, or back into itself, to add a transition.\n\n"
                   "Drag a phase to move it, and a transition to bend it.\n\nInternal transitions "
                   "are dashed, and external ones solid."),
                 "dim-label");
}

static void on_opened(AeWindow *self) {
  AeItem item = ae_machine_canvas_get_selected(self->canvas);
  g_autofree char *key = ae_item_dup_key(item, item.kind == AE_ITEM_PHASE ? "@name" : "");
  ed_form_focus(self->item_form, key);
}

GtkWidget *ae_machine_page_new(AeWindow *self) {
  GtkWidget *page = gtk_box_new(GTK_ORIENTATION_HORIZONTAL, 0),
            *left = gtk_box_new(GTK_ORIENTATION_VERTICAL, 0);
  GtkWidget *tools = ed_box_new(GTK_ORIENTATION_HORIZONTAL, 6, "pane-bar");
  self->canvas = ae_machine_canvas_new(self->draft, self->checker);
  self->item_form = ed_form_new(describe);
  g_object_set_data(G_OBJECT(self->item_form), "canvas", self->canvas);
  ed_form_set_owner(self->item_form, self->draft);
  g_ptr_array_add(self->forms, self->item_form);
  ed_connect_to(self->canvas, "selected", ed_form_queue_refresh, self->item_form);
  ed_connect_to(self->canvas, "opened", on_opened, self);
  GtkWidget *take_over = ed_button_new(NULL, _("Take Over the C…"), "win.take-over", NULL);
  g_object_set(take_over, "hexpand", TRUE, "halign", GTK_ALIGN_END, NULL);
  gtk_box_append(GTK_BOX(tools), ed_button_new(NULL, _("Add a Phase"), "win.add-phase", NULL));
  gtk_box_append(GTK_BOX(tools),
                 ed_button_new(NULL, _("Add a Transition"), "win.add-transition", NULL));
  gtk_box_append(GTK_BOX(tools),
                 ed_button_new("zoom-fit-best-symbolic", _("Fit"), "win.fit", NULL));
  gtk_box_append(GTK_BOX(tools), take_over);
  gtk_box_append(GTK_BOX(left), tools);
  gtk_box_append(GTK_BOX(left), GTK_WIDGET(self->canvas));
  GtkWidget *side = ed_scroller_new(GTK_WIDGET(self->item_form));
  g_object_set(side, "width-request", FORM_WIDTH, "hexpand", FALSE, NULL);
  gtk_box_append(GTK_BOX(page), left);
  gtk_box_append(GTK_BOX(page), gtk_separator_new(GTK_ORIENTATION_VERTICAL));
  gtk_box_append(GTK_BOX(page), side);
  return page;
}
