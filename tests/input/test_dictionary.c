#include <stdio.h>

#include "base/numbers.h"
#include "input/dictionary.h"
#include "support/unit.h"

enum { KEYS = 60000 };

/* Scattered numbers, hashed at first and direct once they are dense; and words among them. */
static Text key_of(int32_t i, NameBuffer *buffer) {
    int64_t number = (int64_t)i * 7919 % 1000003;
    (void)snprintf(buffer->text, sizeof buffer->text, i % 5 ? "%d" : "0%d", (int)number);
    return text_of(buffer->text);
}

static void a_key_keeps_its_index_while_the_tables_grow(void **state) {
    (void)state;
    Dictionary dictionary = {0};
    NameBuffer buffer;
    Random random = {4};
    for (int32_t i = 0; i < KEYS; i++) {
        assert_int_equal(dictionary_find(&dictionary, key_of(i, &buffer)), -1);
        assert_int_equal(dictionary_add(&dictionary, key_of(i, &buffer)), i);
        int32_t earlier = random_below(&random, i + 1);
        assert_int_equal(dictionary_find(&dictionary, key_of(earlier, &buffer)), earlier);
        assert_int_equal(dictionary_add(&dictionary, key_of(earlier, &buffer)), earlier);
    }
    assert_true(dictionary.numbers > 1000000 && dictionary.hashed > KEYS / 5);
    dictionary_free(&dictionary);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_key_keeps_its_index_while_the_tables_grow)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
