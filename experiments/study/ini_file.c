/* Read here and not by inih, which as its authors ship it ends a line at 200 bytes, shortens long names, and
 * tells neither the numbers of lines nor of a section without keys. */
#include "experiments/study/ini_file.h"

#include "util/error.h"

#include <ctype.h>
#include <string.h>
#include <strings.h>

typedef struct Reader {
    Arena *arena;
    const char *name;
    int line;
    Sections *sections;
    int key_indent; /* of the last key of this section; -1 before its first */
    StrataError *error;
} Reader;

const char *ini_file_key(Arena *arena, const char *spelling)
{
    spelling += strspn(spelling, "-");
    char *key = arena_alloc(arena, strlen(spelling) + 1);
    for (size_t i = 0; key && spelling[i]; i++)
        key[i] = (char)(spelling[i] == '_' ? '-' : tolower((unsigned char)spelling[i]));
    return key ? key : "";
}

const Section *sections_find(Sections sections, const char *name)
{
    for (int i = 0; i < sections.count; i++)
        if (strcasecmp(sections.item[i].name, name) == 0)
            return &sections.item[i];
    return NULL;
}

static StrataStatus refuse(const Reader *reader, const char *why)
{
    return FAIL(reader->error, STRATA_ERROR_INPUT, "%s:%d: %s", reader->name, reader->line, why);
}

static StrataStatus open_section(Reader *reader, const char *line)
{
    const char *end = strchr(line, ']'), *rest = end ? end + 1 + strspn(end + 1, " \t") : "";
    if (!end || (*rest && *rest != ';' && *rest != '#'))
        return refuse(reader, "a section's line is its name in brackets, such as [study]");
    LIST_ADD(reader->arena, reader->sections,
             (Section){arena_trimmed(reader->arena, line + 1, (size_t)(end - line - 1)), reader->line, {0}});
    reader->key_indent = -1;
    return STRATA_OK;
}

/* A comment starts with a semicolon after white space. */
static const char *without_comment(Arena *arena, const char *line)
{
    size_t length = 0;
    while (line[length] && !(isspace((unsigned char)line[length]) && line[length + 1] == ';'))
        length++;
    return arena_trimmed(arena, line, length);
}

static const char *unquoted(Arena *arena, const char *text)
{
    const char *value = arena_trimmed(arena, text, strlen(text));
    size_t length = strlen(value);
    bool quoted = (*value == '"' || *value == '\'') && strchr(value + 1, *value) == value + length - 1;
    return quoted ? arena_trimmed(arena, value + 1, length - 2) : value;
}

static Settings *last_settings(const Reader *reader)
{
    return &reader->sections->item[reader->sections->count - 1].settings;
}

static StrataStatus add_key(const Reader *reader, const char *line)
{
    Arena *arena = reader->arena;
    size_t length = strcspn(line, "=:");
    if (!line[length])
        return refuse(reader, "this is not KEY = VALUE; indent it if it continues the line above");
    if (!reader->sections->count)
        return refuse(reader, "a key stands before the first section; begin with [study]");
    Settings *settings = last_settings(reader);
    Setting setting = {ini_file_key(arena, arena_trimmed(arena, line, length)),
                       unquoted(arena, line + length + 1), .line = reader->line};
    const Setting *earlier = settings_find(*settings, setting.name);
    if (earlier)
        return refuse(reader,
                      arena_printf(arena, "%s is already set on line %d", setting.name, earlier->line));
    if (settings->count == INI_FILE_MAX_KEYS)
        return refuse(reader, arena_printf(arena, "a section may have at most %d keys", INI_FILE_MAX_KEYS));
    LIST_ADD(arena, settings, setting);
    return STRATA_OK;
}

static StrataStatus continue_value(const Reader *reader, const char *line)
{
    Arena *arena = reader->arena;
    Settings *settings = last_settings(reader);
    Setting *last = &settings->item[settings->count - 1];
    if (strlen(last->value) > INI_FILE_MAX_LINE)
        return refuse(reader, arena_printf(arena, "a value may have at most %d bytes", INI_FILE_MAX_LINE));
    last->value = arena_printf(arena, "%s%s%s", last->value, *last->value ? "\n" : "", unquoted(arena, line));
    return STRATA_OK;
}

static StrataStatus read_line(Reader *reader, const char *start, size_t length)
{
    Arena *arena = reader->arena;
    if (length > INI_FILE_MAX_LINE)
        return refuse(reader, arena_printf(arena, "a line may have at most %d bytes", INI_FILE_MAX_LINE));
    const char *line = arena_trimmed(arena, start, length);
    if (!*line || *line == ';' || *line == '#')
        return STRATA_OK;
    int indent = (int)strspn(start, " \t");
    if (reader->key_indent >= 0 && indent > reader->key_indent)
        return continue_value(reader, without_comment(arena, line));
    if (*line == '[')
        return open_section(reader, line);
    reader->key_indent = indent;
    return add_key(reader, without_comment(arena, line));
}

StrataStatus ini_file_parse(Arena *arena, const Text *text, Sections *sections, StrataError *error)
{
    *sections = (Sections){0};
    Reader reader = {arena, text->name, .sections = sections, .key_indent = -1, .error = error};
    StrataStatus status = STRATA_OK;
    for (const char *at = text->content; status == STRATA_OK && *at;) {
        size_t length = strcspn(at, "\n");
        reader.line++;
        status = arena_check(arena, read_line(&reader, at, length), error);
        at += length + (at[length] != '\0');
    }
    return status;
}
