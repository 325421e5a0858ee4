#include "rig.h"

#include "catalog/catalog.h"
#include "support/command.h"
#include "support/suite.h"
#include "workspace/workspace.h"

#include <math.h>

static const char *output_of(const BlockCase *block) { return block->output ? block->output : "y"; }

static void append_block(GString *xml, const char *name, const char *type, const char *params) {
  g_auto(GStrv) settings = g_strsplit(params, "|", -1);
  test_append_block(xml, name, type, settings);
}

static void append_formula(GString *xml, const char *name, const char *formula) {
  g_autofree char *params = g_strconcat("inputs=0|formula=", formula, NULL);
  append_block(xml, name, "math/expression", params);
}

static void append_stimulus(GString *xml, const char *name, const char *stimulus) {
  g_auto(GStrv) formulas = g_strsplit(stimulus, ";", -1);
  guint width = g_strv_length(formulas);
  if (width == 1) {
    append_formula(xml, name, stimulus);
    return;
  }
  g_autofree char *params = g_strdup_printf("inputs=%u", width);
  append_block(xml, name, "vector/mux", params);
  for (guint i = 0; i < width; i++) {
    g_autofree char *element = g_strdup_printf("%s_%u", name, i + 1);
    append_formula(xml, element, formulas[i]);
    g_string_append_printf(xml, "<wire from=\"%s.y\" to=\"%s.u%u\"/>\n", element, name, i + 1);
  }
}

static void append_case(GString *xml, BlockGroup group, int index) {
  const BlockCase *block = &group.cases[index];
  g_autofree char *name = g_strdup_printf("case%d", index);
  append_block(xml, name, block->type, block->params);
  g_auto(GStrv) inputs = g_strsplit(block->inputs, "|", -1);
  for (char **input = inputs; *input; input++) {
    g_auto(GStrv) sides = g_strsplit(*input, "=", 2);
    if (g_str_equal(sides[1], "@")) {
      g_string_append_printf(xml, "<wire from=\"case%d.%s\"", index - 1, output_of(block - 1));
    } else {
      g_autofree char *source = g_strdup_printf("%s_%s", name, sides[0]);
      append_stimulus(xml, source, sides[1]);
      g_string_append_printf(xml, "<wire from=\"%s.y\"", source);
    }
    g_string_append_printf(xml, " to=\"%s.%s\"/>\n", name, sides[0]);
  }
  g_string_append_printf(xml,
                         "<block name=\"record%d\" type=\"sinks/recorder\"/>\n"
                         "<wire from=\"%s.%s\" to=\"record%d.u1\"/>\n",
                         index, name, output_of(block), index);
}

char *rig_dup_model(BlockGroup group) {
  GString *xml = g_string_new("<model format=\"1\" name=\"rig\">\n");
  for (int i = 0; i < group.count; i++)
    append_case(xml, group, i);
  g_string_append(xml, "</model>\n");
  return g_string_free(xml, FALSE);
}

static SalValue expected_at(const BlockCase *block, double time) {
  char digits[G_ASCII_DTOSTR_BUF_SIZE];
  g_autofree char *statement =
      g_strconcat("t = ", g_ascii_dtostr(digits, sizeof digits, time), NULL);
  SalScope *scope = sal_scope_new_root(0);
  SalValue value = {0};
  SalWorkspaceError error;
  bool evaluated = sal_scope_run(scope, statement, NULL, 0, &error) &&
                   sal_scope_evaluate(scope, block->expected, "", &value, &error);
  sal_scope_free(scope);
  ck_assert_msg(evaluated, "%s: %s", block->expected, error.message);
  return value;
}

/* Adds the case's first wrong value to `faults`, and returns its width. */
static int compare_case(const BlockCase *block, const TestTable *table, int column,
                        double tolerance, GString *faults) {
  gsize before = faults->len;
  int width = 0;
  for (int row = 0; row < table->rows && faults->len == before; row++) {
    double time = test_cell(table, row, 0);
    SalValue expected = expected_at(block, time);
    width = sal_value_length(&expected);
    for (int i = 0; i < width; i++) {
      double got = test_cell(table, row, column + i);
      double wanted = expected.numbers[i];
      if (!(fabs(got - wanted) <= tolerance * fmax(1, fabs(wanted))))
        g_string_append_printf(faults, "%s (%.60s) at t = %g: %s is %.9g, not %.9g\n", block->type,
                               block->params, time, table->names[column + i], got, wanted);
    }
    sal_value_clear(&expected);
  }
  return width;
}

/* The first `skipped` elements of each output are not looked at. */
static void check_columns(BlockGroup group, const char *options, double tolerance, int skipped) {
  g_autofree char *model = rig_dup_model(group);
  g_autoptr(TestTable) table = test_simulate(model, options);
  ck_assert_int_gt(table->rows, 10);
  g_autoptr(GString) faults = g_string_new(NULL);
  int column = 1;
  for (int i = 0; i < group.count; i++)
    column += skipped + compare_case(&group.cases[i], table, column + skipped, tolerance, faults);
  ck_assert_msg(faults->len == 0, "with %s:\n%.3000s", options, faults->str);
  ck_assert_int_eq(column, table->columns);
}

void rig_check(BlockGroup group, const char *options, double tolerance) {
  check_columns(group, options, tolerance, 0);
}

/* Scalar cases of element-wise blocks, which need no other case. */
static bool can_widen(SalCatalog *catalog, const BlockCase *block) {
  const SalBlockType *type = sal_catalog_find(catalog, block->type, NULL);
  SalValue expected = expected_at(block, 0);
  bool is_scalar = sal_value_length(&expected) == 1;
  sal_value_clear(&expected);
  return is_scalar && sal_block_type_find_param(type, "width") && !strpbrk(block->inputs, ";@") &&
         !g_str_has_prefix(block->type, "vector/");
}

/* Each stimulus gets a slowed copy of itself as a first element. */
static char *dup_widened_inputs(const char *inputs) {
  g_auto(GStrv) items = g_strsplit(inputs, "|", -1);
  for (char **item = items; *item; item++) {
    g_autofree char *scalar = *item;
    GString *pair = g_string_new(scalar);
    g_string_replace(pair, "time", "(0.7 * time)", 0);
    g_string_append_printf(pair, ";%s", strchr(scalar, '=') + 1);
    *item = g_string_free(pair, FALSE);
  }
  return g_strjoinv("|", items);
}

void rig_check_widened(BlockGroup group, const char *options, double tolerance) {
  g_autoptr(SalCatalog) catalog = sal_catalog_new(NULL);
  g_autoptr(GPtrArray) texts = g_ptr_array_new_with_free_func(g_free);
  g_autofree BlockCase *cases = g_new(BlockCase, group.count);
  int count = 0;
  for (const BlockCase *block = group.cases; block < group.cases + group.count; block++) {
    if (!can_widen(catalog, block))
      continue;
    char *params = g_strconcat("width=2", *block->params ? "|" : "", block->params, NULL);
    char *inputs = dup_widened_inputs(block->inputs);
    g_ptr_array_add(texts, params);
    g_ptr_array_add(texts, inputs);
    cases[count++] = (BlockCase){block->type, params, inputs, block->expected, block->output};
  }
  ck_assert_int_gt(count, 0);
  check_columns((BlockGroup){cases, count}, options, tolerance, 1);
}
