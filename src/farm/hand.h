/* A rank other than the master. */
#ifndef FARM_HAND_H
#define FARM_HAND_H

#include "farm/gossip.h"

#define LONGEST_IDLE_NAP 1e-3

/* Works for the master until it is dismissed. */
void hand_serve(Wire *wire, const Habits *habits);

#endif
