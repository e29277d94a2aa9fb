#include "cli/signals.h"

#include <signal.h>
#include <stddef.h>

static volatile sig_atomic_t received;

static void receive(int number) {
    (void)number;
    received = 1;
}

void signals_catch(bool impatient) {
    struct sigaction action = {.sa_handler = receive,
                               .sa_flags = SA_RESTART | (impatient ? (int)SA_RESETHAND : 0)};
    sigemptyset(&action.sa_mask);
    sigaction(SIGUSR1, &action, NULL);
    sigaction(SIGTERM, &action, NULL);
    sigaction(SIGINT, &action, NULL);
    signal(SIGXFSZ, SIG_IGN); /* a file size limit then fails a write like a full disk */
}

int signals_received(void *context) {
    (void)context;
    return received;
}
