/* What the names and functions in a formula stand for. */
#include "machine/formula.h"

#include "catalog/c_names.h"

#include <math.h>
#include <string.h>

typedef enum { GIVES_REAL, GIVES_INTEGER, GIVES_AS_GIVEN, GIVES_RANDOM } Gives;

/* With no C of its own, a function is the C library's of the same name. generate.c defines the
 * helpers that are named here. */
static const struct {
  const char *name;
  int count;
  Gives gives;
  const char *c;
} functions[] = {
    {"abs", 1, GIVES_AS_GIVEN, "fabs("},
    {"min", 2, GIVES_AS_GIVEN, "fmin("},
    {"max", 2, GIVES_AS_GIVEN, "fmax("},
    {"mod", 2, GIVES_AS_GIVEN, "modulo("},
    {"sign", 1, GIVES_INTEGER, "sign_of("},
    {"sgn", 1, GIVES_INTEGER, "sign_of("},
    {"floor", 1, GIVES_INTEGER, NULL},
    {"ceil", 1, GIVES_INTEGER, NULL},
    {"round", 1, GIVES_INTEGER, NULL},
    {"uniform", 2, GIVES_RANDOM, "draw_uniform(p, "},
    {"normal", 2, GIVES_RANDOM, "draw_normal(p, "},
    {"exponential", 1, GIVES_RANDOM, "sal_exponential(p->block, "},
    {"sqrt", 1, GIVES_REAL, NULL},
    {"exp", 1, GIVES_REAL, NULL},
    {"log", 1, GIVES_REAL, NULL},
    {"log10", 1, GIVES_REAL, NULL},
    {"pow", 2, GIVES_REAL, NULL},
    {"sin", 1, GIVES_REAL, NULL},
    {"cos", 1, GIVES_REAL, NULL},
    {"tan", 1, GIVES_REAL, NULL},
    {"asin", 1, GIVES_REAL, NULL},
    {"acos", 1, GIVES_REAL, NULL},
    {"atan", 1, GIVES_REAL, NULL},
    {"atan2", 2, GIVES_REAL, NULL},
    {"tanh", 1, GIVES_REAL, NULL},
};

static const struct {
  const char *name, *c;
  SalDataType type;
  double value;
} constants[] = {
    {"true", "true", SAL_DATA_BOOLEAN, 1},
    {"false", "false", SAL_DATA_BOOLEAN, 0},
    {"pi", "3.141592653589793", SAL_DATA_REAL, G_PI},
    {"inf", "INFINITY", SAL_DATA_REAL, INFINITY},
    {"Inf", "INFINITY", SAL_DATA_REAL, INFINITY},
    {"infinity", "INFINITY", SAL_DATA_REAL, INFINITY},
};

bool sal_formula_reserves(const char *name) {
  static const char *const words[] = {"e", "time", "and", "or", "not", "if", "then", "else", NULL};
  for (size_t i = 0; i < G_N_ELEMENTS(constants); i++)
    if (g_str_equal(name, constants[i].name))
      return true;
  return g_strv_contains(words, name);
}

static GHashTable *names_new(void) { return g_hash_table_new(g_str_hash, g_str_equal); }

static GHashTable *port_names_new(const GPtrArray *ports) {
  GHashTable *names = names_new();
  for (int i = (int)ports->len; i > 0; i--)
    g_hash_table_insert(names, ((SalPortSpec *)ports->pdata[i - 1])->name, GINT_TO_POINTER(i));
  return names;
}

SalMachineNames sal_machine_names_new(const SalBlockType *type) {
  SalMachineNames names = {names_new(), names_new(), port_names_new(type->inputs),
                           port_names_new(type->outputs)};
  for (int i = type->machine->variable_count; i > 0; i--)
    g_hash_table_insert(names.variables, type->machine->variables[i - 1].name, GINT_TO_POINTER(i));
  for (int i = (int)type->params->len; i > 0; i--)
    g_hash_table_insert(names.params, ((SalParamSpec *)type->params->pdata[i - 1])->name,
                        GINT_TO_POINTER(i));
  return names;
}

