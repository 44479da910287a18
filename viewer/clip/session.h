/* One clip under one recipe, decoded by two threads of its own so that drawing never waits.
 *
 * The survey goes through the clip once from its start: it codes video onto a tape, and fills the timeline
 * and the log. The player keeps the cache filled around the cursor, starting from key frames. Both rest when
 * they are far enough ahead. A new recipe takes a new session. */
#ifndef VIEWER_CLIP_SESSION_H
#define VIEWER_CLIP_SESSION_H

#include "viewer/clip/recipe.h"
#include "viewer/clip/shot.h"
#include "viewer/clip/timeline.h"

enum {
    SURVEY_HORIZON = 300, /* frames past the cursor, unless there is a log to complete */
};

typedef struct SessionPlan {
    ClipFile *file;      /* a stream, or video to code */
    ClipFile *reference; /* the source of a stream; may be NULL */
    Recipe recipe;
    const char *log; /* may be NULL */
    int64_t cursor;
    size_t cache_budget;
    bool drafts; /* where the survey is still far off, live coding may start just before the cursor */
    /* Called from the session's threads whenever there is something new. May be NULL. */
    void (*wake)(void *context);
    void *context;
} SessionPlan;

typedef struct SessionState {
    int64_t length; /* in frames */
    bool may_be_longer;
    int64_t surveyed; /* frames */
    bool surveying;
    bool stopped;                   /* both threads have ended */
    double kbps[STRATA_MAX_LAYERS]; /* each layer's own, over the frames seen so far */
    StrataDamage damage;            /* of the file itself, as far as it was surveyed */
    StrataError failure;            /* the first; its status is STRATA_OK if there was none */
} SessionState;

typedef struct Session Session;

StrataStatus session_open(const SessionPlan *plan, Session **session, StrataError *error);
/* Asks the threads to end, without waiting for them. */
void session_stop(Session *session);
/* Takes NULL. */
void session_close(Session *session);

const SessionPlan *session_plan(const Session *session);
const StrataStreamInfo *session_info(const Session *session);
SessionState session_state(Session *session);
void session_moments(Session *session, int64_t first, int count, Moment *moments);

/* Moves the cursor. The caller releases the shot, which is NULL until it is ready. */
Shot *session_seek(Session *session, int64_t frame);

/* Blocks until the survey rests, and the shot at the cursor is there unless it cannot be had. */
void session_wait(Session *session);

#endif
