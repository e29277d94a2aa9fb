/* The agenda while a batch runs. agenda_ledger.c begins and records a batch. */
#include "search/agenda.h"

#include <string.h>

#include "base/memory.h"

static void join_line(Agenda *agenda, int32_t part) {
    Item *item = &agenda->item[part];
    if (item->waiting || !item->open.count)
        return;
    item->waiting = true;
    item->next = -1;
    if (agenda->first_waiting < 0)
        agenda->first_waiting = part;
    else
        agenda->item[agenda->last_waiting].next = part;
    agenda->last_waiting = part;
}

Status agenda_add(Agenda *agenda, Subproblem *node) {
    if (!node)
        return PCOVER_NO_MEMORY;
    int32_t part = node->part;
    agenda->inviting = is_errand(node) ? part : NO_PART;
    if (is_errand(node) || !agenda_matters(agenda, part, node->bound)) {
        free(node);
        return PCOVER_OK;
    }
    TRY(queue_push(&agenda->item[part].open, node));
    agenda->open++;
    join_line(agenda, part);
    return PCOVER_OK;
}

static Subproblem *next_root(Agenda *agenda, bool large) {
    HeapEntry root = agenda->roots[large ? agenda->first_root : agenda->end_root - 1];
    Subproblem *node = subproblem_new(0, agenda->item[root.index].ceiling, 0);
    if (!node)
        return NULL;
    node->part = root.index;
    agenda->item[root.index].unstarted = false;
    agenda->first_root += large;
    agenda->end_root -= !large;
    agenda->root_bytes -= root.key;
    agenda->open--;
    return node;
}

static Subproblem *next_waiting(Agenda *agenda) {
    while (agenda->first_waiting >= 0) {
        int32_t part = agenda->first_waiting;
        Item *item = &agenda->item[part];
        agenda->first_waiting = item->next;
        item->waiting = false;
        if (agenda_matters(agenda, part, item->open.node[0]->bound)) {
            Subproblem *node = queue_pop(&item->open);
            agenda->open--;
            join_line(agenda, part);
            return node;
        }
        agenda->open -= item->open.count;
        queue_free(&item->open);
    }
    return NULL;
}

static Subproblem *next_errand(const Agenda *agenda) {
    Subproblem *errand = errand_new(agenda->item[agenda->inviting].ceiling);
    if (errand)
        errand->part = agenda->inviting;
    return errand;
}

Status agenda_claim(Agenda *agenda, bool large, int32_t *ticket) {
    *ticket = NO_TICKET;
    if (agenda->halted || (!agenda->open && agenda->inviting == NO_PART))
        return PCOVER_OK;
    if (agenda->free_claim == NO_TICKET) {
        if (!RESERVE(agenda->claim, agenda->claim_room, agenda->claim_places + 1))
            return PCOVER_NO_MEMORY;
        agenda->free_claim = (int32_t)agenda->claim_places++;
        agenda->claim[agenda->free_claim] = (Claim){.next = NO_TICKET};
    }
    bool root = agenda->first_root < agenda->end_root;
    bool errand = !agenda->open;
    Subproblem *node = root     ? next_root(agenda, large)
                       : errand ? next_errand(agenda)
                                : next_waiting(agenda);
    if (!node)
        return root || errand ? PCOVER_NO_MEMORY : PCOVER_OK;
    *ticket = agenda->free_claim;
    agenda->free_claim = agenda->claim[*ticket].next;
    agenda->claim[*ticket] = (Claim){node, agenda->epoch, NO_TICKET};
    agenda->claims++;
    agenda->errands += errand;
    return PCOVER_OK;
}

static Subproblem *release(Agenda *agenda, int32_t ticket) {
    Claim *claim = &agenda->claim[ticket];
    Subproblem *node = claim->node;
    agenda->recalled -= claim->epoch < agenda->epoch;
    agenda->claims--;
    agenda->errands -= is_errand(node);
    if (node->part == agenda->inviting)
        agenda->inviting = NO_PART;
    *claim = (Claim){.next = agenda->free_claim};
    agenda->free_claim = ticket;
    return node;
}

void agenda_finish(Agenda *agenda, int32_t ticket, int64_t work) {
    Subproblem *node = release(agenda, ticket);
    agenda->item[node->part].work += work;
    free(node);
}

Status agenda_return(Agenda *agenda, int32_t ticket) {
    Subproblem *node = release(agenda, ticket);
    if (!is_errand(node))
        return agenda_add(agenda, node);
    free(node);
    return PCOVER_OK;
}

bool agenda_improve(Agenda *agenda, int32_t part, int64_t value, const int32_t *centers,
                    int32_t count) {
    Item *item = &agenda->item[part];
    if (value <= item->value)
        return false;
    agenda->improvements++;
    item->value = value;
    item->center_count = count;
    if (count)
        memcpy(item->centers, centers, (size_t)count * sizeof *centers);
    return true;
}

void agenda_recall(Agenda *agenda) {
    agenda->epoch++;
    agenda->recalled = agenda->claims;
}

void agenda_answer(const Agenda *agenda, Answer *answers) {
    for (int32_t part = 0; part < agenda->count; part++) {
        const Item *item = &agenda->item[part];
        int64_t bound = item->open.count ? item->open.node[0]->bound : item->value;
        /* A set that is enough ends the search, and what was open then is dropped. */
        if (item->unstarted || item->value >= agenda->parts[part].enough)
            bound = item->ceiling;
        answers[part] =
            (Answer){item->value, MAX(bound, item->value), item->centers, item->center_count};
    }
    for (int64_t ticket = 0; ticket < agenda->claim_places; ticket++) {
        const Subproblem *node = agenda->claim[ticket].node;
        if (node && !is_errand(node))
            answers[node->part].bound = MAX(answers[node->part].bound, node->bound);
    }
    for (int32_t part = 0; part < agenda->count; part++)
        answers[part] = answers[agenda->item[part].twin];
}

void agenda_close(Agenda *agenda) {
    for (int32_t part = 0; part < agenda->count; part++)
        queue_free(&agenda->item[part].open);
    while (agenda->claim_places)
        free(agenda->claim[--agenda->claim_places].node);
    agenda->serial += agenda->count + 1; /* so that it names an empty batch too */
    agenda->count = agenda->claims = agenda->errands = agenda->recalled = 0;
    agenda->open = 0;
}

void agenda_free(Agenda *agenda) {
    agenda_close(agenda);
    arena_free(&agenda->arena);
    free(agenda->claim);
    *agenda = (Agenda){0};
}
