/* PowerDEVS's expressions count inputs from 0, and may be spelled as in C. */
#include "import/powerdevs/importer.h"

#include <string.h>

/* In a template, $1 is the first argument. */
static const struct {
  const char *name;
  guint arguments;
  const char *template;
} spellings[] = {
    {"_pi", 0, "%pi"},
    {"_e", 0, "%e"},
    {"ln", 1, "log($1)"},
    {"fabs", 1, "abs($1)"},
    {"rint", 1, "round($1)"},
    {"log2", 1, "(log($1) / log(2))"},
    {"asinh", 1, "log(($1) + sqrt(($1)^2 + 1))"},
    {"acosh", 1, "log(($1) + sqrt(($1)^2 - 1))"},
    {"atanh", 1, "(log((1 + ($1)) / (1 - ($1))) / 2)"},
    {"pow", 2, "(($1)^($2))"},
    {"if", 3, "(if $1 then $2 else $3)"},
};

static void translate(const char **text, GString *out, int depth);

/* From just after "(" to just after its ")". NULL if that is missing. */
static GStrv dup_arguments(const char **text, int depth) {
  g_autoptr(GStrvBuilder) arguments = g_strv_builder_new();
  do {
    g_autoptr(GString) argument = g_string_new(NULL);
    translate(text, argument, depth + 1);
    g_strv_builder_add(arguments, argument->str);
    if (!**text || **text == ':')
      return NULL;
  } while (*(*text)++ == ',');
  return g_strv_builder_end(arguments);
}

static void append_call(GString *out, const char *name, GStrv arguments) {
  guint count = arguments ? g_strv_length(arguments) : 0;
  for (size_t i = 0; i < G_N_ELEMENTS(spellings); i++) {
    if (strcmp(spellings[i].name, name) != 0 || spellings[i].arguments != count)
      continue;
    for (const char *c = spellings[i].template; *c; c++)
      if (*c == '$' && arguments)
        g_string_append(out, arguments[*++c - '1']);
      else
        g_string_append_c(out, *c);
    return;
  }
  guint64 input = 0;
  if (*name == 'u' && g_ascii_string_to_unsigned(name + 1, 10, 0, 9999, &input, NULL))
    g_string_append_printf(out, "u%d", (int)input + 1);
  else
    g_string_append(out, name);
  if (!arguments)
    return;
  g_autofree char *list = g_strjoinv(",", arguments);
  bool is_array = count > 2 && (strcmp(name, "min") == 0 || strcmp(name, "max") == 0);
  g_string_append_printf(out, is_array ? "({%s})" : "(%s)", list);
}

/* Up to the "," or ")" that ends the expression, or the ":" of a choice around it. It stops short
 * of the end where the text is malformed. */
static void translate(const char **text, GString *out, int depth) {
  gsize start = out->len;
  while (!strchr(",):", **text) && depth < SAL_MAX_PDM_FORMULA_NESTING && out->len < PDM_MAX_TEXT) {
    size_t length = strspn(*text, SAL_NAME_CHARACTERS);
    g_autofree char *name = g_strndup(*text, length);
    *text += length;
    if (**text == '(') {
      ++*text;
      g_auto(GStrv) arguments = dup_arguments(text, depth);
      if (!arguments) {
        *text = ":";
        return;
      }
      append_call(out, name, arguments);
    } else if (length > 0) {
      append_call(out, name, NULL);
    } else if (**text == '?') {
      ++*text;
      g_string_append(g_string_insert(out, (gssize)start, "if "), " then ");
      translate(text, out, depth + 1);
      *text += **text == ':';
      translate(text, g_string_append(out, " else "), depth + 1);
    } else {
      g_string_append_c(out, *(*text)++);
    }
  }
}

void pdm_finish_formula(PdmBlock *block) {
  const PdmArgument *argument = pdm_argument(block, 1);
  const char *rest = argument ? argument->expression : "";
  int line = argument ? argument->line : block->section->line;
  g_autoptr(GString) formula = g_string_new(NULL);
  translate(&rest, formula, 0);
  if (*rest && argument)
    sal_error(block->import->diagnostics, pdm_place(block, line),
              "the brackets, commas or colons of \"%.80s\" do not match, or it passes the limit of "
              "%d levels or %d characters",
              argument->expression, SAL_MAX_PDM_FORMULA_NESTING, PDM_MAX_TEXT);
  pdm_set_param(block, "formula", formula->str, line);
}
