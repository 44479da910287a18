#include "experiments/report/report.h"

#include "experiments/data/escape.h"
#include "experiments/data/files.h"
#include "experiments/data/table_output.h"
#include "os/input_file.h"
#include "util/arith.h"

#include "experiments/report/chart_file.h"
#include "experiments/report/lettering.h"
#include <ctype.h>
#include <string.h>

enum {
    MAX_STEM = 80,
};

static const char style[] =
    "body{font:15px/1.5 system-ui,sans-serif;color:#1a1a1a;background:#fff;max-width:1480px;margin:2em auto;"
    "padding:0 1.5em}\n"
    "h2{margin-top:2em;border-bottom:1px solid #ccc}\n"
    "p,figcaption{max-width:56em}\n"
    ".warning{background:#fff4e0;border-left:4px solid #e69f00;padding:.4em .8em;margin:.4em 0}\n"
    "figure{margin:1.5em 0;overflow-x:auto}\n"
    "figcaption,.note{font-size:13px;color:#555}\n"
    ".chart,.crop{display:inline-block;vertical-align:top;margin:.5em .6em .5em 0;max-width:100%}\n"
    ".chart img{display:block;width:480px;max-width:100%}\n"
    ".chart figcaption{text-align:right}\n"
    ".crop,.crop img{width:288px;image-rendering:pixelated}\n"
    "table{border-collapse:collapse;margin-top:.4em;font-variant-numeric:tabular-nums}\n"
    "th,td{padding:.2em .8em;text-align:left;border-bottom:1px solid #e4e4e4}\n"
    "th{border-bottom-color:#555;vertical-align:bottom}\n"
    "tr:hover td{background:#f3f7fa}\n"
    ".number{text-align:right}\n"
    "pre{background:#f6f6f6;padding:1em;overflow-x:auto;font-size:13px}\n";

static void put_element(Report *report, const char *open, const char *text, const char *close)
{
    if (report->status != STRATA_OK)
        return;
    output_printf(report->page, "%s", open);
    escape_html(report->page, text);
    output_printf(report->page, "%s", close);
}

void report_open(Report *report, Arena *arena, const char *folder, const char *title)
{
    *report = (Report){.arena = arena, .folder = folder};
    report->status = output_open(path_from(arena, folder, REPORT_FILE), NULL, &report->page, &report->error);
    put_element(report,
                "<!DOCTYPE html>\n<html lang=\"en\">\n<head>\n<meta charset=\"utf-8\">\n"
                "<meta name=\"viewport\" content=\"width=device-width\">\n<title>",
                title, arena_printf(arena, "</title>\n<style>\n%s</style>\n</head>\n<body>\n", style));
    put_element(report, "<h1>", title, "</h1>\n");
}

StrataStatus report_close(Report *report, StrataError *error)
{
    put_element(report, "</body>\n</html>\n", "", "");
    *error = report->error;
    StrataStatus status = arena_check(report->arena, report->status, error);
    if (status == STRATA_OK)
        status = output_commit(report->page, error);
    output_close(report->page);
    return status;
}

void report_heading(Report *report, const char *text)
{
    put_element(report, "<h2>", text, "</h2>\n");
}

void report_text(Report *report, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    put_element(report, "<p>", arena_vprintf(report->arena, format, arguments), "</p>\n");
    va_end(arguments);
}

void report_warning(Report *report, const char *text)
{
    put_element(report, "<p class=\"warning\">", text, "</p>\n");
}

void report_listing(Report *report, const char *text)
{
    put_element(report, "<pre>", text, "</pre>\n");
}

/* Such as "charts/foreman-full". It is safe in a link, a shell and LaTeX. */
static const char *claim_stem(Report *report, const char *subfolder, const char *name, const char *extension)
{
    char plain[MAX_STEM + 1] = "";
    size_t length = 0;
    for (; *name && length < MAX_STEM; name++)
        if (isalnum((unsigned char)*name))
            plain[length++] = (char)tolower((unsigned char)*name);
        else if (length && plain[length - 1] != '-')
            plain[length++] = '-';
    plain[length - (length && plain[length - 1] == '-')] = '\0';

    Arena *arena = report->arena;
    const char *stem = arena_printf(arena, "%s/%s", subfolder, plain);
    for (int copy = 2;
         !arena->failed && strings_find(report->files, arena_printf(arena, "%s.%s", stem, extension)) >= 0;
         copy++)
        stem = arena_printf(arena, "%s/%s-%d", subfolder, plain, copy);
    report->status = folder_make(path_from(arena, report->folder, subfolder), &report->error);
    return stem;
}

