/* The most that an input may hold. See also MAX_NAME and MAX_TOTAL_WEIGHT. */
#ifndef INPUT_LIMITS_H
#define INPUT_LIMITS_H

enum {
    MAX_ITEMS = 1000000000, /* vertices, sets, members, sites or points */
    MAX_PAIRS = 2000000000, /* edges, memberships or table rows: an edge's index fits 32 bits */
    MAX_LINE = 256 << 20,   /* bytes */
    MAX_FIELDS = 1 << 22,   /* in a row of a sheet */
    MAX_DECIMALS = 18,      /* of a weight */

    /* Real files shrink 3 to 20 times under gzip, and a bomb 1000 times. */
    FREE_INFLATION = 16 << 20, /* bytes */
    MAX_INFLATION = 100        /* times the compressed size, beyond the free bytes */
};

#define MAX_MAGNITUDE 1e100 /* of a coordinate, length or radius, so that squares are finite */

#endif
