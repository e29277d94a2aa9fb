#include "farm/hand.h"

#include "base/clock.h"
#include "base/memory.h"
#include "farm/shared_graph.h"
#include "search/crew.h"
#include "search/shift.h"

#define TALLY_PERIOD 0.25

/* What a rank holds during one run. */
typedef struct Hand {
    Wire *wire;
    Gossip gossip;
    Failure failure;
    bool failure_told, ended, dismissed;

    Shift shift; /* open once there is a part */
    Arena batch_arena;
    int64_t batch;
    Part *parts; /* of the batch; only those that were sent are filled in */

    Parcel jobs;      /* the work at hand, as the master's records */
    int64_t next_job; /* the offset of what is not begun */
    Parcel report;
    TallyRecord tally;
    double tallied;

    SharedGraph graph;
    Arena walker_arena;
    Walker *walker;
} Hand;

static void fail(Hand *hand, Status status) {
    if (hand->failure.status == PCOVER_OK)
        hand->failure.status = status;
    hand->shift.halted |= status != PCOVER_OK;
}

static void add_tally(Hand *hand) {
    double now = clock_now();
    hand->tally.stats = hand->shift.worker.stats;
    hand->tally.busy_seconds = now - hand->tallied;
    parcel_put(&hand->report, RECORD_TALLY, &hand->tally, sizeof hand->tally);
    hand->tally = (TallyRecord){0};
    hand->shift.worker.stats = (Stats){0};
    hand->tallied = now;
}

static Status send_report(Hand *hand, Tag tag) {
    if (hand->report.failed)
        fail(hand, PCOVER_NO_MEMORY);
    if (hand->failure.status == PCOVER_OK && hand->report.size)
        wire_send(hand->wire, tag, hand->report.byte, hand->report.size);
    hand->report.size = 0;
    return hand->failure.status;
}

static Status improve(void *context, int32_t part) {
    Hand *hand = context;
    const Link *link = &hand->shift.link;
    Answer best = {link->best, INT64_MAX, link->centers, link->center_count};
    parcel_put_best(&hand->report, part, &best);
    /* Jobs that come several at a time are small, and no other rank waits for their sets. */
    return hand->next_job < hand->jobs.size ? PCOVER_OK : send_report(hand, TAG_RECORDS);
}

static Status give(void *context, Subproblem *node) {
    Hand *hand = context;
    const Link *link = &hand->shift.link;
    parcel_put(&hand->report, RECORD_NODE, node, (int64_t)subproblem_bytes(node));
    free(node);
    return link->wanted || link->pulse.stopped ? PCOVER_OK : send_report(hand, TAG_RECORDS);
}

static void tell(void *context, const Subproblem *rumour) {
    gossip_tell(&((Hand *)context)->gossip, rumour);
}

static bool listen(Hand *hand);

static void poll(void *context, StopPoint point) {
    (void)point;
    Hand *hand = context;
    while (listen(hand))
        ;
    if (clock_now() - hand->tallied > TALLY_PERIOD)
        add_tally(hand);
    send_report(hand, TAG_RECORDS);
}

static Status keep_part(Hand *hand, const Record *record) {
    const PartRecord *head = record->body;
    if (!hand->shift.link.give)
        shift_open(&hand->shift, &head->settings, hand->gossip.rank,
                   (Post){poll, improve, give, tell, hand});
    if (!hand->parts || hand->batch != head->batch) {
        arena_release(&hand->batch_arena, (ArenaMark){0});
        hand->batch = head->batch;
        hand->parts = TAKE(&hand->batch_arena, Part, head->count);
    }
    int64_t bytes = record->size - (int64_t)sizeof *head;
    char *block = TAKE_COPY(&hand->batch_arena, char, head + 1, bytes);
    if (!hand->parts || !block)
        return PCOVER_NO_MEMORY;
    hand->parts[head->index] = part_unpack(block);
    return PCOVER_OK;
}

static void take_best(Hand *hand, const Record *record) {
    int32_t part;
    Answer best = record_best(record, &part);
    if (hand->shift.node && hand->shift.node->part == part)
        shift_learn(&hand->shift, &best);
}

static void take_want(Hand *hand, const Record *record) {
    if (hand->shift.node && hand->next_job < hand->jobs.size) {
        hand->next_job = hand->jobs.size;
        parcel_add(&hand->report, RECORD_DECLINED, 0);
    } else {
        const WantRecord *want = record->body;
        hand->shift.link.wanted = want->count;
        hand->shift.link.acquainted = want->acquainted;
    }
}

