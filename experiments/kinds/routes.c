/* What halving costs by each route, in operations, time and memory. */
#include "experiments/jobs/programs.h"
#include "experiments/jobs/summary.h"
#include "experiments/kinds/kind.h"
#include "experiments/timing/halving_routes.h"
#include "util/arith.h"
#include "util/error.h"

#include <stdlib.h>
#include <strata/dct.h>

enum {
    LONGEST = 64,
};

static const Key keys[] = {
    {"repeats", KEY_WHOLE, .low = 1, .high = 1000},
    {0},
};

static const struct {
    const char *name, *heading;
} cases[] = {{CASE_WHOLE, "All 16x16"}, {CASE_PRUNED, "Low 8x8"}, {CASE_SKIPPING, "Low 8x8, skipping zeros"}};

static StrataStatus plan(Plan *jobs, const Config *config, StrataError *error)
{
    (void)error;
    Settings settings = config->settings;
    if (plan_use_program(jobs, config, RUNNER_PROGRAM, &settings))
        plan_add(jobs, config, "", settings);
    return STRATA_OK;
}

static StrataStatus next_picture(void *reader, const StrataPicture **picture, StrataError *error)
{
    return video_reader_next_picture(reader, picture, error);
}

static StrataStatus run(Task *task, StrataError *error)
{
    VideoReader *reader = NULL;
    CodedBlocks *blocks = aligned_alloc(_Alignof(CodedBlocks), sizeof *blocks);
    StrataStatus status = blocks ? video_reader_open(task->clip, NULL, &reader, error) : FAIL_MEMORY(error);
    if (status == STRATA_OK)
        status = sample_blocks(next_picture, reader, blocks, error);
    Table counts = {.arena = task->arena};
    if (status == STRATA_OK)
        status = halving_routes_measure(blocks, task->format.width,
                                        (int)settings_number(task->settings, "repeats", 10), &counts,
                                        &task->timings, error);
    for (int row = 0; status == STRATA_OK && row < counts.rows.count; row++) {
        table_add_row(&task->results);
        table_set_all(&task->results, &counts, row);
        table_set_number(&task->results, "zeros_in_coded_blocks", 100 * blocks->zero_share, 4);
    }
    video_reader_close(reader);
    free(blocks);
    return status;
}

/* A row for each route and a column for each case. */
static Table by_route(const Findings *findings, const Table *rows, const char *column, const char *metric)
{
    Table table = {.arena = rows->arena, .metric = metric};
    Strings routes = table_distinct(rows, "route");
    for (int i = 0; i < routes.count; i++) {
        Table own = table_where(rows, "route", routes.item[i]);
        table_add_row(&table);
        table_set(&table, "Route", routes.item[i]);
        for (int j = 0; j < COUNT_OF(cases); j++) {
            Table cell = table_where(&own, "case", cases[j].name);
            table_set_number(&table, cases[j].heading, summary_mean(findings, &cell, column), 0);
        }
    }
    return table;
}

static void report_quantity(const Findings *findings, const Table *rows, const char *column,
                            const char *label, Report *page)
{
    Table table = by_route(findings, rows, column, label);
    report_table(page, column, arena_printf(page->arena, "%s, as a mean over the clips.", label), &table);
    for (int i = 1; i < COUNT_OF(cases); i++) {
        Chart chart = {CHART_BARS, cases[i].heading, .x_label = label};
        chart_add_bars(&chart, &table, "Route", cases[i].heading);
        report_chart(page, arena_printf(page->arena, "%s %s", column, cases[i].name), &chart);
    }
}

static int dct_multiplications(int length)
{
    return length / 2 * floor_log2((uint32_t)length);
}

static int dct_additions(int length)
{
    return 3 * dct_multiplications(length) - length + 1;
}

static void put_pair(Table *table, const char *heading, uint64_t multiplications, uint64_t additions)
{
    table_set(table, heading, arena_printf(table->arena, "%d, %d", (int)multiplications, (int)additions));
}

static void report_formulas(Report *page)
{
    Table table = {.arena = page->arena};
    double in[LONGEST], out[LONGEST];
    for (int i = 0; i < LONGEST; i++)
        in[i] = i + 1;
    for (int length = 4, half = 2; page->status == STRATA_OK && length <= LONGEST;
         half = length, length *= 2) {
        StrataDct *dct;
        if ((page->status = strata_dct_create(length, STRATA_ROUTE_RECURSIVE, &dct, &page->error)) !=
            STRATA_OK)
            return;
        strata_dct_forward(dct, in, length, out);
        StrataDctCounts fast = strata_dct_take_counts(dct);
        strata_dct_merge(dct, in, length, out);
        StrataDctCounts merge = strata_dct_take_counts(dct);
        strata_dct_destroy(dct);
        table_add_row(&table);
        table_set_number(&table, "N", length, 0);
        put_pair(&table, "Fast DCT, counted", fast.multiplications, fast.additions);
        put_pair(&table, "Fast DCT, claimed", (uint64_t)dct_multiplications(length),
                 (uint64_t)dct_additions(length));
        put_pair(&table, "Merge, counted", merge.multiplications, merge.additions);
        put_pair(&table, "Merge, claimed", (uint64_t)half + 2 * (uint64_t)dct_multiplications(half),
                 3 * (uint64_t)half - 1 + 2 * (uint64_t)dct_additions(half));
    }
    report_heading(page, "The formulas");
    report_table(page, "formulas", "Multiplications and additions in one dimension, by the recursive route.",
                 &table);
}

static void report(const Findings *findings, Report *page)
{
    const Table *results = &findings->results;
    report_heading(page, "Four 8x8 blocks to one");
    report_text(page,
                "The transforms count their operations as they run, less the scale factors that a quantiser "
                "can absorb; "
                "a filter's are reckoned from its taps. The routes through pixels use the same fast DCT and "
                "skip zeros "
                "too. Zeros are skipped in blocks that went through H.261's coding loop at quantiser %d.",
                CODED_QUANT);
    Table zeros =
        summary_by_clip(findings, results, (SummaryColumn){"zeros_in_coded_blocks", "Zeros (%)", 0});
    report_table(page, "zeros", "Zeros among the coefficients of the macroblocks that hold any (%).", &zeros);
    report_quantity(findings, results, "multiplications", "Multiplications", page);
    report_quantity(findings, results, "additions", "Additions", page);
    report_text(page, "The first routes run in double precision, slowed by their counting; the integer ones "
                      "are the codec's.");
    report_quantity(findings, &findings->timings, "nanoseconds", "Nanoseconds", page);
    report_text(
        page,
        "Memory is what a route must hold between its input blocks and its output block, by construction. A "
        "filter that reaches into the neighbouring macroblocks holds whole lines of the picture.");
    Table held = by_route(findings, results, "numbers_held", "Numbers held");
    report_table(page, "memory", "Numbers held, as a mean over the clips.", &held);
    report_formulas(page);
}

const StudyKind routes_kind = {"routes", keys, .plan = plan, run, report};
