/* A square of numbers, each on a colour that shows it. */
#ifndef VIEWER_DRAW_MATRIX_H
#define VIEWER_DRAW_MATRIX_H

#include "sequences/color.h"
#include "viewer/draw/canvas.h"

typedef struct Matrix {
    const double *values;
    int side;
    int block;              /* lines part it into blocks of this side */
    const ColorSpace *luma; /* if the values are samples less 128; NULL for coefficients */
} Matrix;

void matrix_draw(Canvas *canvas, Rect area, const Matrix *matrix, bool with_numbers);
/* Frames `side` by `side` cells. */
void matrix_mark(Canvas *canvas, Rect area, const Matrix *matrix, int x, int y, int side, Color color);

#endif
