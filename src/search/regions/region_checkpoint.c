#include "search/regions/region_checkpoint.h"

#include "search/regions/payload.h"

/* Raise it when the layout below changes. A search then starts anew, from the run's incumbent. */
enum { REGION_STATE_REVISION = 2 };

typedef struct RegionStateHeader {
    RegionPhase phase;
    int32_t centers;              /* of the best set, or -1 */
    int32_t rows, columns, tiles; /* 0 where that part is not held */
    int32_t copies;               /* of the seams */
    int32_t window_pass, brief;
    int64_t covered;
    Line line;
    Line certified;  /* the LP's, from which the regions' gains count */
    Digest geometry; /* of the orders and tiles that the arrays follow */
    RelaxationScalars lp;
    double wanted_cost, window_price;
} RegionStateHeader;

typedef struct RegionState {
    RegionStateHeader *header;
    int32_t *center;
    CandidateRange *range;
    float *x, *slack, *dual;
    uint8_t *chosen;
    int32_t *region_of;
    Region *region;
    SeamCopy *copy;
} RegionState;

static RegionState lay_out(Payload *payload, const RegionStateHeader *header) {
    RegionState state = {.header = PAYLOAD(payload, RegionStateHeader, 1)};
    state.center = PAYLOAD(payload, int32_t, MAX(header->centers, 0));
    state.range = PAYLOAD(payload, CandidateRange, header->columns);
    state.x = PAYLOAD(payload, float, header->columns);
    state.slack = PAYLOAD(payload, float, header->columns);
    state.chosen = PAYLOAD(payload, uint8_t, header->columns);
    state.dual = PAYLOAD(payload, float, header->rows);
    state.region_of = PAYLOAD(payload, int32_t, header->tiles);
    state.region = PAYLOAD(payload, Region, header->tiles);
    state.copy = PAYLOAD(payload, SeamCopy, header->copies);
    return state;
}

Digest region_state_key(SetLimits limits) {
    Digest key = {0};
    DIGEST(&key, "regions", 7);
    digest_number(&key, REGION_STATE_REVISION);
    digest_number(&key, limits.budget);
    digest_number(&key, limits.target);
    return key;
}

static Digest geometry_of(const RegionSearch *search) {
    Digest digest = {0};
    DIGEST(&digest, search->matrix.rows.item, search->matrix.rows.count);
    DIGEST(&digest, search->matrix.candidates.item, search->matrix.candidates.count);
    DIGEST(&digest, search->tiling.start, search->tiling.count);
    return digest;
}

Status region_state_keep(const RegionSearch *search, Digest key) {
    const WarmStart *best = &search->best;
    RegionStateHeader header = {search->phase, best->centers ? best->count : -1,
                                .brief = search->query->regions_brief, .covered = best->covered,
                                .line = best->line};
    if (search->phase != PHASE_GREEDY && search->phase != PHASE_DONE) {
        /* In the middle of a refinement, the last state stands. */
        if (search->set.columns != search->matrix.columns)
            return PCOVER_OK;
        header.rows = search->matrix.rows.count;
        header.columns = search->matrix.columns;
        header.tiles = search->decomposition.chunk ? search->tiling.count : 0;
        header.copies = search->decomposition.seams.copies;
        header.window_pass = search->windows.pass;
        header.certified = search->certificate.line;
        header.geometry = geometry_of(search);
        header.lp = search->lp.now;
        header.wanted_cost = search->wanted_cost;
        header.window_price = search->windows.control.price;
    }
    Payload payload = {0};
    lay_out(&payload, &header);
    if (!(payload.bytes = NEW_ZEROED(unsigned char, payload.size)))
        return PCOVER_NO_MEMORY;
    RegionState state = lay_out(&(Payload){payload.bytes, 0}, &header);
    *state.header = header;
    COPY(state.center, best->centers, header.centers);
    COPY(state.range, search->matrix.range, header.columns);
    COPY(state.x, search->lp.x, header.columns);
    COPY(state.slack, search->lp.slack, header.columns);
    COPY(state.chosen, search->set.chosen, header.columns);
    COPY(state.dual, search->lp.dual, header.rows);
    COPY(state.region_of, search->decomposition.region_of, header.tiles);
    COPY(state.region, search->decomposition.region, header.tiles);
    COPY(state.copy, search->decomposition.seams.copy, header.copies);
    Status status = run_keep_state(search->query->run, key, payload.bytes, payload.size);
    free(payload.bytes);
    return status;
}

