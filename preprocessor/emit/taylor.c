/* Each subterm becomes a variable a coefficient. Coefficients beyond its degree are known to be 0
 * and are never computed, nor are those that nothing uses. */
#include "emit/taylor.h"

#include "emit/c_text.h"

#include <string.h>

enum { ENDLESS = SAL_TAYLOR_TERMS - 1 }; /* the degree of what is no polynomial of at most 4 */

typedef struct {
  const SalTerm *term;
  int number, degree;
  int wanted;                      /* how many coefficients are used */
  const char *c[SAL_TAYLOR_TERMS]; /* as C */
} Series;

typedef struct {
  GString *out;
  GStringChunk *texts;
  GHashTable *series; /* by term */
  int order;
  bool finds_kinks;
} Writer;

static Series *operand_of(const Writer *w, const Series *y, int index) {
  return g_hash_table_lookup(w->series, y->term->operands[index]);
}

static const char *at(const Series *y, int k) { return k <= y->degree ? y->c[k] : "0.0"; }

static int count_of(const Series *y) { return MIN(y->wanted, y->degree + 1); }

G_GNUC_PRINTF(2, 3) static const char *text(const Writer *w, const char *format, ...) {
  va_list arguments;
  va_start(arguments, format);
  g_autofree char *made = g_strdup_vprintf(format, arguments);
  va_end(arguments);
  return g_string_chunk_insert(w->texts, made);
}

static int degree_of(const Writer *w, const Series *y) {
  const int slots[] = {
      [SAL_SLOT_Q] = w->order - 1, [SAL_SLOT_X] = w->order, [SAL_SLOT_INPUT] = ENDLESS - 1};
  int d[3] = {0};
  for (int i = 0; i < 3 && y->term->operands[i]; i++)
    d[i] = operand_of(w, y, i)->degree;
  switch (y->term->op) {
  case SAL_OP_TIME: return 1;
  case SAL_OP_SLOT: return slots[y->term->detail];
  case SAL_OP_ADD:
  case SAL_OP_SUBTRACT:
  case SAL_OP_NEGATE: return MAX(d[0], d[1]);
  case SAL_OP_MULTIPLY: return MIN(d[0] + d[1], ENDLESS);
  case SAL_OP_DIVIDE: return d[1] ? ENDLESS : d[0];
  case SAL_OP_POWER:
  case SAL_OP_FUNCTION:
  case SAL_OP_ATAN2: return d[0] || d[1] ? ENDLESS : 0;
  case SAL_OP_IF: return MAX(d[1], d[2]);
  default: return 0;
  }
}

static bool is_moving_kink(const Writer *w, const Series *y) {
  return y->term->op == SAL_OP_KINK && w->finds_kinks && operand_of(w, y, 0)->degree > 0;
}

static void pass_wants_on(const Writer *w, const Series *y) {
  for (int i = 0; y->wanted && i < 3 && y->term->operands[i]; i++) {
    Series *operand = operand_of(w, y, i);
    int wanted = is_moving_kink(w, y)                 ? SAL_TAYLOR_TERMS
                 : y->term->op == SAL_OP_IF && i == 0 ? 1
                                                      : count_of(y);
    operand->wanted = MAX(operand->wanted, wanted);
  }
}

static const char *array_of(const Writer *w, const Series *y, int count) {
  g_autoptr(GString) list = g_string_new(NULL);
  for (int k = 0; k < count; k++)
    g_string_append_printf(list, "%s%s", k ? ", " : "", at(y, k));
  return text(w, "(const double[]){%s}", list->str);
}

/* The sum of a[j] b[k - j] for j up to `last`; NULL if it is 0. */
static const char *convolution(const Writer *w, const Series *a, const Series *b, int k, int last) {
  g_autoptr(GString) sum = g_string_new(NULL);
  for (int j = MAX(0, k - b->degree); j <= MIN(last, a->degree); j++)
    g_string_append_printf(sum, "%s%s * %s", sum->len ? " + " : "", a->c[j], b->c[k - j]);
  return sum->len ? text(w, "%s", sum->str) : NULL;
}

static const char *signed_sum(const Writer *w, const Series *a, const Series *b, int k, char sign) {
  if (k > b->degree)
    return a->c[k];
  if (k > a->degree)
    return sign == '+' ? b->c[k] : text(w, "-%s", b->c[k]);
  return text(w, "%s %c %s", a->c[k], sign, b->c[k]);
}

static const char *kink(const Writer *w, const Series *y, const Series *u) {
  if (!is_moving_kink(w, y))
    return text(w, "%s > 0", u->c[0]);
  const char *series = array_of(w, u, u->degree + 1);
  return u->degree == ENDLESS
             ? text(w, "sal_inexact_kink(%s, t, &horizon)", series)
             : text(w, "sal_kink(%s, %d, t, out->soon, &horizon)", series, u->degree);
}

static const char *name_of(const SalTerm *call) {
  return call->op == SAL_OP_FUNCTION ? ((const SalFunction *)call->object)->name
         : call->op == SAL_OP_POWER  ? "pow"
                                     : "atan2";
}

