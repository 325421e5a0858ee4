/* Whether two guards can hold together. Each comparison is about a subject: an expression that is
 * compared with constants, or the difference of two others. Only a few values of a subject can
 * matter, and all their combinations are tried, as though the subjects were independent. */
#include "machine/formula.h"

#include <math.h>
#include <string.h>

enum { MOST_COMBINATIONS = 20000 };

typedef struct {
  const char *left, *right; /* their C; `right` is empty beside a constant */
  bool is_whole;
  GArray *values;
  guint tried;
} Subject;

typedef struct {
  Subject subject;
  double bound;
  int sense; /* -1 where the subject stands on the right */
} Comparison;

static bool is_connective(const SalFormula *formula) {
  return formula->symbol &&
         (formula->binding <= SAL_BINDS_AND || g_str_equal(formula->symbol, "!"));
}

/* Anything else that is true or false is taken as "subject != 0". */
static Comparison comparison_of(const SalFormula *formula) {
  if (formula->binding != SAL_BINDS_RELATION)
    return (Comparison){{.left = formula->c, .right = "", .is_whole = true}, 0, 1};
  const SalFormula *a = formula->operands[0], *b = formula->operands[1];
  bool swaps = a->is_constant || (!b->is_constant && strcmp(a->c, b->c) > 0);
  const SalFormula *left = swaps ? b : a, *right = swaps ? a : b;
  return (Comparison){{.left = left->c,
                       .right = right->is_constant ? "" : right->c,
                       .is_whole = !right->is_constant || left->type != SAL_DATA_REAL},
                      right->is_constant ? right->value : 0,
                      swaps ? -1 : 1};
}

static Subject *find_subject(GArray *subjects, Subject wanted) {
  for (guint i = 0; i < subjects->len; i++) {
    Subject *subject = &g_array_index(subjects, Subject, i);
    if (g_str_equal(subject->left, wanted.left) && g_str_equal(subject->right, wanted.right))
      return subject;
  }
  wanted.values = g_array_new(FALSE, FALSE, sizeof(double));
  g_array_append_val(subjects, wanted);
  return &g_array_index(subjects, Subject, subjects->len - 1);
}

static void add_value(Subject *subject, double value) {
  for (guint i = 0; i < subject->values->len; i++)
    if (g_array_index(subject->values, double, i) == value)
      return;
  g_array_append_val(subject->values, value);
}

static void collect(const SalFormula *formula, GArray *subjects) {
  if (!formula || formula->is_constant)
    return;
  if (is_connective(formula)) {
    collect(formula->operands[0], subjects);
    collect(formula->operands[1], subjects);
    return;
  }
  Comparison comparison = comparison_of(formula);
  Subject *subject = find_subject(subjects, comparison.subject);
  double bound = comparison.bound;
  if (formula->binding != SAL_BINDS_RELATION ||
      (!*subject->right && formula->operands[0]->type == SAL_DATA_BOOLEAN)) {
    add_value(subject, 0);
    add_value(subject, 1);
    return;
  }
  add_value(subject, subject->is_whole ? ceil(bound) - 1 : nextafter(bound, -INFINITY));
  add_value(subject, subject->is_whole ? floor(bound) : bound);
  add_value(subject, subject->is_whole ? floor(bound) + 1 : nextafter(bound, INFINITY));
}

static bool holds(const SalFormula *formula, GArray *subjects) {
  if (!formula || formula->is_constant)
    return !formula || formula->value != 0;
  bool has_operator = formula->binding == SAL_BINDS_RELATION || is_connective(formula);
  const char *symbol = has_operator && formula->symbol ? formula->symbol : "!=";
  if (is_connective(formula)) {
    bool first = holds(formula->operands[0], subjects);
    return *symbol == '!'   ? !first
           : *symbol == '&' ? first && holds(formula->operands[1], subjects)
                            : first || holds(formula->operands[1], subjects);
  }
  Comparison comparison = comparison_of(formula);
  const Subject *subject = find_subject(subjects, comparison.subject);
  double value = g_array_index(subject->values, double, subject->tried);
  int order = comparison.sense * ((value > comparison.bound) - (value < comparison.bound));
  if (*symbol == '!')
    return order != 0;
  return strchr(symbol, order < 0 ? '<' : order > 0 ? '>' : '=') != NULL;
}

static bool try_next(GArray *subjects) {
  for (guint i = 0; i < subjects->len; i++) {
    Subject *subject = &g_array_index(subjects, Subject, i);
    if (++subject->tried < subject->values->len)
      return true;
    subject->tried = 0;
  }
  return false;
}

bool sal_guards_may_overlap(const SalFormula *a, const SalFormula *b) {
  g_autoptr(GArray) subjects = g_array_new(FALSE, FALSE, sizeof(Subject));
  collect(a, subjects);
  collect(b, subjects);
  bool may = false;
  int tries = 0;
  do
    may = ++tries > MOST_COMBINATIONS || (holds(a, subjects) && holds(b, subjects));
  while (!may && try_next(subjects));
  for (guint i = 0; i < subjects->len; i++)
    g_array_unref(g_array_index(subjects, Subject, i).values);
  return may;
}

static SalSpan span_of(const SalFormula *relation, Comparison comparison) {
  const double bound = comparison.bound;
  const bool is_whole = comparison.subject.is_whole;
  const char *symbol = relation->symbol;
  SalSpan span = {bound, bound};
  if (!strchr(symbol, '='))
    span = (SalSpan){is_whole ? floor(bound) + 1 : nextafter(bound, INFINITY),
                     is_whole ? ceil(bound) - 1 : nextafter(bound, -INFINITY)};
  if (*symbol == (comparison.sense > 0 ? '<' : '>'))
    span.low = -INFINITY;
  else if (*symbol != '=')
    span.high = INFINITY;
  return span;
}

SalSpan sal_guard_span(const SalFormula *guard, const SalFormula *relation) {
  const SalSpan all = {-INFINITY, INFINITY};
  if (!guard || guard->is_constant || !guard->symbol || *guard->symbol == '!')
    return all;
  if (is_connective(guard)) {
    const SalSpan a = sal_guard_span(guard->operands[0], relation);
    const SalSpan b = sal_guard_span(guard->operands[1], relation);
    return *guard->symbol == '&' ? (SalSpan){MAX(a.low, b.low), MIN(a.high, b.high)}
                                 : (SalSpan){MIN(a.low, b.low), MAX(a.high, b.high)};
  }
  const Comparison own = comparison_of(guard), wanted = comparison_of(relation);
  return guard->binding == SAL_BINDS_RELATION && !isnan(own.bound) &&
                 g_str_equal(own.subject.left, wanted.subject.left) &&
                 g_str_equal(own.subject.right, wanted.subject.right)
             ? span_of(guard, own)
             : all;
}
