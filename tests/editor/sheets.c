#include "editor/sheets.h"

#include "document/model_file.h"
#include "edit/pointer.h"
#include "import/load.h"
#include "support/suite.h"

static EdSheet *sheet_new(SalDocument *document, const SalDiagnostics *diagnostics) {
  g_autofree char *complaints = sal_diagnostics_to_string(diagnostics);
  ck_assert_msg(document, "%s", complaints);
  g_autoptr(EdModel) model = ed_model_new(document);
  return ed_sheet_new(model, "");
}

EdSheet *sheet_of(const char *body) {
  g_autoptr(SalDiagnostics) diagnostics = sal_diagnostics_new();
  g_autofree char *xml = g_strconcat("<model format='1' name='m'>", body, "</model>", NULL);
  return sheet_new(sal_document_parse(xml, NULL, diagnostics), diagnostics);
}

EdSheet *sheet_of_example(const char *name) {
  g_autoptr(SalDiagnostics) diagnostics = sal_diagnostics_new();
  g_autofree char *path = g_build_filename(TEST_SOURCE_ROOT, "data", "examples", name, NULL);
  return sheet_new(sal_document_load(path, diagnostics), diagnostics);
}

EdShape *sheet_shape(EdSheet *sheet, const char *name) {
  EdShape *shape = ed_scene_find(ed_sheet_get_scene(sheet), name);
  ck_assert_msg(shape, "there is no block %s", name);
  return shape;
}

void sheet_select(EdSheet *sheet, const char *names) {
  g_auto(GStrv) list = g_strsplit(names, " ", -1);
  ed_sheet_select_only(sheet, NULL);
  for (char **name = list; *name; name++)
    ed_sheet_toggle(sheet, sheet_shape(sheet, *name)->node);
}

const char *sheet_xml(EdSheet *sheet) { return ed_model_get_xml(ed_sheet_get_model(sheet)); }

void sheet_drag(EdSheet *sheet, SalPoint from, SalPoint to, bool extend) {
  EdPointer pointer;
  ed_pointer_init(&pointer, sheet);
  ed_pointer_press(&pointer, from, extend);
  ed_pointer_move(&pointer, ed_rect_center(ed_rect_between(from, to)));
  ed_pointer_move(&pointer, to);
  ed_pointer_release(&pointer);
}
