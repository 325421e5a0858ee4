/* A shape as straight-line Taylor arithmetic for one order. */
#pragma once

#include "emit/shapes.h"

/* Writes the body of the shape's function, and returns its degree and flags. */
SalShape sal_write_taylor(GString *out, SalTerms *terms, const SalShapeForm *form, int order);
