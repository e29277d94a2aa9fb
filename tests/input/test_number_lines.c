/* Plain lines are converted in bulk. A comment after each line leaves all to the general path, so a
 * file must read the same with such comments and without, whatever is odd in it. */
#include <stdio.h>
#include <string.h>
#include <unistd.h>

#include "base/numbers.h"
#include "input/number_lines.h"
#include "support/loading.h"
#include "support/seeds.h"
#include "support/unit.h"

enum { LINES = 150, LINE_BYTES = 80, VERTICES = 120, DESCRIPTION_BYTES = 1 << 16 };

typedef struct TextFile {
    char line[LINES + 1][LINE_BYTES];
    int32_t lines;
    const char *format, *comment;
} TextFile;

static void append(TextFile *file, int32_t line, const char *before, int32_t number) {
    size_t size = strlen(file->line[line]);
    (void)snprintf(file->line[line] + size, LINE_BYTES - size, "%s%d", size ? before : "", number);
}

static void fill_rows(TextFile *file, Random *random, const char *delimiter, int32_t width,
                      int32_t least, int32_t most) {
    for (; file->lines <= LINES; file->lines++)
        for (int32_t i = width ? width : 1 + random_below(random, 5); i; i--)
            append(file, file->lines, delimiter,
                   least + (random_below(random, most) >> random_below(random, 5)));
}

/* A ring with some isolated vertices. */
static void fill_metis(TextFile *file, Random *random) {
    int32_t step = 1 + random_below(random, 2);
    (void)snprintf(file->line[0], LINE_BYTES, "%d %d", LINES, LINES / step);
    for (int32_t v = 0; v < LINES; v += step) {
        append(file, v + 1, " ", (v + step) % LINES + 1);
        append(file, v + 1, " ", (v + LINES - step) % LINES + 1);
    }
    file->lines = LINES + 1;
}

static void fill(TextFile *file, Random *random) {
    static const char *const delimiters[] = {" ", "\t", ",", ";", "  "};
    const char *delimiter = delimiters[random_below(random, 5)];
    int32_t most = random_below(random, 2) ? VERTICES : 99999999;
    int32_t kind = random_below(random, 4);
    static const char *const formats[] = {"pace", "metis", "edges", "sets"};
    *file = (TextFile){.format = formats[kind], .comment = kind ? "% x" : "c x"};
    if (kind == 0) {
        (void)snprintf(file->line[file->lines++], LINE_BYTES, "p ds %d %d", VERTICES,
                       LINES - !random_below(random, 8) * random_below(random, LINES));
        fill_rows(file, random, random_below(random, 2) ? " " : "\t", 2, 1, VERTICES);
    } else if (kind == 1) {
        fill_metis(file, random);
    } else {
        fill_rows(file, random, delimiter, kind == 2 ? 2 : 0, 0, most);
    }
}

/* Inserts something, mostly where a number begins or ends. */
static void disturb(TextFile *file, Random *random) {
    static const char *const oddities[] = {"0",  "00", " ", "\t", ",",  ";", "-",        "+",
                                           ".5", "x",  "é", " 7", ",7", "9", "12345678", "e1"};
    char *line = file->line[40 + random_below(random, LINES - 40)], rest[LINE_BYTES];
    size_t places[] = {0, strlen(line), strcspn(line, " \t,;"), strlen(line) / 2};
    size_t at = places[random_below(random, 4)];
    memcpy(rest, line + at, LINE_BYTES - at);
    const char *oddity = oddities[random_below(random, sizeof oddities / sizeof *oddities)];
    (void)snprintf(line + at, LINE_BYTES - at, "%s%.60s", oddity,
                   random_below(random, 9) ? rest : "");
}

/* Describes the instance, or gives the error with the line as the file without comments has it. */
static Status load(const TextFile *file, const char *path, bool comments, char *description) {
    FILE *stream = fopen(path, "w");
    assert_non_null(stream);
    for (int32_t i = 0; i < file->lines; i++)
        (void)fprintf(stream, "%s%s%s\n", comments && i > 30 ? file->comment : "",
                      comments && i > 30 ? "\n" : "", file->line[i]);
    assert_int_equal(fclose(stream), 0);
    char words[256];
    (void)snprintf(words, sizeof words, "%s --format %s", path, file->format);
    Loading loading;
    loading_run(&loading, words, NULL);
    if (loading.status == PCOVER_OK) {
        loading_describe(&loading.instance, description, DESCRIPTION_BYTES);
        instance_free(&loading.instance);
    } else {
        char *cause;
        long line = strtol(loading.error.message + strlen(path) + 1, &cause, 10);
        (void)snprintf(description, DESCRIPTION_BYTES, "%ld%s",
                       comments && line > 31 ? (line + 31) / 2 : line, cause);
    }
    return loading.status;
}

static void bulk_and_general_reading_agree(void **state) {
    (void)state;
    static char bulk[DESCRIPTION_BYTES], general[DESCRIPTION_BYTES];
    static TextFile file;
    char path[] = "/tmp/pcover-lines-XXXXXX";
    assert_int_equal(close(mkstemp(path)), 0);
    Random random = {1};
    int32_t accepted = 0, refused = 0;
    for (uint64_t round = 0; round < seeds(3000); round++) {
        fill(&file, &random);
        for (int32_t i = random_below(&random, 3); i; i--)
            disturb(&file, &random);
        Status status = load(&file, path, false, bulk);
        assert_int_equal(load(&file, path, true, general), status);
        assert_string_equal(bulk, general);
        accepted += status == PCOVER_OK;
        refused += status != PCOVER_OK;
    }
    assert_int_equal(remove(path), 0);
    assert_true(accepted > often(1500) && refused > often(500));
}

/* How many lines one call passes, of 60 equal ones with another in place of the 31st. */
static int32_t passed_lines(const char *line, const char *other, LineShape shape,
                            NumberLines *lines) {
    static char text[4096] = "1234567\n";
    size_t size = 8;
    for (int32_t i = 0; i < 60; i++)
        size += (size_t)snprintf(text + size, sizeof text - size, "%s\n", i == 30 ? other : line);
    Scanner scanner = {.buffer = text, .filled = (int64_t)size, .next = 8};
    bool passed = scanner_number_lines(&scanner, shape, lines);
    assert_int_equal(passed, lines->count > 0);
    assert_int_equal(scanner.line, lines->count);
    assert_true(!passed || text[scanner.next - 1] == '\n');
    return lines->count;
}

static void only_plain_lines_are_passed(void **state) {
    (void)state;
    static const char *const odd[] = {"01,2", "1,2,", ",1,2",        "1,,2", "1",   "1,2,3",
                                      "1, 2", "",     "1,123456789", "1,-2", "1,0", "1,99999999"};
    LineShape shape = {',', 2, 1, 99999998, INT64_MAX};
    NumberLines lines;
    assert_true(passed_lines("7,12345678", "10,200", shape, &lines) > 50);
    assert_int_equal(lines.start[31], 62);
    assert_memory_equal(lines.number + 58, ((int32_t[]){7, 12345678, 10, 200}),
                        4 * sizeof(int32_t));
    for (size_t i = 0; i < sizeof odd / sizeof *odd; i++)
        assert_in_range(passed_lines("7,12345678", odd[i], shape, &lines), 23, 30);
    shape.most_lines = 20;
    assert_true(passed_lines("7,8", "7,8", shape, &lines) <= 20);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(bulk_and_general_reading_agree),
        cmocka_unit_test(only_plain_lines_are_passed),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
