#include <math.h>
#include <stdio.h>
#include <stdlib.h>

#include "base/numbers.h"
#include "input/amounts.h"
#include "input/digits.h"
#include "input/numeral.h"
#include "support/unit.h"

static double parsed(const char *text) {
    Decimal decimal;
    assert_true(decimal_parse(text_of(text), &decimal));
    return decimal_to_double(decimal);
}

static int64_t target_of(const char *text, int64_t total, int32_t decimals) {
    Target target;
    assert_int_equal(target_parse(text, &target, NULL), PCOVER_OK);
    return target_units(target, &(Instance){.total = total, .decimals = decimals});
}

static void shares_round_up_exactly(void **state) {
    (void)state;
    assert_int_equal(target_of("90%", 10, 0), 9);
    assert_int_equal(target_of("91%", 10, 0), 10);
    assert_int_equal(target_of("7%", 100, 0), 7); /* 0.07 * 100 is above 7 in doubles */
    assert_int_equal(target_of("0%", 10, 0), 0);
    assert_int_equal(target_of("1e-30 %", 10, 0), 1);
    assert_int_equal(target_of("100.0%", MAX_TOTAL_WEIGHT, 3), MAX_TOTAL_WEIGHT);
    assert_int_equal(target_of("99.99999999999999999%", MAX_TOTAL_WEIGHT, 0), MAX_TOTAL_WEIGHT);
}

static void weights_round_up_to_the_instances_unit(void **state) {
    (void)state;
    assert_int_equal(target_of("1.1", 500, 2), 110);
    assert_int_equal(target_of("1.101", 500, 2), 111);
    assert_int_equal(target_of("2e3", 5, 0), 2000);
    assert_int_equal(target_of("1e999999999999", 5, 0), MAX_TOTAL_WEIGHT + 1);
}

static void bad_amounts_are_usage_errors(void **state) {
    (void)state;
    const char *const bad[] = {"", "%", "-1", "100.01%", "1,5", "5km", "nan", "0x10", "1e", "."};
    for (size_t i = 0; i < sizeof bad / sizeof *bad; i++) {
        Target target;
        double radius = 0;
        assert_int_equal(target_parse(bad[i], &target, NULL), PCOVER_BAD_USAGE);
        assert_int_equal(radius_parse(bad[i], &radius, NULL), PCOVER_BAD_USAGE);
    }
}

static void doubles_agree_with_the_c_library_and_come_back(void **state) {
    (void)state;
    Random random = {1};
    for (int i = 0; i < 20000; i++) {
        char text[64];
        double value = (random_unit(&random) - 0.5) * pow(10, random_below(&random, 60) - 30);
        (void)snprintf(text, sizeof text, "%.*g", 1 + random_below(&random, 18), value);
        value = strtod(text, NULL);
        DecimalBuffer buffer;
        assert_true(parsed(text) == value);
        assert_true(parsed(decimal_print_double(value, &buffer)) == value);
    }
}

static void decimals_print_without_needless_zeros(void **state) {
    (void)state;
    DecimalBuffer buffer;
    assert_string_equal(decimal_print(0, 3, &buffer), "0");
    assert_string_equal(decimal_print(1500, 3, &buffer), "1.5");
    assert_string_equal(decimal_print(-5, 3, &buffer), "-0.005");
    assert_string_equal(decimal_print(INT64_MIN, 0, &buffer), "-9223372036854775808");
}

static void digits_are_grouped_in_threes_or_not_at_all(void **state) {
    (void)state;
    const char *const good[] = {"1,234,567.5", "1.234.567,5", "1 234", "1'234.5", "−3", ",5"};
    const char *const bad[] = {"1,23,456",  "12 34",        "1.234,567.8",
                               "0,123,456", "1234,567,890", "-"};
    for (int i = 0; i < 6; i++) {
        assert_true(numeral_is_number(text_of(good[i])));
        assert_false(numeral_is_number(text_of(bad[i])));
    }
}

static void only_digits_are_taken_whatever_follows(void **state) {
    (void)state;
    for (int length = 1; length <= 8; length++) {
        for (int after = 0; after < 256; after++) {
            char text[16] = "98765432";
            text[length] = '\0';
            int64_t expected = strtol(text, NULL, 10);
            memset(text + length, is_digit((char)after) ? ' ' : after, 8);
            int64_t value = 0;
            assert_int_equal(digits_take(text, &value), length);
            assert_int_equal(value, expected);
        }
    }
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(shares_round_up_exactly),
        cmocka_unit_test(weights_round_up_to_the_instances_unit),
        cmocka_unit_test(bad_amounts_are_usage_errors),
        cmocka_unit_test(doubles_agree_with_the_c_library_and_come_back),
        cmocka_unit_test(decimals_print_without_needless_zeros),
        cmocka_unit_test(digits_are_grouped_in_threes_or_not_at_all),
        cmocka_unit_test(only_digits_are_taken_whatever_follows),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
