/* What each operator takes and gives, and its C. */
#include "machine/formula.h"

#include <string.h>

static const char *const described[] = {N_("a real number"), N_("an integer"), N_("true or false"),
                                        N_("an event"), N_("a choice")};

SalFormula *sal_formula_new(SalFormulaParser *parser, SalDataType type, SalBinding binding,
                            const char *format, ...) {
  SalFormula *formula = g_new(SalFormula, 1);
  va_list arguments;
  va_start(arguments, format);
  *formula = (SalFormula){
      .type = type, .c = g_strdup_vprintf(format, arguments), .binding = binding, .variable = -1};
  va_end(arguments);
  g_ptr_array_add(parser->formulas, formula);
  /* Each part of a formula holds the text of all below it. */
  if (strlen(formula->c) > SAL_MAX_LABEL_CHARACTERS)
    sal_formula_fail(parser, "the expression is too long: the limit is %d characters of C",
                     SAL_MAX_LABEL_CHARACTERS);
  return formula;
}

void sal_formula_free(gpointer formula) {
  g_free(((SalFormula *)formula)->c);
  g_free(formula);
}

const SalFormula *sal_formula_constant(SalFormulaParser *parser, SalDataType type, const char *c,
                                       double value) {
  SalFormula *formula = sal_formula_new(parser, type, SAL_BINDS_PRIMARY, "%s", c);
  formula->is_constant = true;
  formula->value = value;
  return formula;
}

static bool is_number(const SalFormula *formula) { return formula->type <= SAL_DATA_INTEGER; }

void sal_formula_require(SalFormulaParser *parser, const SalFormula *value, SalDataType type,
                         const char *what) {
  if (value->type == type || (type == SAL_DATA_REAL && is_number(value)))
    return;
  const char *advice = !is_number(value)          ? ""
                       : type == SAL_DATA_INTEGER ? _("; use round or floor")
                                                  : _("; compare it, as in x > 0");
  sal_formula_fail(parser, "%s must be %s, but this is %s%s", what,
                   type == SAL_DATA_REAL ? _("a number") : _(described[type]),
                   _(described[value->type]), advice);
}

static char *dup_operand(const SalFormula *formula, SalBinding least) {
  return g_strdup_printf(formula->binding < least ? "(%s)" : "%s", formula->c);
}

const SalFormula *sal_formula_prefix(SalFormulaParser *parser, const char *symbol,
                                     const SalFormula *operand) {
  bool is_not = *symbol == '!';
  sal_formula_require(parser, operand, is_not ? SAL_DATA_BOOLEAN : SAL_DATA_REAL,
                      is_not ? _("what follows \"not\"") : _("what follows \"-\""));
  g_autofree char *c = dup_operand(operand, SAL_BINDS_PRIMARY);
  SalFormula *formula = sal_formula_new(parser, operand->type, SAL_BINDS_PREFIX, "%s%s", symbol, c);
  formula->symbol = symbol;
  formula->operands[0] = operand;
  formula->is_constant = operand->is_constant;
  formula->value = is_not ? operand->value == 0 : -operand->value;
  return formula;
}

/* The text "low" beside the parameter `mode` becomes the number of that choice. */
static const SalFormula *resolve_choice(SalFormulaParser *parser, const SalFormula *text,
                                        const SalFormula *other) {
  const SalParamSpec *spec = other->choice;
  if (text->type != SAL_DATA_OTHER || text->choice)
    return text;
  if (!spec)
    return sal_formula_fail(parser, "a text can be compared only with a choice parameter");
  for (int i = 0; spec->choices[i]; i++) {
    if (!g_str_equal(spec->choices[i], text->c))
      continue;
    SalFormula *number = sal_formula_new(parser, SAL_DATA_OTHER, SAL_BINDS_PRIMARY, "%d", i);
    number->is_constant = true;
    number->value = i;
    return number;
  }
  g_autofree char *all = g_strjoinv(", ", spec->choices);
  return sal_formula_fail(parser, "\"%s\" is not one of %s's choices: %s", text->c, spec->name,
                          all);
}

