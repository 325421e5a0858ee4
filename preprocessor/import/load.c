#include "import/load.h"

#include "document/model_file.h"
#include "fmi/open.h"
#include "import/modelica.h"
#include "import/powerdevs/pdm.h"
#include "support/files.h"
#include "support/text_file.h"

static const struct {
  const char *extension;
  SalDocument *(*parse)(const char *text, const char *file, SalDiagnostics *diagnostics);
} formats[] = {
    {".saltus", sal_document_parse},
    {".pdm", sal_import_pdm},
    {".mo", sal_import_modelica},
};

SalDocument *sal_document_load(const char *path, SalDiagnostics *diagnostics) {
  if (sal_has_extension(path, ".fmu"))
    return sal_open_fmu(path, diagnostics);
  if (sal_has_extension(path, ".ssp"))
    return sal_open_ssp(path, diagnostics);
  for (size_t i = 0; i < G_N_ELEMENTS(formats); i++) {
    if (!sal_has_extension(path, formats[i].extension))
      continue;
    g_autofree char *text = sal_read_text_file(path, diagnostics);
    return text ? formats[i].parse(text, path, diagnostics) : NULL;
  }
  sal_error(diagnostics, (SalPlace){.file = path},
            "this is not a model: Saltus opens .saltus, .pdm, .mo, .fmu and .ssp files");
  return NULL;
}