static const char *coefficient(const Writer *w, const Series *y, int k) {
  static const char *const relations[] = {[SAL_OP_LESS] = "%s < %s",
                                          [SAL_OP_AT_MOST] = "%s <= %s",
                                          [SAL_OP_EQUAL] = "%s == %s",
                                          [SAL_OP_AND] = "%s != 0 && %s != 0",
                                          [SAL_OP_OR] = "%s != 0 || %s != 0"};
  const Series *a = operand_of(w, y, 0), *b = operand_of(w, y, 1);
  switch (y->term->op) {
  case SAL_OP_ADD: return signed_sum(w, a, b, k, '+');
  case SAL_OP_SUBTRACT: return signed_sum(w, a, b, k, '-');
  case SAL_OP_NEGATE: return text(w, "-%s", a->c[k]);
  case SAL_OP_MULTIPLY: return convolution(w, a, b, k, k);
  case SAL_OP_DIVIDE: {
    const char *known = convolution(w, y, b, k, k - 1);
    return known ? text(w, "(%s - (%s)) / %s", at(a, k), known, b->c[0])
                 : text(w, "%s / %s", at(a, k), b->c[0]);
  }
  case SAL_OP_FUNCTION: return text(w, "%s(%s)", name_of(y->term), a->c[0]);
  case SAL_OP_POWER:
  case SAL_OP_ATAN2: return text(w, "%s(%s, %s)", name_of(y->term), a->c[0], b->c[0]);
  case SAL_OP_IF:
    return text(w, "%s != 0 ? %s : %s", a->c[0], at(b, k), at(operand_of(w, y, 2), k));
  case SAL_OP_LOOKUP: return text(w, "m[slot[%d] + (uint32_t)%s]", a->term->first, b->c[0]);
  case SAL_OP_FLOOR: return text(w, "floor(%s)", a->c[0]);
  case SAL_OP_NOT: return text(w, "%s == 0", a->c[0]);
  case SAL_OP_KINK: return kink(w, y, a);
  default: return text(w, relations[y->term->op], a->c[0], b->c[0]);
  }
}

static void name_elements(const Writer *w, Series *y) {
  for (int k = 0; k <= y->degree; k++)
    y->c[k] = text(w, "v%d[%d]", y->number, k);
}

static void write_series_call(const Writer *w, Series *y) {
  const Series *b = operand_of(w, y, 1);
  int count = count_of(y);
  bool is_plain_power = y->term->op == SAL_OP_POWER && b->degree == 0;
  const char *second = !b               ? ""
                       : is_plain_power ? text(w, ", %s", b->c[0])
                                        : text(w, ", %s", array_of(w, b, count));
  g_string_append_printf(w->out, "  double v%d[%d];\n  sal_taylor_%s(v%d, %s%s, %d);\n", y->number,
                         count,
                         y->term->op == SAL_OP_POWER && b->degree ? "power" : name_of(y->term),
                         y->number, array_of(w, operand_of(w, y, 0), count), second, count);
  name_elements(w, y);
}

static void write_leaf(const Writer *w, Series *y) {
  const SalTerm *leaf = y->term;
  if (leaf->op == SAL_OP_NUMBER) {
    g_autoptr(GString) number = g_string_new(NULL);
    sal_write_c_number(number, leaf->number);
    y->c[0] = text(w, "%s", number->str);
  } else if (leaf->op == SAL_OP_TIME) {
    y->c[0] = "t";
    y->c[1] = "1.0";
  } else if (y->degree > 0) {
    g_string_append_printf(w->out, "  double v%d[%d];\n  sal_read%d(v%d, m + slot[%d], t);\n",
                           y->number, y->degree + 1, y->degree, y->number, leaf->first);
    name_elements(w, y);
  } else {
    y->c[0] = text(w,
                   leaf->detail == SAL_SLOT_INDEX ? "(double)(int32_t)slot[%d]"
                   : leaf->detail == SAL_SLOT_Q   ? "m[slot[%d] + 1]"
                                                  : "m[slot[%d]]",
                   leaf->first);
  }
}

static void write_series(const Writer *w, Series *y) {
  SalOp op = y->term->op;
  if (!y->term->operands[0]) {
    write_leaf(w, y);
  } else if (op >= SAL_OP_POWER && op <= SAL_OP_ATAN2 && count_of(y) > 1) {
    write_series_call(w, y);
  } else {
    for (int k = 0; k < count_of(y); k++) {
      const char *value = y->c[k] = coefficient(w, y, k);
      if (value && !strpbrk(value, " -("))
        continue;
      y->c[k] = y->degree ? text(w, "v%d_%d", y->number, k) : text(w, "v%d", y->number);
      g_string_append_printf(w->out, "  const double %s = %s;\n", y->c[k], value);
    }
  }
}