void sal_machine_names_clear(SalMachineNames *names) {
  g_hash_table_unref(names->variables);
  g_hash_table_unref(names->params);
  g_hash_table_unref(names->inputs);
  g_hash_table_unref(names->outputs);
}

int sal_number_of(GHashTable *names, const char *name) {
  return GPOINTER_TO_INT(g_hash_table_lookup(names, name)) - 1;
}

static const SalParamSpec *find_param(const SalFormulaParser *parser, const char *name) {
  const int number = sal_number_of(parser->names.params, name);
  return number < 0 ? NULL : parser->type->params->pdata[number];
}

char *sal_dup_field_name(const char *variable) {
  return g_strconcat(sal_is_taken_in_c(variable) ? "variable_" : "", variable, NULL);
}

static const SalFormula *name_parameter(SalFormulaParser *parser, const SalParamSpec *spec) {
  if (spec->type == SAL_PARAM_VECTOR)
    return sal_formula_fail(parser, "%s is a vector: take one element, as in %s(1)", spec->name,
                            spec->name);
  if (spec->type > SAL_PARAM_VECTOR && spec->type != SAL_PARAM_CHOICE)
    return sal_formula_fail(parser, "a state machine cannot use a parameter of %s's type",
                            spec->name);
  static const SalDataType types[] = {[SAL_PARAM_REAL] = SAL_DATA_REAL,
                                      [SAL_PARAM_INTEGER] = SAL_DATA_INTEGER,
                                      [SAL_PARAM_BOOLEAN] = SAL_DATA_BOOLEAN,
                                      [SAL_PARAM_CHOICE] = SAL_DATA_OTHER};
  SalFormula *formula =
      sal_formula_new(parser, types[spec->type], SAL_BINDS_PRIMARY, "p->%s", spec->name);
  formula->choice = spec->type == SAL_PARAM_CHOICE ? spec : NULL;
  return formula;
}

static const SalFormula *name_input(SalFormulaParser *parser, int input) {
  static const char *const readings[] = {"value", "llround(value)", "(value != 0)"};
  const SalPortSpec *port = parser->type->inputs->pdata[input];
  SalDataType type = sal_data_type_named(port->type);
  if (type >= SAL_DATA_EVENT)
    return sal_formula_fail(parser, "the input %s is an event, and carries no value", port->name);
  if (input != parser->input)
    return sal_formula_fail(parser,
                            "the input %s has a value only in a transition that starts with ?%s; "
                            "keep it in a variable there",
                            port->name, port->name);
  return sal_formula_new(parser, type, SAL_BINDS_PRIMARY, "%s", readings[type]);
}

static const SalFormula *fail_unknown(SalFormulaParser *parser, const char *name) {
  const SalBlockType *type = parser->type;
  if (sal_number_of(parser->names.outputs, name) >= 0)
    return sal_formula_fail(parser, "%s is an output, and cannot be read", name);
  g_autoptr(GPtrArray) known = g_ptr_array_new();
  const bool searches =
      sal_may_suggest(parser->diagnostics, type->machine->variable_count + type->params->len);
  for (int i = 0; searches && i < type->machine->variable_count; i++)
    g_ptr_array_add(known, type->machine->variables[i].name);
  for (guint i = 0; searches && i < type->params->len; i++)
    g_ptr_array_add(known, ((SalParamSpec *)type->params->pdata[i])->name);
  g_autofree char *hint = sal_suggestion(name, (const char **)known->pdata, known->len);
  return sal_formula_fail(parser, "\"%s\" is not a variable, a parameter or an input%s", name,
                          hint);
}

