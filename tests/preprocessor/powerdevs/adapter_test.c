/* Atomics as PowerDEVS's users write them. C++ compiles slowly, so the tests share one model in one
 * folder, and one class with several jobs. */
#include "preprocessor/import/pdm_text.h"
#include "support/command.h"
#include "support/suite.h"

#include <math.h>

static const char header[] =
    "//CPP:random/lib/randomc.cpp\n// CPP:Shop\\clerk.cpp\n"
    "#include \"simulator.h\"\n#include \"event.h\"\n#include \"stdarg.h\"\n"
    "#include \"random/lib/randomc.h\"\n#include \"shop/Order.h\"\n"
    "class clerk: public Simulator {\n"
    "  char *job; double sigma, period, ports, y, decoy, ramp[10]; Order order; long file;\n"
    "public:\n  clerk(const char *n): Simulator(n) {};\n"
    "  void init(double, ...); double ta(double t); void dint(double);\n"
    "  void dext(Event, double); Event lambda(double); void exit();\n};\n";

static const char source[] =
    "#include \"clerk.h\"\n"
    "#define IS(text) (strcmp(job, text) == 0)\n"
    "void clerk::init(double t, ...) {\n"
    "  va_list parameters; va_start(parameters, t);\n"
    "  job = va_arg(parameters, char *);\n"
    "  period = getScilabVar(va_arg(parameters, char *));\n"
    "  ports = va_arg(parameters, double);\n"
    "  sigma = IS(\"orders\") ? period : IS(\"ramp\") ? 0 : INF; decoy = 99;\n"
    "  if (IS(\"orders\")) {\n"
    "    CRandomMersenne random(5489);\n"
    "    for (int i = 1; i < 10000; i++) random.BRandom();\n"
    "    printLog(\"%s draws %u until %g\\n\", name, random.BRandom(), getFinalTime());\n"
    "    executeScilabJob(\"first = 2 * 5\", true); order.number = getScilabVar(\"first\");\n  }\n"
    "  if (IS(\"till\")) file = PDFileOpen(\"till.txt\", 'w');\n}\n"
    "double clerk::ta(double t) { return sigma; }\n"
    "Event clerk::lambda(double t) {\n"
    "  if (IS(\"orders\")) return Event(&order, 0);\n"
    "  ramp[0] = 1; ramp[1] = 2;\n"
    "  return IS(\"ramp\") ? Event(ramp, 0) : Event(&y, 0);\n}\n"
    "void clerk::dint(double t) { order.number++; sigma = IS(\"orders\") ? period : INF; }\n"
    "void clerk::dext(Event x, double t) {\n"
    "  if (period == -1) throw std::string(\"closed\");\n"
    "  if (period == -2) __builtin_abort();\n"
    "  if (period == 1) waitFor(100000000, 2);\n"
    "  char line[99];\n"
    "  if (x.port == 0) sprintf(line, \"%g: %s %d after %g of %g\\n\", t,\n"
    "      ((Order *)x.value)->item.c_str(), ((Order *)x.value)->number, e, ports);\n"
    "  else sprintf(line, \"%g: %g + %g s\\n\", t, x.getDouble(), ((double *)x.value)[1]);\n"
    "  PDFileWrite(file, line, strlen(line));\n"
    "  if (x.port == 0) { y = ((Order *)x.value)->number; sigma = 0; }\n}\n"
    "void clerk::exit() { if (IS(\"till\")) { PDFileWrite(file, \"end\\n\", 4); PDFileClose(file); "
    "} }\n";

#define CLERK(name, ports, job, period)                                                            \
  ATOMIC(name, "shop\\Clerk.h", ports,                                                             \
         PARAMETERS("Job = Lst; " job "%orders%till%ramp%; \ndefault = Str; " period "; \n"        \
                    "Ports = Str; %Inputs; \n"))
#define WIRE(from, to, port) LINE("Cmp ; " from " ; 1 ; 0", "Cmp ; " to " ; " port " ; -1")

static const char model[] =
    ROOT(CLERK("orders", "0 ; 1", "1", "T / 2") CLERK("till", "2 ; 1", "2", "mood") CLERK(
        "ramp", "0 ; 1", "3", "") ATOMIC("x", "qss/qss_integrator.h", "1 ; 1",
                                         PARAMETERS(STR("QSS3") STR("1e-9") STR("1e-9") STR("0")))
             ATOMIC("plot", "sinks/gnuplot.h", "2 ; 0", "") ATOMIC(
                 "slope", "sources/ramp_sci.h", "0 ; 1", PARAMETERS(STR("0") STR("100") STR("300")))
                 WIRE("1", "2", "1") WIRE("6", "2", "2") WIRE("3", "4", "1") WIRE("2", "5", "1")
                     WIRE("4", "5", "2"));

#define MODEL "examples/shop/shop.pdm"
#define SETTINGS " --until 5 --sample 1 --set T=4 --set mood="

/* Its place is in the build folder, since the cache knows a source by its path. */
static char *dup_shop(void) {
  char *folder = g_build_filename(TEST_BUILD_ROOT, "tests", "powerdevs-shop", NULL);
  test_write_file(folder, "Atomics/shop/clerk.h", header);
  test_write_file(folder, "Atomics/shop/clerk.cpp", source);
  test_write_file(folder, "Atomics/shop/order.h",
                  "struct Order { std::string item = \"tea\"; int number; };\n");
  test_write_file(folder, MODEL, model);
  test_write_file(folder, "till.txt", "");
  return folder;
}

