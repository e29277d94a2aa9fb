/* Wall time. */
#ifndef BASE_CLOCK_H
#define BASE_CLOCK_H

/* Seconds since an arbitrary moment; never runs backwards. */
double clock_now(void);

#endif
