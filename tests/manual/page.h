/* A page of the manual, as far as its tests read Markdown. */
#pragma once

#include <glib.h>

/* A fenced block, with what the lines just above it say of it. Each of those may be NULL. */
typedef struct {
  int line;
  char *language, *text;
  char *file;   /* `NAME`: the reader is to write this file */
  char *given;  /* <!-- given: COMMAND -->: makes what the reader would already have */
  char *excuse; /* <!-- not run: REASON --> */
} Fence;

typedef struct {
  char *path;  /* from the top of the checkout */
  char *prose; /* all but the fenced blocks */
  GPtrArray *fences;
} Page;

/* The README, then the pages of docs/ by name. */
GStrv page_dup_paths(void);
Page *page_read(const char *path);
Page *page_parse(const char *path, const char *markdown);
void page_free(Page *page);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(Page, page_free)

/* The first group of each match. ^ and $ match at every line. */
GStrv page_dup_matches(const char *text, const char *regex);
