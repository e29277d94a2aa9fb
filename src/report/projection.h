/* Puts an instance's points on a page. Longitude and latitude are drawn equirectangular, true to
 * scale at the middle latitude. */
#ifndef REPORT_PROJECTION_H
#define REPORT_PROJECTION_H

#include "model/instance.h"

typedef struct Spot {
    double x, y;
} Spot;

typedef struct Projection {
    bool spherical;
    Spot middle; /* of the points, in their coordinates */
    Spot scale;  /* pixels to a unit of each coordinate */
    Spot page_middle;
    double height; /* of the frame */
    double pixels; /* to a unit of distance */
} Projection;

/* Fits all demands and candidates, with room for `radius` around the centers, into a frame with the
 * given corner and width, and at most as high as wide. */
Projection projection_fit(const Instance *instance, const int32_t *centers, int32_t count,
                          double radius, Spot corner, double width);

/* Of point i in an array of places. */
Spot projection_spot(const Projection *projection, const double *places, int64_t i);

/* On the sphere: the point at `radius` from point i, in a direction given in radians. */
Spot projection_rim(const Projection *projection, const double *places, int64_t i, double radius,
                    double direction);

#endif
