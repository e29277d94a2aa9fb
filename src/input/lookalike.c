#include "input/lookalike.h"

#include "base/numbers.h"

enum { COMPARED_NAMES = 100000 };

/* A whole number in its usual spelling; otherwise lower case, without a full stop at the end. */
static Text fold(Text name, NameBuffer *buffer, DecimalBuffer *digits) {
    Decimal number;
    if (decimal_parse(name, &number) && !number.negative && number.exponent >= 0) {
        int64_t whole = decimal_units(number, 0, INT64_MAX);
        if (whole < INT64_MAX)
            return text_of(decimal_print(whole, 0, digits));
    }
    name.end -= name.end[-1] == '.';
    for (int64_t i = 0; i < text_size(name); i++)
        buffer->text[i] = lower_case(name.at[i]);
    return (Text){buffer->text, buffer->text + text_size(name)};
}

Status note_lookalikes(Reader *reader, const SideDraft *side) {
    const Names *names = &side->names.names;
    int32_t count = side->names.wordy ? MIN(names->count, COMPARED_NAMES) : 0;
    Dictionary folded = {0};
    NameBuffer buffer;
    DecimalBuffer digits;
    int32_t twin = 0;
    for (int32_t i = 0; i < count; i++) {
        Text name = text_of(names->text + names->start[i]);
        twin = dictionary_add(&folded, fold(name, &buffer, &digits));
        if (twin == i)
            continue;
        if (twin >= 0)
            NOTE(reader, "'%s' and '%s' look alike, but count as two names",
                 SHOWN(text_of(names->text + names->start[twin])), SHOWN(name));
        break;
    }
    dictionary_free(&folded);
    return twin < 0 ? PCOVER_NO_MEMORY : PCOVER_OK;
}