static void check_operands(SalFormulaParser *parser, const char *symbol, SalBinding binding,
                           const SalFormula *left, const SalFormula *right) {
  if (strchr("=!", *symbol)) {
    if (left->type != right->type && !(is_number(left) && is_number(right)))
      sal_formula_fail(parser, "\"%s\" cannot compare %s with %s", symbol, _(described[left->type]),
                       _(described[right->type]));
    return;
  }
  SalDataType type = binding <= SAL_BINDS_AND ? SAL_DATA_BOOLEAN : SAL_DATA_REAL;
  g_autofree char *what = g_strdup_printf(_("each side of \"%s\""), symbol);
  sal_formula_require(parser, left, type, what);
  sal_formula_require(parser, right, type, what);
}

static SalDataType common_type(const SalFormula *a, const SalFormula *b) {
  return a->type == b->type ? a->type : SAL_DATA_REAL;
}

static double fold(char symbol, double a, double b) {
  switch (symbol) {
  case '+': return a + b;
  case '-': return a - b;
  case '*': return a * b;
  default: return a / b;
  }
}

const SalFormula *sal_formula_infix(SalFormulaParser *parser, const char *symbol,
                                    SalBinding binding, const SalFormula *left,
                                    const SalFormula *right) {
  const SalFormula *a = resolve_choice(parser, left, right),
                   *b = resolve_choice(parser, right, left);
  check_operands(parser, symbol, binding, a, b);
  bool is_arithmetic = binding >= SAL_BINDS_SUM;
  SalDataType type = is_arithmetic ? common_type(a, b) : SAL_DATA_BOOLEAN;
  bool widens = *symbol == '/' && type == SAL_DATA_INTEGER;
  /* Small constants and parameters are ints in C, and their product may not fit one. */
  bool may_overflow = *symbol == '*' && type == SAL_DATA_INTEGER && a->variable < 0 &&
                      b->variable < 0 && a->binding != SAL_BINDS_PRODUCT;
  /* C compilers warn of && within ||, and of a chain of relations, without brackets. */
  SalBinding tighter = binding == SAL_BINDS_OR ? SAL_BINDS_RELATION : binding + 1;
  bool chains = a->binding == binding && binding != SAL_BINDS_RELATION;
  g_autofree char *first = dup_operand(a, widens ? SAL_BINDS_PREFIX : chains ? binding : tighter);
  g_autofree char *second = dup_operand(b, tighter);
  SalFormula *formula =
      sal_formula_new(parser, widens ? SAL_DATA_REAL : type, binding, "%s%s %s %s",
                      widens         ? "(double)"
                      : may_overflow ? "(int64_t)"
                                     : "",
                      first, symbol, second);
  formula->symbol = symbol;
  formula->operands[0] = a;
  formula->operands[1] = b;
  formula->is_constant = is_arithmetic && a->is_constant && b->is_constant;
  formula->value = formula->is_constant ? fold(*symbol, a->value, b->value) : 0;
  return formula;
}

const SalFormula *sal_formula_choose(SalFormulaParser *parser, const SalFormula *condition,
                                     const SalFormula *yes, const SalFormula *no) {
  SalDataType type = yes->type == SAL_DATA_BOOLEAN ? SAL_DATA_BOOLEAN : SAL_DATA_REAL;
  sal_formula_require(parser, condition, SAL_DATA_BOOLEAN, _("what follows \"if\""));
  sal_formula_require(parser, yes, type, _("what follows \"then\""));
  sal_formula_require(parser, no, type, _("what follows \"else\""));
  g_autofree char *test = dup_operand(condition, SAL_BINDS_OR);
  SalFormula *formula = sal_formula_new(parser, common_type(yes, no), SAL_BINDS_CHOICE,
                                        "%s ? %s : %s", test, yes->c, no->c);
  formula->operands[0] = condition;
  formula->operands[1] = yes;
  formula->operands[2] = no;
  return formula;
}
