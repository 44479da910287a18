/* The keys that a study file may have, and the values that each takes. */
#ifndef EXPERIMENTS_STUDY_KEYS_H
#define EXPERIMENTS_STUDY_KEYS_H

#include "experiments/data/arena.h"

typedef enum KeyType {
    KEY_TEXT,
    KEY_WHOLE,  /* a whole number from `low` to `high` */
    KEY_NUMBER, /* likewise, with a fraction */
    KEY_CHOICE, /* one of `choices` */
} KeyType;

/* How a value is taken apart. */
typedef enum KeyForm {
    FORM_SWEEP,  /* bars part alternatives, and each makes a configuration */
    FORM_LIST,   /* one configuration takes all the items */
    FORM_SINGLE, /* it is one piece, bars and all */
} KeyForm;

/* A table of them ends with a row of zeros. */
typedef struct Key {
    const char *name;
    KeyType type;
    KeyForm form;
    double low, high;
    const char *choices; /* such as "on|off" */
} Key;

/* NULL if the table, which may itself be NULL, has no such key. */
const Key *key_find(const Key *table, const char *name);

/* `value` is one alternative of a sweep, or else the whole. The message does not name the file. */
StrataStatus key_check(Arena *arena, const Key *key, const char *value, StrataError *error);

#endif
