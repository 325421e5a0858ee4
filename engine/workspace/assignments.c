#include "workspace/assignments.h"

#include <stdio.h>
#include <stdlib.h>

static bool starts(const char *at, const char *text) {
  return strncmp(at, text, strlen(text)) == 0;
}

static bool is_comment(const SalLanguage *language, const char *at) {
  return starts(at, "//") || (*at && strchr(language->comment_starts, *at));
}

static const char *end_of_text(const SalLanguage *language, const char *at) {
  const char quote = *at++;
  for (; *at && *at != '\n' && (*at != quote || at[1] == quote); at++)
    if (*at == quote || (*at == '\\' && quote == '"' && language->has_backslash_escapes && at[1]))
      at++;
  return at + (*at == quote);
}

/* Past a word, a text, a comment, a continuation or one character. `before` precedes it. */
static const char *end_of_token(const SalLanguage *language, const char *at, char before) {
  const size_t word = strspn(at, SAL_WORKSPACE_NAME_CHARACTERS);
  if (word > 0)
    return at + word;
  if (starts(at, "/*") && strstr(at, "*/"))
    return strstr(at, "*/") + 2;
  if (is_comment(language, at))
    return at + strcspn(at, "\n");
  if (starts(at, "..") && strchr(at, '\n') && !strchr("/\\", at[2]))
    return strchr(at, '\n') + 1;
  const bool transposes = strchr(SAL_WORKSPACE_NAME_CHARACTERS ")]}.'$", before);
  return *at == '"' || (*at == '\'' && !transposes) ? end_of_text(language, at) : at + 1;
}

static bool is_word(const char *at, const char *word) {
  return strspn(at, SAL_WORKSPACE_NAME_CHARACTERS) == strlen(word) && starts(at, word);
}

static bool is_any_word(const char *at, const char *const *words) {
  while (*words && !is_word(at, *words))
    words++;
  return *words;
}

static const char *end_of_statement(const SalLanguage *language, const char *at) {
  static const char *const closers[] = {"end", "else", "elseif", "then", "do", NULL};
  char before = ' ';
  for (int depth = 0; *at; before = at[-1]) {
    if (depth <= 0 && (strchr(",;\n", *at) || is_comment(language, at) || is_any_word(at, closers)))
      break;
    depth += !!strchr("([{", *at) - !!strchr(")]}", *at);
    at = end_of_token(language, at, before);
  }
  return at;
}

/* If the statement at `at` assigns that name, returns where its right side starts. */
static const char *right_side(const char *at, const char *name) {
  if (!is_word(at, name))
    return NULL;
  at += strlen(name);
  at += strspn(at, " \t");
  return at[0] == '=' && at[1] != '=' ? at + 1 : NULL;
}

/* How many blocks of a function are open after the statement at `at`. */
static int depth_after(const char *at, int depth) {
  static const char *const openers[] = {"if", "for", "while", "select", "switch", "try", NULL};
  static const char *const closers[] = {"end",      "endfunction", "endif",         "endfor",
                                        "endwhile", "endswitch",   "end_try_catch", NULL};
  if (is_word(at, "function") || (depth > 0 && is_any_word(at, openers)))
    return depth + 1;
  return depth - (depth > 0 && is_any_word(at, closers));
}

char *sal_replace_assignments(const SalLanguage *language, const char *statements,
                              const SalOverride *overrides, int count, bool *is_assigned) {
  char *text = NULL;
  size_t size = 0;
  FILE *out = open_memstream(&text, &size);
  if (!out)
    return NULL;
  int depth = 0;
  for (const char *at = statements, *end; *at; at = end) {
    end = strchr(" \t", *at) ? at : end_of_statement(language, at);
    if (end == at || is_word(at, "try"))
      end = end_of_token(language, at, ' ');
    depth = depth_after(at, depth);
    const char *right = NULL;
    int i = count;
    while (!right && depth == 0 && i-- > 0)
      right = right_side(at, overrides[i].name);
    fwrite(at, 1, (size_t)((right ? right : end) - at), out);
    if (!right)
      continue;
    is_assigned[i] = true;
    for (; right < end; right++)
      if (*right == '\n')
        fputs(" ...\n", out);
    fprintf(out, " %s ", overrides[i].expression);
  }
  if (fclose(out) == 0)
    return text;
  free(text);
  return NULL;
}
