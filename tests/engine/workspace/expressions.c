#include "cases.h"

static const Example precedence[] = {
    {"1 + 2 * 3 - 4 / 8", "6.5"},
    {"-2^2", "-4"},
    {"2^-1", "0.5"},
    {"2^3^2", "512"},
    {"2**3", "8"},
    {"8 / 4 / 2", "1"},
    {"2 * -3 + 1", "-5"},
    {"2^-1*4", "2"},
    {"1:2 + 1", "[1 2 3]"},
    {"1:3 > 1", "[F T T]"},
    {"1 | 0 & 0", "T"},
    {"~0 & 1 <> 2", "T"},
    {"0 && undefined", "F"},
    {"1 || undefined", "T"},
    {"2 \\ 6", "3"},
    {"-v'", "[-10;-20;-30]"},
    {"[1 != 1, 1 ~= 2, 1 <= 1, 1 >= 2, 1 < 2]", "[F T T F T]"},
    {0},
};

static const Example spelling[] = {
    {"1d-3", "0.001"},
    {"-.5E+1", "-5"},
    {"5.", "5"},
    {"1.e2", "100"},
    {"1./[2 4]", "[0.5 0.25]"},
    {"2.^[1 2]", "[2 4]"},
    {"1.// one", "1"},
    {"2 * %pi % a turn", "6.28318530718"},
    {"%e %euler", "2.71828182846"},
    {"[%t %F true]", "[T F T]"},
    {"[-%inf nan]", "[-inf nan]"},
    {"1 + ..\n 2", "3"},
    {"1 + ... more\r\n 2", "3"},
    {"(1 +\n 2)", "3"},
    {"1 /* 2 */ + 3", "4"},
    {"\n 4;\n", "4"},
    {"1e999999999999999999999", "inf"},
    {0},
};

static const Example matrices[] = {
    {"[1 -2]", "[1 -2]"},
    {"[1 - 2]", "-1"},
    {"[1-2]", "-1"},
    {"[1, -2 +3]", "[1 -2 3]"},
    {"[n (1)]", "[3 1]"},
    {"[v(1) (1 -2)]", "[10 -1]"},
    {"[v' v']", "[10 10;20 20;30 30]"},
    {"[1 2 // first\n 3 4\n]", "[1 2;3 4]"},
    {"[1 ...\n 2]", "[1 2]"},
    {"[1 ~0]", "[1 1]"},
    {"[A; 5 6]", "[1 2;3 4;5 6]"},
    {"[A, [5; 6]]", "[1 2 5;3 4 6]"},
    {"[[] 1; []]", "1"},
    {"[]", "[](0x0)"},
    {"[1:2 5]", "[1 2 5]"},
    {"A.'", "[1 3;2 4]"},
    {"[2 *3]", "6"},
    {"5:-2:0", "[5 3 1]"},
    {"1:0", "[](1x0)"},
    {"0:0.1:0.3", "[0 0.1 0.2 0.3]"},
    {"0:0.4:1", "[0 0.4 0.8]"},
    {"1:0:2", "[](1x0)"},
    {0},
};

static const Example arithmetic[] = {
    {"A * A", "[7 10;15 22]"},
    {"A .* A", "[1 4;9 16]"},
    {"A^3", "[37 54;81 118]"},
    {"A^0", "[1 0;0 1]"},
    {"A^-1", "[-2 1;1.5 -0.5]"},
    {"v^2", "[100 400 900]"},
    {"A \\ [5; 11]", "[1;2]"},
    {"[7 10] / A", "[1 2]"},
    {"v / 10", "[1 2 3]"},
    {"[1 2] .\\ 4", "[4 2]"},
    {"[1; 2] + v", "[11 21 31;12 22 32]"},
    {"v * v'", "1400"},
    {"[1 0; 1 1; 1 2] \\ [0; 1; 5]", "[-0.5;2.5]"},
    {"true + true", "2"},
    {"inv([1e-20 1; 1e-20 2])", "[2e+20 -1e+20;-1 1]"},
    {0},
};

