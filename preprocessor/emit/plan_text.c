#include "emit/plan_text.h"

#include "emit/c_text.h"
#include "emit/taylor.h"
#include "kernel/method.h"

static const struct {
  const char *name, *meaning;
} kinds[] = {[SAL_DERIVATIVE] = {"DERIVATIVE", "the derivative of"},
             [SAL_Q_RELAY] = {"Q_RELAY", "the value of"},
             [SAL_Q_IMPLICIT] = {"Q_IMPLICIT", "the residual of"},
             [SAL_OUTPUT] = {"OUTPUT", "the output"},
             [SAL_HISTORY] = {"HISTORY", "a delayed signal"},
             [SAL_X_RELAY] = {"X_RELAY", "the value of"},
             [SAL_X_IMPLICIT] = {"X_IMPLICIT", "the residual of"},
             [SAL_PROBE] = {"PROBE", "a recorded signal"},
             [SAL_DELAY] = {"DELAY", "a delay"},
             [SAL_ABOVE] = {"ABOVE", "a relation"},
             [SAL_AT_LEAST] = {"AT_LEAST", "a relation"},
             [SAL_FLOOR] = {"FLOOR", "a rounding"},
             [SAL_INTERVAL] = {"INTERVAL", "a place in a table"},
             [SAL_CLOCK] = {"CLOCK", "a clock"},
             [SAL_STORE] = {"STORE", "the value of"},
             [SAL_EMIT] = {"EMIT", "the output"},
             [SAL_ASSIGN] = {"ASSIGN", "a when that sets"},
             [SAL_SEND] = {"SEND", "a when that sends"},
             [SAL_REINIT] = {"REINIT", "a reinit of"},
             [SAL_ASSERT] = {"ASSERT", "an assertion"},
             [SAL_START] = {"START", "the first value of"}};

static void describe(GString *out, const SalTask *task, int others) {
  const char *meaning = kinds[task->kind].meaning;
  const char *name = task->target && task->target->name ? task->target->name
                     : g_str_has_suffix(meaning, " of") ? "an intermediate result"
                                                        : "";
  g_autofree char *more = others ? g_strdup_printf(", and %d like it", others) : g_strdup("");
  sal_write_c_comment(out, "%s: %s%s%s%s", task->block->path, meaning, *name ? " " : "", name,
                      more);
}

static void write_variables(GString *out, const SalKernelPlan *kernel) {
  static const char *const storages[] = {"STATE", "SIGNAL", "DISCRETE", "CONSTANT"};
  for (guint i = 0; i < kernel->stored->len; i++) {
    const SalStored *stored = kernel->stored->pdata[i];
    g_string_append_printf(out, "  {SAL_%s, %d, %d, ", storages[stored->storage], stored->count,
                           stored->block->number);
    sal_write_c_string(out, stored->name);
    g_string_append(out, "},\n");
  }
}

static void write_slots(GString *out, const SalSlotRow *slots, guint count) {
  static const char *const views[] = {"X",         "Q",     "VALUE",   "PRE",       "TICK",
                                      "PARAMETER", "INDEX", "INITIAL", "START_TIME"};
  for (guint i = 0; i < count; i++)
    g_string_append_printf(out, "%s{SAL_%s, %d, %d, %d, %d},%s", i % 3 ? " " : "  ",
                           views[slots[i].view], slots[i].variable, slots[i].first, slots[i].stride,
                           slots[i].passive, i % 3 == 2 || i + 1 == count ? "\n" : "");
}

/* Returns how many slots they have. */
static guint write_tasks(GString *tasks, GString *slots, const SalKernelPlan *kernel,
                         SalShapes *shapes) {
  g_autoptr(GArray) rows = g_array_new(FALSE, FALSE, sizeof(SalSlotRow));
  for (guint i = 0; i < kernel->tasks->len; i++) {
    const SalTask *task = &g_array_index(kernel->tasks, SalTask, i);
    guint first = rows->len;
    int shape = sal_shape_of(shapes, task, rows);
    if (rows->len > first)
      write_slots(slots, &g_array_index(rows, SalSlotRow, first), rows->len - first);
    g_string_append_printf(tasks, "  {SAL_%s, %d, %d, %d, %d, %d, %d, %u, %u, %d, ",
                           kinds[task->kind].name, task->block->number, shape, task->count,
                           task->target ? task->target->number : -1, task->elements.first,
                           task->elements.stride, first, rows->len - first, task->flags);
    sal_write_c_string(tasks, task->message);
    describe(g_string_append(tasks, "}, "), task, 0);
    g_string_append_c(tasks, '\n');
  }
  return rows->len;
}

