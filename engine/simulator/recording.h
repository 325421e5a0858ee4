/* Everything that a run writes of its signals: CSV files, the plot and the stream of curves. */
#ifndef SAL_SIMULATOR_RECORDING_H
#define SAL_SIMULATOR_RECORDING_H

#include "realtime/pacer.h"
#include "simulator/sink.h"

typedef struct SalRecording SalRecording;

/* Before the start. NULL on bad input, with every file as it was. */
SalRecording *sal_recording_new(SalRun *run, const SalOptions *options, SalFault *fault);
/* Leaves the files as they were, unless the recording began. */
void sal_recording_free(SalRecording *recording);

/* Once the run is sure to go ahead: empties the files and writes their headers. */
void sal_recording_begin(SalRecording *recording);

/* From now on, leaves the work to the pacer's other thread. End the pacer before the recording. */
void sal_recording_defer(SalRecording *recording, SalPacer *pacer);

/* When sal_recording_sample is next due, after the rounds of that instant; or INFINITY. */
double sal_recording_next_sample(const SalRecording *recording);
void sal_recording_sample(SalRecording *recording);

/* Lets readers of the files see the run up to `time`. False once a write has failed. */
bool sal_recording_flush(SalRecording *recording, double time);

/* Writes the last rows, draws the plot and closes the files. On failure the message is empty if
 * it is only that the reader of a pipe has left. */
bool sal_recording_end(SalRecording *recording, double time, SalFault *fault);

#endif
