#include "input/weight_list.h"

#include "base/memory.h"
#include "input/limits.h"
#include "model/instance.h"

static Status refuse_total(Scanner *scanner) {
    return REFUSE_AS(
        scanner, PCOVER_TOO_LARGE,
        "the weights cannot be kept exact: their sum may be 2^53 units of the last decimal, "
        "with at most %d decimals; round the weights or use a larger unit",
        MAX_DECIMALS);
}

Status weight_list_add(WeightList *list, Decimal weight, Scanner *scanner) {
    DecimalBuffer buffer;
    if (weight.negative)
        return REFUSE(scanner, "the weight %s is negative",
                      decimal_print_double(decimal_to_double(weight), &buffer));
    if (weight.rounded || -weight.exponent > MAX_DECIMALS)
        return refuse_total(scanner);
    for (; list->decimals < -weight.exponent; list->decimals++) {
        if (list->total > MAX_TOTAL_WEIGHT / 10)
            return refuse_total(scanner);
        list->total *= 10;
        for (int64_t i = 0; i < list->count; i++)
            list->weight[i] *= 10;
    }
    int64_t units = decimal_units(weight, list->decimals, MAX_TOTAL_WEIGHT + 1);
    if (units > MAX_TOTAL_WEIGHT - list->total)
        return refuse_total(scanner);
    if (!RESERVE(list->weight, list->capacity, list->count + 1))
        return PCOVER_NO_MEMORY;
    list->weight[list->count++] = units;
    list->total += units;
    return PCOVER_OK;
}

bool weight_list_equals(const WeightList *list, int64_t i, Decimal weight) {
    return !weight.negative && -weight.exponent <= list->decimals &&
           decimal_units(weight, list->decimals, MAX_TOTAL_WEIGHT + 1) == list->weight[i];
}