/* Links to the file from the page, and gives its path. */
static const char *add_file(Report *report, const char *stem, const char *extension, const char *label)
{
    const char *name = arena_printf(report->arena, "%s.%s", stem, extension);
    LIST_ADD(report->arena, &report->files, name);
    output_printf(report->page, " <a href=\"%s\">%s</a>", name, label);
    return path_from(report->arena, report->folder, name);
}

void report_table(Report *report, const char *name, const char *caption, const Table *table)
{
    report_marked_table(report, name, caption, table, table);
}

void report_marked_table(Report *report, const char *name, const char *caption, const Table *table,
                         const Table *plain)
{
    static const struct {
        const char *extension, *label;
        TableWriter *write;
    } formats[] = {{"csv", "CSV", table_write_csv},
                   {"tex", "LaTeX", table_write_latex},
                   {"md", "Markdown", table_write_markdown}};
    if (report->status != STRATA_OK || !table->rows.count)
        return;
    put_element(report, "<figure>\n<figcaption>", caption, "");
    const char *stem = name ? claim_stem(report, "tables", name, formats[0].extension) : NULL;
    for (int i = 0; stem && report->status == STRATA_OK && i < COUNT_OF(formats); i++)
        report->status =
            table_save(formats[i].write == table_write_csv ? plain : table, formats[i].write,
                       add_file(report, stem, formats[i].extension, formats[i].label), &report->error);
    output_printf(report->page, "</figcaption>\n");
    table_write_html(report->page, table);
    output_printf(report->page, "</figure>\n");
}

void report_data(Report *report, const char *name, const char *caption, const Table *table)
{
    if (report->status != STRATA_OK || !table->rows.count)
        return;
    put_element(report, "<p>", caption, "");
    const char *stem = claim_stem(report, "tables", name, "csv");
    if (report->status == STRATA_OK)
        report->status =
            table_save(table, table_write_csv, add_file(report, stem, "csv", "CSV"), &report->error);
    output_printf(report->page, "</p>\n");
}

static void put_base64(OutputFile *output, const uint8_t bytes[3], size_t count)
{
    static const char digits[] = "ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789+/";
    int bits = bytes[0] << 16 | bytes[1] << 8 | bytes[2];
    for (size_t i = 0; i < 4; i++)
        output_write(output, i <= count ? &digits[bits >> (18 - 6 * i) & 63] : "=", 1);
}

/* As an image of its own, since the names inside cairo's SVG files would clash if they shared the page. */
static void embed_image(Report *report, const char *class, const char *type, const char *path,
                        const char *text)
{
    InputFile *input = NULL;
    if (report->status == STRATA_OK)
        report->status = input_open(path, &input, &report->error);
    put_element(report, arena_printf(report->arena, "<figure class=\"%s\"><img alt=\"", class), text,
                arena_printf(report->arena, "\" src=\"data:%s;base64,", type));
    for (size_t count = 3; report->status == STRATA_OK && count == 3;) {
        uint8_t bytes[3] = {0};
        if ((report->status = input_read(input, bytes, 3, &count, &report->error)) == STRATA_OK && count)
            put_base64(report->page, bytes, count);
    }
    put_element(report, "\">\n<figcaption>", "", "");
    input_close(input);
}

static void check_font(Report *report, const char *text)
{
    if (report->lacks_font || lettering_has_fonts_for(text))
        return;
    report->lacks_font = true;
    report_warning(report,
                   arena_printf(report->arena,
                                "No installed font has all of '%s', so the charts show boxes. Install "
                                "one, such as Noto Sans, and run the study again.",
                                text));
}

void report_chart(Report *report, const char *name, const Chart *chart)
{
    if (report->status != STRATA_OK || !chart->series.count)
        return;
    check_font(report, chart->title);
    for (int i = 0; i < chart->series.count; i++)
        check_font(report, chart->series.item[i].name);
    const char *stem = claim_stem(report, "charts", name, "svg");
    const char *svg = arena_printf(report->arena, "%s/%s.svg", report->folder, stem);
    if (report->status == STRATA_OK)
        report->status = chart_save(chart, CHART_SVG, svg, &report->error);
    embed_image(report, "chart", "image/svg+xml", svg, chart->title);
    add_file(report, stem, "svg", "SVG");
    if (report->status == STRATA_OK)
        report->status = chart_save(chart, CHART_PDF, add_file(report, stem, "pdf", "PDF"), &report->error);
    put_element(report, "</figcaption></figure>\n", "", "");
}

void report_crop(Report *report, const char *path, const char *caption)
{
    if (file_bytes(path) <= 0)
        return;
    embed_image(report, "crop", "image/png", path, caption);
    put_element(report, "", caption, "</figcaption></figure>\n");
}