/* A lone double is no polynomial, and an array is one. */
static void assert_results(const TestRun *run) {
  assert_status(run, 0);
  g_autoptr(TestTable) table = test_table_parse(run->out);
  ck_assert_int_eq(table->rows, 6);
  for (int t = 0; t <= 5; t++) {
    ck_assert_double_eq(test_cell(table, t, 1), t < 2 ? 0 : t < 4 ? 10 : 11);
    ck_assert_double_eq_tol(test_cell(table, t, 2), t + t * t, 1e-6);
  }
}

START_TEST(a_users_atomics_run_among_library_blocks) {
  g_autofree char *folder = dup_shop();
  g_autoptr(TestRun) run = test_saltus(folder, "run " MODEL SETTINGS "0");
  assert_results(run);
  /* The C++ standard gives this as MT19937's 10,000th number. */
  ck_assert_str_eq(run->err, "orders draws 4123659995 until 5\n");
  /* An order is read in place, before its sender's dint counts on. */
  assert_file_is(folder, "till.txt",
                 "0: 0 + 3 s\n2: tea 10 after 2 of 2\n4: tea 11 after 2 of 2\nend\n");
}
END_TEST

START_TEST(they_wait_and_write_in_real_time) {
  g_autofree char *folder = dup_shop();
  g_autoptr(TestRun) run = test_saltus(folder, "run " MODEL SETTINGS "1 --realtime=1000 --stats");
  assert_results(run);
  ck_assert_double_ge(test_figure(run->err, "seconds: "), 3 * 0.1);
  g_autofree char *till = test_read_file(folder, "till.txt");
  ck_assert(g_str_has_suffix(till, "2: tea 10 after 2 of 2\n4: tea 11 after 2 of 2\nend\n"));
}
END_TEST

static const struct {
  const char *settings, *message;
} failures[] = {
    {SETTINGS "-1", "block \"till\" at t = 0: an exception in its dext function"},
    {SETTINGS "-2", "in its external function"},
    {" --set mood=0", "block \"orders\" at t = 0: in \"T / 2\": \"T\" is not defined"},
};

START_TEST(a_failure_names_the_block) {
  /* After a crash no block is called again, so the simulator cannot free everything. */
  g_setenv("LSAN_OPTIONS", "detect_leaks=0", TRUE);
  g_autofree char *folder = dup_shop();
  g_autoptr(TestRun) run = test_saltus(folder, "run " MODEL "%s", failures[_i].settings);
  assert_status(run, 1);
  assert_contains(run->err, failures[_i].message);
}
END_TEST

START_TEST(sources_are_sought_where_atomics_says) {
  g_autofree char *shop = dup_shop(), *folder = test_dup_scratch();
  test_write_file(folder, "a/b/c/d/shop.pdm", model);
  g_autoptr(TestRun) lost = test_saltus(folder, "run a/b/c/d/shop.pdm");
  assert_status(lost, 2);
  assert_contains(lost->err, "block \"orders\": this stands for the PowerDEVS atomic "
                             "\"shop/Clerk.h\", whose .h and .cpp were not found");
  assert_contains(lost->err, "/a/b/c/d, ");
  assert_contains(lost->err, "/a/b/atomics, ");
  g_autoptr(TestRun) imported =
      test_saltus(folder, "import a/b/c/d/shop.pdm --atomics '%s/Atomics' -o shop.saltus", shop);
  ck_assert_str_eq(imported->err, "");
  g_autoptr(TestRun) run = test_saltus(folder, "run shop.saltus" SETTINGS "0");
  assert_results(run);
}
END_TEST

START_TEST(missing_and_broken_sources_are_named) {
  g_autofree char *folder = test_dup_scratch();
  test_write_file(folder, "m.pdm", ROOT(ATOMIC("a", "mine/compare.h", "0 ; 0", "")));
  test_write_file(
      folder, "compare.h",
      "//CPP:mine/compare.cpp\n//CPP:mine/more.cpp\nclass compare: public Simulator {\n");
  test_write_file(folder, "compare.cpp", "\nint x = y;\n");
  g_autoptr(TestRun) missing = test_saltus(folder, "check m.pdm");
  assert_status(missing, 2);
  assert_contains(missing->err, "the source \"mine/more.cpp\", which ");
  test_write_file(folder, "more.cpp", "");
  g_setenv("CXX", "no-such-compiler", TRUE);
  g_autoptr(TestRun) no_compiler = test_saltus(folder, "run m.pdm");
  assert_contains(no_compiler->err, "there is no C++ compiler \"no-such-compiler\"");
  g_autoptr(TestRun) plain = test_saltus(TEST_SOURCE_ROOT, "run data/examples/decay.saltus");
  assert_status(plain, 0);
  g_unsetenv("CXX");
  g_autoptr(TestRun) broken = test_saltus(folder, "run m.pdm");
  assert_status(broken, 2);
  assert_contains(broken->err, "/compare.cpp:2: ");
}
END_TEST

Suite *test_suite(void) {
  Suite *suite = suite_create("adapter");
  TCase *tcase = test_case_new(suite, "adapter");
  tcase_add_test(tcase, a_users_atomics_run_among_library_blocks);
  tcase_add_test(tcase, they_wait_and_write_in_real_time);
  test_add_each(tcase, a_failure_names_the_block, failures);
  tcase_add_test(tcase, sources_are_sought_where_atomics_says);
  tcase_add_test(tcase, missing_and_broken_sources_are_named);
  return suite;
}
