/* Running and stepping, and showing how far it has come. */
#include "ui/window/private.h"

#include "edit/names.h"
#include "ui/panes/experiment.h"
#include "ui/panes/inspector.h"
#include "ui/panes/stepping.h"

#define STATUS ed_runner_get_status(self->runner)

static void start(EdWindow *self, EdRunMode mode, const char *coupled) {
  g_autofree char *before = self->run_alone;
  self->run_alone = g_strdup(coupled);
  g_free(self->run_xml);
  self->run_xml = g_strdup(ed_model_get_xml(self->model));
  ed_window_show_page(self, mode == ED_RUN_ACCURACY ? "messages" : "plots");
  ed_runner_start(self->runner, mode, self->run_alone);
  ed_plot_pane_expect(self->plots);
}

/* Whether a run is held, of the model as it still is. */
static bool can_go_on(EdWindow *self) {
  return STATUS->state == ED_RUN_PAUSED && (!STATUS->stepper || STATUS->stepper->can_move) &&
         g_strcmp0(self->run_xml, ed_model_get_xml(self->model)) == 0;
}

static void simulate(EdWindow *self, const char *coupled) { start(self, ED_RUN_SIMULATE, coupled); }
static void measure_accuracy(EdWindow *self, const char *unused) {
  start(self, ED_RUN_ACCURACY, NULL);
}

static void run(EdWindow *self, const char *unused) {
  if (can_go_on(self))
    ed_runner_resume(self->runner);
  else
    ed_window_when_trusted(self, simulate, NULL);
}

static void run_alone(EdWindow *self, const char *unused) {
  g_autofree char *path = ed_dup_inspected_path(ed_window_get_sheet(self));
  ed_window_when_trusted(self, simulate, path);
}

static void check_accuracy(EdWindow *self, const char *unused) {
  ed_window_when_trusted(self, measure_accuracy, NULL);
}

static void watch_selection(EdWindow *self) {
  const EdShape *shape = ed_window_get_shape(self);
  g_autofree char *path =
      shape && !shape->node->diagram
          ? ed_path_join(ed_sheet_get_path(ed_window_get_sheet(self)), shape->name)
          : NULL;
  if (STATUS->stepper) {
    ed_stepper_watch(STATUS->stepper, path);
    ed_runner_pump(self->runner);
  }
}

static void advance(EdWindow *self, const char *how) {
  double count = *how == 'm' ? ed_stepping_get_count(self->runner) : 1;
  double time = *how == 'u' ? ed_stepping_get_time(self->runner) : 0;
  ed_window_show_page(self, "stepping");
  if (!(count >= 1 && count <= 1e15 && isfinite(time)))
    return; /* The field says what is wrong. */
  if (!STATUS->stepper || g_strcmp0(self->run_xml, ed_model_get_xml(self->model)) != 0 ||
      (*how == 'u' && time < STATUS->stepper->time))
    start(self, ED_RUN_STEP, NULL);
  if (STATUS->stepper && *how == 'u')
    ed_stepper_run_until(STATUS->stepper, time);
  else if (STATUS->stepper)
    ed_stepper_step(STATUS->stepper, (guint64)count);
  watch_selection(self);
}

static void step(EdWindow *self, const char *how) { ed_window_when_trusted(self, advance, how); }
static void hold(EdWindow *self, const char *unused) { ed_runner_pause(self->runner); }
static void stop(EdWindow *self, const char *unused) { ed_runner_stop(self->runner); }
static bool is_running(EdWindow *self) { return STATUS->state == ED_RUN_RUNNING; }
static bool is_under_way(EdWindow *self) { return STATUS->state != ED_RUN_IDLE; }

static bool has_coupled(EdWindow *self) {
  const EdShape *shape = ed_window_get_shape(self);
  return shape ? shape->node->diagram != NULL
               : *ed_sheet_get_path(ed_window_get_sheet(self)) != '\0';
}

static char *dup_selected_output(EdWindow *self) {
  EdSheet *sheet = ed_window_get_sheet(self);
  const SalWire *wire = ed_sheet_get_single(sheet, ed_sheet_get_diagram(sheet)->wires);
  return wire ? ed_dup_output_path(ed_sheet_get_path(sheet), wire) : NULL;
}

static bool has_wire(EdWindow *self) {
  g_autofree char *output = dup_selected_output(self);
  return output != NULL;
}

static bool is_probed(EdWindow *self, const char *unused) {
  g_autofree char *output = dup_selected_output(self);
  return output && ed_marks_has_probe(ed_model_get_marks(self->model), output);
}

