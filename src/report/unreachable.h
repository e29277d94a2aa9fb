/* The demands that no possible center covers. */
#ifndef REPORT_UNREACHABLE_H
#define REPORT_UNREACHABLE_H

#include "model/instance.h"

enum { MAX_UNREACHABLE = 1000 };

typedef struct Unreachable {
    int32_t count, listed;
    int32_t demand[MAX_UNREACHABLE]; /* the first ones */
} Unreachable;

Status unreachable_find(const Instance *instance, Unreachable *unreachable);

#endif
