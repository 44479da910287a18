/* A CSV file in any encoding: as a curve for `strata bdrate`, as a table of a study's results, as a bandwidth
 * trace, as a control file and as a QP map. */
#include "experiments/data/csv.h"
#include "experiments/live/bandwidth_trace.h"
#include "experiments/live/control_file.h"
#include "experiments/metrics/curve_file.h"
#include "tests/fuzz/fuzz.h"

#include <math.h>

static void compare(const RateCurve *anchor, const RateCurve *test)
{
    for (Interpolation way = INTERPOLATION_PCHIP; way <= INTERPOLATION_CUBIC; way++) {
        StrataError error = {0};
        BdResult result;
        /* JSON has no word for what is not finite. */
        if (fuzz_went_well(bd_compare(anchor, test, way, &result, &error), &error))
            REQUIRE(isfinite(result.rate) && !isinf(result.quality) && isfinite(result.overlap));
    }
}

static void read_curve(Arena *arena, const Text *text)
{
    RatePoint points[] = {{100, 30}, {200, 33}, {400, 36}, {800, 39}};
    RateCurve usual = {"usual", points, sizeof points / sizeof *points}, curve;
    StrataError error = {0};
    if (!fuzz_went_well(curve_parse(arena, text, &(PointQuery){.columns = {"kbps", "psnr"}}, &curve, &error),
                        &error))
        return;
    for (int i = 0; i < curve.count; i++)
        REQUIRE(isfinite(curve.item[i].kbps) && isfinite(curve.item[i].quality));
    compare(&usual, &curve);
    compare(&curve, &usual);
    compare(&curve, &curve);
}

static void read_table(Arena *arena, const Text *text)
{
    StrataError error = {0};
    Csv csv;
    if (!fuzz_went_well(csv_parse(arena, text, (Strings){0}, &csv, &error), &error))
        return;
    REQUIRE(csv.lines.count == csv.table.rows.count);
    for (int row = 0; row < csv.table.rows.count; row++) {
        REQUIRE(csv.table.rows.item[row].count <= csv.table.columns.count);
        REQUIRE(!isinf(number_from_text(text_printable(arena, table_cell(&csv.table, row, 0)))));
    }
}

static void read_trace(Arena *arena, const Text *text)
{
    StrataError error = {0};
    Link link;
    if (fuzz_went_well(bandwidth_trace_parse(arena, text, &link, &error), &error))
        REQUIRE(link_kbps(&link, 0) >= 0 && isfinite(link_kbps(&link, 1e9)));
}

static void read_controls(Arena *arena, const Text *text)
{
    StrataError error = {0};
    OffsetGrid grid;
    ControlFile file;
    StrataEncoder *encoder;
    if (fuzz_went_well(offset_grid_parse(arena, text, &grid, &error), &error))
        REQUIRE(grid.columns > 0 && grid.count % grid.columns == 0);
    if (!fuzz_went_well(control_file_parse(arena, text, &file, &error), &error))
        return;
    REQUIRE(strata_encoder_create(&(StrataFormat){.width = 50, .height = 34, .rate_num = 30, .rate_den = 1},
                                  NULL, &encoder, NULL) == STRATA_OK);
    while (!fuzz_went_well(control_file_apply(&file, INT64_MAX, encoder, &error), &error))
        continue;
    strata_encoder_destroy(encoder);
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    Arena arena = {0};
    StrataError error = {0};
    Text text;
    if (fuzz_went_well(text_decode(&arena, "fuzz.csv", data, size, &text, &error), &error)) {
        read_curve(&arena, &text);
        read_table(&arena, &text);
        read_trace(&arena, &text);
        read_controls(&arena, &text);
    }
    arena_free(&arena);
    return 0;
}
