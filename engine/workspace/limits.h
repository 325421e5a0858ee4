/* Every limit on what a user's files may hold. docs/limits.md lists them. Each is far above real
 * use, and is there so that a mistake meets a message rather than the end of memory or stack. */
#ifndef SAL_WORKSPACE_LIMITS_H
#define SAL_WORKSPACE_LIMITS_H

/* A fuzzer would spend all its time on inputs that are merely large. */
#ifdef SAL_FUZZING
#define SAL_MILLION 1000
#else
#define SAL_MILLION 1000000
#endif

/* Files. */
enum {
  SAL_MAX_FILE_MIB = 256,
  SAL_MAX_DATA_MIB = 2048, /* of a file that a block reads whole */
  SAL_MAX_XML_ELEMENTS = 5000000,
  SAL_MAX_XML_ATTRIBUTES = 1000, /* of one element */
  SAL_MAX_PDM_LINES = 20000000,
  SAL_MAX_ARCHIVE_FILES = 100000,
  SAL_MAX_ARCHIVE_MIB = 2048,      /* unpacked */
  SAL_MAX_ARCHIVE_ENTRY_MIB = 512, /* of one file that is read into memory */
};

/* Nesting. A chain is of operations that each take the result of the one before. */
enum {
  SAL_MAX_NESTING = 100,   /* coupled blocks within each other, in one file */
  SAL_MAX_HIERARCHY = 500, /* the same, through all the types that a model uses */
  SAL_MAX_FMI_NESTING = 256,
  SAL_MAX_EQUATION_NESTING = 200, /* a bracket counts twice */
  SAL_MAX_EQUATION_CHAIN = 1000,
  SAL_MAX_LOOP_NESTING = 8,
  SAL_MAX_WORKSPACE_NESTING = 400,
  SAL_MAX_WORKSPACE_CHAIN = 2000,
  SAL_MAX_PDM_FORMULA_NESTING = 200,
  SAL_MAX_LABEL_NESTING = 100, /* in a state machine */
  SAL_MAX_LABEL_CHARACTERS = 20000,
};

/* Sizes, with the hierarchy opened up. */
enum {
  SAL_MAX_BLOCKS = SAL_MILLION,
  SAL_MAX_GROUP_PORTS = SAL_MILLION / 100,
  SAL_MAX_PORTS = 5 * SAL_MILLION,
  SAL_MAX_WIRES = 10 * SAL_MILLION,             /* each as often as an input is fed through it */
  SAL_MAX_ELEMENTS = 20 * SAL_MILLION,          /* of one array, range or wire */
  SAL_MAX_MODEL_ELEMENTS = 200 * SAL_MILLION,   /* of all variables together */
  SAL_MAX_PARAMETER_BYTES = 2000 * SAL_MILLION, /* of all parameters together */
  SAL_MAX_EQUATION_STEPS = 100 * SAL_MILLION,
  SAL_MAX_WORKSPACE_BYTES = 1000 * SAL_MILLION,
  SAL_MAX_WORKSPACE_STEPS = 500 * SAL_MILLION,
  SAL_MAX_UNSET_VARIABLES = 10000, /* of one state machine: those with no start value */
};

/* Once this many names have been searched for likely misspellings, messages suggest no more. */
enum { SAL_MAX_SUGGESTION_SEARCH = 1000000 };

/* Past these, a warning says what was left out. */
enum {
  SAL_MAX_GUARD_PAIRS = 50000, /* that are compared in one state machine */
  SAL_MORE_GUARD_PAIRS = 10,   /* for each of its transitions */
  SAL_MAX_PDM_CORNERS = 100,   /* of the lines that lead up to a wire's last */
};

#endif
