/* From a descriptor or a signal to an external event. An interrupt is given the time at which it
 * is noticed, and waits until every event up to that time has been made.
 *
 * One that comes within the margin of an instant whose work has begun follows that instant, so
 * simulated time never goes back. */
#include "devs/grow.h"
#include "realtime/state.h"

#include <errno.h>
#include <fcntl.h>
#include <stdlib.h>
#include <sys/signalfd.h>
#include <unistd.h>

bool sal_add_watch(SalPacer *pacer, SalWatch watch, int descriptor) {
  SalBlock *block = watch.block ? watch.block : sal_environment(pacer->simulator);
  SalWatch *watches = sal_enrol(block, "sal_watch", pacer->watches, pacer->watch_count,
                                &pacer->watch_capacity, sizeof *watches);
  if (!watches)
    return false;
  pacer->watches = watches;
  struct pollfd *polled = sal_enrol(block, "sal_watch", pacer->polled, pacer->watch_count + 1,
                                    &pacer->polled_capacity, sizeof *polled);
  if (!polled)
    return false;
  pacer->polled = polled;
  watches[pacer->watch_count] = watch;
  polled[pacer->watch_count++] = (struct pollfd){descriptor, POLLIN, 0};
  return true;
}

void sal_free_watches(SalPacer *pacer) {
  for (int i = 0; i < pacer->watch_count; i++)
    if (pacer->watches[i].signal && pacer->polled[i].fd >= 0)
      close(pacer->polled[i].fd);
  free(pacer->watches);
  free(pacer->polled);
}

void sal_watch(SalBlock *block, int descriptor) {
  SalPacer *pacer = sal_online_pacer(block);
  if (pacer && fcntl(descriptor, F_GETFD) < 0)
    sal_fail(block, "it watches descriptor %d, which is not open", descriptor);
  else if (pacer)
    sal_add_watch(pacer, (SalWatch){block, 0}, descriptor);
}

void sal_unwatch(SalBlock *block, int descriptor) {
  SalPacer *pacer = sal_online_pacer(block);
  for (int i = 0; pacer && i < pacer->watch_count; i++)
    if (pacer->watches[i].block == block && pacer->polled[i].fd == descriptor)
      pacer->polled[i] = (struct pollfd){.fd = -1};
}

/* The others cannot be caught, or the simulator needs them to stop and to report crashes. */
static bool is_free_signal(int number) {
  return number == SIGUSR1 || number == SIGUSR2 || number == SIGHUP || number == SIGIO ||
         (number >= SIGRTMIN && number <= SIGRTMAX);
}

/* The signal stays blocked to the end, so that a late one cannot kill the process. */
void sal_watch_signal(SalBlock *block, int number) {
  SalPacer *pacer = sal_online_pacer(block);
  if (!is_free_signal(number)) {
    sal_fail(block, "signal %d cannot be an interrupt; use USR1, USR2, HUP, IO, or %d to %d",
             number, SIGRTMIN, SIGRTMAX);
    return;
  }
  if (!pacer)
    return;
  sigset_t set;
  sigemptyset(&set);
  sigaddset(&set, number);
  pthread_sigmask(SIG_BLOCK, &set, NULL);
  const int descriptor = signalfd(-1, &set, SFD_NONBLOCK | SFD_CLOEXEC);
  if (descriptor < 0)
    sal_fail(block, "cannot watch signal %d: %s", number, strerror(errno));
  else if (!sal_add_watch(pacer, (SalWatch){block, number}, descriptor))
    close(descriptor);
}

bool sal_listen(SalPacer *pacer, int64_t deadline) {
  pacer->clock.sleep(pacer->clock.data, deadline, pacer->polled, pacer->watch_count);
  const double present = sal_present(pacer);
  pacer->latest_look = pacer->latest_reading;
  for (int i = 0; i < pacer->watch_count; i++)
    if (pacer->polled[i].revents)
      pacer->interrupt_time = fmax(present, fmax(pacer->reached, pacer->simulator->now));
  return pacer->interrupt_time < INFINITY;
}

void sal_interrupt(SalPacer *pacer, SalBlock *block, double value) {
  pacer->report.interrupts++;
  sal_send(sal_simulator_inputs_of(pacer->simulator, sal_block_component(block)),
           SAL_PORT_INTERRUPT, value);
}

/* Only one of the blocks that watch a signal can read it. */
static void pass_on_signal(SalPacer *pacer, int descriptor, int number) {
  struct signalfd_siginfo info;
  if (read(descriptor, &info, sizeof info) != sizeof info)
    return;
  for (int i = 0; i < pacer->watch_count; i++)
    if (pacer->watches[i].signal == number)
      sal_interrupt(pacer, pacer->watches[i].block, number);
}

static void pass_on(SalPacer *pacer, SalWatch watch, struct pollfd *polled) {
  if (!watch.block) {
    if (polled->revents & POLLNVAL || !sal_read_commands(pacer, polled->fd))
      polled->fd = -1;
  } else if (polled->revents & POLLNVAL) {
    sal_fail(watch.block, "it closed descriptor %d without sal_unwatch", polled->fd);
  } else if (watch.signal) {
    pass_on_signal(pacer, polled->fd, watch.signal);
  } else {
    sal_interrupt(pacer, watch.block, polled->fd);
  }
  polled->revents = 0;
}

void sal_deliver_interrupts(SalPacer *pacer) {
  const double time = fmax(pacer->interrupt_time, pacer->simulator->now);
  if (sal_simulator_compute_outputs(pacer->simulator, time) != SAL_OK)
    return;
  for (int i = 0; i < pacer->watch_count; i++)
    if (pacer->polled[i].revents)
      pass_on(pacer, pacer->watches[i], &pacer->polled[i]);
  pacer->interrupt_time = sal_obey_command(pacer) ? time : INFINITY;
  sal_simulator_apply_transitions(pacer->simulator);
}
