/* saltus fmu */
#include "command/request.h"
#include "command/verbs.h"
#include "fmi/export.h"
#include "support/files.h"

#include <string.h>

typedef struct {
  const char *file, *block;
  bool splits;
} Wishes;

/* Returns the other arguments. A --block with no value is left to be refused as unknown. */
static GPtrArray *take_own_options(const char *const *next, Wishes *wishes) {
  GPtrArray *others = g_ptr_array_new_null_terminated(1, NULL, TRUE);
  for (; *next; next++)
    if (g_str_equal(*next, "--split"))
      wishes->splits = true;
    else if (g_str_has_prefix(*next, "--block="))
      wishes->block = *next + strlen("--block=");
    else if (g_str_equal(*next, "--block"))
      wishes->block = next[1] ? *++next : "";
    else
      g_ptr_array_add(others, (gpointer)*next);
  return others;
}

static const char *objection_to(const Wishes *wishes, const char *model) {
  if (wishes->block && !*wishes->block)
    return _("--block needs a block's path, such as motor/current");
  if (wishes->splits && wishes->block)
    return _("give either --split or --block, not both");
  if (!sal_has_extension(wishes->file, wishes->splits ? ".ssp" : ".fmu"))
    return wishes->splits ? _("--split writes an SSP file, so the name after -o must end in .ssp")
                          : _("the name after -o must end in .fmu, or with --split in .ssp");
  return sal_is_same_file(wishes->file, model) ? _("-o names the model itself") : NULL;
}

/* A Modelica model's inputs are those of its one block. */
static SalPart *choose_part(const SalRequest *request, const char *path) {
  const GPtrArray *blocks = request->flat->blocks;
  if (!path && !sal_has_extension(request->model, ".mo"))
    return sal_part_of_model(request->system);
  g_autoptr(GPtrArray) paths = g_ptr_array_new();
  for (guint i = 1; i < blocks->len; i++) {
    const SalInstance *block = blocks->pdata[i];
    if (!path || g_str_equal(block->path, path))
      return sal_part_of_block(request->system, block, false);
    g_ptr_array_add(paths, block->path);
  }
  g_autofree char *hint = sal_suggestion(path, (const char **)paths->pdata, paths->len);
  sal_error(request->diagnostics, (SalPlace){.file = request->document->file},
            "there is no block \"%s\"%s", path, hint);
  return NULL;
}

static void drop_warnings(SalDiagnostics *diagnostics) {
  for (guint i = diagnostics->items->len; i-- > 0;)
    if (((const SalDiagnostic *)diagnostics->items->pdata[i])->severity == SAL_SEVERITY_WARNING)
      g_ptr_array_remove_index(diagnostics->items, i);
}

/* What is exported is checked again with its ports in place, and only then are warnings true. */
int sal_verb_fmu(const char *const *arguments) {
  Wishes wishes = {0};
  g_autoptr(GPtrArray) others = take_own_options(arguments, &wishes);
  g_autoptr(SalRequest) request =
      sal_request_new("fmu", (const char *const *)others->pdata, &wishes.file);
  if (!request)
    return SAL_BAD_INPUT;
  const char *objection = objection_to(&wishes, request->model);
  if (objection)
    return sal_complain("%s", objection);
  if (!sal_request_host(request) || !sal_request_check(request))
    return sal_request_report(request);
  drop_warnings(request->diagnostics);
  const SalFmuJob job = {request->system, &request->options,
                         (const char *const *)request->arguments->pdata, request->diagnostics};
  if (wishes.splits) {
    sal_export_ssp(&job, wishes.file);
  } else {
    g_autoptr(SalPart) part = choose_part(request, wishes.block);
    sal_face_free(part ? sal_export_fmu(&job, part, wishes.file) : NULL);
  }
  return sal_request_report(request);
}
