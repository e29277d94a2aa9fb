/* The version of these headers. The build reads it from here. */
#ifndef PCOVER_VERSION_H
#define PCOVER_VERSION_H

#define PCOVER_VERSION "1.0.0"

#endif
