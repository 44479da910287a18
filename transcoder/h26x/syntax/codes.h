/* The variable-length codes of H.261 and H.263. */
#ifndef TRANSCODER_H26X_SYNTAX_CODES_H
#define TRANSCODER_H26X_SYNTAX_CODES_H

#include "transcoder/core/codes.h"

/* H.263 codes the type together with the pattern of the two chroma blocks. */
#define MCBPC(type, chroma_pattern) ((type) << 2 | (chroma_pattern))

/* H.263's event: `run` zeros, then a coefficient of size `level`, and whether that is the block's last. */
#define TCOEF(last, run, level) ((last) << 10 | (run) << 4 | (level))

enum {
    MCBPC_STUFFING = 0,
    TCOEF_ESCAPE = TCOEF(0, 0, 0),
    MAX_TCOEF_LEVEL = 15,
};

typedef struct CodeBook {
    CommonCodes common;
    CodeTable h261_mtype;
    CodeTable intra_mcbpc, inter_mcbpc, cbpy, h263_tcoef;
    ScanOrder zigzag;
} CodeBook;

/* Release it with free(). NULL when out of memory. */
CodeBook *code_book_create(void);

#endif
