/* Doubles as short decimals that read back exactly, such as 0.1 and 2.5e-7, in any locale. */
#ifndef SAL_SIMULATOR_NUMBER_H
#define SAL_SIMULATOR_NUMBER_H

enum { SAL_NUMBER_SIZE = 32 };

/* Writes fewer than SAL_NUMBER_SIZE characters and no terminator, and returns their end. */
char *sal_put_number(char *text, double value);

/* For use within one expression: printf("%s", sal_number_text(x).text). */
typedef struct {
  char text[SAL_NUMBER_SIZE];
} SalNumberText;
SalNumberText sal_number_text(double value);

#endif
