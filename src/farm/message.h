/* What ranks send each other. A message is a series of records, each a header, a fixed body and
 * perhaps an array. All ranks run the same binary, so structures travel as they are. */
#ifndef FARM_MESSAGE_H
#define FARM_MESSAGE_H

#include "search/runtime/run.h"

typedef enum RecordKind {
    /* From the master. */
    RECORD_SETTINGS, /* before a worker's first work in a run */
    RECORD_PART,     /* PartRecord and a packed part */
    RECORD_JOB,      /* a Subproblem to search, starting from the RECORD_BEST just before it */
    RECORD_WANT,     /* WantRecord: give so many subproblems, or the jobs that are not begun */

    /* Either way. */
    RECORD_BEST, /* BestRecord and its centers */

    /* From a worker. */
    RECORD_NODE,     /* a Subproblem that it gives */
    RECORD_BOUND,    /* int64_t: of what is left of its oldest job */
    RECORD_FINISHED, /* int64_t: the work of its oldest job, of which all that is left is given */
    RECORD_DECLINED, /* it leaves all jobs but the oldest to others */
    RECORD_FAILURE,  /* the Failure of a task */
    RECORD_RESULT,   /* the Task that a handler has returned, or nothing */
    RECORD_USAGE     /* UsageRecord */
} RecordKind;

typedef struct PartRecord {
    int64_t batch;        /* the serial of the batch's first part */
    int64_t index, count; /* within the batch */
} PartRecord;

typedef struct WantRecord {
    int32_t count;
    int32_t peers_know_part; /* as in Link */
} WantRecord;

typedef struct BestRecord {
    int64_t value;
    int32_t part, center_count;
} BestRecord;

/* Since the last such record. */
typedef struct UsageRecord {
    Stats stats;
    int64_t subproblems;
    double busy_seconds;
    double task_seconds; /* of the whole bundle, if one has just ended */
} UsageRecord;

/* Zero-initialised, it is empty. Release `byte` with free(). */
typedef struct Message {
    char *byte;
    int64_t size, room;
    bool failed; /* memory ran out, and something is missing */
} Message;

typedef struct Record {
    RecordKind kind;
    int64_t size; /* of the body, in bytes */
    void *body;   /* aligned to 8 */
} Record;

/* Returns the body for the caller to fill, or NULL if memory runs out. */
void *message_add(Message *message, RecordKind kind, int64_t size);
void message_put(Message *message, RecordKind kind, const void *body, int64_t size);
/* Adds just the header of a last record, whose body is sent apart. */
void message_announce(Message *message, RecordKind kind, int64_t size);
void message_put_best(Message *message, int32_t part, const Answer *best);

/* Reads the record at `*offset` and moves past it. False at the end. */
bool message_next(const Message *message, int64_t *offset, Record *record);

/* The set points into the record. */
Answer record_best(const Record *record, int32_t *part);

#endif