static void take_job(Hand *hand, const Record *record) {
    if (!hand->jobs.size) {
        hand->shift.halted = hand->shift.recalled = false;
        hand->shift.link.wanted = 0;
    }
    parcel_put(&hand->jobs, record->kind, record->body, record->size);
}

static Status take_records(Hand *hand) {
    const Parcel *inbox = &hand->wire->inbox;
    Record record;
    Record best = {0};
    for (int64_t at = 0; parcel_next(inbox, &at, &record);) {
        if (record.kind == RECORD_PART) {
            TRY(keep_part(hand, &record));
        } else if (record.kind == RECORD_BEST) {
            take_best(hand, &record);
            best = record;
        } else if (record.kind == RECORD_WANT) {
            take_want(hand, &record);
        } else {
            if (record.kind == RECORD_JOB)
                take_job(hand, &best);
            take_job(hand, &record);
        }
    }
    return inbox->failed || hand->jobs.failed ? PCOVER_NO_MEMORY : PCOVER_OK;
}

/* Takes one message in. False if there is none. */
static bool listen(Hand *hand) {
    int source;
    Tag tag;
    if (!wire_receive(hand->wire, !hand->shift.node, &source, &tag))
        return false;
    if (tag == TAG_RECORDS && hand->failure.status == PCOVER_OK)
        fail(hand, take_records(hand));
    if (tag == TAG_RUMOUR && hand->parts)
        shift_hear(&hand->shift, gossip_heard(&hand->gossip));
    if (tag == TAG_SHARE)
        shared_graph_open(&hand->graph, hand->wire->comm, NULL);
    hand->shift.recalled |= tag == TAG_RECALL;
    hand->shift.halted |= tag == TAG_HALT;
    hand->ended |= tag == TAG_END;
    hand->dismissed |= tag == TAG_DISMISS;
    return true;
}

static Status weigh(Hand *hand, const Record *balls) {
    const Instance *instance = &hand->graph.instance;
    if (!hand->walker && !(hand->walker = walker_new(instance, &hand->walker_arena)))
        return PCOVER_NO_MEMORY;
    Weighing weighing = {balls->body, .count = (int32_t)(balls->size / 4)};
    if (!(weighing.weights = parcel_add(&hand->report, RECORD_WEIGHTS, 2 * balls->size)))
        return PCOVER_NO_MEMORY;
    weigh_balls(instance, hand->walker, &weighing, &(Pulse){0});
    return PCOVER_OK;
}

static Status search(Hand *hand, const Record *best_record) {
    Record job;
    parcel_next(&hand->jobs, &hand->next_job, &job);
    int32_t part;
    Answer best = record_best(best_record, &part);
    int64_t work;
    TRY(shift_search(&hand->shift, &hand->parts[part], hand->batch + part, job.body, &best, &work,
                     &hand->failure.error));
    hand->tally.subproblems++;
    parcel_put(&hand->report, RECORD_FINISHED, &work, sizeof work);
    return PCOVER_OK;
}

static void work(Hand *hand) {
    hand->tallied = clock_now();
    const Shift *shift = &hand->shift;
    Record record;
    while (!shift->halted && !shift->recalled && parcel_next(&hand->jobs, &hand->next_job, &record))
        fail(hand, record.kind == RECORD_BALLS ? weigh(hand, &record) : search(hand, &record));
    hand->jobs.size = hand->next_job = 0;
    add_tally(hand);
    send_report(hand, TAG_DONE);
}

static void serve_run(Hand *hand) {
    double quiet_since = clock_now();
    while (!hand->ended && !hand->dismissed) {
        if (!listen(hand)) {
            wire_nap(clock_now() - quiet_since, LONGEST_IDLE_NAP);
            continue;
        }
        if (hand->jobs.size)
            work(hand);
        if (hand->failure.status != PCOVER_OK && !hand->failure_told) {
            wire_send(hand->wire, TAG_FAILED, &hand->failure, sizeof hand->failure);
            hand->failure_told = true;
        }
        quiet_since = clock_now();
    }
    while (!gossip_hushed(&hand->gossip))
        if (!listen(hand))
            wire_nap(clock_now() - quiet_since, LONGEST_IDLE_NAP);
}

void hand_serve(Wire *wire, const Habits *habits) {
    Hand hand;
    do {
        hand = (Hand){.wire = wire, .gossip = gossip_open(wire, habits)};
        serve_run(&hand);
        if (hand.ended)
            wire_send(wire, TAG_END, NULL, 0);
        shared_graph_close(&hand.graph);
        shift_close(&hand.shift);
        arena_free(&hand.batch_arena);
        arena_free(&hand.walker_arena);
        free(hand.jobs.byte);
        free(hand.report.byte);
    } while (!hand.dismissed);
}
