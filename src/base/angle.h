/* Latitudes and longitudes come in degrees. */
#ifndef BASE_ANGLE_H
#define BASE_ANGLE_H

#define RADIANS (3.14159265358979323846 / 180) /* in a degree */

#endif
