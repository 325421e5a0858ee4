/* The sources and sinks that are written in C. */
#include "sketch.h"

#include <math.h>

typedef struct {
  const char *bytes;
  size_t size;
} Bytes;

#define FILE_OF(literal)                                                                           \
  { BYTES(literal) }

static char *dup_folder_with(const char *name, Bytes contents) {
  char *folder = test_dup_scratch();
  test_write_bytes(folder, name, contents.bytes, contents.size);
  return folder;
}

/* The bounds are four standard errors. */
START_TEST(noise_has_its_moments_and_independent_elements) {
  enum { DRAWS = 10000 };
  g_autoptr(TestTable) table =
      sketch_simulate(NULL, "n sources/noise width=2 mean=[1,-3] variance=4 period=0.2; n.y >",
                      "--until 1999.9 --sample 0.1");
  ck_assert_int_eq(table->rows, 2 * DRAWS);
  double mean = 0, variance = 0, covariance = 0;
  for (int row = 0; row < table->rows; row += 2) {
    double a = test_cell(table, row, 1) - 1, b = test_cell(table, row, 2) + 3;
    if (test_cell(table, row + 1, 1) != test_cell(table, row, 1))
      ck_abort_msg("the draw of row %d is not held", row);
    mean += a / DRAWS;
    variance += b * b / DRAWS;
    covariance += a * b / DRAWS;
  }
  ck_assert_double_eq_tol(mean, 0, 0.08);
  ck_assert_double_eq_tol(variance, 4, 0.23);
  ck_assert_double_eq_tol(covariance, 0, 0.16);
}
END_TEST

START_TEST(poisson_counts_have_a_variance_equal_to_their_mean) {
  g_autofree char *folder = test_dup_scratch();
  g_autoptr(TestTable) table = sketch_simulate(
      folder,
      "p sources/poisson rate=3 value=7; c sinks/event-counter file=count.txt; p.y > c.u;"
      "e sinks/elapsed-time file=seconds.txt; c.count >; p.y >",
      "--until 1e4 --sample 1");
  double variance = 0;
  for (int row = 1; row < table->rows; row++)
    variance += pow(test_cell(table, row, 1) - test_cell(table, row - 1, 1) - 3, 2) / 1e4;
  ck_assert_double_eq_tol(test_last(table, 1) / 1e4, 3, 0.07);
  ck_assert_double_eq_tol(variance, 3, 0.19);
  ck_assert_double_eq(test_last(table, 2), 7);

  g_autofree char *count = test_read_file(folder, "count.txt");
  g_autofree char *seconds = test_read_file(folder, "seconds.txt");
  ck_assert_double_eq(g_ascii_strtod(count, NULL), test_last(table, 1));
  ck_assert_double_gt(g_ascii_strtod(seconds, NULL), 0);
}
END_TEST

/* Each has v = 2.5 at t = 1 and v = 4.5 at t = 3. */
static const Bytes csv_files[] = {
    FILE_OF("time,v\n1,2.5\n3,4.5\n"),
    FILE_OF("\xef\xbb\xbftime;x;v\r\n1,0;9;2,5\r\n2;9;\r\n3;9;4,5\r\n;;\r\n"),
    FILE_OF("2024 trial, run 3\n\n\"t; s\", \"v\"\ns, V\n\"1\", 2.5\n# paused\n3e0 , +4.5"),
    FILE_OF("V,x,Time\n2.5,9,1\n4.5,9,3\n"),
    FILE_OF("time,V,v\n1,9,2.5\n3,9,4.5\n"),
    FILE_OF("# time   v\r  1   2.5\r  3   4.5\r"),
    FILE_OF("\xff\xfet\0\t\0v\0\r\0\n\0"
            "1\0\t\0"
            "2\0.\0"
            "5\0\r\0\n\0"
            "3\0\t\0"
            "4\0.\0"
            "5\0"),
    FILE_OF("time v\n1,0  2,5\n3,0  4,5\n\0\0\0"),
    FILE_OF(
        "5\" pipe\n\"Time\n(s)\",\"a \"\"b\"\", c\",'v\n1,,\" 2,5 \"\n,,\n3,,4.5\xc2\xa0\n\x1a"),
    FILE_OF("sep=|\ntime|v\n1|2.500\n3|4.5\n"),
};

START_TEST(a_csv_column_is_played) {
  g_autofree char *folder = dup_folder_with("in.csv", csv_files[_i]);
  g_autoptr(TestTable) table = sketch_simulate(
      folder,
      "a sources/csv file=in.csv column=v; b sources/csv file=in.csv column=v interpolation=hold;"
      "a.y >; b.y >",
      "--until 4 --sample 1");
  g_autofree char *columns = dup_columns(table);
  ck_assert_str_eq(columns, "2.5 2.5 3.5 4.5 4.5 | 0 2.5 2.5 4.5 4.5");
}
END_TEST

