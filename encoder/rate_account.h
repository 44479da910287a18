/* The bits of one layer under rate control: its income, its debt and its buffer, and so what a frame may
 * take.
 *
 * A debt is worked off over the coming frames. A frame that starts anew, such as a key frame, takes a *loan*
 * instead, which a known number of frames pay back in equal parts. What a layer will never spend, or never
 * save, passes to the layer above.
 *
 * The buffer of a layer also holds the layers below, and keeps their room free. So every extraction stays
 * inside its own. */
#ifndef ENCODER_RATE_ACCOUNT_H
#define ENCODER_RATE_ACCOUNT_H

#include "encoder/rate_model.h"
#include "layers/frame.h"

enum {
    LAST_LARGE_LEVEL = 2, /* in random access, the frames above it take few bits */
};

/* Sizes are in bits, here and below. */
typedef struct RateReport {
    int64_t bits;  /* of the frame in this layer and those below */
    int64_t room;  /* that is left in their buffer */
    int64_t spare; /* that they will never spend; below zero, that they will never save */
} RateReport;

/* One layer of one frame, as rate control sees it. */
typedef struct RateFrame {
    const Targets *targets;
    const Frame *frame;
    int offset;   /* that the look-ahead would add to the layer's QP */
    bool anew;    /* it has no recent frame to be predicted from */
    bool cut;     /* and those say nothing about the frames to come */
    int interval; /* frames until the next one that is due to start anew; 0 if none is */
    const Outlook *outlook;
    const RateReport *below; /* NULL in the base */
    RateReport report;       /* set once it is booked */
} RateFrame;

typedef struct Account {
    const StreamHeader *stream;
    int layer;
    RateModel model;
    int64_t anew_work; /* of the last frame that started anew */

    int64_t newest;                   /* the frame whose targets hold */
    int64_t per_frame, buffer;        /* of this layer alone */
    int64_t drain, buffer_with_lower; /* the same with the layers below */
    int64_t income;                   /* for each frame, with what the layers below lately had to spare */

    int64_t frames, last_anew; /* booked so far, and at the last frame that started anew */
    int64_t fullness;
    int64_t debt;             /* spent beyond the income */
    int64_t loan, instalment; /* the part of it that is paid back on a plan */
    int64_t ripple;           /* the part that the rest of this period of the hierarchy will make up for */
} Account;

static inline bool account_is_reordered(const Account *account)
{
    return account->stream->gop == GOP_RANDOM_ACCESS;
}

static inline int account_buffer_frames(const Account *account)
{
    return (int)min_int64(account->buffer / account->per_frame, 1024);
}

void account_set_targets(Account *account, const Targets *targets);

/* Where frames are reordered, new targets hold from the first frame on that is coded with them. */
void account_follow_targets(Account *account, const RateFrame *coded);

/* In frames, for the model. A long memory keeps the QP steady, and lets the buffer take up the changes; but
 * it is short while bits go to waste. */
int account_memory(const Account *account);

/* The frames that pay a loan back. */
int account_loan_term(const Account *account, const RateFrame *coded);

/* For a frame that takes a loan, and those that pay it back. */
int64_t account_funds(const Account *account, const RateFrame *coded);

/* The most that the frame may take. */
int64_t account_room(const Account *account, const RateFrame *coded);

/* The same, less what must stay free for the next frame that is due to start anew. The frames until then are
 * trusted to save half their income. */
int64_t account_spare_room(const Account *account, const RateFrame *coded);

/* What a frame may take if the stream is to be within 3% of its rate, loans apart, should it end there. */
int64_t account_tolerated(const Account *account);

/* For the mean one of the coming frames. */
int64_t account_budget(const Account *account, const RateFrame *coded);

void account_book(Account *account, RateFrame *coded, int64_t bits);

#endif
