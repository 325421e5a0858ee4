#include "bias.h"

#include <stdio.h>

double read_bias(const char *path) {
  FILE *file = fopen(path, "r");
  int bias = -1;
  if (file && fscanf(file, "%d", &bias) != 1)
    bias = -2;
  if (file)
    fclose(file);
  return bias;
}