static const Example indexing[] = {
    {"v(2)", "20"},
    {"v($)", "30"},
    {"v(end - 1:end)", "[20 30]"},
    {"v([1; 3])", "[10 30]"},
    {"v(:)", "[10;20;30]"},
    {"A(2, :)", "[3 4]"},
    {"A(:, $)", "[2;4]"},
    {"A(3)", "2"},
    {"A(:)'", "[1 3 2 4]"},
    {"v(v > 15)", "[20 30]"},
    {"A(A > 1)", "[3;2;4]"},
    {"v([1 1 1])", "[10 10 10]"},
    {"v([1 1 1] == 1)", "[10 20 30]"},
    {"v([])", "[](0x0)"},
    {"v(min(end, 7))", "30"},
    {"v(A(end) - end)", "10"},
    {"v([1 end])", "[10 30]"},
    {"(1:5)(4)", "4"},
    {"size(A)(1)", "2"},
    {"v([1 2; 3 1])", "[10 20;30 10]"},
    {0},
};

static const Example texts[] = {
    {"'it''s'", "\"it's\""},
    {"\"a\" + 'b'", "\"ab\""},
    {"['a' 'b']", "\"ab\""},
    {"'50% // x'", "\"50% // x\""},
    {"['a' == 'a', 'a' ~= 'a']", "[T F]"},
    {"length('abc')", "3"},
    {"isempty('')", "T"},
    {"ifelse(n > 1, 'many', 'one')", "\"many\""},
    {0},
};

static const Example constructors[] = {
    {"ones(2)", "[1 1;1 1]"},
    {"zeros(1, n)", "[0 0 0]"},
    {"ones(size(v))", "[1 1 1]"},
    {"ones(v)", "[1 1 1]"},
    {"eye(2, 3)", "[1 0 0;0 1 0]"},
    {"zeros(0, 3)", "[](0x3)"},
    {"ones(1, 0.3 / 0.1)", "[1 1 1]"},
    {"false(1, 2)", "[F F]"},
    {"linspace(0, 1, 3)", "[0 0.5 1]"},
    {"logspace(0, 2, 3)", "[1 10 100]"},
    {"reshape(1:4, 2, 2)", "[1 3;2 4]"},
    {"matrix(1:4, -1, 2)", "[1 3;2 4]"},
    {"reshape(A, 1, [])", "[1 3 2 4]"},
    {"repmat([1 2], 2, 2)", "[1 2 1 2;1 2 1 2]"},
    {"diag([1 2])", "[1 0;0 2]"},
    {"diag(A)", "[1;4]"},
    {"diag(7, -1)", "[0 0;7 0]"},
    {"diag(A, 1)", "2"},
    {"kron([1 2], [1; 10])", "[1 2;10 20]"},
    {"triu(A)", "[1 2;0 4]"},
    {"tril(A, -1)", "[0 0;3 0]"},
    {"fliplr(A)", "[2 1;4 3]"},
    {"flipud(A)", "[3 4;1 2]"},
    {"[size(v) size(v, 2) size(A, '*') numel(A) length(v)]", "[1 3 3 4 4 3]"},
    {"[isempty([]) isscalar(v) isequal(v, v) isequal(v, v')]", "[T F T F]"},
    {0},
};

static const Example reductions[] = {
    {"sum(v)", "60"},
    {"sum(A)", "10"},
    {"sum(A, 1)", "[4 6]"},
    {"sum(A, 'c')", "[3;7]"},
    {"sum([])", "0"},
    {"prod(A, 2)", "[2;12]"},
    {"mean(v)", "20"},
    {"mean([])", "nan"},
    {"median([4 1 3 2])", "2.5"},
    {"[var(v) std(v)]", "[100 10]"},
    {"cumsum(v)", "[10 30 60]"},
    {"cumsum(A, 2)", "[1 3;3 7]"},
    {"cumprod(v')", "[10;200;6000]"},
    {"diff(v)", "[10 10]"},
    {"diff([1; 4; 9; 16], 2)", "[2;2]"},
    {"max(A)", "4"},
    {"min([nan 2 1])", "1"},
    {"max(v, 15)", "[15 20 30]"},
    {"max(A, [], 2)", "[2;4]"},
    {"min(A, 'r')", "[1 2]"},
    {"max(1, 5, 2)", "5"},
    {"max([])", "[](0x0)"},
    {"sort([3 nan 1])", "[1 3 nan]"},
    {"sort([1 4; 3 2], 'descend')", "[3 4;1 2]"},
    {"gsort(v)", "[30 20 10]"},
    {"gsort([3 1], 'g', 'i')", "[1 3]"},
    {"find(v > 10)", "[2 3]"},
    {"find(v', 1)", "1"},
    {"[any(v > 20) all(v > 20) and(v) or(0)]", "[T F T F]"},
    {0},
};