static const struct {
  Bytes file;
  const char *options;
} thousands[] = {
    {FILE_OF("t;\xb5V\n0;1.234,5\n1;\xa0"
             "2.000.000\n"),
     ""},
    {FILE_OF("t,µV\n0,\"1,234.5\"\n1,\"2,000,000\"\n"), ""},
    {FILE_OF("\xfe\xff\0t\0;\0\xb5\0V\0\n\0000\0;\0001\x20\x2f\0002\0003\0004\0,\0005\0\n\0001\0;"
             "\0002\0e\0006"),
     ""},
    {FILE_OF("t;µV\n0;1.234,5\n0,5;1.234\n1;2'000'000\n"), "decimal=comma"},
};

START_TEST(a_csv_file_may_group_thousands) {
  g_autofree char *folder = dup_folder_with("in.csv", thousands[_i].file);
  g_autofree char *sketch =
      g_strdup_printf("a sources/csv file=in.csv column=µV %s; a.y >", thousands[_i].options);
  g_autoptr(TestTable) table = sketch_simulate(folder, sketch, "--until 1 --sample 0.5");
  g_autofree char *columns = dup_columns(table);
  ck_assert_str_eq(columns,
                   *thousands[_i].options ? "1234.5 1234 2000000" : "1234.5 1000617.25 2000000");
}
END_TEST

START_TEST(a_csv_signal_can_start_midway_jump_and_be_integrated) {
  g_autofree char *folder = dup_folder_with("in.csv", (Bytes)FILE_OF("0,0\n4,4\n4,1\n"));
  g_autoptr(TestTable) table = sketch_simulate(
      folder, "a sources/csv file=in.csv; x continuous/integrator; a.y > x.u; a.y >; x.y >",
      "--from 2 --until 6 --sample 2");
  g_autofree char *columns = dup_columns(table);
  ck_assert_str_eq(columns, "2 1 1 | 0 6 8");
}
END_TEST

START_TEST(a_doubtful_csv_file_is_played_with_a_note) {
  g_autofree char *folder = dup_folder_with("in.csv", (Bytes)FILE_OF("t;v\nO;7\n1;1.234\n"));
  sketch_write(folder, "a sources/csv file=in.csv; a.y >", false);
  g_autoptr(TestRun) run = test_saltus(folder, "run model.saltus --until 1");
  assert_status(run, 0);
  assert_contains(run->out, "1,1.234\n");
  assert_contains(run->err, "in.csv:2: this row is skipped");
  assert_contains(run->err, "in.csv:3: the point in \"1.234\" is taken as a decimal mark");
}
END_TEST

#define PUT_AND_SHIFTS                                                                             \
  "c sources/constant; put vector/put; s vector/shift; z vector/shift;"                            \
  "c.y > put.u; put.y > s.u; s.y > z.u; z.y > x.u; x.y >; x continuous/integrator"

START_TEST(put_takes_its_width_from_beyond_a_shift_or_says_so) {
  g_autofree char *folder = test_dup_scratch();
  g_autoptr(TestTable) table =
      sketch_simulate(folder, PUT_AND_SHIFTS " x0=zeros(4,1)", "--until 1 --sample 1");
  g_autofree char *columns = dup_columns(table);
  ck_assert_str_eq(columns, "0 0 | 0 0 | 0 1 | 0 0");
  sketch_write(folder, PUT_AND_SHIFTS, false);
  g_autoptr(TestRun) run = test_saltus(folder, "check model.saltus");
  assert_contains(run->err, "warning: block \"put\": nothing says how wide y is");
}
END_TEST

/* Two frames at 1 Hz, after a chunk of odd size that must be skipped. */
#define WAV(format, channels, bits, size, samples)                                                 \
  FILE_OF("RIFF\0\0\0\0WAVELIST\1\0\0\0x\0fmt \x10\0\0\0" format "\0" channels                     \
          "\0\1\0\0\0\0\0\0\0\0\0" bits "\0data" size "\0\0\0" samples)

/* The first channel of each is 0.5, then -1. */
static const Bytes wav_files[] = {
    WAV("\1", "\1", "\x08", "\2", "\xc0\0"),
    WAV("\1", "\2", "\x10", "\x08", "\0\x40\1\1\0\x80\1\1"),
    WAV("\1", "\1", "\x18", "\x7f", "\0\0\x40\0\0\x80\1"), /* cut short */
    WAV("\3", "\1", "\x20", "\x08", "\0\0\0\x3f\0\0\x80\xbf"),
};

