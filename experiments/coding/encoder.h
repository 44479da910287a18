/* The encoders that a configuration can name, and the command lines that run them. Strata is one of them, so
 * that it is timed, weighed and measured just as the others are. */
#ifndef EXPERIMENTS_CODING_ENCODER_H
#define EXPERIMENTS_CODING_ENCODER_H

#include "experiments/study/keys.h"
#include "experiments/study/settings.h"

typedef enum QpScale {
    QP_AS_GIVEN,
    QP_FROM_ZERO, /* its QPs start from 0 at every depth, so a step's QP is 6 higher for each bit */
    QP_AV1,       /* from 1 to 63 */
} QpScale;

/* How an encoder is told `gop` and `keyint`. */
typedef struct Structure {
    const char *low_delay, *random_access, *intra;
    const char *keyint, *one_key;
    const char *gop_flag, *keyint_flag; /* in `args`, each overrules its key */
    bool has_own_default;               /* it keeps its own unless the keys are set; others get Strata's */
} Structure;

/* The commands are lines of jobs/command.h. */
typedef struct Encoder {
    const char *name;
    const char *program;            /* NULL if the configuration has the whole command */
    const char *before, *after;     /* the words around the rate and the configuration's own */
    const char *at_qp, *at_bitrate; /* NULL if the configuration must place {qp} or {bitrate} itself */
    const char *extension;
    const char *at_format; /* asks for more than 8-bit 4:2:0, or for less; may be NULL */
    Structure structure;   /* all zero if the configuration must place {gop} and {keyint} itself */
    int max_depth;         /* 0 if it is not known */
    QpScale qp_scale;
    bool layered; /* it is Strata */
} Encoder;

/* Besides these, a configuration may have every option of Strata's encoder. */
extern const Key coding_keys[];

bool is_encoder_option(const char *name);
/* The command has these besides the library's options. Their values are files. */
bool is_file_option(const char *name);
/* Of the settings that are options of Strata's encoder. */
StrataStatus encoder_check_options(Settings settings, StrataError *error);

const Encoder *encoder_of(Settings settings);

/* Whether all layers are in one stream, as they are for Strata and wherever there is an `extract`. */
bool encoder_has_one_stream(Settings settings);

/* A bare stream's if there is one for the codec, since a container would count in the rate. */
const char *encoder_extension(Arena *arena, Settings settings);

/* Refuses a depth that the encoder lacks, and a rate point below the lowest of the depth. */
StrataStatus encoder_check_depth(Settings settings, StrataError *error);

/* What an outside encoder calls a layer's QP. */
const char *encoder_own_qp(Arena *arena, Settings settings, const char *qp);

/* These fill in nothing yet. */
const char *encoder_command(Arena *arena, Settings settings);
const char *encoder_decoder(Settings settings);

#endif
