#include "cases.h"
#include "support/process.h"
#include "support/scratch.h"

static const char *const formats[][2] = {
    {"a plot.png", "\x89PNG"}, {"it's.SVG", "<?xml"}, {"plot.pdf", "%PDF"}};

START_TEST(the_extension_chooses_the_format) {
  g_autofree char *folder = test_dup_scratch();
  g_autoptr(TestRun) run = run_toy(folder, "--plot \"%s\"", formats[_i][0]);
  assert_status(run, 0);
  ck_assert_str_eq(run->out, "");
  g_autofree char *image = test_read_file(folder, formats[_i][0]);
  ck_assert(g_str_has_prefix(image, formats[_i][1]));
}
END_TEST

/* A title, and how it should stand in the SVG. */
static const char *const titles[][2] = {
    {"`echo ran` @x $1 a_b^2 {c} # d; e\\", ">`echo ran` @x $1 a_b^2 {c} # d; e\\<"},
    {"'it' is \"so\" `echo ran` '", ">'it' is \"so\" `echo ran` '<"},
    {"two\nlines, µ < 1", ">two lines, µ &lt; 1<"},
};

START_TEST(a_title_stays_text) {
  g_autofree char *folder = test_dup_scratch(), *title = g_shell_quote(titles[_i][0]);
  g_autoptr(TestRun) run = run_toy(folder, "--plot plot.svg --set title=%s", title);
  assert_status(run, 0);
  g_autofree char *image = test_read_file(folder, "plot.svg");
  assert_contains(image, titles[_i][1]);
  assert_contains(image, ">speed<"); /* the second panel's axis */
}
END_TEST

static const char *const sparse_plots[] = {
    "--until 0", "--set xrange=[5,6]", "--set yrange=[-9,-8]", "--from 1e9 --until 1000000000.001"};

START_TEST(a_plot_with_little_to_show_is_still_drawn) {
  g_autofree char *folder = test_dup_scratch();
  g_autoptr(TestRun) run = run_toy(folder, "--plot plot.svg %s", sparse_plots[_i]);
  assert_status(run, 0);
  assert_file_contains(folder, "plot.svg", ">scope<");
}
END_TEST

/* Leaves only this script on the PATH, as gnuplot. */
static void replace_gnuplot(const char *folder, const char *script) {
  g_free(test_dup_script(folder, "gnuplot", script));
  g_setenv("PATH", folder, TRUE);
}

static const char *const styles[][2] = {
    {"auto", "\n0 0\n0.1 0\n0.1 1\n0.2 1\n0.2 2\n0.25 2\ne\n"},
    {"lines", "\n0 0\n0.1 1\n0.2 2\ne\n"},
    {"steps", "\n0 0\n0.1 1\n0.2 2\n0.25 2\ne\n"},
    {"impulses", "with impulses"},
};

START_TEST(a_style_decides_the_points) {
  g_autofree char *folder = test_dup_scratch();
  replace_gnuplot(folder, "#!/bin/sh\nexec /bin/cat\n");
  g_autoptr(TestRun) run =
      run_toy(folder, "--plot script.svg --until 0.25 --set styles='points %s'", styles[_i][0]);
  assert_file_contains(folder, "script.svg", styles[_i][1]);
}
END_TEST

START_TEST(a_missing_gnuplot_is_found_before_the_run) {
  g_autofree char *folder = test_dup_scratch();
  g_setenv("PATH", folder, TRUE);
  g_autoptr(TestRun) run = run_toy(folder, "--plot plot.png -o -");
  assert_status(run, 2);
  assert_contains(run->err, "--plot needs gnuplot");
  ck_assert_str_eq(run->out, "");
}
END_TEST

START_TEST(a_failing_gnuplot_costs_neither_the_old_plot_nor_the_rows) {
  g_autofree char *folder = test_dup_scratch();
  test_write_file(folder, "plot.png", "older");
  replace_gnuplot(folder, "#!/bin/sh\necho half; echo ' no cairo' >&2; exit 1\n");
  g_autoptr(TestRun) run = run_toy(folder, "--plot plot.png -o -");
  assert_status(run, 1);
  assert_contains(run->err, "gnuplot failed: no cairo");
  assert_contains(run->out, "\n2.05,");
  assert_file_is(folder, "plot.png", "older");
}
END_TEST

void add_plot_cases(Suite *suite) {
  TCase *tcase = test_case_new(suite, "plots");
  test_add_each(tcase, the_extension_chooses_the_format, formats);
  test_add_each(tcase, a_title_stays_text, titles);
  test_add_each(tcase, a_plot_with_little_to_show_is_still_drawn, sparse_plots);
  test_add_each(tcase, a_style_decides_the_points, styles);
  tcase_add_test(tcase, a_missing_gnuplot_is_found_before_the_run);
  tcase_add_test(tcase, a_failing_gnuplot_costs_neither_the_old_plot_nor_the_rows);
}
