/* The master's loop over a batch: it searches itself, and serves the crew from its polls. */
#include "search/run_state.h"

#define LEDGER_BYTES (INT64_C(64) << 20)
enum { LEDGER_SHARE = 16 }; /* one part in so many of the memory limit */

static void serve(Run *run) {
    RunState *state = run->state;
    state->agenda.halted = run->pulse.stopped;
    if (state->crew)
        run_fail(run, state->crew->serve(state->crew, &state->agenda));
}

static void poll(void *context, StopPoint point) {
    Run *run = context;
    RunState *state = run->state;
    Shift *shift = &state->shift;
    run_tick(run, point);
    serve(run);
    Answer best = agenda_best(&state->agenda, shift->node->part);
    shift_learn(shift, &best);
    shift->halted = run->pulse.stopped ||
                    (is_errand(shift->node) && state->agenda.inviting != shift->node->part);
    shift->recalled = state->agenda.claim[state->ticket].epoch < state->agenda.epoch;
    if (state->crew) {
        shift->recalled |= state->crew->master_serves;
        shift->link.wanted = state->crew->wanted;
        shift_hear(shift, state->crew->rumour);
        state->crew->rumour = NULL;
    }
}

static Status improve(void *context, int32_t part) {
    RunState *state = ((Run *)context)->state;
    const Link *link = &state->shift.link;
    agenda_improve(&state->agenda, part, link->best, link->centers, link->center_count);
    return PCOVER_OK;
}

static Status give(void *context, Subproblem *node) {
    return agenda_add(&((Run *)context)->state->agenda, node);
}

static void tell(void *context, const Subproblem *rumour) {
    Crew *crew = ((Run *)context)->state->crew;
    crew->tell(crew, rumour);
}

Post run_post(Run *run) {
    return (Post){poll, improve, give, run->settings.other_ranks ? tell : NULL, run};
}

/* False if there is nothing for the master to search. */
static bool search_next(Run *run) {
    RunState *state = run->state;
    Agenda *agenda = &state->agenda;
    Shift *shift = &state->shift;
    if (run->pulse.stopped || (state->crew && state->crew->master_serves))
        return false;
    run_fail(run, agenda_claim(agenda, false, &state->ticket));
    if (state->ticket == NO_TICKET)
        return false;
    const Subproblem *node = agenda->claim[state->ticket].node;
    Answer best = agenda_best(agenda, node->part);
    int64_t work;
    state->resting = shift->halted = shift->recalled = false;
    shift->link.wanted = 0;
    state->usage.by_rank[0].subproblems++;
    run_fail(run, shift_search(shift, &agenda->parts[node->part], agenda->serial + node->part, node,
                               &best, &work, run->error));
    agenda_finish(agenda, state->ticket, work);
    return true;
}

static bool work_remains(const Run *run) {
    const RunState *state = run->state;
    return (state->agenda.open && !run->pulse.stopped) || (state->crew && state->crew->busy);
}

static void settle(Run *run) {
    RunState *state = run->state;
    Shift *shift = &state->shift;
    serve(run);
    while (work_remains(run)) {
        bool searched = search_next(run);
        if (!searched && state->crew && state->crew->busy)
            run_rest(run);
        /* Searches too short to poll are looked after here, a period's worth at a time. */
        if (!searched || shift->link.pulse.work >= shift->due || shift->recalled) {
            shift->due = shift->link.pulse.work + shift->link.pulse.period;
            if (work_remains(run))
                run_tick(run, STOP_NODE);
            serve(run);
        }
    }
    state->resting = false;
}

Status run_parts(Run *run, const Part *parts, int32_t count, Review review, Answer *answers) {
    RunState *state = run->state;
    int64_t limit = run->settings.memory_limit;
    TRY(state->failure);
    ledger_trim(state->ledger, limit ? MIN(limit / LEDGER_SHARE, LEDGER_BYTES) : LEDGER_BYTES);
    run_fail(run, agenda_open(&state->agenda, parts, count, state->ledger, run->error));
    if (state->failure == PCOVER_OK) {
        state->review = review;
        state->answers = answers;
        settle(run);
        state->answers = NULL;
    }
    /* A failed search has lost subproblems, so nothing of its batch may be believed. */
    if (state->failure == PCOVER_OK)
        run_fail(run, agenda_record(&state->agenda, answers));
    agenda_close(&state->agenda);
    return state->failure;
}
