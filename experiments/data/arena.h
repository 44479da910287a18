/* Memory that is freed all at once, for the many small strings and lists of a study.
 *
 * As with an OutputFile, the first failure is remembered. A string that could not be made is empty and an
 * item that could not be added is left out, so callers go on and ask arena_check before they keep a result.
 */
#ifndef EXPERIMENTS_DATA_ARENA_H
#define EXPERIMENTS_DATA_ARENA_H

#include <stdarg.h>
#include <strata/base.h>

/* Starts as all zero. */
typedef struct Arena {
    union Piece *last;
    bool failed;
} Arena;

/* Zeroed; NULL when out of memory. */
void *arena_alloc(Arena *arena, size_t size);
void arena_free(Arena *arena);
/* Passes `status` on, unless an allocation has failed. */
StrataStatus arena_check(const Arena *arena, StrataStatus status, StrataError *error);

const char *arena_printf(Arena *arena, const char *format, ...) __attribute__((format(printf, 2, 3)));
const char *arena_vprintf(Arena *arena, const char *format, va_list arguments)
    __attribute__((format(printf, 2, 0)));
/* `length` bytes of `text`, less the white space at both ends. */
const char *arena_trimmed(Arena *arena, const char *text, size_t length);

/* Adds to a list, which is any structure with the members `item` and `count` that starts as all zero and
 * grows in no other way. */
#define LIST_ADD(arena, list, ...)                                                              \
    do {                                                                                        \
        /* NOLINTNEXTLINE(bugprone-sizeof-expression): an item may well be a pointer */         \
        void *room = arena_make_room(arena, (list)->item, (list)->count, sizeof *(list)->item); \
        if (room) {                                                                             \
            (list)->item = room;                                                                \
            (list)->item[(list)->count] = (__VA_ARGS__);                                        \
            (list)->count++;                                                                    \
        }                                                                                       \
    } while (0)

/* `items`, or a larger copy if `count` of them fill it. */
void *arena_make_room(Arena *arena, void *items, int count, size_t size);

typedef struct Strings {
    const char **item;
    int count;
} Strings;

/* -1 if it is not there. */
int strings_find(Strings strings, const char *text);
/* The trimmed pieces between any of the `separators`; empty ones are left out. */
Strings strings_split(Arena *arena, const char *text, const char *separators);
const char *strings_join(Arena *arena, Strings strings, const char *separator);
void strings_sort(Strings strings);
/* A text that stands more than once, or NULL. */
const char *strings_repeated(Arena *arena, Strings strings);

#endif
