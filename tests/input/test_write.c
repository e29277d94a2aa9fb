/* What is written reads back, by detection alone, as the same instance. */
#include <stdlib.h>
#include <unistd.h>

#include "input/write.h"
#include "support/allocation.h"
#include "support/loading.h"
#include "support/unit.h"

typedef struct Trip {
    const char *source, *options, *extension;
} Trip;

static const Trip trips[] = {
    {"repeats-and-loop.gr", "--problem vertex-cover", ".gr"},
    {"path.gr", "", ".col"},
    {"path.gr", "", ".graph"},
    {"path.gr", "", ".mtx.gz"},
    {"arcs.gr", "--lengths -r 5", ".gr"},
    {"arcs.gr", "--lengths -r 5", ".mtx"},
    {"decimal-lengths.txt", "--lengths -r 0.3", ".txt"},
    {"quotes.csv", "", ".edges"},
    {"spaces-in-names.tsv", "", ".tsv"},
    {"decimal-lengths.txt", "--lengths -r 0.3", ".csv"},
    {"pace.hgr", "", ".hgr"},
    {"hmetis-code-11.hgr", "", ".hgr"},
    {"hmetis-code-11.hgr", "--problem set-cover", ".txt"},
    {"or-library.txt", "", ".scp"},
    {"baskets.txt", "", ".sets"},
    {"quoted-colons.sets", "", ".sets"},
    {"quoted-brackets.sets", "", ".sets"},
    {"points.csv", "-r 5", ".csv"},
    {"date-line.csv", "-r 111196", ".tsv.gz"},
    {"table.csv", "-r 5", ".csv"},
    {"demand-is-the-weight.csv", "-r 5", ".txt"},
};

typedef struct Copy {
    Dataset dataset;
    char path[256];
    Error message; /* the error, or the last note */
} Copy;

static void keep_note(void *message, const char *note) {
    error_write(message, "%s", note);
}

static Copy copy_of(const char *source, const char *extension) {
    Copy copy = {0};
    const char *folder = getenv("TMPDIR");
    (void)snprintf(copy.path, sizeof copy.path, "%s/pcover-write-%d%s", folder ? folder : "/tmp",
                   (int)getpid(), extension);
    assert_int_equal(dataset_read(source, &(LoadOptions){0}, &(Channel){0}, &copy.dataset),
                     PCOVER_OK);
    return copy;
}

static Status write_copy(Copy *copy) {
    FILE *file = fopen(copy->path, "w");
    assert_non_null(file);
    Channel channel = {.error = &copy->message, .note = keep_note, .context = &copy->message};
    Status status = dataset_write(&copy->dataset, FORMAT_AUTO, file, copy->path, &channel);
    assert_int_equal(fclose(file), 0);
    return status;
}

static void discard(Copy *copy) {
    dataset_free(&copy->dataset);
    assert_int_equal(unlink(copy->path), 0);
}

static void describe(const char *path, const char *options, Error *description) {
    char words[512];
    (void)snprintf(words, sizeof words, "%s %s", path, options);
    Loading loading;
    loading_run(&loading, words, NULL);
    assert_string_equal(loading.error.message, "");
    loading_describe(&loading.instance, description->message, sizeof description->message);
    instance_free(&loading.instance);
}

static void attempt(void *copy) {
    Status status = write_copy(copy);
    assert_int_equal(status, allocation_failed() ? PCOVER_NO_MEMORY : PCOVER_OK);
}

static void every_format_comes_back(void **state) {
    (void)state;
    for (const Trip *trip = trips; trip < trips + sizeof trips / sizeof *trips; trip++) {
        Copy copy = copy_of(trip->source, trip->extension);
        (void)allocation_fail_each(attempt, &copy);
        assert_int_equal(write_copy(&copy), PCOVER_OK);
        assert_string_equal(copy.message.message, "");
        Error before;
        Error after;
        describe(trip->source, trip->options, &before);
        describe(copy.path, trip->options, &after);
        assert_string_equal(before.message, after.message);
        discard(&copy);
    }
}

static void assert_says(const char *source, const char *extension, Status status,
                        const char *part) {
    Copy copy = copy_of(source, extension);
    assert_int_equal(write_copy(&copy), status);
    if (!strstr(copy.message.message, part))
        fail_msg("expected '%s', not '%s'", part, copy.message.message);
    discard(&copy);
}

static void nothing_is_lost_silently(void **state) {
    (void)state;
    assert_says("arcs.gr", ".graph", PCOVER_OK, "the directions of the edges are ignored");
    assert_says("quotes.csv", ".gr", PCOVER_OK, "no names");
    assert_says("code-111.graph", ".mtx", PCOVER_OK, "no weights");
    assert_says("repeats-and-loop.gr", ".graph", PCOVER_OK, "no loops");
    assert_says("pace.hgr", ".scp", PCOVER_OK, "needs --problem hitting-set");
    assert_says("path.gr", ".csv", PCOVER_BAD_USAGE, "the isolated vertex '4'");
    assert_says("points.csv", ".gr", PCOVER_BAD_USAGE, "cannot hold points");
}

static void a_full_disk_is_reported(void **state) {
    (void)state;
    FILE *full = fopen("/dev/full", "w");
    if (!full)
        skip();
    Error error;
    Dataset empty = {0};
    assert_int_equal(dataset_write(&empty, FORMAT_AUTO, full, "a.gr", &(Channel){.error = &error}),
                     PCOVER_IO_ERROR);
    assert_string_equal(error.message, "a.gr: No space left on device");
    (void)fclose(full);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(every_format_comes_back),
        cmocka_unit_test(nothing_is_lost_silently),
        cmocka_unit_test(a_full_disk_is_reported),
    };
    return chdir("tests/input/files") != 0 || cmocka_run_group_tests(tests, NULL, NULL);
}
