#include "report/claim.h"

#include "base/memory.h"

typedef struct Reader {
    Scanner *scanner;
    Claim *claim;
} Reader;

/* The next character that is not white space, left in place; 0 at the end of the file. */
static char peek(Scanner *scanner) {
    while (!scanner_more(scanner))
        if (!scanner_line(scanner))
            return 0;
    return *scanner->rest.at;
}

static bool accept(Scanner *scanner, char wanted) {
    bool found = peek(scanner) == wanted;
    if (found)
        scanner->rest.at++;
    return found;
}

static Status unexpected(Scanner *scanner, const char *wanted) {
    if (!peek(scanner))
        return REFUSE(scanner, "the JSON is cut off");
    return REFUSE(scanner, "expected %s in the JSON, found \"%s\"", wanted, SHOWN(scanner->rest));
}

static Status expect(Scanner *scanner, char wanted) {
    return accept(scanner, wanted) ? PCOVER_OK
                                   : unexpected(scanner, (char[]){'\'', wanted, '\'', 0});
}

/* Takes "uXXXX" off the front. -1 if that is not there. */
static int32_t take_code(Text *rest) {
    char digits[5] = {0};
    if (text_size(*rest) < 5 || *rest->at != 'u')
        return -1;
    memcpy(digits, rest->at + 1, 4);
    rest->at += 5;
    return strspn(digits, "0123456789abcdefABCDEF") == 4 ? (int32_t)strtol(digits, NULL, 16) : -1;
}

/* The character that the escape after a backslash stands for; 0 or less if there is none. */
static int32_t take_escape(Text *rest) {
    static const char letters[] = "\"\\/bfnrt", meanings[] = "\"\\/\b\f\n\r\t";
    const char *letter = text_size(*rest) ? memchr(letters, *rest->at, sizeof letters - 1) : NULL;
    if (letter) {
        rest->at++;
        return meanings[letter - letters];
    }
    int32_t high = take_code(rest);
    if (high < 0xD800 || high > 0xDFFF)
        return high;
    int32_t low = text_size(*rest) && *rest->at++ == '\\' ? take_code(rest) : -1;
    bool paired = high < 0xDC00 && low >= 0xDC00 && low <= 0xDFFF;
    return paired ? 0x10000 + (high - 0xD800) * 0x400 + (low - 0xDC00) : -1;
}

static char *put_character(char *out, int32_t code) {
    int more = (code >= 0x80) + (code >= 0x800) + (code >= 0x10000);
    *out++ = (char)(more ? (0xFF80 >> more) | code >> 6 * more : code);
    while (more--)
        *out++ = (char)(0x80 | (code >> 6 * more & 0x3F));
    return out;
}

/* Takes a string, with its quotes left out, or a bare word such as a number. */
static Status take_token(Scanner *scanner, Text *token, bool *quoted) {
    *quoted = accept(scanner, '"');
    Text *rest = &scanner->rest;
    const char *at = rest->at;
    while (at < rest->end && (*quoted ? *at != '"' : !strchr(" \t,:[]{}\"", *at)))
        at += *at == '\\' && at + 1 < rest->end ? 2 : 1;
    if (*quoted && at == rest->end)
        return REFUSE(scanner, "a string in the JSON has no closing quote");
    if (!*quoted && at == rest->at)
        return unexpected(scanner, "a string or a number");
    *token = (Text){rest->at, at};
    rest->at = at + *quoted;
    return PCOVER_OK;
}

/* null gives NULL. */
static Status read_scalar(Reader *reader, const char **value) {
    Text token;
    bool quoted;
    TRY(take_token(reader->scanner, &token, &quoted));
    *value = NULL;
    if (!quoted && text_is(token, "null"))
        return PCOVER_OK;
    char *out = TAKE(&reader->claim->arena, char, text_size(token) + 1);
    if (!out)
        return PCOVER_NO_MEMORY;
    *value = out;
    while (token.at < token.end) {
        if (*token.at++ != '\\') {
            *out++ = token.at[-1];
            continue;
        }
        int32_t code = take_escape(&token);
        if (code <= 0)
            return REFUSE(reader->scanner, "a string in the JSON has a bad escape");
        out = put_character(out, code);
    }
    *out = '\0';
    return PCOVER_OK;
}

static Status skip_value(Scanner *scanner) {
    int64_t depth = 0;
    do {
        Text token;
        bool quoted;
        if (accept(scanner, '{') || accept(scanner, '['))
            depth++;
        else if (depth && (accept(scanner, '}') || accept(scanner, ']')))
            depth--;
        else if (!depth || !(accept(scanner, ',') || accept(scanner, ':')))
            TRY(take_token(scanner, &token, &quoted));
    } while (depth);
    return PCOVER_OK;
}

static Status read_centers(Reader *reader) {
    Claim *claim = reader->claim;
    TRY(expect(reader->scanner, '['));
    if (!RESERVE(claim->centers, claim->capacity, 1))
        return PCOVER_NO_MEMORY;
    claim->center_count = 0;
    if (accept(reader->scanner, ']'))
        return PCOVER_OK;
    do {
        const char *name;
        TRY(read_scalar(reader, &name));
        if (!name)
            return REFUSE(reader->scanner, "a center is null");
        if (claim->center_count == INT32_MAX ||
            !RESERVE(claim->centers, claim->capacity, claim->center_count + 1))
            return PCOVER_NO_MEMORY;
        claim->centers[claim->center_count++] = name;
    } while (accept(reader->scanner, ','));
    return expect(reader->scanner, ']');
}

static Status read_member(Reader *reader) {
    Claim *claim = reader->claim;
    const struct {
        const char *key, **value;
    } known[] = {{"status", &claim->status}, {"objective", &claim->objective},
                 {"bound", &claim->bound},   {"covered", &claim->covered},
                 {"total", &claim->total},   {"k", &claim->k},
                 {"t", &claim->t},           {"problem", &claim->problem},
                 {"radius", &claim->radius}};
    if (peek(reader->scanner) != '"')
        return unexpected(reader->scanner, "a key");
    const char *key;
    TRY(read_scalar(reader, &key));
    TRY(expect(reader->scanner, ':'));
    for (size_t i = 0; key && i < sizeof known / sizeof *known; i++)
        if (strcmp(key, known[i].key) == 0)
            return read_scalar(reader, known[i].value);
    return key && strcmp(key, "centers") == 0 ? read_centers(reader) : skip_value(reader->scanner);
}

bool claim_is_next(Scanner *scanner) {
    scanner_mark(scanner);
    bool json = false;
    if (accept(scanner, '{'))
        json = strchr("\"}", peek(scanner)); /* a name may begin with a brace, as a GUID does */
    else if (accept(scanner, '['))
        json = strchr("\"]0123456789", peek(scanner));
    scanner_rewind(scanner);
    return json;
}

Status claim_read(Scanner *scanner, Claim *claim) {
    *claim = (Claim){0};
    Reader reader = {scanner, claim};
    if (!accept(scanner, '{')) {
        TRY(read_centers(&reader));
    } else if (!accept(scanner, '}')) {
        do {
            TRY(read_member(&reader));
        } while (accept(scanner, ','));
        TRY(expect(scanner, '}'));
    }
    if (!claim->centers)
        return REFUSE(scanner, "the JSON has no \"centers\"");
    return peek(scanner) ? unexpected(scanner, "nothing more") : PCOVER_OK;
}

void claim_free(Claim *claim) {
    free(claim->centers);
    arena_free(&claim->arena);
    *claim = (Claim){0};
}