static const Example functions[] = {
    {"[floor(-1.5) ceil(-1.5) round(-1.5) fix(-1.5) abs(-2) sign(-3)]", "[-2 -1 -2 -1 2 -1]"},
    {"[mod(-7, 3) mod(7, -3) mod(5, 0) rem(-7, 3) modulo(-7, 3) pmodulo(-7, -3)]",
     "[2 -2 5 -1 -1 2]"},
    {"[sqrt(16) log(e^2) log10(1000) log2(8) exp(0) factorial(5) hypot(3, 4)]",
     "[4 2 3 3 1 120 5]"},
    {"[sin(pi/6) cos(pi/3) tan(pi/4) cot(pi/4) sec(pi/3) csc(pi/6)]", "[0.5 0.5 1 1 2 2]"},
    {"[asin(1) acos(0) atan(1) atan2(1, -1) atan(-1, 0)] / pi", "[0.5 0.5 0.25 0.75 -0.5]"},
    {"[sinh(log(2)) cosh(log(2)) tanh(log(2))]", "[0.75 1.25 0.6]"},
    {"exp([asinh(0.75) acosh(1.25) atanh(0.6)])", "[2 2 2]"},
    {"[sind(180) cosd(90) cosd(60) tand(45) rad2deg(pi) deg2rad(180) / pi]", "[0 0 0.5 1 180 1]"},
    {"[isnan(nan) isinf(-inf) isfinite(inf) xor(1, 2)]", "[T T F F]"},
    {"ifelse(v > 15, v, -1)", "[-1 20 30]"},
    {"ifelse(n > 3, v(9), 0)", "0"},
    {"[det(A) trace(A) dot(v, v') det([1 2 3; 4 5 6; 7 8 9])]", "[-2 5 1400 0]"},
    {"[norm([3 4]) norm([3 -4], 1) norm([3 -4], inf) norm(A, 1) norm(A, 'inf')]", "[5 7 4 6 7]"},
    {"[norm(A)^2 - sqrt(221), norm(A, 'fro')^2, norm([3 4 5], 3)]", "[15 30 6]"},
    {"conv([1 1], [1 2 1])", "[1 3 3 1]"},
    {"polyval([1 0 -1], [2; 3])", "[3;8]"},
    {0},
};

