/* The C library as a program meets it: every function, and every kind of error. */

#define _POSIX_C_SOURCE 200809L

#include <math.h>
#include <pthread.h>
#include <smt_lra.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#define EXPECT(condition) ((condition) ? (void)0 : fail(__LINE__, #condition))
#define OK(call) EXPECT((call) == SMT_LRA_OK)

static void fail(int line, const char *condition) {
    fprintf(stderr, "api.c:%d: %s (last message: %s)\n", line, condition, smt_lra_last_message());
    exit(1);
}

static bool said(const char *words) { return strstr(smt_lra_last_message(), words) != NULL; }

static smt_lra_answer check(smt_lra_solver *s) {
    smt_lra_answer answer;
    OK(smt_lra_check(s, &answer));
    return answer;
}

static const char *value(smt_lra_solver *s, smt_lra_term term) {
    const char *text;
    OK(smt_lra_value_string(s, term, &text));
    return text;
}

static smt_lra_term compare(smt_lra_solver *s, const char *name, const char *relation, int bound) {
    return smt_lra_binary(s, relation, smt_lra_real(s, name), smt_lra_integer(s, bound));
}

static void values_are_exact(smt_lra_solver *s) {
    smt_lra_term x = smt_lra_real(s, NULL), p = smt_lra_bool(s, NULL);
    smt_lra_term product = smt_lra_binary(s, "*", smt_lra_number(s, "-3e20"), x);
    OK(smt_lra_assert(s, smt_lra_binary(s, "=", product, smt_lra_double(s, 0.1))));
    OK(smt_lra_assert(s, smt_lra_binary(s, "xor", p, smt_lra_truth(s, false))));
    OK(smt_lra_release(s, product));
    EXPECT(check(s) == SMT_LRA_SAT);
    EXPECT(strcmp(value(s, x), "-1/3000000000000000000000") == 0);
    double nearest;
    bool holds;
    OK(smt_lra_value_double(s, x, &nearest));
    EXPECT(nearest == -1 / 3e21);
    OK(smt_lra_value_bool(s, smt_lra_unary(s, "not", p), &holds));
    EXPECT(!holds);
}

static void scopes_and_cores(smt_lra_solver *s) {
    OK(smt_lra_assert_named(s, "positive", compare(s, "x", ">", 0)));
    OK(smt_lra_assert_named(s, "unrelated", compare(s, "y", ">", 0)));
    OK(smt_lra_push(s));
    OK(smt_lra_assert_named(s, "negative", compare(s, "x", "<", 0)));
    EXPECT(check(s) == SMT_LRA_UNSAT);
    size_t count;
    const char *const *names;
    OK(smt_lra_unsat_core(s, &count, &names));
    EXPECT(count == 2 && strcmp(names[0], "positive") == 0 && strcmp(names[1], "negative") == 0);
    OK(smt_lra_pop(s));

    smt_lra_term assumptions[] = {compare(s, "z", "=", 1), compare(s, "y", "<=", 0)};
    smt_lra_answer answer;
    const smt_lra_term *needed;
    OK(smt_lra_check_assuming(s, 2, assumptions, &answer));
    OK(smt_lra_unsat_assumptions(s, &count, &needed));
    EXPECT(answer == SMT_LRA_UNSAT && count == 1 && needed[0] == assumptions[1]);
    EXPECT(check(s) == SMT_LRA_SAT);
}

static void scripts_share_the_state(smt_lra_solver *s) {
    const char *text;
    OK(smt_lra_assert(s, compare(s, "x", "=", 2)));
    OK(smt_lra_run(s, "(declare-const y Real) (assert (= y (* 3 x))) (check-sat)", &text));
    EXPECT(strcmp(text, "sat\n") == 0 && strcmp(value(s, smt_lra_real(s, "y")), "6") == 0);
    EXPECT(smt_lra_run(s, "(assert z)", &text) == SMT_LRA_ERROR_INPUT);
    EXPECT(said("script:1:9: z is not declared") && strncmp(text, "(error", 6) == 0);
    OK(smt_lra_term_text(s, compare(s, "a b", "<", -1), &text));
    EXPECT(strcmp(text, "(< |a b| (- 1.0))") == 0);
}

static void optima_are_exact(smt_lra_solver *s) {
    size_t soft, least, most;
    smt_lra_bound lower, upper;
    OK(smt_lra_assert(s, compare(s, "x", ">", 1)));
    OK(smt_lra_assert_soft(s, "", compare(s, "x", "<", 0), smt_lra_number(s, "1/4"), &soft));
    OK(smt_lra_assert_soft(s, "", compare(s, "x", ">", 2), smt_lra_integer(s, 5), NULL));
    OK(smt_lra_push(s));
    OK(smt_lra_maximize(s, smt_lra_real(s, "y"), &most));
    EXPECT(smt_lra_optimum(s, most, &lower, &upper) == SMT_LRA_ERROR_UNAVAILABLE);
    EXPECT(check(s) == SMT_LRA_SAT);
    OK(smt_lra_optimum(s, most, &lower, &upper));
    EXPECT(strcmp(lower.exact, "oo") == 0 && upper.nearest == INFINITY);
    OK(smt_lra_pop(s));
    EXPECT(smt_lra_optimum(s, most, &lower, &upper) == SMT_LRA_ERROR_UNAVAILABLE);
    OK(smt_lra_minimize(s, smt_lra_real(s, "x"), &least));
    EXPECT(check(s) == SMT_LRA_SAT && soft == 0 && least == 1);
    OK(smt_lra_optimum(s, soft, &lower, &upper));
    EXPECT(strcmp(upper.exact, "1/4") == 0 && lower.nearest == 0.25 && lower.epsilon == 0);
    OK(smt_lra_optimum(s, least, &lower, &upper));
    EXPECT(strcmp(lower.exact, "2") == 0 && lower.epsilon == 1);
}

