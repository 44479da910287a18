#include "experiments/data/csv.h"

#include "util/error.h"

#include <ctype.h>
#include <math.h>
#include <string.h>
#include <strings.h>

#define DELIMITERS ",;\t|"
#define DIGITS "0123456789"

enum {
    MAX_TITLE_LINES = 1000,
};

typedef struct Scanner {
    Arena *arena;
    const char *at;
    char delimiter;
    int line;
    bool open_quote; /* the text ended inside quotes */
} Scanner;

static const char *scan_quoted(Scanner *scanner)
{
    const char *start = ++scanner->at, *end = start;
    for (; *end && (*end != '"' || end[1] == '"'); end += 1 + (*end == '"'))
        scanner->line += *end == '\n';
    scanner->open_quote = !*end;
    scanner->at = end + (*end != '\0');

    char *cell = arena_alloc(scanner->arena, (size_t)(end - start) + 1);
    size_t length = 0;
    for (; cell && start < end; start += 1 + (*start == '"'))
        cell[length++] = *start;
    return arena_trimmed(scanner->arena, cell, length);
}

static const char *scan_cell(Scanner *scanner)
{
    scanner->at += strspn(scanner->at, " ");
    const char *quoted = *scanner->at == '"' ? scan_quoted(scanner) : NULL;
    size_t length = strcspn(scanner->at, (char[]){scanner->delimiter, '\n', '\0'});
    const char *plain = arena_trimmed(scanner->arena, scanner->at, length);
    scanner->at += length;
    return quoted ? arena_printf(scanner->arena, "%s%s", quoted, plain) : plain;
}

/* Without the empty cells at its end. */
static Strings scan_row(Scanner *scanner)
{
    Strings row = {0};
    char ending;
    do {
        const char *cell = scan_cell(scanner);
        LIST_ADD(scanner->arena, &row, cell);
        ending = *scanner->at;
        scanner->at += ending != '\0';
    } while (ending == scanner->delimiter);
    scanner->line++;
    while (row.count && !*row.item[row.count - 1])
        row.count--;
    return row;
}

static int count_of(Strings row, const char *name)
{
    int count = 0;
    for (int i = 0; i < row.count; i++)
        count += strcasecmp(row.item[i], name) == 0;
    return count;
}

static bool is_header(Scanner scanner, Strings required)
{
    Arena scratch = {0}, *arena = scanner.arena;
    scanner.arena = &scratch;
    Strings row = scan_row(&scanner);
    bool complete = true;
    for (int i = 0; i < required.count; i++)
        complete &= count_of(row, required.item[i]) > 0;
    arena->failed |= scratch.failed;
    arena_free(&scratch);
    return complete;
}

/* Line by line, since a title may hold a lone quotation mark. */
static bool find_header(Scanner *scanner, Strings required)
{
    for (; *scanner->at && scanner->line <= MAX_TITLE_LINES; scanner->line++) {
        for (const char *delimiter = DELIMITERS; *delimiter; delimiter++) {
            scanner->delimiter = *delimiter;
            if (is_header(*scanner, required))
                return true;
        }
        scanner->at += strcspn(scanner->at, "\n");
        scanner->at += *scanner->at != '\0';
    }
    return !required.count;
}

static const char *lower_case(Arena *arena, const char *text)
{
    char *copy = arena_alloc(arena, strlen(text) + 1);
    for (size_t i = 0; copy && text[i]; i++)
        copy[i] = (char)tolower((unsigned char)text[i]);
    return copy ? copy : "";
}

static StrataStatus parse(Arena *arena, const Text *text, Strings required, bool ends_in_list, Csv *csv,
                          StrataError *error)
{
    Scanner scanner = {arena, text->content, ',', 1, false};
    if (!find_header(&scanner, required))
        return FAIL(error, STRATA_ERROR_INPUT, "%s: no row names the columns %s", text->name,
                    strings_join(arena, required, " and "));
    *csv = (Csv){.table = {.arena = arena, .columns = scan_row(&scanner)}, .delimiter = scanner.delimiter};
    Strings columns = csv->table.columns;
    for (int i = 0; i < columns.count; i++)
        columns.item[i] = lower_case(arena, columns.item[i]);
    for (int i = 0; i < required.count; i++)
        if (count_of(columns, required.item[i]) > 1)
            return FAIL(error, STRATA_ERROR_INPUT, "%s: two columns are named %s", text->name,
                        required.item[i]);

    while (*scanner.at) {
        int line = scanner.line;
        Strings row = scan_row(&scanner);
        if (scanner.open_quote)
            return FAIL(error, STRATA_ERROR_INPUT, "%s:%d: a quotation mark is not closed", text->name, line);
        if (ends_in_list && columns.count > 0 && row.count > columns.count) {
            int last = columns.count - 1;
            row.item[last] = strings_join(arena, (Strings){row.item + last, row.count - last}, ",");
            row.count = columns.count;
        }
        if (row.count > columns.count)
            return FAIL(error, STRATA_ERROR_INPUT, "%s:%d: %d cells stand under %d headings%s", text->name,
                        line, row.count, columns.count,
                        csv->delimiter == ',' ? "; with decimal commas, part the cells by semicolons" : "");
        if (row.count) {
            LIST_ADD(arena, &csv->table.rows, row);
            LIST_ADD(arena, &csv->lines, line);
        }
    }
    return arena_check(arena, STRATA_OK, error);
}

StrataStatus csv_parse(Arena *arena, const Text *text, Strings required, Csv *csv, StrataError *error)
{
    return parse(arena, text, required, false, csv, error);
}

StrataStatus csv_parse_lists(Arena *arena, const Text *text, Strings required, Csv *csv, StrataError *error)
{
    return parse(arena, text, required, true, csv, error);
}

StrataStatus csv_load(Arena *arena, const char *path, Table *table, StrataError *error)
{
    Text text;
    Csv csv = {.table.arena = arena};
    StrataStatus status = text_load(arena, path, &text, error);
    if (status == STRATA_OK)
        status = csv_parse(arena, &text, (Strings){0}, &csv, error);
    *table = csv.table;
    return status;
}

/* Of the sign that parts thousands at `text`; 0 if there is none. */
static size_t separator_length(const char *text, char decimal_mark)
{
    const char *const signs[] = {
        decimal_mark == '.' ? "," : ".", " ", "'", "\u2019", "\u202f", "\u2009", NULL};
    for (const char *const *sign = signs; *sign; sign++)
        if (strncmp(text, *sign, strlen(*sign)) == 0 && strspn(text + strlen(*sign), DIGITS) == 3)
            return strlen(*sign);
    return 0;
}

double csv_number(const char *cell, char decimal_mark)
{
    char plain[64];
    if (strlen(cell) >= sizeof plain)
        return NAN;
    size_t length = strspn(cell, DIGITS), skip;
    bool grouped = length >= 1 && length <= 3 && *cell != '0';
    memcpy(plain, cell, length);
    for (cell += length; grouped && (skip = separator_length(cell, decimal_mark)); cell += skip + 3) {
        memcpy(plain + length, cell + skip, 3);
        length += 3;
    }
    for (; *cell; cell++) {
        if (*cell == '.' && decimal_mark != '.')
            return NAN;
        plain[length++] = (char)(*cell == decimal_mark ? '.' : *cell);
    }
    plain[length] = '\0';
    return number_from_text(plain);
}
