/* Blends two oils, bought in lots, into 10 tons of at least grade 7, at the least cost.
 *
 *   cc blend.c $(pkg-config --cflags --libs smt-lra) -o blend */

#include <smt_lra.h>
#include <stdio.h>
#include <stdlib.h>

static smt_lra_solver *s;

static void must(smt_lra_status status) {
    if (status != SMT_LRA_OK) {
        fprintf(stderr, "error %d: %s\n", status, smt_lra_last_message());
        exit(1);
    }
}

static smt_lra_term op(smt_lra_term left, const char *name, smt_lra_term right) {
    return smt_lra_binary(s, name, left, right);
}

static smt_lra_term number(const char *digits) { return smt_lra_number(s, digits); }

/* a * light + b * heavy */
static smt_lra_term mix(const char *a, const char *b) {
    smt_lra_term light = smt_lra_real(s, "light"), heavy = smt_lra_real(s, "heavy");
    return op(op(number(a), "*", light), "+", op(number(b), "*", heavy));
}

static void print_value(const char *label, smt_lra_term term) {
    const char *exact;
    double nearest;
    must(smt_lra_value_double(s, term, &nearest));
    must(smt_lra_value_string(s, term, &exact));
    printf("%s = %s (%.2f)\n", label, exact, nearest);
}

int main(void) {
    s = smt_lra_new();
    must(smt_lra_set_option(s, "timeout", "60"));

    /* A term that could not be made is 0, and the call that finally takes it reports why. */
    smt_lra_term light = smt_lra_real(s, "light"), heavy = smt_lra_real(s, "heavy");
    smt_lra_term lot = op(op(light, "=", number("0")), "or", op(light, ">=", number("2")));
    must(smt_lra_assert(s, op(lot, "and", op(heavy, ">=", number("0")))));
    must(smt_lra_assert_named(s, "amount", op(mix("1", "1"), "=", number("10"))));
    must(smt_lra_assert_named(s, "grade", op(mix("8.5", "5"), ">=", number("70"))));

    smt_lra_term cost = mix("130", "90");
    smt_lra_answer answer;
    must(smt_lra_push(s));
    must(smt_lra_minimize(s, cost, NULL));
    must(smt_lra_check(s, &answer));
    if (answer != SMT_LRA_SAT) return 1;
    print_value("light", light);
    print_value("heavy", heavy);
    print_value("cost", cost);
    must(smt_lra_pop(s));

    /* What stands in the way of spending only 1000? */
    must(smt_lra_assert_named(s, "budget", op(cost, "<=", number("1000"))));
    must(smt_lra_check(s, &answer));
    if (answer != SMT_LRA_UNSAT) return 1;
    size_t count;
    const char *const *names;
    must(smt_lra_unsat_core(s, &count, &names));
    for (size_t at = 0; at < count; at++) printf("in conflict: %s\n", names[at]);

    smt_lra_free(s);
    return 0;
}
