/* Messages of any length between the master and a worker. Advice arrives this way too.
 *
 * No rank can block for good, even if MPI buffers nothing:
 * 1. The master's sends and advice never wait, and a rank waits to receive only the later pieces of
 *    a message that has begun.
 * 2. A worker waits to send only while it owes the master an answer, and the master goes on
 *    receiving while any answer is owed. So a worker needs no memory to send.
 * 3. The master orders a collective (TAG_REPLICATE, TAG_REFRESH, TAG_DISMISS) only while no answer
 *    is owed.
 * 4. A worker answers TAG_END once its own advice has been taken, and receives before and after
 *    that. So no message is under way when the last answer is in.
 * Between two ranks messages keep their order. */
#ifndef FARM_TRANSPORT_H
#define FARM_TRANSPORT_H

#include <mpi.h>

#include "farm/message.h"

enum { MASTER = 0 };

typedef enum Tag {
    TAG_PIECE,   /* more of this message follows; its last piece has the real tag */
    TAG_RECORDS, /* either way; it needs no answer and is none */
    TAG_ADVICE,  /* a Subproblem, between any two ranks: see farm/peer_exchange.h */

    /* From the master, each answered once. */
    TAG_JOBS, /* records with subproblems; answered by TAG_DONE */
    TAG_TASK, /* a bundle of Tasks, one after another; answered by TAG_RESULT, begun or not */
    TAG_END,  /* the run is over; answered by TAG_END */

    /* From the master, empty. */
    TAG_RECALL,    /* hand the work back between two nodes */
    TAG_HALT,      /* hand it back at once */
    TAG_REPLICATE, /* join in copying a replica */
    TAG_REFRESH,   /* write new contents into this node's copy of one */
    TAG_DISMISS,   /* there will be no other run */

    /* Answers. */
    TAG_DONE,   /* records; jobs that they do not finish were not begun */
    TAG_RESULT, /* records that end the oldest bundle */
    TAG_FAILED  /* a Failure, which answers all jobs and tasks until the run's end */
} Tag;

typedef struct Failure {
    Status status;
    Error error;
} Failure;

/* A message that lives until the last send of it is complete. */
typedef struct SharedMessage {
    Message message;
    int64_t owners;
} SharedMessage;

typedef struct Sending {
    MPI_Request request;
    SharedMessage *shared;
} Sending;

/* A receive that is posted ahead. Messages then arrive while the rank does something else, and a
 * look for one need not search the queues of all peers, as a probe does. */
typedef struct Receiving {
    MPI_Request request;
    char *byte;
} Receiving;

enum { MOST_RECEIVES = 8 };

typedef struct Transport {
    MPI_Comm comm;  /* for the first piece of each message */
    MPI_Comm tails; /* for the others */
    int rank, ranks;
    int piece;                          /* the most bytes in one MPI message, which counts in int */
    Message inbox;                      /* the last message; `failed` if it was too long to keep */
    Receiving receiving[MOST_RECEIVES]; /* a ring */
    int receives, oldest_receive;
    Sending *sending;
    int64_t first_sending, sendings, sending_room;
} Transport;

/* Collective. Borrows the communicator. Close the transport after a failure too. */
Status transport_open(Transport *transport, MPI_Comm comm, int piece);

/* Collective. Waits for the sends that are under way. */
void transport_close(Transport *transport);

/* False if no message has come. The one before it is gone either way. */
bool transport_receive(Transport *transport, int *source, Tag *tag);

/* A worker's send. */
void transport_send(const Transport *transport, Tag tag, const void *bytes, int64_t size);

/* The same for a message and one more record, whose body is not copied if it is long. The size of
 * the body is a multiple of 8. */
Status transport_send_with(const Transport *transport, Tag tag, Message *message, RecordKind kind,
                           const void *body, int64_t size);

/* The last message as a block for the caller to free. NULL if memory runs out. */
void *transport_take(Transport *transport);

/* The master's sends. A failed post sends nothing; the message may be NULL or incomplete. */
Status transport_post(Transport *transport, int rank, Tag tag, SharedMessage *shared);
void transport_signal(const Transport *transport, int rank, Tag tag);

/* The caller is its one owner. NULL if memory runs out. */
SharedMessage *shared_message_new(void);
void shared_message_release(SharedMessage *shared);

/* MPI's own waiting burns a core. This sleeps for a small share of the time that has been quiet,
 * so that a rank wakes fast in a busy run and costs nothing in a quiet one. */
void transport_sleep(double quiet_seconds, double longest);

#endif
