/* PowerDEVS's real-time blocks, some of which name hardware that Linux reaches in other ways. */
#include "import/powerdevs/importer.h"

void pdm_finish_wait(PdmBlock *block) {
  const PdmArgument *mode = pdm_argument(block, 1);
  if (mode && g_regex_match_simple("precis", mode->literal, G_REGEX_CASELESS, 0))
    pdm_set_param(block, "pace", "precise", mode->line);
}

void pdm_finish_interrupt(PdmBlock *block) {
  sal_warning(block->import->diagnostics, pdm_place(block, block->section->line),
              "an IRQ cannot be watched by its number, so this block takes the signal USR1; "
              "choose its source, or replace it with a GPIO input");
}

void pdm_finish_parallel_port(PdmBlock *block) {
  sal_warning(block->import->diagnostics, pdm_place(block, block->section->line),
              "a GPIO output stands for the parallel port; choose its chip and its line");
  /* No pin is driven that the user did not choose. */
  pdm_set_param(block, "chip", "(not chosen)", block->section->line);
}