static bool is_well_formed(const RegionSearch *search, const void *bytes, int64_t size) {
    const RegionStateHeader *header = bytes;
    if (size < (int64_t)sizeof *header || header->phase > PHASE_DONE || header->rows < 0 ||
        header->columns < 0 || header->tiles < 0 || header->copies < 0 || header->line.price < 0 ||
        (header->line.price && header->line.scale <= 0))
        return false;
    Payload payload = {0};
    lay_out(&payload, header);
    if (payload.size != size)
        return false;
    const Instance *instance = search->query->run->instance;
    RegionState state = lay_out(&(Payload){(unsigned char *)bytes, 0}, header);
    for (int32_t i = 0; i < header->centers; i++)
        if (state.center[i] < 0 || state.center[i] >= instance->candidates)
            return false;
    return header->centers <= instance->candidates;
}

/* The regions' gains count from the certificate, which the same duals give again. */
static Status restore_regions(RegionSearch *search, const RegionState *state) {
    const RegionStateHeader *header = state->header;
    Relaxation *lp = &search->lp;
    TRY(relaxation_certify(lp, &search->certificate));
    TRY(region_search_open_regions(search));
    search->windows.pass = MAX(header->window_pass, 1);
    search->windows.control.price = header->window_price > 0 ? header->window_price : lp->now.price;
    if (!header->tiles ||
        memcmp(&header->certified, &search->certificate.line, sizeof header->certified) != 0)
        return PCOVER_OK;
    return decomposition_restore(&search->decomposition, state->region_of, state->region,
                                 state->copy, header->copies);
}

static Status restore_vectors(RegionSearch *search, const RegionState *state) {
    const RegionStateHeader *header = state->header;
    Relaxation *lp = &search->lp;
    if (header->rows != search->matrix.rows.count ||
        (header->tiles && header->tiles != search->tiling.count))
        return PCOVER_BAD_INPUT;
    lp->now = header->lp;
    search->wanted_cost = header->wanted_cost;
    COPY(lp->x, state->x, header->columns);
    COPY(lp->slack, state->slack, header->columns);
    COPY(lp->dual, state->dual, header->rows);
    for (int32_t c = 0; c < header->columns; c++)
        if (state->chosen[c] && matrix_is_ball(&search->matrix, c) &&
            intervals_size(&search->matrix.balls, c))
            center_set_add(&search->set, c);
    if (header->phase == PHASE_REGIONS)
        TRY(restore_regions(search, state));
    search->phase = header->phase;
    return PCOVER_OK;
}

static Status restore(RegionSearch *search, const void *bytes) {
    const RegionStateHeader *header = bytes;
    RegionState state = lay_out(&(Payload){(unsigned char *)bytes, 0}, header);
    search->query->regions_brief = header->brief;
    if (header->centers >= 0)
        TRY(region_search_offer(search, state.center, header->centers, header->covered));
    if (header->line.price)
        region_search_add_line(search, header->line);
    if (header->phase == PHASE_DONE) {
        search->phase = PHASE_DONE;
        return PCOVER_OK;
    }
    TRY(region_search_open(search, header->columns ? state.range : NULL, header->columns));
    /* Other parameters may give other tiles, and then the search starts anew. */
    bool fits = header->columns && digest_equal(header->geometry, geometry_of(search));
    return fits ? restore_vectors(search, &state) : PCOVER_OK;
}

Status region_state_restore(RegionSearch *search, Digest key) {
    Run *run = search->query->run;
    int64_t size;
    const void *bytes = run_find_state(run, key, &size);
    if (!bytes)
        return region_search_open(search, NULL, 0);
    Status status = is_well_formed(search, bytes, size) ? restore(search, bytes) : PCOVER_BAD_INPUT;
    return status == PCOVER_BAD_INPUT
               ? FAIL(run->error, status, "the checkpoint's regions are malformed")
               : status;
}
