/* A file of curves, as far as it has been written. docs/file-formats.md gives its format. The data
 * stay on disk, so a run of any length takes no memory. */
#pragma once

#include "devs/piece.h"
#include "program/run.h"

#include <glib.h>

typedef struct {
  SalRunInfo info;
  GMappedFile *file;
  gsize data_start;
  GStringChunk *strings;
  GArray *sinks, *signals; /* what `info` points at */
} EdRecording;

typedef struct {
  int signal; /* -1 for one that only says how far the run has come */
  SalPiece piece;
} EdRecord;

/* NULL if it cannot be read, or its header is not whole yet. */
EdRecording *ed_recording_open(const char *path);
void ed_recording_free(EdRecording *recording);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(EdRecording, ed_recording_free)

/* Start *offset at data_start. False where the whole records end. */
bool ed_recording_read(const EdRecording *recording, gsize *offset, EdRecord *record);

/* Gives a sink's parameter the numbers. */
void ed_recording_set_param(EdRecording *recording, int sink, const char *name,
                            const double *numbers, int count);

/* Writes a row for each instant at which a signal changes its course, and for the end. */
bool ed_recording_export_csv(const EdRecording *recording, const char *path, GError **error);
