#include "catalog/c_names.h"

bool sal_is_taken_in_c(const char *name) {
  static const char *const words[] = {
      "asm",      "auto",     "bool",    "break",    "case",     "char",     "const",  "continue",
      "default",  "do",       "double",  "else",     "enum",     "extern",   "false",  "float",
      "for",      "goto",     "if",      "inline",   "int",      "linux",    "long",   "register",
      "restrict", "return",   "short",   "signed",   "sizeof",   "static",   "struct", "switch",
      "true",     "typedef",  "typeof",  "union",    "unix",     "unsigned", "void",   "volatile",
      "while",    "INFINITY", "NAN",     "NULL",     "HUGE_VAL", "MAXFLOAT", "M_E",    "M_PI",
      "M_LN2",    "M_LN10",   "M_SQRT2", "SIZE_MAX", NULL};
  return g_strv_contains(words, name) ||
         (*name == '_' && (name[1] == '_' || g_ascii_isupper(name[1])));
}

bool sal_check_c_names(const SalBlockType *type, SalDiagnostics *diagnostics) {
  int earlier_errors = diagnostics->error_count;
  for (guint i = 0; i < type->params->len; i++) {
    const SalParamSpec *param = type->params->pdata[i];
    if (sal_is_taken_in_c(param->name) || g_str_equal(param->name, "block"))
      sal_error(diagnostics, (SalPlace){type->file, param->line, NULL},
                "\"%s\" has another meaning in the block's C; choose another name", param->name);
  }
  g_autoptr(GHashTable) seen = g_hash_table_new_full(g_str_hash, g_str_equal, g_free, NULL);
  for (guint i = 0; i < type->inputs->len + type->outputs->len; i++) {
    const SalPortSpec *port = i < type->inputs->len ? type->inputs->pdata[i]
                                                    : type->outputs->pdata[i - type->inputs->len];
    if (!g_hash_table_add(seen, g_ascii_strup(port->name, -1)))
      sal_error(diagnostics, (SalPlace){type->file, port->line, NULL},
                "\"%s\" differs from another port only in case, so they would be one in C",
                port->name);
  }
  return diagnostics->error_count == earlier_errors;
}
