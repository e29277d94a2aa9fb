#include "pcover/team.h"

#include "api/solve.h"

pcover_status pcover_team_from_launcher(pcover_team **team, pcover_error *error) {
    (void)error;
    *team = NULL;
    return PCOVER_OK;
}

int32_t pcover_team_rank(const pcover_team *team) {
    (void)team;
    return 0;
}

pcover_status pcover_team_solve(pcover_team *team, const pcover_instance *instance,
                                const pcover_options *options, pcover_result **result,
                                pcover_error *error) {
    (void)team;
    Call call;
    call_begin(&call, options);
    return call_end(&call, solve_with(&call, NULL, instance, result), error);
}

pcover_status pcover_team_unread(const pcover_team *team, const char *path,
                                 const pcover_options *options, pcover_result **result,
                                 pcover_error *error) {
    (void)team;
    Call call;
    call_begin(&call, options);
    return call_end(&call, solve_unread(&call, path, 1, result), error);
}

pcover_status pcover_team_serve(pcover_team *team, const pcover_options *options,
                                pcover_error *error) {
    (void)team, (void)options, (void)error;
    return PCOVER_OK;
}

void pcover_team_free(pcover_team *team) {
    (void)team;
}
