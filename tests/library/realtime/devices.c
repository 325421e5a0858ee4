/* The device blocks, on real pipes, a pseudo-terminal and loopback. */
#include "live_run.h"

#include <arpa/inet.h>
#include <fcntl.h>
#include <signal.h>
#include <stdlib.h>
#include <sys/socket.h>
#include <termios.h>
#include <unistd.h>

#define UNTIL_STOPPED "--until 1000 --no-output"

/* What comes in goes out doubled. */
static LiveRun *start_echo(const char *folder, const char *kind, const char *in, const char *out) {
  g_autofree char *sketch =
      g_strdup_printf("in realtime/%s-in width=2 %s; gain continuous/gain k=2;"
                      "out realtime/%s-out %s; in.y > gain.u; gain.y > out.u",
                      kind, in, kind, out);
  LiveRun *run = live_start(folder, sketch, UNTIL_STOPPED);
  live_await_start(run);
  return run;
}

static const struct {
  const char *format, *in;
  size_t in_size;
  const char *out;
  size_t out_size;
} formats[] = {
    {"text", BYTES(" 0.05; -1e3\r\n\n7 8\n"), BYTES("0,0\n0.1,-2000\n14,16\n")},
    {"double", BYTES("\0\0\0\0\0\0\xf0\x3f\0\0\0\0\0\0\x08\xc0"),
     BYTES("\0\0\0\0\0\0\0\0\0\0\0\0\0\0\0\0\0\0\0\0\0\0\0\x40\0\0\0\0\0\0\x18\xc0")},
    {"float", BYTES("\0\0\x80\x3f\0\0\xc0\x7f\0\0\x80\x3f\0\0\x40\xc0"), /* the first has a NaN */
     BYTES("\0\0\0\0\0\0\0\0\0\0\0\x40\0\0\xc0\xc0")},
    {"int16", BYTES("\xfd\xff\0\x70"), BYTES("\0\0\0\0\xfa\xff\xff\x7f")},
    {"byte", BYTES("\x03\xc8"), BYTES("\0\0\x06\xff")},
};

START_TEST(a_fifo_carries_each_format_however_it_is_split) {
  g_autofree char *folder = test_dup_scratch();
  g_autofree char *format = g_strconcat("format=", formats[_i].format, NULL);
  const int in = open_fifo(folder, "input.fifo"), out = open_fifo(folder, "output.fifo");
  g_autoptr(LiveRun) run = start_echo(folder, "fifo", format, format);
  for (size_t i = 0; i < formats[_i].in_size; i++) {
    put_bytes(in, formats[_i].in + i, 1);
    g_usleep(200);
  }
  expect_bytes(out, formats[_i].out, formats[_i].out_size);
  live_end(run, SIGINT, 1);
}
END_TEST

START_TEST(what_is_not_a_number_is_not_sent_as_full_scale) {
  g_autofree char *folder = test_dup_scratch();
  const int out = open_fifo(folder, "output.fifo");
  g_autoptr(LiveRun) run = live_start(
      folder,
      "bad workspace/read expression=nan; out realtime/fifo-out format=int16; bad.y > out.u",
      "--until 0.01 --no-output");
  expect_bytes(out, BYTES("\0\0"));
  live_end(run, 0, 0);
}
END_TEST

START_TEST(garbage_is_dropped_and_counted) {
  g_autofree char *folder = test_dup_scratch(), *endless = g_strnfill(10000, '1');
  const int in = open_fifo(folder, "input.fifo"), out = open_fifo(folder, "output.fifo");
  g_autoptr(LiveRun) run = start_echo(folder, "fifo", "", "format=text");
  put_text(in, "1 2\nhello\n1\n1 2 3\n1 2x\n1 nan\n1\0 2\n\xff\xfe\n");
  put_bytes(in, endless, strlen(endless));
  put_text(in, " 5\n3 4\n");
  expect_text(out, "0,0\n2,4\n6,8\n");
  live_end(run, SIGINT, 1);
  assert_contains(run->said->str, "\"input.fifo\": a message is dropped: it holds something that");
  assert_contains(run->said->str, "8 messages were dropped in all");
  ck_assert_int_eq(live_statistic(run, "drops"), 8);
}
END_TEST

START_TEST(the_ends_of_a_fifo_may_come_and_go) {
  g_autofree char *folder = test_dup_scratch();
  g_autoptr(LiveRun) run = start_echo(folder, "fifo", "", "format=text");
  const char *unheard = "\"output.fifo\": a message is dropped: nothing is there";
  if (!strstr(run->said->str, unheard))
    live_await(run, unheard);
  for (int i = 0; i < 3; i++) {
    const int in = open_fifo(folder, "input.fifo"), out = open_fifo(folder, "output.fifo");
    put_text(in, "1 2\n");
    expect_text(out, "2,4\n");
    close(in);
    close(out);
    if (i == 0)
      live_await(run, "\"input.fifo\" has lost its writer");
  }
  live_end(run, SIGINT, 1);
  assert_contains(run->said->str, "interrupted at");
}
END_TEST

