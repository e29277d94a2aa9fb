#include "farm/master.h"

#include <string.h>

#include "base/clock.h"
#include "base/memory.h"

#define LONGEST_NAP 250e-6

static void count_message(Master *master, int32_t rank) {
    master->seat[rank].engaged = true;
    master->usage->by_rank[rank].messages++;
    master->usage->by_rank[MASTER].messages++;
}

Status master_post(Master *master, int32_t rank, Letter *letter) {
    count_message(master, rank);
    return wire_post(master->wire, rank, letter);
}

void master_signal(Master *master, int32_t rank, Tag tag) {
    count_message(master, rank);
    wire_signal(master->wire, rank, tag);
}

int32_t master_next_idle(const Master *master) {
    return master->idle[master->idle_count - 1];
}

void master_employ(Master *master) {
    master->seat[master->idle[--master->idle_count]].busy = true;
    master->crew.busy++;
}

void master_may_ask(Master *master, int32_t rank) {
    Seat *seat = &master->seat[rank];
    if (!seat->listed && !seat->owed) {
        seat->listed = true;
        master->unasked[master->unasked_count++] = rank;
    }
}

/* Takes back the claims from `*link` on, which were not begun. */
static Status take_back(Master *master, Agenda *agenda, int32_t *link) {
    Status status = PCOVER_OK;
    while (*link != NO_TICKET) {
        int32_t ticket = *link;
        *link = agenda->claim[ticket].next;
        master->held--;
        if (agenda_return(agenda, ticket) != PCOVER_OK)
            status = PCOVER_NO_MEMORY;
    }
    return status;
}

static void take_best(Seat *seat, Agenda *agenda, const Record *record) {
    Answer best = record_best(record, &seat->told_part);
    seat->told = best.value;
    agenda_improve(agenda, seat->told_part, best.value, best.centers, best.center_count);
}

static void take_tally(Master *master, int32_t rank, const TallyRecord *tally) {
    RankStats *stats = &master->usage->by_rank[rank];
    stats->subproblems += tally->subproblems;
    stats->dp_runs += tally->stats.dp_runs;
    stats_add(&master->run->stats, &tally->stats);
    usage_note_busy(master->usage, rank, master->heard - tally->busy_seconds, master->heard);
}

static Status take_search_record(Master *master, int32_t rank, Agenda *agenda,
                                 const Record *record) {
    Seat *seat = &master->seat[rank];
    int32_t ticket = seat->ticket;
    switch (record->kind) {
    case RECORD_BEST:
        take_best(seat, agenda, record);
        return PCOVER_OK;
    case RECORD_NODE:
        seat->owed -= seat->owed > 0;
        master_may_ask(master, rank);
        return agenda_add(agenda, subproblem_copy(record->body));
    case RECORD_FINISHED:
        seat->ticket = agenda->claim[ticket].next;
        master->held--;
        agenda_finish(agenda, ticket, *(const int64_t *)record->body);
        return PCOVER_OK;
    default:
        seat->owed = 0;
        master_may_ask(master, rank);
        return take_back(master, agenda, &agenda->claim[ticket].next);
    }
}

static Status take_records(Master *master, int32_t rank, Agenda *agenda, Weighing *weighing) {
    const Parcel *inbox = &master->wire->inbox;
    Record record;
    for (int64_t at = 0; parcel_next(inbox, &at, &record);) {
        if (record.kind == RECORD_TALLY)
            take_tally(master, rank, record.body);
        else if (record.kind == RECORD_WEIGHTS && weighing)
            memcpy(weighing->weights + master->seat[rank].first_ball, record.body,
                   (size_t)record.size);
        else if (agenda)
            TRY(take_search_record(master, rank, agenda, &record));
    }
    return inbox->failed ? PCOVER_NO_MEMORY : PCOVER_OK;
}

static Status take_failure(const Master *master) {
    const Failure *failure = (const Failure *)master->wire->inbox.byte;
    if (failure->error.message[0])
        error_write(master->run->error, "%s", failure->error.message);
    return failure->status;
}

