#include "experiments/jobs/command.h"

#include "experiments/data/text_file.h"
#include "os/staging.h"
#include "os/text.h"
#include "util/error.h"

#include <ctype.h>
#include <string.h>
#include <unistd.h>

#define LOWER_CASE "abcdefghijklmnopqrstuvwxyz"
#define PLAIN LOWER_CASE "ABCDEFGHIJKLMNOPQRSTUVWXYZ0123456789_-+=.,:/@%"

enum {
    MAX_PRINTED = 1 << 14,
};

/* Of the placeholder at `text`, with its braces; 0 if there is none. It may end with a dash and a layer. */
static size_t placeholder_length(const char *start, const char *text)
{
    if (*text != '{' || (text > start && text[-1] == '$'))
        return 0;
    size_t length = strspn(text + 1, LOWER_CASE "-_");
    length += length > 1 && text[length] == '-' && isdigit((unsigned char)text[1 + length]);
    return length && text[1 + length] == '}' ? length + 2 : 0;
}

/* Adds the value of the placeholder of that length at `text`. */
static StrataStatus add_value(Arena *arena, const char *text, size_t length, Settings values, Strings *pieces,
                              StrataError *error)
{
    const char *name = arena_trimmed(arena, text + 1, length - 2), *value = settings_text(values, name, NULL);
    if (value) {
        LIST_ADD(arena, pieces, value);
        return STRATA_OK;
    }
    Strings known = {0};
    for (int i = 0; i < values.count; i++)
        LIST_ADD(arena, &known, values.item[i].name);
    return FAIL(error, STRATA_ERROR_INPUT, "{%s} has no value here; there are %s", name,
                strings_join(arena, known, ", "));
}

/* Steps past one word of `*line`. */
static StrataStatus expand_word(Arena *arena, const char **line, Settings values, const char **word,
                                StrataError *error)
{
    Strings pieces = {0};
    char quote = '\0';
    const char *at = *line;
    for (; *at && (quote || (*at != ' ' && *at != '\t')); at++) {
        size_t length = placeholder_length(*line, at);
        if (length) {
            if (add_value(arena, at, length, values, &pieces, error) != STRATA_OK)
                return STRATA_ERROR_INPUT;
            at += length - 1;
        } else if (quote ? *at == quote : *at == '"' || *at == '\'') {
            quote = (char)(quote ? '\0' : *at);
        } else {
            LIST_ADD(arena, &pieces, arena_printf(arena, "%c", *at));
        }
    }
    *line = at;
    *word = strings_join(arena, pieces, "");
    return quote ? FAIL(error, STRATA_ERROR_INPUT,
                        "a quotation mark is not closed (a ; after a space starts a comment)")
                 : STRATA_OK;
}

StrataStatus command_expand(Arena *arena, const char *line, Settings values, Strings *words,
                            StrataError *error)
{
    *words = (Strings){0};
    while (*(line += strspn(line, " \t"))) {
        if (*line == '|' || *line == '>' || *line == '<' || strncmp(line, "&&", 2) == 0)
            return FAIL(error, STRATA_ERROR_INPUT,
                        "no shell reads the command, so '%c' means nothing; use a script", *line);
        const char *word = "";
        StrataStatus status = expand_word(arena, &line, values, &word, error);
        if (status != STRATA_OK)
            return status;
        LIST_ADD(arena, words, word);
    }
    return arena_check(
        arena, words->count ? STRATA_OK : FAIL(error, STRATA_ERROR_INPUT, "the command is empty"), error);
}

StrataStatus command_fill_text(Arena *arena, const char *text, Settings values, const char **filled,
                               StrataError *error)
{
    Strings pieces = {0};
    for (const char *at = text; *at;) {
        size_t length = placeholder_length(text, at), plain = length ? 0 : 1 + strcspn(at + 1, "{");
        if (length && add_value(arena, at, length, values, &pieces, error) != STRATA_OK)
            return STRATA_ERROR_INPUT;
        LIST_ADD(arena, &pieces, arena_printf(arena, "%.*s", (int)plain, at));
        at += length + plain;
    }
    *filled = strings_join(arena, pieces, "");
    return arena_check(arena, STRATA_OK, error);
}

bool command_places(Arena *arena, const char *text, const char *name)
{
    return strstr(text, arena_printf(arena, "{%s}", name));
}

static const char *quote_word(Arena *arena, const char *word)
{
    if (*word && !word[strspn(word, PLAIN)])
        return word;
    const char *quoted = "'";
    for (const char *mark; (mark = strchr(word, '\'')); word = mark + 1)
        quoted = arena_printf(arena, "%s%.*s'\\''", quoted, (int)(mark - word), word);
    return arena_printf(arena, "%s%s'", quoted, word);
}

const char *command_quote(Arena *arena, Strings words)
{
    Strings quoted = {0};
    for (int i = 0; i < words.count; i++)
        LIST_ADD(arena, &quoted, quote_word(arena, words.item[i]));
    return strings_join(arena, quoted, " ");
}

static const char *read_tail(Arena *arena, int descriptor)
{
    char tail[MAX_PRINTED];
    off_t size = lseek(descriptor, 0, SEEK_END);
    ssize_t length = pread(descriptor, tail, sizeof tail, size > MAX_PRINTED ? size - MAX_PRINTED : 0);
    return arena_trimmed(arena, tail, length > 0 ? (size_t)length : 0);
}

StrataStatus command_run(Arena *arena, Strings words, const char *folder, ChildEnd *end, const char **printed,
                         StrataError *error)
{
    return command_run_into(arena, words, folder, -1, end, printed, error);
}

StrataStatus command_run_into(Arena *arena, Strings words, const char *folder, int output, ChildEnd *end,
                              const char **printed, StrataError *error)
{
    const char **terminated = arena_alloc(arena, ((size_t)words.count + 1) * sizeof *terminated);
    for (int i = 0; terminated && i < words.count; i++)
        terminated[i] = words.item[i];
    int capture = -1;
    pid_t process;
    StrataStatus status = arena_check(arena, STRATA_OK, error);
    if (status == STRATA_OK)
        status = staging_open_nameless(&capture, error);
    if (status != STRATA_OK)
        return status;
    status = child_start(terminated, folder, output < 0 ? capture : output, capture, &process, error);
    if (status == STRATA_OK)
        status = child_wait(process, end, error);
    *printed = read_tail(arena, capture);
    close(capture);
    return status;
}

StrataStatus command_blame(Arena *arena, Strings words, const ChildEnd *end, const char *printed,
                           StrataError *error)
{
    Strings lines = strings_split(arena, printed, "\r\n");
    return FAIL(error, STRATA_ERROR_INPUT, "%s %s%s%s", text_base_name(words.item[0]), end->how,
                lines.count ? ": " : "",
                lines.count ? text_printable(arena, lines.item[lines.count - 1]) : "");
}
