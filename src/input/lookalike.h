/* Names are text, so "Bern" and "BERN", or "7" and "7.0", are two things. Often that is a slip. */
#ifndef INPUT_LOOKALIKE_H
#define INPUT_LOOKALIKE_H

#include "input/reader.h"

/* Gives a note on the first such pair, among the side's first 100,000 names. */
Status note_lookalikes(Reader *reader, const SideDraft *side);

#endif