/* A relation that makes no event changes unannounced, so its shape is never whole. */
static unsigned char flags_of(const Writer *w, const Series *all, guint count, bool is_whole) {
  unsigned flags = is_whole ? SAL_SHAPE_WHOLE : 0;
  bool reads_curves = false;
  for (const Series *y = all; y < all + count; y++) {
    SalOp op = y->term->op;
    for (int i = 0; op >= SAL_OP_LOOKUP && op != SAL_OP_KINK && i < 2 && y->term->operands[i]; i++)
      if (operand_of(w, y, i)->degree > 0)
        flags &= ~(unsigned)SAL_SHAPE_WHOLE;
    flags |= (is_moving_kink(w, y) ? SAL_SHAPE_KINKED : 0) |
             (op == SAL_OP_TIME ? SAL_SHAPE_USES_TIME : 0);
    reads_curves |= op == SAL_OP_SLOT && y->term->detail >= SAL_SLOT_Q;
  }
  if (flags == (SAL_SHAPE_WHOLE | SAL_SHAPE_USES_TIME) && !reads_curves)
    flags |= SAL_SHAPE_TIMER;
  return (unsigned char)flags;
}

/* Decides how many coefficients the result has. */
static SalShape measure(const Writer *w, SalWants wants, const Series *all, guint count,
                        Series *result) {
  int kept = wants == SAL_WANTS_Q ? w->order : wants == SAL_WANTS_X ? w->order + 1 : ENDLESS;
  SalShape shape = {.flags = flags_of(w, all, count, result->degree < ENDLESS)};
  bool is_whole = shape.flags & SAL_SHAPE_WHOLE;
  if (is_whole && result->degree < kept)
    shape.flags |= SAL_SHAPE_EXACT;
  if (result->degree > 1)
    shape.flags &= (unsigned char)~SAL_SHAPE_TIMER;
  int last = wants == SAL_WANTS_ALL && is_whole ? 1 : kept;
  result->wanted = wants == SAL_WANTS_VALUES ? 1 : 1 + MAX(last, is_whole ? result->degree : 0);
  shape.degree = (unsigned char)MIN(result->degree, result->wanted - 1);
  return shape;
}

SalShape sal_write_taylor(GString *out, SalTerms *terms, const SalShapeForm *form, int order) {
  const SalTerm *diagonal = form->own_slot
                                ? sal_differentiate(terms, form->roots[0], form->own_slot)
                                : sal_number(terms, 0);
  const SalTerm *roots[] = {form->roots[0], form->roots[1], form->roots[2], diagonal};
  g_autoptr(GPtrArray) subterms = sal_subterms(roots, G_N_ELEMENTS(roots));
  g_autofree Series *all = g_new0(Series, subterms->len);
  g_autoptr(GStringChunk) texts = g_string_chunk_new(1024);
  g_autoptr(GHashTable) series = g_hash_table_new(NULL, NULL);
  const Writer w = {out, texts, series, order, form->wants != SAL_WANTS_VALUES};
  for (guint i = 0; i < subterms->len; i++) {
    all[i] = (Series){.term = subterms->pdata[i], .number = (int)i};
    all[i].degree = degree_of(&w, &all[i]);
    g_hash_table_insert(series, subterms->pdata[i], &all[i]);
  }
  Series *results[G_N_ELEMENTS(roots)];
  for (size_t i = 0; i < G_N_ELEMENTS(roots); i++)
    if ((results[i] = g_hash_table_lookup(series, roots[i])))
      results[i]->wanted |= i < 3;
  SalShape shape = measure(&w, form->wants, all, subterms->len, results[0]);
  if (form->wants == SAL_WANTS_ALL && form->own_slot && shape.degree == order &&
      shape.flags == (SAL_SHAPE_EXACT | SAL_SHAPE_WHOLE))
    shape.flags |= SAL_SHAPE_THRESHOLD;
  bool has_diagonal = form->wants <= SAL_WANTS_X || shape.flags & SAL_SHAPE_THRESHOLD;
  results[3]->wanted = MAX(results[3]->wanted, has_diagonal);
  int written = results[0]->wanted;
  for (guint i = subterms->len; i-- > 0;)
    pass_wants_on(&w, &all[i]);

  g_string_append(out, shape.flags & SAL_SHAPE_KINKED ? "  double horizon = INFINITY;\n" : "");
  for (guint i = 0; i < subterms->len; i++)
    write_series(&w, &all[i]);
  for (int k = 0; k < written; k++)
    g_string_append_printf(out, "  out->c[%d] = %s;\n", k, at(results[0], k));
  for (int i = 1; i < 3 && results[i]; i++)
    g_string_append_printf(out, "  out->c[%d] = %s;\n", i, results[i]->c[0]);
  if (has_diagonal)
    g_string_append_printf(out, "  out->diagonal = %s;\n", results[3]->c[0]);
  if (form->wants != SAL_WANTS_VALUES)
    g_string_append_printf(out, "  out->horizon = %s;\n",
                           shape.flags & SAL_SHAPE_KINKED ? "horizon" : "INFINITY");
  return shape;
}