START_TEST(a_wav_file_is_played) {
  g_autofree char *folder = dup_folder_with("in.wav", wav_files[_i]);
  g_autoptr(TestTable) table =
      sketch_simulate(folder, "w sources/wav file=in.wav; w.y >", "--until 3 --sample 1");
  g_autofree char *columns = dup_columns(table);
  ck_assert_str_eq(columns, "0.5 -1 0 0");
}
END_TEST

START_TEST(a_wav_file_is_written) {
  g_autofree char *folder = test_dup_scratch();
  test_table_free(sketch_simulate(
      folder,
      "t sources/time; s sources/step start=0.5 before=-1 after=9; m vector/mux; t.y > m.u1;"
      "s.y > m.u2; w sinks/wav rate=4 full_scale=2; m.y > w.u; t.y >",
      "--until 1"));
  static const Bytes expected =
      FILE_OF("RIFF\x34\0\0\0WAVEfmt \x10\0\0\0\1\0\2\0\4\0\0\0\x10\0\0\0\4\0\x10\0data\x10\0\0\0"
              "\0\0\0\xc0\0\x10\0\xc0\0\x20\xff\x7f\0\x30\xff\x7f");
  gsize size = 0;
  g_autofree char *written = test_read_bytes(folder, "output.wav", &size);
  ck_assert_uint_eq(size, expected.size);
  ck_assert_mem_eq(written, expected.bytes, size);
}
END_TEST

static const struct {
  const char *sketch;
  Bytes file;
  const char *message;
} mistakes[] = {
    {"b sources/csv file=in", FILE_OF("0,1\n1,x\n"), "in:2: \"x\" is not a number"},
    {"b sources/csv file=in", FILE_OF("t,v\n0,n/a\n1,1\n"), "in:2: \"n/a\" is not a number"},
    {"b sources/csv file=in", FILE_OF("t,v\n2,1\n−1,1\n"), "in:3: the time goes back from 2 to -1"},
    {"b sources/csv file=in", FILE_OF(""), "no row has numbers in columns time and 2"},
    {"b sources/csv file=in column=w", FILE_OF("t,v\n0,1\n"), "no column is headed \"w\""},
    {"b sources/csv file=in", FILE_OF("t,v\n0,0,1,5\n"),
     "in:2: this row has more cells than line 1"},
    {"b sources/csv file=in", FILE_OF("t,v\n0,7\n1,\"1,234\"\n"),
     "in:3: the comma in \"1,234\" may"},
    {"b sources/csv file=in", FILE_OF("0;2,5\n1;1.234\n"), "in:2: the point in \"1.234\" may"},
    {"b sources/csv file=in decimal=point", FILE_OF("0;2,5\n"),
     "in:1: \"2,5\" is not a number with"},
    {"b sources/csv file=in", FILE_OF("\"t\n(s)\",v\n10:00,1\n"),
     "in:3: \"10:00\" is not a number; give"},
    {"b sources/csv file=in", FILE_OF("PK\3\4\24\0"), "save it as CSV"},
    {"b sources/csv file=absent", FILE_OF(""), "absent"},
    {"b sources/wav file=in", FILE_OF("time,v\n0,1\n1,2\n"), "is not a WAV file"},
    {"b sources/wav file=in", WAV("\x55", "\1", "\x10", "\0", ""), "is compressed or damaged"},
    {"b sources/wav file=in channel=2", WAV("\1", "\1", "\x10", "\0", ""), "has only 1"},
    {"b sinks/elapsed-time file=in/out", FILE_OF(""), "cannot write"},
    {"b sources/noise width=3 mean=[1,2]", FILE_OF(""), "it has 2 values"},
};

START_TEST(names_a_mistake) {
  g_autofree char *folder = dup_folder_with("in", mistakes[_i].file);
  sketch_assert_fails(folder, mistakes[_i].sketch, mistakes[_i].message);
}
END_TEST

void add_signal_tests(Suite *suite) {
  TCase *tcase = test_case_new(suite, "signals");
  tcase_add_test(tcase, noise_has_its_moments_and_independent_elements);
  tcase_add_test(tcase, poisson_counts_have_a_variance_equal_to_their_mean);
  test_add_each(tcase, a_csv_column_is_played, csv_files);
  test_add_each(tcase, a_csv_file_may_group_thousands, thousands);
  tcase_add_test(tcase, a_csv_signal_can_start_midway_jump_and_be_integrated);
  tcase_add_test(tcase, a_doubtful_csv_file_is_played_with_a_note);
  tcase_add_test(tcase, put_takes_its_width_from_beyond_a_shift_or_says_so);
  test_add_each(tcase, a_wav_file_is_played, wav_files);
  tcase_add_test(tcase, a_wav_file_is_written);
  test_add_each(tcase, names_a_mistake, mistakes);
}
