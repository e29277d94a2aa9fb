#include "input/text.h"

bool text_begins(Text text, const char *prefix) {
    for (; *prefix; prefix++, text.at++)
        if (text.at == text.end || lower_case(*text.at) != lower_case(*prefix))
            return false;
    return true;
}

bool text_same(Text a, Text b) {
    if (text_size(a) != text_size(b))
        return false;
    for (; a.at < a.end; a.at++, b.at++)
        if (lower_case(*a.at) != lower_case(*b.at))
            return false;
    return true;
}

bool text_is(Text text, const char *string) {
    return text_same(text, text_of(string));
}

bool text_is_among(Text text, const char *words) {
    Text rest = text_of(words);
    for (Text word; text_word(&rest, &word);)
        if (text_same(text, word))
            return true;
    return false;
}

bool text_natural(Text text, int64_t *value) {
    int64_t sum = 0;
    for (const char *at = text.at; at < text.end; at++) {
        if (!is_digit(*at))
            return false;
        sum = sum >= INT64_MAX / 10 ? INT64_MAX : sum * 10 + (*at - '0');
    }
    *value = sum;
    return text.at < text.end;
}

int text_character(Text text) {
    const unsigned char *byte = (const unsigned char *)text.at;
    if (byte[0] < 0x80)
        return 1;
    int size = 2 + (byte[0] >= 0xE0) + (byte[0] >= 0xF0);
    if (byte[0] < 0xC2 || byte[0] > 0xF4 || text_size(text) < size)
        return 0;
    for (int i = 1; i < size; i++)
        if ((byte[i] & 0xC0) != 0x80)
            return 0;
    bool overlong = (byte[0] == 0xE0 && byte[1] < 0xA0) || (byte[0] == 0xF0 && byte[1] < 0x90);
    bool surrogate = byte[0] == 0xED && byte[1] >= 0xA0;
    bool past_unicode = byte[0] == 0xF4 && byte[1] >= 0x90;
    return overlong || surrogate || past_unicode ? 0 : size;
}

const char *text_excerpt(Text text, Excerpt *excerpt) {
    char *out = excerpt->text;
    const char *full = excerpt->text + sizeof excerpt->text - 8;
    while (text.at < text.end && out < full) {
        int size = text_character(text);
        if (size == 0 || (unsigned char)*text.at < ' ' || *text.at == 0x7F) {
            *out++ = *text.at == '\t' || *text.at == '\n' ? ' ' : '?';
            text.at++;
            continue;
        }
        while (size-- > 0)
            *out++ = *text.at++;
    }
    for (int i = 0; i < 3 && text.at < text.end; i++)
        *out++ = '.';
    *out = '\0';
    return excerpt->text;
}
