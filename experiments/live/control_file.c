#include "experiments/live/control_file.h"

#include "experiments/data/csv.h"
#include "layers/block.h"
#include "os/text.h"
#include "util/error.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

#define QP_MAP "qp-map"

static int by_frame_and_line(const void *first, const void *second)
{
    const Change *a = first, *b = second;
    return a->frame != b->frame ? (a->frame > b->frame) - (a->frame < b->frame) : a->line - b->line;
}

StrataStatus control_file_parse(Arena *arena, const Text *text, ControlFile *file, StrataError *error)
{
    Csv csv;
    *file = (ControlFile){.name = text->name};
    StrataStatus status =
        csv_parse_lists(arena, text, (Strings){(const char *[]){"frame", "option", "value"}, 3}, &csv, error);
    for (int row = 0; status == STRATA_OK && row < csv.table.rows.count; row++) {
        const char *cell = table_text(&csv.table, row, "frame"), *end = cell,
                   *option = table_text(&csv.table, row, "option");
        uint64_t frame;
        if (!text_read_count(&end, INT64_MAX / 2, &frame) || *end)
            return FAIL(error, STRATA_ERROR_INPUT, "%s:%d: frame must be a whole number from 0, not '%.40s'",
                        text->name, csv.lines.item[row], cell);
        LIST_ADD(arena, file,
                 (Change){.frame = (int64_t)frame,
                          .line = csv.lines.item[row],
                          .option = option + strspn(option, "-"),
                          .value = table_text(&csv.table, row, "value")});
    }
    if (file->count)
        qsort(file->item, (size_t)file->count, sizeof *file->item, by_frame_and_line);
    return arena_check(arena, status, error);
}

/* Whether an empty cell stands before a full one, which would shift the row. */
static bool has_gap(const char *row, char delimiter)
{
    const char marks[] = {delimiter, '\0'};
    bool empty_seen = false;
    for (const char *cell = row; *cell; cell += *cell == delimiter) {
        size_t length = strcspn(cell, marks);
        bool empty = strspn(cell, " \t") >= length;
        if (empty_seen && !empty)
            return true;
        empty_seen |= empty;
        cell += length;
    }
    return false;
}

/* Where semicolons part the cells, a comma is a decimal mark. */
static StrataStatus add_row(Arena *arena, const char *row, OffsetGrid *grid, StrataError *error)
{
    bool semicolons = strchr(row, ';');
    Strings cells = strings_split(arena, row, semicolons ? ";" : ", \t");
    if (has_gap(row, semicolons ? ';' : ','))
        return FAIL(error, STRATA_ERROR_INPUT, "a cell is empty; write 0 for no offset");
    if (!grid->count)
        grid->columns = cells.count;
    if (cells.count && cells.count != grid->columns)
        return FAIL(error, STRATA_ERROR_INPUT, "the row has %d offsets, and the first has %d", cells.count,
                    grid->columns);
    for (int i = 0; i < cells.count; i++) {
        double offset = csv_number(cells.item[i], strchr(cells.item[i], ',') ? ',' : '.');
        if (!(fabs(offset) <= MAX_QP))
            return FAIL(error, STRATA_ERROR_INPUT, "'%.40s' is no QP offset from -%d to %d", cells.item[i],
                        MAX_QP, MAX_QP);
        LIST_ADD(arena, grid, (int8_t)lround(offset));
    }
    return STRATA_OK;
}

StrataStatus offset_grid_parse(Arena *arena, const Text *text, OffsetGrid *grid, StrataError *error)
{
    *grid = (OffsetGrid){0};
    const char *row = text->content;
    for (int line = 1; *row; line++) {
        StrataError cause;
        size_t length = strcspn(row, "\n");
        if (add_row(arena, arena_trimmed(arena, row, length), grid, &cause) != STRATA_OK)
            return FAIL(error, STRATA_ERROR_INPUT, "%s:%d: %s", text->name, line, cause.message);
        row += length + (row[length] != '\0');
    }
    return arena_check(arena,
                       grid->count ? STRATA_OK
                                   : FAIL(error, STRATA_ERROR_INPUT, "%s: it has no QP offsets", text->name),
                       error);
}

static StrataStatus blame(const ControlFile *file, const Change *change, StrataStatus status,
                          StrataError *error)
{
    if (status == STRATA_OK || status == STRATA_ERROR_MEMORY)
        return status;
    StrataError cause = *error;
    return FAIL(error, STRATA_ERROR_INPUT, "%s:%d: %s", file->name, change->line, cause.message);
}

/* `name` as seen from the folder of `path`. */
static const char *beside(Arena *arena, const char *path, const char *name)
{
    return arena_printf(arena, "%.*s%s", *name == '/' ? 0 : (int)(text_base_name(path) - path), path, name);
}

StrataStatus control_file_load(Arena *arena, const char *path, ControlFile *file, StrataError *error)
{
    Text text;
    StrataStatus status = text_load(arena, path, &text, error);
    if (status == STRATA_OK)
        status = control_file_parse(arena, &text, file, error);
    for (int i = 0; status == STRATA_OK && i < file->count; i++) {
        Change *change = &file->item[i];
        if (strcmp(change->option, QP_MAP) != 0 || strcmp(change->value, "off") == 0)
            continue;
        status = *change->value ? text_load(arena, beside(arena, path, change->value), &text, error)
                                : FAIL(error, STRATA_ERROR_INPUT, QP_MAP " takes a file of offsets, or off");
        if (status == STRATA_OK)
            status = offset_grid_parse(arena, &text, &change->grid, error);
        status = blame(file, change, status, error);
    }
    return status;
}

/* Each macroblock takes the offset that lies under its centre. */
static StrataStatus set_qp_map(StrataEncoder *encoder, const OffsetGrid *grid, StrataError *error)
{
    if (!grid->count)
        return strata_encoder_set_qp_map(encoder, NULL, 0, error);
    const StrataFormat *format = &strata_encoder_info(encoder)->format;
    int64_t columns = round_up(format->width, MB_SIZE) / MB_SIZE,
            rows = round_up(format->height, MB_SIZE) / MB_SIZE;
    int8_t *map = malloc((size_t)(columns * rows));
    if (!map)
        return FAIL_MEMORY(error);
    for (int64_t y = 0; y < rows; y++) {
        const int8_t *from =
            grid->item + (2 * y + 1) * (grid->count / grid->columns) / (2 * rows) * grid->columns;
        for (int64_t x = 0; x < columns; x++)
            map[y * columns + x] = from[(2 * x + 1) * grid->columns / (2 * columns)];
    }
    StrataStatus status = strata_encoder_set_qp_map(encoder, map, columns, error);
    free(map);
    return status;
}

StrataStatus control_file_apply(ControlFile *file, int64_t frame, StrataEncoder *encoder, StrataError *error)
{
    StrataStatus status = STRATA_OK;
    while (status == STRATA_OK && file->done < file->count && file->item[file->done].frame <= frame) {
        const Change *change = &file->item[file->done++];
        status = strcmp(change->option, QP_MAP) == 0
                     ? set_qp_map(encoder, &change->grid, error)
                     : strata_encoder_control(encoder, change->option, change->value, error);
        status = blame(file, change, status, error);
    }
    return status;
}

bool control_file_changes_rate(const ControlFile *file)
{
    const Strings options = {(const char *[]){"qp", "bitrate", "layer-off"}, 3};
    for (int i = 0; i < file->done; i++)
        if (strings_find(options, file->item[i].option) >= 0)
            return true;
    return false;
}
