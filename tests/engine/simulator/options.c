#include "simulator/options.h"
#include "cases.h"

#include <glib.h>

static SalOptions options;
static char **arguments;
static char error[256];

static bool parse(const char *line) {
  arguments = g_strsplit(line, " ", -1);
  sal_options_init(&options);
  return sal_options_parse(&options, (int)g_strv_length(arguments), (const char *const *)arguments,
                           error, sizeof error);
}

static void tear_down(void) {
  sal_options_clear(&options);
  g_strfreev(arguments);
}

START_TEST(values_follow_a_space_or_an_equals_sign) {
  ck_assert(parse("--from -1 --until=9 --until 2.5e1 --set a=b==1 --set=c=[1,2] --method qss2 "
                  "--dqrel 0 --seed 18446744073709551615 --max-events 1e6 --stats -o -"));
  ck_assert(options.from == -1 && options.until == 25 && options.dqrel == 0);
  ck_assert(isnan(options.sample) && isnan(options.dqmin) && options.refine == 1);
  ck_assert_int_eq(options.override_count, 2);
  ck_assert_str_eq(options.overrides[0].expression, "b==1");
  ck_assert_str_eq(options.overrides[1].name, "c");
  ck_assert_str_eq(options.method->name, "qss2");
  ck_assert(options.has_seed && options.seed == UINT64_MAX && options.max_events == 1000000);
  ck_assert(options.stats && !options.trace && strcmp(options.output, "-") == 0);
  ck_assert(sal_option_takes_value("--until") && !sal_option_takes_value("--until=1"));
  ck_assert(!sal_option_takes_value("--stats"));
}
END_TEST

START_TEST(of_output_and_no_output_the_later_wins) {
  ck_assert(parse("-o a.csv --no-output --plot b.png"));
  ck_assert(!options.output && !options.no_output && options.plot);
}
END_TEST

static const char *const mistakes[][2] = {
    {"--untill 3", "unknown option \"--untill\"; did you mean \"--until\"?"},
    {"--until", "--until needs a value"},
    {"--until 1,5", "--until needs a finite number, not \"1,5\""},
    {"--until=", "--until needs a finite number"},
    {"--from nan", "--from needs a finite number"},
    {"--sample 0", "--sample needs a number above 0"},
    {"--dqrel -1", "--dqrel needs a number that is not negative"},
    {"--seed -1", "--seed needs a whole number from 0 up"},
    {"--seed 18446744073709551616", "--seed needs a whole number"},
    {"--realtime=0", "--realtime needs a number above 0"},
    {"--realtime fast", "unexpected argument \"fast\""},
    {"--overrun skip", "--overrun needs catch-up or stop"},
    {"--priority 100", "--priority needs a whole number from 1 to 99"},
    {"--ring-size 1e9", "--ring-size needs a number from 0.125 to 1024"},
    {"--max-events 0", "--max-events needs a whole number from 1 up"},
    {"--method euler", "\"euler\" is not a method; choose from qss1, "},
    {"--set a", "--set needs NAME=EXPR"},
    {"--stats=1", "--stats takes no value"},
    {"--plot=", "--plot needs a file name"},
    {"other.mo", "unexpected argument \"other.mo\""},
};

START_TEST(a_mistake_is_named) {
  ck_assert(!parse(mistakes[_i][0]));
  assert_contains(error, mistakes[_i][1]);
}
END_TEST

void add_option_cases(Suite *suite) {
  TCase *tcase = test_case_new(suite, "options");
  tcase_add_checked_fixture(tcase, NULL, tear_down);
  tcase_add_test(tcase, values_follow_a_space_or_an_equals_sign);
  tcase_add_test(tcase, of_output_and_no_output_the_later_wins);
  test_add_each(tcase, a_mistake_is_named, mistakes);
}