static void errors_are_codes_with_a_message(smt_lra_solver *s) {
    smt_lra_term x = smt_lra_real(s, "x"), gone = smt_lra_truth(s, true);
    const char *text;
    double figure;
    smt_lra_term square = smt_lra_binary(s, "*", x, x);
    EXPECT(smt_lra_assert(s, smt_lra_binary(s, "=", square, x)) == SMT_LRA_ERROR_INPUT);
    EXPECT(said("not linear"));
    EXPECT(smt_lra_assert(s, x) == SMT_LRA_ERROR_INPUT && said("expected a formula"));
    EXPECT(smt_lra_assert(s, smt_lra_binary(s, "<", x, smt_lra_number(s, "1/0"))) != SMT_LRA_OK);
    EXPECT(said("1/0") && smt_lra_last_error() == SMT_LRA_ERROR_INPUT);
    EXPECT(smt_lra_double(s, NAN) == 0 && smt_lra_double(s, INFINITY) == 0);
    EXPECT(smt_lra_binary(s, "mod", x, x) == 0 && said("no operator mod"));
    EXPECT(smt_lra_unary(s, "ite", x) == 0 && said("ite takes"));
    EXPECT(smt_lra_pop(s) == SMT_LRA_ERROR_UNAVAILABLE);
    EXPECT(smt_lra_value_string(s, x, &text) == SMT_LRA_ERROR_UNAVAILABLE && said("no model"));
    EXPECT(smt_lra_statistic(s, "none", &figure) == SMT_LRA_ERROR_UNAVAILABLE);
    EXPECT(smt_lra_set_option(s, "timeout", "soon") == SMT_LRA_ERROR_OPTION);

    OK(smt_lra_release(s, gone));
    EXPECT(smt_lra_assert(s, gone) == SMT_LRA_ERROR_ARGUMENT);
    EXPECT(smt_lra_release(s, gone) == SMT_LRA_ERROR_ARGUMENT);
    smt_lra_solver *other = smt_lra_new();
    EXPECT(smt_lra_assert(s, smt_lra_truth(other, false)) == SMT_LRA_ERROR_ARGUMENT);
    smt_lra_free(other);
    EXPECT(smt_lra_push(NULL) == SMT_LRA_ERROR_ARGUMENT && smt_lra_real(NULL, "x") == 0);
    EXPECT(smt_lra_check(s, NULL) == SMT_LRA_ERROR_ARGUMENT);
    EXPECT(smt_lra_run(s, NULL, &text) == SMT_LRA_ERROR_ARGUMENT && *text == 0);
    EXPECT(smt_lra_apply(s, "and", 2, NULL) == 0 && smt_lra_real(s, "\xff") == 0);
    smt_lra_interrupt(NULL);
    smt_lra_free(NULL);
    EXPECT(check(s) == SMT_LRA_SAT);
}

/* Random clauses of three literals, as many as make the search hopeless. */
static void assert_hard_problem(smt_lra_solver *s) {
    enum { VARIABLES = 1500, CLAUSES = 7000 };
    static smt_lra_term literals[2 * VARIABLES];
    for (int at = 0; at < VARIABLES; at++) {
        literals[2 * at] = smt_lra_bool(s, NULL);
        literals[2 * at + 1] = smt_lra_unary(s, "not", literals[2 * at]);
    }
    uint64_t random = 1;
    for (int count = 0; count < CLAUSES; count++) {
        smt_lra_term clause[3];
        for (int at = 0; at < 3; at++) {
            random = random * 6364136223846793005u + 1442695040888963407u;
            clause[at] = literals[(random >> 33) % (2 * VARIABLES)];
        }
        OK(smt_lra_assert(s, smt_lra_apply(s, "or", 3, clause)));
    }
}

/* The solver refuses this thread for as long as the other one is checking. */
static void *interrupt_when_busy(void *s) {
    while (smt_lra_pop(s) != SMT_LRA_ERROR_BUSY) {}
    smt_lra_interrupt(s);
    return NULL;
}

static void limits_and_interrupts(smt_lra_solver *s) {
    assert_hard_problem(s);
    pthread_t thread;
    smt_lra_answer answer;
    smt_lra_status status;
    EXPECT(pthread_create(&thread, NULL, interrupt_when_busy, s) == 0);
    while ((status = smt_lra_check(s, &answer)) == SMT_LRA_ERROR_BUSY) {}
    EXPECT(pthread_join(thread, NULL) == 0);
    EXPECT(status == SMT_LRA_OK && answer == SMT_LRA_UNKNOWN_INTERRUPTED);
    OK(smt_lra_set_option(s, "timeout", "0.05"));
    EXPECT(check(s) == SMT_LRA_UNKNOWN_TIMEOUT);
    double conflicts = -1;
    OK(smt_lra_statistic(s, "conflicts", &conflicts));
    EXPECT(conflicts >= 0);
}

int main(void) {
    void (*const tests[])(smt_lra_solver *) = {
        values_are_exact,
        scopes_and_cores,
        scripts_share_the_state,
        optima_are_exact,
        errors_are_codes_with_a_message,
        limits_and_interrupts,
    };
    EXPECT(smt_lra_last_error() == SMT_LRA_OK && *smt_lra_last_message() == 0);
    for (size_t at = 0; at < sizeof tests / sizeof *tests; at++) {
        smt_lra_solver *s = smt_lra_new();
        tests[at](s);
        smt_lra_free(s);
    }
    printf("the C library %s passes\n", smt_lra_version());
    return 0;
}