static const Example mistakes[] = {
    {"", "1:1: expected a value before the end of the text"},
    {"1 +\n", "1:4: expected a value before the end of the line"},
    {"(1 + 2", "1:7: expected \")\" before the end of the text"},
    {"[1 2", "1:5: expected \"]\" before the end of the text"},
    {"1 2", "1:3: expected an operator, not \"2\""},
    {"1,5", "1:2: unexpected \",\": a decimal point is \".\", and a list is written [1, 2]"},
    {"2pi", "1:1: \"2pi\" is not a number; is an operator missing?"},
    {"[1.2.3]", "1:2: \"1.2.3\" is not a number; is an operator missing?"},
    {"1..5", "1:1: \"1..5\" is not a number; is an operator missing?"},
    {"'µ' + µ", "1:7: unexpected character \"µ\""},
    {"'open", "1:1: this text has no closing '"},
    {"1 /* open", "1:3: this comment has no closing \"*/\""},
    {"2 * N", "1:5: \"N\" is not defined; did you mean \"n\"?"},
    {"sqtr(2)", "1:1: \"sqtr\" is not defined; did you mean \"sqrt\"?"},
    {"q", "1:1: \"q\" is not defined"},
    {"2 * %i", "1:5: \"%i\" is not supported: the workspace has only real numbers"},
    {"v + [1 2]", "1:3: the sizes 1x3 and 1x2 do not match"},
    {"v * v", "1:3: cannot multiply 1x3 by 1x3; .* multiplies element by element"},
    {"1 / v", "1:3: cannot divide 1x1 by 1x3; ./ divides element by element"},
    {"A^0.5", "1:2: ^ needs a square matrix and a whole power; .^ works element by element"},
    {"[1 2; 3]", "1:1: row 2 of this matrix has a length of 1, not 2 like those before it"},
    {"v(0)", "1:3: 0 is not an index: indices are whole numbers from 1"},
    {"v(4)", "1:1: there is no element 4 in a 1x3 matrix"},
    {"A(1, 3)", "1:1: there is no column 3 in a 2x2 matrix"},
    {"A(1, 1, 1)", "1:1: a matrix takes one or two indices, not 3"},
    {"sin(end)", "1:5: \"end\", \"$\" and a lone \":\" only make sense in an index"},
    {"sin(1, 2)", "1:1: sin takes 1 argument, not 2"},
    {"ones(1.5, 2)", "1:1: argument 1 of ones must be a whole number"},
    {"inv([1 2 3; 4 5 6; 7 8 9])", "1:1: the matrix is singular"},
    {"[1 2; 2 4; 3 6] \\ v'", "1:17: the matrix is singular"},
    {"1 + 'a'", "1:3: expected a number, not the text \"a\""},
    {"reshape(v, 2, 2)", "1:1: 3 elements do not make a 2x2 matrix"},
    {"zeros(1e5)", "1:1: a 100000x100000 matrix is too large: the limit is 20000000 elements"},
    {"1:inf", "1:3: a range needs finite bounds and a finite step"},
    {0},
};

static const Example *const groups[] = {precedence, spelling,     matrices,   arithmetic, indexing,
                                        texts,      constructors, reductions, functions,  mistakes};

START_TEST(gives_the_expected_outcome) {
  g_autoptr(SalScope) scope = scope_after("n = 3; v = [10 20 30]; A = [1 2; 3 4]", 1);
  for (const Example *example = groups[_i]; example->source; example++) {
    g_autofree char *outcome = dup_outcome(scope, example->source);
    ck_assert_msg(g_str_equal(outcome, example->expected), "%s gives %s, not %s", example->source,
                  outcome, example->expected);
  }
}
END_TEST

static const Example repeats[] = {
    {"(", "nested too deeply"},
    {"-", "nested too deeply"},
    {"1+", "too many operators"},
};

START_TEST(refuses_what_would_overflow_the_stack) {
  g_autoptr(SalScope) scope = sal_scope_new_root(1);
  g_autoptr(GString) source = g_string_new(NULL);
  for (int i = 0; i < 100000; i++)
    g_string_append(source, repeats[_i].source);
  g_autofree char *outcome = dup_outcome(scope, source->str);
  assert_contains(outcome, repeats[_i].expected);
}
END_TEST

START_TEST(suggests_the_closest_name) {
  int best = 0;
  ck_assert(!sal_is_closer_name("voltage", "current", &best));
  ck_assert(sal_is_closer_name("voltage", "volta", &best));
  ck_assert(sal_is_closer_name("voltage", "votlage", &best));
  ck_assert(sal_is_closer_name("voltage", "Voltage", &best));
  ck_assert(!sal_is_closer_name("voltage", "voltages", &best));
}
END_TEST

void add_expression_tests(Suite *suite) {
  TCase *tcase = test_case_new(suite, "expressions");
  test_add_each(tcase, gives_the_expected_outcome, groups);
  test_add_each(tcase, refuses_what_would_overflow_the_stack, repeats);
  tcase_add_test(tcase, suggests_the_closest_name);
}