const SalFormula *sal_formula_name(SalFormulaParser *parser, const char *name) {
  const SalBlockType *type = parser->type;
  for (size_t i = 0; i < G_N_ELEMENTS(constants); i++)
    if (g_str_equal(name, constants[i].name))
      return sal_formula_constant(parser, constants[i].type, constants[i].c, constants[i].value);
  if (g_str_equal(name, "time"))
    return sal_formula_new(parser, SAL_DATA_REAL, SAL_BINDS_PRIMARY, "sal_time(p->block)");
  if (g_str_equal(name, "e"))
    return parser->elapsed
               ? sal_formula_new(parser, SAL_DATA_REAL, SAL_BINDS_PRIMARY, "%s", parser->elapsed)
               : sal_formula_fail(parser, "the elapsed time e is known only in a transition");
  int variable = sal_number_of(parser->names.variables, name);
  if (variable >= 0) {
    g_autofree char *field = sal_dup_field_name(name);
    SalFormula *formula = sal_formula_new(parser, type->machine->variables[variable].type,
                                          SAL_BINDS_PRIMARY, "s->var.%s", field);
    formula->variable = variable;
    return formula;
  }
  const SalParamSpec *spec = find_param(parser, name);
  int input = sal_number_of(parser->names.inputs, name);
  return spec         ? name_parameter(parser, spec)
         : input >= 0 ? name_input(parser, input)
                      : fail_unknown(parser, name);
}

static bool is_vector(const SalFormulaParser *parser, const char *name) {
  const SalParamSpec *spec = find_param(parser, name);
  return spec && spec->type == SAL_PARAM_VECTOR;
}

const SalFormula *sal_formula_length(SalFormulaParser *parser, const char *name) {
  return is_vector(parser, name)
             ? sal_formula_new(parser, SAL_DATA_INTEGER, SAL_BINDS_PRIMARY, "p->%s.length", name)
             : NULL;
}

static const SalFormula *take_element(SalFormulaParser *parser, const char *name,
                                      const SalFormula *index) {
  sal_formula_require(parser, index, SAL_DATA_INTEGER, _("an index"));
  SalFormula *formula = sal_formula_new(parser, SAL_DATA_REAL, SAL_BINDS_PRIMARY,
                                        "element_of(p, \"%s\", p->%s, %s)", name, name, index->c);
  formula->operands[0] = index;
  return formula;
}

const SalFormula *sal_formula_call(SalFormulaParser *parser, const char *name,
                                   const SalFormula *const *arguments, int count) {
  if (count == 1 && is_vector(parser, name))
    return take_element(parser, name, arguments[0]);
  const char *known[G_N_ELEMENTS(functions)];
  size_t f = 0;
  for (; f < G_N_ELEMENTS(functions) && !g_str_equal(name, functions[f].name); f++)
    known[f] = functions[f].name;
  if (f == G_N_ELEMENTS(functions)) {
    g_autofree char *hint = sal_suggestion(name, known, f);
    return sal_formula_fail(parser, "there is no function \"%s\"%s", name, hint);
  }
  if (count != functions[f].count)
    return sal_formula_fail(
        parser,
        functions[f].count == 1 ? N_("%s takes one argument") : N_("%s takes two arguments"), name);
  if (functions[f].gives == GIVES_RANDOM && parser->is_guard)
    return sal_formula_fail(parser, "a guard cannot draw a random number; draw it in an earlier "
                                    "action, and keep it in a variable");

  g_autofree char *what = g_strdup_printf(_("an argument of %s"), name);
  g_autoptr(GString) c = g_string_new(functions[f].c);
  if (!functions[f].c)
    g_string_append_printf(c, "%s(", name);
  bool takes_integers = true;
  for (int i = 0; i < count; i++) {
    sal_formula_require(parser, arguments[i], SAL_DATA_REAL, what);
    takes_integers &= arguments[i]->type == SAL_DATA_INTEGER;
    g_string_append_printf(c, "%s%s", i ? ", " : "", arguments[i]->c);
  }
  Gives gives = functions[f].gives;
  SalFormula *formula =
      gives == GIVES_INTEGER || (gives == GIVES_AS_GIVEN && takes_integers)
          ? sal_formula_new(parser, SAL_DATA_INTEGER, SAL_BINDS_PRIMARY, "llround(%s))", c->str)
          : sal_formula_new(parser, SAL_DATA_REAL, SAL_BINDS_PRIMARY, "%s)", c->str);
  for (int i = 0; i < count; i++)
    formula->operands[i] = arguments[i];
  return formula;
}
