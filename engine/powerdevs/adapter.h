/* Runs an atomic that was written in C++ for PowerDEVS as one of ours. include/ has the headers
 * that such code expects, and bridge.h joins its class to this.
 *
 * Receivers get an event before its sender's dint, so a trace shows two internal transitions for
 * each event sent. To a library block, an array of doubles is a polynomial of up to five terms,
 * and any other pointer one number. From one comes an array of ten doubles. rand follows the
 * run's seed, and seed 1 gives the unseeded sequence. Where PowerDEVS's own random/lib is not
 * found, include/random/lib stands in. */
#ifndef SAL_POWERDEVS_ADAPTER_H
#define SAL_POWERDEVS_ADAPTER_H

#include <saltus/block.h>

#ifdef __cplusplus
extern "C" {
#endif

typedef enum {
  SAL_POWERDEVS_INIT,
  SAL_POWERDEVS_TA,
  SAL_POWERDEVS_LAMBDA,
  SAL_POWERDEVS_DINT,
  SAL_POWERDEVS_DEXT,
  SAL_POWERDEVS_EXIT,
} SalPowerdevsStep;

/* How many doubles an atomic may read from a library block's event. */
enum { SAL_POWERDEVS_TERMS = 10 };

typedef struct SalPowerdevs SalPowerdevs;
typedef void SalPowerdevsClass(SalPowerdevs *atomic, SalPowerdevsStep step);

struct SalPowerdevs {
  SalBlock *block;
  SalPowerdevsClass *call;
  void *object;
  const SalArgument *arguments; /* during init */
  double last, elapsed, advance;
  /* The event that dext is given, or that lambda gave; a NULL value is none. */
  void *value;
  int port;
  SalSegment signal;
  double (*inputs)[SAL_POWERDEVS_TERMS]; /* the latest from a library block, by port */
  int output_count;
  bool has_sent; /* it is due once more at this instant, for its dint */
  bool owes_dint;
};

void sal_powerdevs_init(SalPowerdevs *atomic, SalBlock *block, SalPowerdevsClass *entry,
                        const SalArgument *arguments, int input_count, int output_count);
double sal_powerdevs_time_advance(SalPowerdevs *atomic);
void sal_powerdevs_output(SalPowerdevs *atomic, SalOutput *out);
void sal_powerdevs_internal(SalPowerdevs *atomic);
void sal_powerdevs_external(SalPowerdevs *atomic, double elapsed, const SalBag *in);
void sal_powerdevs_finish(SalPowerdevs *atomic);

/* PowerDEVS's free functions name no block. This is the one whose code is running, or NULL. */
SalBlock *sal_powerdevs_block(void);

/* services.c: the model's workspace, in whichever language. */

/* Fills `rows` × `columns` numbers, row by row. A vector fits whichever way it lies. */
void sal_powerdevs_get(const char *expression, int rows, int columns, double *numbers);
/* Gives the size of the value. */
void sal_powerdevs_measure(const char *expression, int *rows, int *columns);
/* In real time, both are left to the thread that writes. */
long sal_powerdevs_write(int file, const char *bytes, int size);
void sal_powerdevs_close(int file);
void sal_powerdevs_put(const char *name, double number);
/* Returns `ans` if it waits and that is a number, and otherwise 0. */
double sal_powerdevs_execute(const char *statements, bool waits);

#ifdef __cplusplus
}
#endif
#endif
