/* Between agenda and ledger: a batch begins with what is known, and leaves what it learned. */
#include "search/agenda.h"

static bool fits(const Entry *entry, const Part *part) {
    for (int32_t i = 0; i < entry->center_count; i++)
        if (entry->centers[i] < 0 || entry->centers[i] >= part->cover.candidates)
            return false;
    return entry->center_count <= part->cover.candidates;
}

/* An earlier part of this batch that asks exactly the same, or else the part itself. */
static int32_t find_twin(const Agenda *agenda, int32_t part, const Entry *entry) {
    int32_t other = entry->holder;
    if (other >= part || agenda->item[other].entry != agenda->item[part].entry)
        return part;
    const Part *a = &agenda->parts[part];
    const Part *b = &agenda->parts[other];
    return a->floor == b->floor && a->enough == b->enough && a->ceiling == b->ceiling ? other
                                                                                      : part;
}

static Status reopen(Agenda *agenda, int32_t part, const Entry *entry) {
    for (int64_t i = 0; i < entry->open.count; i++) {
        if (is_errand(entry->open.node[i]))
            continue;
        Subproblem *node = subproblem_copy(entry->open.node[i]);
        if (node) {
            node->part = part;
            node->bound = MIN(node->bound, agenda->item[part].ceiling);
        }
        TRY(agenda_add(agenda, node));
    }
    return PCOVER_OK;
}

static Status open_item(Agenda *agenda, int32_t index, Error *error) {
    const Part *part = &agenda->parts[index];
    Item *item = &agenda->item[index];
    if ((item->entry = ledger_find(agenda->ledger, part_key(part))) < 0)
        return PCOVER_NO_MEMORY;
    Entry *entry = &agenda->ledger->entry[item->entry];
    item->twin = entry->holder = find_twin(agenda, index, entry);
    item->from_ledger = true;
    if (item->twin != index)
        return PCOVER_OK;
    if (!fits(entry, part))
        return FAIL(error, PCOVER_BAD_INPUT, "the checkpoint holds a set that cannot be");
    if (!(item->centers = TAKE(&agenda->arena, int32_t, part->cover.candidates)))
        return PCOVER_NO_MEMORY;
    item->value = part->floor;
    item->center_count = -1;
    item->ceiling = MIN(part->ceiling, entry->bound);
    item->work = entry->work;
    if (entry->center_count >= 0)
        agenda_improve(agenda, index, entry->value, entry->centers, entry->center_count);
    if (!agenda_matters(agenda, index, item->ceiling))
        return PCOVER_OK;
    item->from_ledger = false;
    /* The old search dropped what was not above its level, so it serves no lower one. */
    if (entry->open.count && item->value >= entry->level)
        return reopen(agenda, index, entry);
    item->unstarted = true;
    agenda->roots[agenda->end_root] = (HeapEntry){part_bytes(part), index};
    agenda->root_bytes += agenda->roots[agenda->end_root++].key;
    agenda->open++;
    return PCOVER_OK;
}

Status agenda_open(Agenda *agenda, const Part *parts, int32_t count, Ledger *ledger, Error *error) {
    arena_release(&agenda->arena, (ArenaMark){0});
    agenda->parts = parts;
    agenda->ledger = ledger;
    agenda->item = TAKE_ZEROED(&agenda->arena, Item, count);
    agenda->roots = TAKE(&agenda->arena, HeapEntry, count);
    agenda->first_root = agenda->end_root = 0;
    agenda->root_bytes = 0;
    agenda->first_waiting = -1;
    agenda->free_claim = NO_TICKET;
    agenda->inviting = NO_PART;
    agenda->halted = false;
    if (agenda->arena.failed)
        return PCOVER_NO_MEMORY;
    agenda->count = count;
    for (int32_t part = 0; part < count; part++)
        TRY(open_item(agenda, part, error));
    heap_sort_entries(agenda->roots, agenda->end_root);
    return PCOVER_OK;
}

/* Of several parts with one key and different windows, one alone may write its subproblems. */
static Entry *entry_written_by(const Agenda *agenda, int32_t part) {
    Entry *entry = &agenda->ledger->entry[agenda->item[part].entry];
    return entry->holder == part && !agenda->item[part].from_ledger ? entry : NULL;
}

static Status record_node(const Agenda *agenda, const Subproblem *node) {
    Entry *entry = entry_written_by(agenda, node->part);
    if (!entry || is_errand(node) || !agenda_matters(agenda, node->part, node->bound))
        return PCOVER_OK;
    return queue_push(&entry->open, subproblem_copy(node));
}

static Status record_item(const Agenda *agenda, int32_t part, const Answer *answer) {
    const Item *item = &agenda->item[part];
    if (item->from_ledger)
        return PCOVER_OK;
    Entry *entry = &agenda->ledger->entry[item->entry];
    if (item->center_count >= 0 && (entry->center_count < 0 || item->value > entry->value))
        TRY(ledger_keep_set(agenda->ledger, entry, item->value, item->centers, item->center_count));
    entry->bound = MIN(entry->bound, answer->bound);
    entry->work = MAX(entry->work, item->work);
    if (!entry_written_by(agenda, part))
        return PCOVER_OK;
    entry->level = item->value;
    queue_free(&entry->open);
    for (int64_t i = 0; i < item->open.count; i++)
        TRY(record_node(agenda, item->open.node[i]));
    return PCOVER_OK;
}

static Status record(const Agenda *agenda, const Answer *answers) {
    for (int32_t part = 0; part < agenda->count; part++)
        TRY(record_item(agenda, part, &answers[part]));
    for (int64_t ticket = 0; ticket < agenda->claim_places; ticket++)
        if (agenda->claim[ticket].node)
            TRY(record_node(agenda, agenda->claim[ticket].node));
    return PCOVER_OK;
}

Status agenda_record(const Agenda *agenda, Answer *answers) {
    agenda_answer(agenda, answers);
    Status status = record(agenda, answers);
    /* Some of a part's subproblems must never pass for all of them. */
    for (int32_t part = 0; status != PCOVER_OK && part < agenda->count; part++)
        queue_free(&agenda->ledger->entry[agenda->item[part].entry].open);
    return status;
}
