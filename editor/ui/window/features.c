/* All that a window can do. A feature is one function that adds its actions, menu items and pages
 * through window.h. */
#include "ui/atomics/atomics.h"
#include "ui/experiments/pages.h"
#include "ui/fmi/fmi.h"
#include "ui/live/live.h"
#include "ui/window/private.h"

void ed_add_features(EdWindow *self) {
  ed_add_files(self);
  ed_add_disk(self);
  ed_add_recovery(self);
  ed_add_editing(self);
  ed_add_hierarchy(self);
  ed_add_viewing(self);
  ed_add_simulating(self);
  ed_add_problems(self);
  ed_add_libraries(self);
  ed_add_tools(self);
  ed_add_help(self);
  ed_fill_menus(self);

  /* Those that follow append to the menus. */
  ed_add_atomics(self);
  ed_add_sweep(self, ed_add_console(self));
  ed_add_fmi(self);
  ed_add_live(self);
}
