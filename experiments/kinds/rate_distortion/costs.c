#include "experiments/jobs/summary.h"
#include "experiments/kinds/rate_distortion/sections.h"
#include "experiments/kinds/rate_distortion/views.h"

#include <string.h>

static Table timings_table(const Findings *findings)
{
    const Table *timings = &findings->timings;
    Table rows = {.arena = timings->arena};
    for (int row = 0; row < timings->rows.count; row++) {
        double frames = table_number(timings, row, "frames");
        table_add_row(&rows);
        table_set_all(&rows, timings, row);
        table_set_number(&rows, "encode_ms", 1000 * table_number(timings, row, "encode_seconds") / frames, 4);
        table_set_number(&rows, "decode_ms", 1000 * table_number(timings, row, "decode_seconds") / frames, 4);
    }
    static const SummaryColumn columns[] = {
        {"encode_ms", "Encoding (ms a frame)", 2},
        {"decode_ms", "Decoding (ms a frame)", 2},
        {"encode_mib", "Encoder (MiB)", 0},
        {"decode_mib", "Decoder (MiB)", 0},
        {0},
    };
    return summary_of_columns(findings, &rows, columns);
}

/* A job's rows follow each other, base first, and end with the full size. */
static Table shares_table(const Findings *findings)
{
    const Table measured = findings_of_jobs(&findings->results), *results = &measured;
    Table rows = {.arena = results->arena};
    for (int base = 0, top = 0; base < results->rows.count; base = ++top) {
        while (top + 1 < results->rows.count && strcmp(table_text(results, top, "scale"), "full") != 0)
            top++;
        if (top == base)
            continue;
        table_add_row(&rows);
        table_set_all(&rows, results, top);
        for (int row = base; row <= top; row++) {
            double own = table_number(results, row, "bytes") -
                         (row > base ? table_number(results, row - 1, "bytes") : 0);
            table_set_number(&rows, table_text(results, row, "scale"),
                             100 * own / table_number(results, top, "bytes"), 4);
        }
    }
    Strings scales = scales_of(results);
    SummaryColumn *columns = arena_alloc(rows.arena, ((size_t)scales.count + 1) * sizeof *columns);
    for (int i = 0; columns && i < scales.count; i++)
        columns[i] = (SummaryColumn){scales.item[i], scale_heading(rows.arena, scales.item[i]), 1};
    return columns ? summary_of_columns(findings, &rows, columns) : rows;
}

void section_costs(const Findings *findings, Report *report)
{
    Table timings = timings_table(findings), shares = shares_table(findings);
    shares.metric = "Share of the bits (%)";
    if (timings.rows.count)
        report_heading(report, "Time, memory and bits");
    report_table(
        report, "timings",
        "CPU time and peak memory of the whole programs, for all layers, as means over the clips "
        "and rate points. Of a short job's runs the fastest counts. The time that a program needs merely "
        "to print its version is taken off, if the runner knows how to ask.",
        &timings);
    report_table(report, "shares", "Each layer's own share of the bits (%).", &shares);
}
