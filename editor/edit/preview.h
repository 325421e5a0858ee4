/* What a text that is being typed would come to. */
#pragma once

#include "edit/sheet.h"

typedef struct {
  char *text; /* the value or the fault; NULL if there is nothing to add */
  bool is_fault;
  int line; /* of the fault, in a text of several; or 0 */
} EdPreview;

/* Such as "2.5", "[1 -1]" or "3×100: [0 1 2 …]". */
char *ed_describe_value(const SalValue *value);

/* `spec` may be NULL, for any value. */
EdPreview ed_preview_expression(SalScope *scope, const SalParamSpec *spec, const char *text);
EdPreview ed_preview_param(EdSheet *sheet, const EdShape *shape, const char *name,
                           const char *text);
EdPreview ed_preview_workspace(const char *text);
