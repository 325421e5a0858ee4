/* Drawing a figure with the gnuplot program. */
#ifndef SAL_SIMULATOR_GNUPLOT_H
#define SAL_SIMULATOR_GNUPLOT_H

#include "simulator/figure.h"
#include "simulator/output_file.h"

/* By the file's extension, in either case. */
bool sal_image_format_of(const char *path, SalImageFormat *format);

/* Whether PATH holds a gnuplot. */
bool sal_has_gnuplot(void);

/* Begins and fills `image` only if gnuplot succeeds; otherwise says why in `error`. */
bool sal_gnuplot_draw(const SalFigure *figure, SalOutputFile *image, char *error,
                      size_t error_size);

#endif