static Status take_message(Master *master, int32_t rank, Tag tag, Agenda *agenda,
                           Weighing *weighing) {
    Seat *seat = &master->seat[rank];
    if (tag == TAG_RUMOUR) {
        free(master->crew.rumour);
        master->crew.rumour = gossip_heard(&master->gossip);
        return PCOVER_OK;
    }
    master->heard = clock_now();
    count_message(master, rank);
    Status status =
        tag == TAG_FAILED ? take_failure(master) : take_records(master, rank, agenda, weighing);
    if (tag == TAG_RECORDS || !seat->busy)
        return status;
    seat->busy = seat->on_errand = false;
    seat->owed = 0;
    master->crew.busy--;
    master->idle[master->idle_count++] = rank;
    Status returned = agenda ? take_back(master, agenda, &seat->ticket) : PCOVER_OK;
    return status != PCOVER_OK ? status : returned;
}

/* Reads few at a time, lest a flood keep the ranks that it frees from their next jobs. */
Status master_listen(Master *master, Agenda *agenda, Weighing *weighing) {
    enum { MESSAGES_AT_A_TIME = 32 };
    int rank;
    Tag tag;
    for (int i = 0; i < MESSAGES_AT_A_TIME; i++) {
        master->drained = !master->crew.busy || !wire_receive(master->wire, true, &rank, &tag);
        if (master->drained)
            break;
        TRY(take_message(master, rank, tag, agenda, weighing));
    }
    return PCOVER_OK;
}

static double rest(Crew *crew) {
    Master *master = (Master *)crew;
    if (!master->drained)
        return 0;
    double began = clock_now();
    wire_nap(began - master->heard, LONGEST_NAP);
    return clock_now() - began;
}

static void tell(Crew *crew, const Subproblem *rumour) {
    gossip_tell(&((Master *)crew)->gossip, rumour);
}

void master_forget_batch(Master *master) {
    Batch *batch = &master->batch;
    for (int32_t part = 0; batch->packed && part < batch->count; part++)
        letter_release(batch->packed[part]);
    free(batch->packed);
    free(batch->holds);
    *batch = (Batch){.serial = -1};
}

static void begin(Crew *crew, Run *run, Usage *usage) {
    Master *master = (Master *)crew;
    master->run = run;
    master->usage = usage;
    master->epoch = master->improvements = 0;
    master->idle_count = master->unasked_count = master->held = 0;
    master->inviting = NO_PART;
    master->graph_tried = false;
    master_forget_batch(master);
    for (int32_t rank = crew->ranks - 1; rank > MASTER; rank--) {
        master->seat[rank] = (Seat){.ticket = NO_TICKET};
        master->idle[master->idle_count++] = rank;
    }
}

/* Waits for each rank's echo, so that nothing of this run is still on the wire in the next. */
static void end(Crew *crew) {
    Master *master = (Master *)crew;
    int32_t awaited = 0;
    for (int32_t rank = MASTER + 1; rank < crew->ranks; rank++)
        if (master->seat[rank].engaged) {
            wire_signal(master->wire, rank, TAG_END);
            awaited++;
        }
    while (awaited || !gossip_hushed(&master->gossip)) {
        int rank;
        Tag tag;
        if (wire_receive(master->wire, true, &rank, &tag))
            awaited -= tag == TAG_END;
        else
            wire_nap(0, LONGEST_NAP);
    }
    free(crew->rumour);
    crew->rumour = NULL;
    shared_graph_close(&master->graph);
    master_forget_batch(master);
}

Status master_open(Master *master, Wire *wire, int32_t ranks, const Habits *habits) {
    *master = (Master){.crew = {.ranks = ranks,
                                .begin = begin,
                                .end = end,
                                .serve = master_serve,
                                .weigh = master_weigh,
                                .rest = rest,
                                .tell = tell},
                       .wire = wire,
                       .habits = *habits,
                       .gossip = gossip_open(wire, habits),
                       .seat = NEW(Seat, ranks),
                       .idle = NEW(int32_t, ranks),
                       .unasked = NEW(int32_t, ranks)};
    return master->seat && master->idle && master->unasked ? PCOVER_OK : PCOVER_NO_MEMORY;
}

void master_close(Master *master) {
    free(master->seat);
    free(master->idle);
    free(master->unasked);
}