START_TEST(unless_they_are_required) {
  g_autofree char *folder = test_dup_scratch();
  const int in = open_fifo(folder, "input.fifo"), out = open_fifo(folder, "output.fifo");
  g_autoptr(LiveRun) run = start_echo(folder, "fifo", "required=true", "required=true");
  close(_i ? in : out);
  if (!_i)
    put_text(in, "1 2\n");
  live_end(run, 0, 1);
  assert_contains(run->said->str, _i ? "\"input.fifo\" has gone" : "\"output.fifo\" has gone");
}
END_TEST

START_TEST(a_pipe_that_no_one_empties_does_not_hold_the_run) {
  g_autofree char *folder = test_dup_scratch();
  open_fifo(folder, "output.fifo");
  g_autoptr(LiveRun) run = live_start(
      folder,
      "noise sources/noise period=1e-5; out realtime/fifo-out format=double; noise.y > out.u",
      "--until 0.2 --no-output");
  live_end(run, 0, 0);
  assert_contains(run->said->str, "the device takes no more for now");
  ck_assert_int_gt(live_statistic(run, "drops"), 0);
}
END_TEST

START_TEST(a_serial_port_is_raw_and_its_loss_is_named) {
  g_autofree char *folder = test_dup_scratch();
  const int far = posix_openpt(O_RDWR | O_NOCTTY | O_CLOEXEC);
  ck_assert(far >= 0 && grantpt(far) == 0 && unlockpt(far) == 0);
  g_autofree char *port = g_strdup_printf("device=%s baud=9600 format=byte", ptsname(far));
  g_autofree char *gone = g_strdup_printf("\"%s\" has gone", ptsname(far));
  g_autoptr(LiveRun) run = start_echo(folder, "serial", port, port);
  struct termios settings;
  ck_assert(tcgetattr(far, &settings) == 0 && cfgetospeed(&settings) == B9600);
  put_text(far, "\r\x03\x05\x13"); /* a terminal would act on these, and on the line feed */
  expect_text(far, "\0\0\x1a\x06\n\x26");
  close(far);
  live_end(run, 0, 1);
  assert_contains(run->said->str, gone);
}
END_TEST

static int open_loopback(struct sockaddr_in *address) {
  const int descriptor = socket(AF_INET, SOCK_DGRAM | SOCK_CLOEXEC, 0);
  socklen_t size = sizeof *address;
  *address = (struct sockaddr_in){.sin_family = AF_INET, .sin_addr = {htonl(INADDR_LOOPBACK)}};
  ck_assert(bind(descriptor, (struct sockaddr *)address, size) == 0 &&
            getsockname(descriptor, (struct sockaddr *)address, &size) == 0);
  return descriptor;
}

START_TEST(each_datagram_is_a_message) {
  g_autofree char *folder = test_dup_scratch();
  struct sockaddr_in ours, theirs;
  const int descriptor = open_loopback(&ours), reserved = open_loopback(&theirs);
  g_autofree char *in = g_strdup_printf("port=%d", ntohs(theirs.sin_port));
  g_autofree char *out = g_strdup_printf("port=%d", ntohs(ours.sin_port));
  g_autofree char *taken = g_strconcat("b realtime/udp-in ", in, NULL);
  sketch_assert_fails(NULL, taken, "of 127.0.0.1: Address already in use");
  close(reserved);

  g_autoptr(LiveRun) run = start_echo(folder, "udp", in, out);
  expect_text(descriptor, "0,0\n");
  g_autofree char *endless = g_strnfill(5000, ' ');
  const char *const datagrams[] = {"1,2", "3", "", endless, "4 5\n"};
  for (size_t i = 0; i < G_N_ELEMENTS(datagrams); i++)
    ck_assert_int_ge(sendto(descriptor, datagrams[i], strlen(datagrams[i]), 0,
                            (struct sockaddr *)&theirs, sizeof theirs),
                     0);
  expect_text(descriptor, "2,4\n");
  expect_text(descriptor, "8,10\n");
  live_end(run, SIGINT, 1);
  ck_assert_int_eq(live_statistic(run, "drops"), 3);
}
END_TEST

static const char *const paces[] = {"normal", "precise"};

/* The run's clock starts no sooner than the test opens the FIFO, so that is a bound from outside.
 */
