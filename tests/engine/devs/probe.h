/* A model of probes: atomics that tick, and do what a test tells them to. */
#pragma once

#include <saltus/devs.h>

typedef struct Probe Probe;
struct Probe {
  double period; /* after each internal transition, multiplied by `ratio` unless that is 0 */
  double ratio;
  void (*send)(SalOutput *out);
  void (*receive)(Probe *probe, const SalBag *in);

  SalBlock *block;
  double remaining, elapsed;
  int ticks, bags, events, finishes;
};

/* Its parameters are a Probe. */
extern const SalAtomicType probe_type;

/* For each test, between probes_set_up and probes_tear_down. */
extern SalModel *model;
extern SalSimulator *simulator;
void probes_set_up(void);
void probes_tear_down(void);

SalComponent add_probe(SalComponent parent, const char *name, Probe *probe);
/* "sender" and "receiver" in the root, with output 0 connected to input 1. */
void add_pair(Probe *sender, Probe *receiver);
void send_one(SalOutput *out);
/* Starts at 0, runs, and finishes, so that the probes need not outlive the test. */
SalStatus simulate(double until);
