/* The standalone simulator's command line. A generated main() calls it. */
#ifndef SAL_SIMULATOR_MAIN_H
#define SAL_SIMULATOR_MAIN_H

#include "program/run.h"

int sal_main(const SalProgram *program, int argc, char **argv);

#endif