static void probe(EdWindow *self, const char *unused) {
  g_autofree char *output = dup_selected_output(self);
  ed_model_toggle_probe(self->model, output);
}

/* A probe's signal was not recorded, so it takes a run to see it. */
static void on_probed(EdWindow *self) {
  bool is_alone = self->run_alone && ed_model_get_diagram(self->model, self->run_alone);
  if (!is_under_way(self))
    ed_window_when_trusted(self, simulate, is_alone ? self->run_alone : NULL);
}

static char *describe_status(const EdRunStatus *status) {
  switch (status->state) {
  case ED_RUN_BUILDING:
    return g_strdup(status->mode == ED_RUN_ACCURACY ? _("Checking the accuracy…") : _("Building…"));
  case ED_RUN_STOPPING: return g_strdup(_("Stopping…"));
  case ED_RUN_PAUSED: return g_strdup_printf(_("Paused at t = %.6g"), status->time);
  case ED_RUN_RUNNING:
    if (status->runs > 1)
      return g_strdup_printf(_("Run %d of %d: t = %.4g"), status->run + 1, status->runs,
                             status->time);
    return g_strdup_printf(_("Running: %.0f%%, t = %.4g"), 100 * status->fraction, status->time);
  case ED_RUN_IDLE: break;
  }
  if (status->end == ED_END_DONE)
    return g_strdup_printf(_("Done in %.2f s"), status->seconds);
  return status->end == ED_END_STOPPED ? g_strdup_printf(_("Stopped at t = %.6g"), status->time)
                                       : g_strdup(_("The run failed: see the messages"));
}

static void on_run_changed(EdWindow *self) {
  const EdRunStatus *status = STATUS;
  g_autofree char *text = describe_status(status);
  gtk_label_set_text(GTK_LABEL(self->status), text);
  gtk_widget_set_tooltip_text(self->run, can_go_on(self) ? _("Resume (F5)") : _("Simulate (F5)"));
  gtk_widget_set_visible(self->progress, is_under_way(self));
  gtk_progress_bar_set_fraction(GTK_PROGRESS_BAR(self->progress), status->fraction);
  ed_marks_set_active(ed_model_get_marks(self->model),
                      status->stepper ? (const char *const *)status->stepper->active->pdata : NULL);
  if (!status->stepper || !status->stepper->awaited) {
    ed_form_queue_refresh(self->stepping);
    ed_gather_problems(self);
  }
  ed_window_update_actions(self);
}

static void on_recorded(EdWindow *self) {
  const EdRunStatus *status = STATUS;
  ed_plot_pane_show(self->plots, (const char *const *)status->curves->pdata,
                    (const char *const *)status->previous->pdata,
                    is_under_way(self) && !status->stepper);
}

static void on_ended(EdWindow *self) {
  if (STATUS->end == ED_END_FAILED)
    ed_window_show_page(self, "messages");
}

static const EdAction actions[] = {
    {"run", N_("_Run"), run, .keys = "F5"},
    {"pause", N_("_Pause"), hold, "<Control>F5|Pause", .is_enabled = is_running},
    {"stop", N_("_Stop"), stop, "<Shift>F5", .is_enabled = is_under_way},
    {"step", N_("Step _One Event"), step, "F4", .argument = "one"},
    {"step-many", N_("Step _Many Events"), step, "<Shift>F4", .argument = "many"},
    {"run-until", N_("Run to a _Time"), step, "<Control>F4", .argument = "until"},
    {"run-alone", N_("Simulate the Bloc_k Alone"), run_alone, .is_enabled = has_coupled},
    {"probe", N_("Pro_be the Wire"), probe, "<Control>b", has_wire, .is_on = is_probed},
    {"check-accuracy", N_("_Check Accuracy"), .activate = check_accuracy},
    {0},
};

void ed_add_simulating(EdWindow *self) {
  ed_window_add_actions(self, _("Simulating"), actions);
  self->experiment =
      ed_add_form(self, ED_PLACE_SIDE, "simulation", _("Simulation"), ed_describe_experiment);
  self->stepping =
      ed_add_form(self, ED_PLACE_SIDE, "stepping", C_("page", "Step"), ed_describe_stepping);
  ed_form_set_owner(self->experiment, self->model);
  ed_form_set_owner(self->stepping, self->runner);
  ed_connect_to(self->runner, "changed", on_run_changed, self);
  ed_connect_to(self->runner, "recorded", on_recorded, self);
  ed_connect_to(self->runner, "ended", on_ended, self);
  ed_connect_to(self->model, "probed", on_probed, self);
  g_signal_connect(self, "selected", G_CALLBACK(watch_selection), NULL);
}