START_TEST(no_message_is_early_and_none_is_lost) {
  enum { COUNT = 200, PERIOD_MICROSECONDS = 1000 };
  g_autofree char *folder = test_dup_scratch();
  g_autofree char *sketch =
      g_strdup_printf("t sources/time; s discrete/sample-hold period=0.001; t.y > s.u; s.y > out.u;"
                      "out realtime/fifo-out format=double patience=100 pace=%s",
                      paces[_i]);
  g_autoptr(LiveRun) run = live_start(folder, sketch, "--until 0.2 --no-output");
  live_await(run, "waiting up to 100 s for a reader");
  const gint64 start = g_get_monotonic_time();
  const int out = open_fifo(folder, "output.fifo");
  for (int i = 0; i <= COUNT; i++) {
    double time;
    ck_assert_int_eq(read(out, &time, sizeof time), sizeof time);
    ck_assert_int_ge(g_get_monotonic_time() - start, i * PERIOD_MICROSECONDS);
    ck_assert_double_eq_tol(time, i * 0.001, 1e-12);
  }
  live_end(run, 0, 0);
  ck_assert_int_eq(live_statistic(run, "paced"), COUNT + 1);
}
END_TEST

START_TEST(signals_and_bytes_are_interrupts) {
  g_autofree char *folder = test_dup_scratch();
  const int pulses = open_fifo(folder, "pulses.fifo");
  g_autoptr(LiveRun) run = live_start(
      folder,
      "a realtime/interrupt source=RTMIN offset=2; b realtime/interrupt source=RTMIN offset=2;"
      "c realtime/interrupt; d realtime/interrupt source=file; all vector/mux inputs=4;"
      "a.count > all.u1; b.count > all.u2; c.count > all.u3; d.count > all.u4;"
      "counts realtime/display; all.y > counts.u",
      UNTIL_STOPPED " --live");
  live_await_start(run);
  const pid_t process = (pid_t)g_ascii_strtoll(g_subprocess_get_identifier(run->process), NULL, 10);
  for (int i = 0; i < 20; i++)
    kill(process, SIGRTMIN + 2);
  kill(process, SIGUSR1);
  put_text(pulses, "xyz");
  live_await(run, "display\tcounts\t20\t20\t1\t3\n");
  live_end(run, SIGTERM, 1);
}
END_TEST

static const struct {
  const char *sketch, *message;
} faults[] = {
    {"b realtime/serial-in device=absent", "cannot open \"absent\": No such file"},
    {"b realtime/serial-in device=model.saltus", "\"model.saltus\" is not a serial port"},
    {"b realtime/serial-in device=absent baud=1234", "1234 is not a standard rate"},
    {"b realtime/fifo-in file=model.saltus", "\"model.saltus\" is not a FIFO"},
    {"b realtime/fifo-in create=false", "cannot open \"input.fifo\": No such file"},
    {"b realtime/fifo-in file=absent/pipe", "cannot make the FIFO \"absent/pipe\""},
    {"b realtime/fifo-out patience=0.01", "nothing opened \"output.fifo\" for reading within 0.01"},
    {"b realtime/knob value=2", "2 is not from 0 to 1"},
};

START_TEST(a_fault_is_named) { sketch_assert_fails(NULL, faults[_i].sketch, faults[_i].message); }
END_TEST

START_TEST(offline_no_device_is_touched) {
  g_autoptr(TestTable) table = sketch_simulate(NULL, "b realtime/serial-in device=absent; b.y >",
                                               "--until 1e6 --no-realtime");
  ck_assert_double_eq(test_last(table, 0), 1e6);
}
END_TEST

void add_device_tests(Suite *suite) {
  TCase *tests = test_case_new(suite, "devices");
  test_add_each(tests, a_fifo_carries_each_format_however_it_is_split, formats);
  tcase_add_test(tests, what_is_not_a_number_is_not_sent_as_full_scale);
  tcase_add_test(tests, garbage_is_dropped_and_counted);
  tcase_add_test(tests, the_ends_of_a_fifo_may_come_and_go);
  tcase_add_loop_test(tests, unless_they_are_required, 0, 2);
  tcase_add_test(tests, a_pipe_that_no_one_empties_does_not_hold_the_run);
  tcase_add_test(tests, a_serial_port_is_raw_and_its_loss_is_named);
  tcase_add_test(tests, each_datagram_is_a_message);
  test_add_each(tests, no_message_is_early_and_none_is_lost, paces);
  tcase_add_test(tests, signals_and_bytes_are_interrupts);
  test_add_each(tests, a_fault_is_named, faults);
  tcase_add_test(tests, offline_no_device_is_touched);
}
