/* Odd names, paths and encodings, through the command. */
#include "cases.h"

#include <glib/gstdio.h>
#include <unistd.h>

/* It means something to the shell, make, printf, C, gnuplot, XML and spreadsheets. */
#define ODD "-ñ a'b\"c$(echo d)`echo e`#%s:;=f\\n?\?=<g>&{h_i^j}@k"

static void write_as(const char *folder, const char *name, const char *encoding,
                     const char *line_end, const char *text) {
  g_autoptr(GString) lines = g_string_new(g_str_has_prefix(encoding, "UTF") ? "\xef\xbb\xbf" : "");
  g_string_replace(g_string_append(lines, text), "\n", line_end, 0);
  gsize size = 0;
  g_autofree char *bytes = g_convert(lines->str, -1, encoding, "UTF-8", NULL, &size, NULL);
  ck_assert_ptr_nonnull(bytes);
  test_write_bytes(folder, name, bytes, size);
}

/* The block gives 2 * 3 * 7, each from a file of its own. */
static char *dup_odd_project(const char *encoding, const char *line_end) {
  g_autofree char *scratch = test_dup_scratch();
  char *folder = g_build_filename(scratch, ODD, NULL);
  ck_assert_int_eq(g_mkdir(folder, 0700), 0);
  g_autofree char *model = g_markup_printf_escaped(
      "<model format='1' name='%s */ ?\?/'>\n<workspace>// año\nk = 2</workspace>\n"
      "<experiment until='1'/>\n"
      "<block name='%s' type='año'><param name='k'>k</param></block>\n"
      "<block name='p' type='sinks/plot'><param name='title'>%s&#10;print 1</param></block>\n"
      "<wire from='%s.y' to='p.u1'/>\n</model>\n",
      ODD, ODD, ODD, ODD);
  write_as(folder, ODD ".saltus", encoding, line_end, model);
  write_as(folder, "año.block", encoding, line_end,
           "<block-type format='1'>\n<output name='y'/><param name='k' type='real'/>\n"
           "<atomic file='a;ñ o:$%=.c'/></block-type>\n");
  write_as(folder, "a;ñ o:$%=.c", encoding, line_end,
           "#include \"sí;#.h\"\n// ñ\ntypedef struct { bool sent; } State;\n"
           "static double time_advance(const State *s, const Params *p) {\n"
           "  return s->sent ? INFINITY : 0;\n}\n"
           "static void output(const State *s, const Params *p, SalOutput *out) {\n"
           "  sal_send(out, PORT_Y, p->k * sizeof \"ñ\" * SEVEN);\n}\n"
           "static void internal(State *s, const Params *p) { s->sent = true; }\n");
  write_as(folder, "sí;#.h", encoding, line_end, "#define SEVEN \\\n  7 // é\n");
  return folder;
}

static void assert_result(const TestRun *run) {
  assert_status(run, 0);
  g_autoptr(TestTable) table = test_table_parse(run->out);
  ck_assert_double_eq(test_last(table, 1), 42);
  ck_assert_str_eq(table->names[1], "'-ñ a'b\"c$(echo d)`echo e`#%s:;'=f\\n?\?=<g>&{h_i^j}@k");
}

static const char *const spellings[][2] = {
    {"UTF-8", "\r\n"}, {"UTF-16LE", "\r\n"}, {"UTF-16BE", "\n"}, {"CP1252", "\r"}};

START_TEST(every_file_of_a_model_may_be_in_any_encoding) {
  g_autofree char *folder = dup_odd_project(spellings[_i][0], spellings[_i][1]);
  g_autofree char *model = g_shell_quote(ODD ".saltus");
  g_setenv("TMPDIR", "/no such folder", TRUE);
  g_autoptr(TestRun) run = test_saltus(folder, "run %s %s", _i % 2 ? "--" : "", model);
  assert_result(run);
}
END_TEST

START_TEST(a_plot_shows_names_as_they_are) {
  g_autofree char *folder = dup_odd_project("UTF-8", "\n"), *odd = g_shell_quote(ODD);
  g_autoptr(TestRun) run = test_saltus(folder, "run %s.saltus --plot %s.svg", odd, odd);
  assert_status(run, 0);
  assert_file_contains(folder, ODD ".svg",
                       "-ñ a'b\"c$(echo d)`echo e`#%s:;=f\\n?\?=&lt;g>&amp;{h_i^j}@k print 1");
}
END_TEST

/* Twice, since make reads the names of the user's files only from the compiler's first output. */
START_TEST(a_built_folder_can_be_made_again) {
  g_autofree char *folder = dup_odd_project("UTF-16LE", "\n"), *odd = g_shell_quote(ODD);
  g_autoptr(TestRun) build = test_saltus(folder, "build %s.saltus -o %s", odd, odd);
  assert_status(build, 0);
  g_autofree char *built = g_build_filename(folder, ODD, NULL);
  g_autoptr(TestRun) run = test_spawn(built, "./model", "-o -");
  assert_result(run);
  for (int i = 0; i < 2; i++) {
    g_autoptr(TestRun) make =
        test_spawn(built, "make", "'CFLAGS=-O0 -Werror=trigraphs' model.o blocks/type_a__o.o");
    assert_status(make, 0);
    ck_assert_str_eq(make->err, "");
  }
}
END_TEST

START_TEST(a_build_does_not_replace_the_users_code) {
  g_autofree char *folder = dup_odd_project("UTF-8", "\n"), *odd = g_shell_quote(ODD);
  const char *name = _i ? "model.c" : "blocks/type_a__o.c";
  test_write_file(folder, name, "int mine;\n");
  g_autoptr(TestRun) build = test_saltus(folder, "build %s.saltus -o .", odd);
  assert_status(build, 2);
  assert_contains(build->err, "will not replace");
  assert_file_is(folder, name, "int mine;\n");
}
END_TEST

static const char *const interpreters[][2] = {{"octave", "octave-cli"}, {"scilab", "scilab-cli"}};

/* Scilab itself can open no file whose path has a backslash. */
START_TEST(an_interpreter_works_in_odd_folders) {
  g_autofree char *folder = dup_odd_project("UTF-8", "\n"), *odd = g_shell_quote(ODD);
  g_autofree char *model = test_read_file(folder, ODD ".saltus");
  g_autoptr(GString) text = g_string_new(model);
  test_edit(text, "// año\nk = 2", _i ? "k = 2;" : "k = load('k.txt');");
  test_write_file(folder, ODD ".saltus", text->str);
  test_write_file(folder, "k.txt", "2\n");
  g_setenv("TMPDIR", folder, TRUE);
  g_autoptr(TestRun) run =
      test_saltus("/", "run '%.*s'%s/%s.saltus --workspace %s", (int)(strlen(folder) - strlen(ODD)),
                  folder, odd, odd, interpreters[_i][0]);
  assert_result(run);
}
END_TEST

void add_name_tests(Suite *suite) {
  TCase *names = test_case_new(suite, "names");
  test_add_each(names, every_file_of_a_model_may_be_in_any_encoding, spellings);
  tcase_add_test(names, a_plot_shows_names_as_they_are);
  tcase_add_test(names, a_built_folder_can_be_made_again);
  tcase_add_loop_test(names, a_build_does_not_replace_the_users_code, 0, 2);
  for (int i = 0; i < (int)G_N_ELEMENTS(interpreters); i++)
    if (test_is_installed(interpreters[i][1]))
      tcase_add_loop_test(names, an_interpreter_works_in_odd_folders, i, i + 1);
}