/* C has no empty array, so each ends with a row of zeros. */
static void write_table(GString *out, const char *type, const char *prefix, const char *name,
                        const char *columns, const GString *rows) {
  g_string_append_printf(out, "\n/* %s */\nstatic const %s %s_%s[] = {\n%s  {0},\n};\n", columns,
                         type, prefix, name, rows->str);
}

void sal_write_kernels(GString *out, const SalPlan *plan, const char *prefix, SalShapes *shapes) {
  g_autoptr(GString) variables = g_string_new(NULL), tasks = g_string_new(NULL);
  g_autoptr(GString) slots = g_string_new(NULL), kernels = g_string_new(NULL);
  g_autoptr(GString) links = g_string_new(NULL);
  for (guint i = 0, variable = 0, task = 0, slot = 0; i < plan->kernels->len; i++) {
    const SalKernelPlan *kernel = plan->kernels->pdata[i];
    write_variables(variables, kernel);
    g_string_append_printf(
        kernels, "  {%s_variables + %u, %u, %s_tasks + %u, %u, %s_slots + %u, %d, %d, %d},\n",
        prefix, variable, kernel->stored->len, prefix, task, kernel->tasks->len, prefix, slot,
        kernel->block ? kernel->block->number : 0, kernel->stage, kernel->leader->number);
    variable += kernel->stored->len;
    task += kernel->tasks->len;
    slot += write_tasks(tasks, slots, kernel, shapes);
  }
  for (guint i = 0; i < plan->links->len; i++) {
    const SalLink *link = &g_array_index(plan->links, SalLink, i);
    g_string_append_printf(links, "  {%d, %d, %d, %d},\n", link->from, link->from_port, link->to,
                           link->to_port);
  }
  write_table(out, "SalVariableRow", prefix, "variables", "storage, count, block, name", variables);
  write_table(out, "SalTaskRow", prefix, "tasks",
              "kind, block, shape, count, target, first, stride, first slot, slots, flags, message",
              tasks);
  write_table(out, "SalSlotRow", prefix, "slots", "view, variable, first, stride, passive", slots);
  write_table(out, "SalKernelRow", prefix, "kernels",
              "variables, tasks, slots, block, stage, leader", kernels);
  write_table(out, "SalLinkRow", prefix, "links", "from, port, to, port; kernel k is -1 - k",
              links);
}

void sal_write_shapes(GString *out, const SalShapes *shapes, const char *prefix, int order) {
  g_autoptr(GString) rows = g_string_new(NULL);
  for (guint i = 0; i < shapes->forms->len; i++) {
    const SalShapeForm *form = shapes->forms->pdata[i];
    describe(g_string_append_c(out, '\n'), form->first_use, form->uses - 1);
    g_string_append_printf(out, "\nSAL_SHAPE(%s_%d_shape_%u) {\n", prefix, order, i);
    SalShape shape = sal_write_taylor(out, shapes->terms, form, order);
    g_string_append(out, "}\n");
    g_string_append_printf(rows, "  {%s_%d_shape_%u, %d, %d},\n", prefix, order, i, shape.degree,
                           shape.flags);
  }
  g_string_append_printf(
      out, "\n/* function, degree, flags */\nconst SalShape %s_shapes_%d[] = {\n%s  {0},\n};\n",
      prefix, order, rows->str);
}

void sal_write_plan(GString *out, const SalPlan *plan, const char *prefix, unsigned orders) {
  g_autoptr(GString) shapes = g_string_new("NULL");
  g_string_append_c(out, '\n');
  for (int order = 1; order <= SAL_MAX_ORDER; order++) {
    if (orders & 1U << order) {
      g_string_append_printf(out, "extern const SalShape %s_shapes_%d[];\n", prefix, order);
      g_string_append_printf(shapes, ", %s_shapes_%d", prefix, order);
    } else {
      g_string_append(shapes, ", NULL");
    }
  }
  g_string_append_printf(
      out, "const SalPlanTables %s_plan = {\n  %s_kernels, %u, %s_links, %u, {%s}};\n", prefix,
      prefix, plan->kernels->len, prefix, plan->links->len, shapes->str);
}
