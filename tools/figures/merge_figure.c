/* Prints the SVG figure of docs/method.md: one 16x16 area on its way through merge. Every number in it comes
 * from the public API. */
#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <strata/dct.h>

enum {
    CELL = 10, /* pixels for one number */
    PANEL = 16 * CELL,
    GAP = 52,
    MARGIN = 12,
};

/* Black to white. */
static double sample_shade(double sample)
{
    return sample / 255;
}

/* White for zero, and darker with the logarithm of the size. */
static double coefficient_shade(double coefficient)
{
    return 1 - log1p(fabs(coefficient)) / log1p(2048);
}

static void draw_block(const double *values, int side, int left, int top, double (*shade)(double))
{
    for (int i = 0; i < side * side; i++) {
        int level = (int)lround(15 * fmin(fmax(shade(values[i]), 0), 1));
        printf("<path d='M%d %dh%dv%dh-%dz' fill='#%03x'/>", left + i % side * CELL, top + i / side * CELL,
               CELL, CELL, CELL, level * 0x111);
    }
    printf("\n<rect x='%d' y='%d' width='%d' height='%d' fill='none' stroke='#000'/>\n", left, top,
           side * CELL, side * CELL);
}

static void mark_low_band(int left, int top)
{
    printf("<rect x='%d' y='%d' width='%d' height='%d' fill='none' stroke='#0072b2' stroke-width='3'/>\n",
           left, top, 8 * CELL, 8 * CELL);
}

static void draw_text(int x, int y, const char *text)
{
    printf("<text x='%d' y='%d'>%s</text>\n", x, y, text);
}

/* Captions the panel at `left`, draws the step to the next one if there is any, and returns where that goes.
 */
static int finish_panel(int left, int width, const char *caption, const char *step)
{
    draw_text(left + width / 2, MARGIN + PANEL + 20, caption);
    if (step) {
        draw_text(left + width + GAP / 2, MARGIN + PANEL / 2 - 8, step);
        printf("<path d='M%d %dh%dm-6-4l6 4-6 4' fill='none' stroke='#000'/>\n", left + width + 8,
               MARGIN + PANEL / 2, GAP - 16);
    }
    return left + width + GAP;
}

static void draw_figure(StrataDct *dct8, StrataDct *dct16)
{
    double samples[4][64], quad[4 * 64], spectrum[256], low[64], half[64];
    for (int block = 0; block < 4; block++) {
        for (int i = 0; i < 64; i++) {
            int x = block % 2 * 8 + i % 8, y = block / 2 * 8 + i / 8;
            samples[block][i] = 128 + 90 * tanh(2 * (5.5 - hypot(x - 6.8, y - 8.1))); /* a disc */
        }
        strata_dct_forward_2d(dct8, samples[block], 8, 8, &quad[block * 64]);
    }
    strata_dct_merge_2d(dct16, quad, 16, 16, spectrum);
    strata_dct_merge_2d(dct16, quad, 8, 8, low);
    for (int i = 0; i < 64; i++)
        low[i] /= 2;
    strata_dct_inverse_2d(dct8, low, 8, 8, half);

    int left = MARGIN, side = PANEL / 2, middle = MARGIN + side / 2;
    for (int block = 0; block < 4; block++)
        draw_block(samples[block], 8, left + block % 2 * side, MARGIN + block / 2 * side, sample_shade);
    left = finish_panel(left, PANEL, "16x16 samples", "DCT");
    for (int block = 0; block < 4; block++)
        draw_block(&quad[block * 64], 8, left + block % 2 * side, MARGIN + block / 2 * side,
                   coefficient_shade);
    left = finish_panel(left, PANEL, "four 8x8 DCTs", "merge");
    draw_block(spectrum, 16, left, MARGIN, coefficient_shade);
    mark_low_band(left, MARGIN);
    left = finish_panel(left, PANEL, "their 16x16 DCT", "keep");
    draw_block(low, 8, left, middle, coefficient_shade);
    mark_low_band(left, middle);
    left = finish_panel(left, side, "its low 8x8, halved", "IDCT");
    draw_block(half, 8, left, middle, sample_shade);
    finish_panel(left, side, "8x8 samples", NULL);
}

int main(void)
{
    StrataDct *dct8 = NULL, *dct16 = NULL;
    bool made = strata_dct_create(8, STRATA_ROUTE_RECURSIVE, &dct8, NULL) == STRATA_OK &&
                strata_dct_create(16, STRATA_ROUTE_RECURSIVE, &dct16, NULL) == STRATA_OK;
    if (made) {
        printf("<svg xmlns='http://www.w3.org/2000/svg' width='%d' height='%d' font-family='sans-serif' "
               "font-size='12' text-anchor='middle'>\n"
               "<rect width='100%%' height='100%%' fill='#fff'/>\n",
               4 * (PANEL + GAP) + 2 * MARGIN, PANEL + 2 * MARGIN + 20);
        draw_figure(dct8, dct16);
        printf("</svg>\n");
    }
    strata_dct_destroy(dct8);
    strata_dct_destroy(dct16);
    return made && fflush(stdout) == 0 ? EXIT_SUCCESS : EXIT_FAILURE;
}
