/* smt-lra: an exact SMT solver for linear real arithmetic.
 *
 * A function that makes a term returns 0 when it fails, and any other returns a status. Then
 * smt_lra_last_message says why. A null pointer is an error, not a crash. Strings are UTF-8.
 * A string or array that a solver hands out lasts until it hands out the next.
 * A solver serves one thread at a time, but any thread may call smt_lra_interrupt. */

#ifndef SMT_LRA_H
#define SMT_LRA_H

/* Generated from the Rust source: UPDATE_HEADER=1 cargo test -p smt-lra-c */

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

// How a call ended. Later versions may add codes.
typedef enum {
  // It succeeded.
  SMT_LRA_OK = 0,
  // A pointer is null, a string is not UTF-8, or a term is not a live one of this solver.
  SMT_LRA_ERROR_ARGUMENT = 1,
  // A term or a script is malformed, or beyond what the solver supports.
  SMT_LRA_ERROR_INPUT = 2,
  // An option is unknown, has a bad value, or cannot take effect with the others.
  SMT_LRA_ERROR_OPTION = 3,
  // What was asked for does not exist at present: a model, a core, or a scope to pop.
  SMT_LRA_ERROR_UNAVAILABLE = 4,
  // Another thread is using the solver.
  SMT_LRA_ERROR_BUSY = 5,
  // The independent check refused an answer. This is a bug in the solver.
  SMT_LRA_ERROR_CERTIFICATION = 6,
  // A bug in the solver. All that can still be done with it is to free it.
  SMT_LRA_ERROR_INTERNAL = 7,
} smt_lra_status;

// The result of a check. All but the first two mean unknown, and later versions may add reasons.
typedef enum {
  // The assertions can hold together, and there is a model.
  SMT_LRA_SAT = 1,
  // They cannot.
  SMT_LRA_UNSAT = 2,
  // The option "timeout" was reached.
  SMT_LRA_UNKNOWN_TIMEOUT = 3,
  // The option "memory-limit" was reached.
  SMT_LRA_UNKNOWN_MEMORY = 4,
  // The check was interrupted.
  SMT_LRA_UNKNOWN_INTERRUPTED = 5,
  // The chosen method cannot decide the formula.
  SMT_LRA_UNKNOWN_INCOMPLETE = 6,
} smt_lra_answer;

// An incremental solver.
typedef struct smt_lra_solver smt_lra_solver;

// A term of one solver. It outlasts scopes, until it is released or the solver is freed.
// 0 is no term: a call that is given it fails and keeps the last message, so calls may nest.
typedef uint64_t smt_lra_term;

// An optimum, or a bound on one.
typedef struct {
  // The number, exactly, such as "-7/3"; or "oo" or "-oo".
  const char *exact;
  // The double nearest to it, which may be infinite.
  double nearest;
  // 0 if a model reaches the number or it is infinite. Otherwise models only come as close as
  // one likes: from above if this is 1, and from below if it is -1.
  int epsilon;
} smt_lra_bound;

#ifdef __cplusplus
extern "C" {
#endif // __cplusplus

// The status of this thread's last call that failed, or SMT_LRA_OK if none has.
smt_lra_status smt_lra_last_error(void);

// Why this thread's last call that failed did so. The string lasts until another fails.
const char *smt_lra_last_message(void);

// The library's version, such as "0.1.0".
const char *smt_lra_version(void);

// A solver with the default options, or null on failure.
smt_lra_solver *smt_lra_new(void);

// Frees a solver with all its terms and strings. No other call on it may be running.
// Null is ignored.
void smt_lra_free(smt_lra_solver *solver);

// Sets an option, with the name and value of a flag of the command: "timeout" in seconds,
// "memory-limit" in megabytes for the whole process, "certify" to "true", and so on.
smt_lra_status smt_lra_set_option(const smt_lra_solver *solver,
                                  const char *name,
                                  const char *value);

// Adds a formula to the innermost scope. Fails if it is not linear or divides by zero.
smt_lra_status smt_lra_assert(const smt_lra_solver *solver, smt_lra_term formula);

// Like smt_lra_assert, with a name for smt_lra_unsat_core.
smt_lra_status smt_lra_assert_named(const smt_lra_solver *solver,
                                    const char *name,
                                    smt_lra_term formula);

// Opens a scope.
smt_lra_status smt_lra_push(const smt_lra_solver *solver);

// Closes the innermost scope, and drops its assertions and objectives.
smt_lra_status smt_lra_pop(const smt_lra_solver *solver);

// Decides whether the assertions can hold together, and optimises if there are objectives.
// Reaching a limit is an answer, not an error.
smt_lra_status smt_lra_check(const smt_lra_solver *solver, smt_lra_answer *result);

// Like smt_lra_check, with formulas that hold for this check only.
smt_lra_status smt_lra_check_assuming(const smt_lra_solver *solver,
                                      size_t count,
                                      const smt_lra_term *assumptions,
                                      smt_lra_answer *result);

// Makes the check that is running answer unknown, or the next one if none is. It may be called
// from any thread, and from a signal handler. Null is ignored.
void smt_lra_interrupt(const smt_lra_solver *solver);

// Runs SMT-LIB text as the command does. Scripts and calls share their variables, assertions,
// scopes and options. Unless `replies` is null it gets the replies, even if the script is at fault.
smt_lra_status smt_lra_run(const smt_lra_solver *solver, const char *script, const char **replies);

// The real variable with this name, which scripts may use too. A null name gives a fresh one.
smt_lra_term smt_lra_real(const smt_lra_solver *solver, const char *name);

// Like smt_lra_real, for a Boolean variable.
smt_lra_term smt_lra_bool(const smt_lra_solver *solver, const char *name);

// The constant true or false.
smt_lra_term smt_lra_truth(const smt_lra_solver *solver, bool value);

// A real constant with a whole value.
smt_lra_term smt_lra_integer(const smt_lra_solver *solver, int64_t value);

// A real constant, read exactly from text such as "-3", "0.25", "1e-6" or "2/3".
smt_lra_term smt_lra_number(const smt_lra_solver *solver, const char *digits);

// A real constant: the shortest decimal that reads back as this double. So 0.1 is a tenth.
smt_lra_term smt_lra_double(const smt_lra_solver *solver, double value);

// An operator, by its name in SMT-LIB, applied to terms: "not", "and", "or", "xor", "=>", "ite",
// "=", "distinct", "<", "<=", ">=", ">", "+", "-", "*" or "/". The pseudo-Boolean "pble", "pbge"
// and "pbeq" take a bound, and then each weight followed by its formula.
smt_lra_term smt_lra_apply(const smt_lra_solver *solver,
                           const char *name,
                           size_t count,
                           const smt_lra_term *arguments);

// smt_lra_apply, for one argument.
smt_lra_term smt_lra_unary(const smt_lra_solver *solver, const char *name, smt_lra_term argument);

// smt_lra_apply, for two arguments.
smt_lra_term smt_lra_binary(const smt_lra_solver *solver,
                            const char *name,
                            smt_lra_term left,
                            smt_lra_term right);

// The term in SMT-LIB.
smt_lra_status smt_lra_term_text(const smt_lra_solver *solver,
                                 smt_lra_term term,
                                 const char **result);

// Gives up a term early. Assertions and terms that were built from it stay valid.
smt_lra_status smt_lra_release(const smt_lra_solver *solver, smt_lra_term term);

// The exact value of a real term, such as "-7/3" or "4". The model lasts from the answer sat
// until the next assertion, push, pop or check.
smt_lra_status smt_lra_value_string(const smt_lra_solver *solver,
                                    smt_lra_term term,
                                    const char **result);

// The double nearest to the value of a real term.
smt_lra_status smt_lra_value_double(const smt_lra_solver *solver,
                                    smt_lra_term term,
                                    double *result);

// Whether a formula holds in the model.
smt_lra_status smt_lra_value_bool(const smt_lra_solver *solver, smt_lra_term formula, bool *result);

// After the answer unsat: the names of the named assertions that it needed.
smt_lra_status smt_lra_unsat_core(const smt_lra_solver *solver,
                                  size_t *count,
                                  const char *const **names);

// After the answer unsat: the assumptions that it needed, as they were given.
smt_lra_status smt_lra_unsat_assumptions(const smt_lra_solver *solver,
                                         size_t *count,
                                         const smt_lra_term **assumptions);

// A counter of all checks so far, such as "conflicts" or "pivots".
smt_lra_status smt_lra_statistic(const smt_lra_solver *solver, const char *name, double *result);

// Makes the checks in this scope look for the least value of a term. Unless `index` is null it
// gets the objective's place in the order, from 0. The option "priority" says how several
// objectives combine: "lex", "box" or "pareto".
smt_lra_status smt_lra_minimize(const smt_lra_solver *solver, smt_lra_term term, size_t *index);

// Like smt_lra_minimize, for the greatest value.
smt_lra_status smt_lra_maximize(const smt_lra_solver *solver, smt_lra_term term, size_t *index);

// Adds a formula that a model may break, at the cost of a constant weight. Those of one group make
// one objective, to minimise their total cost; "" is the default group. `index` is as for
// smt_lra_minimize.
smt_lra_status smt_lra_assert_soft(const smt_lra_solver *solver,
                                   const char *group,
                                   smt_lra_term formula,
                                   smt_lra_term weight,
                                   size_t *index);

// What the last check found of an objective's optimum. After the answer sat the two ends are
// equal. After unknown they may differ, and values are those of the best model, if one was found.
smt_lra_status smt_lra_optimum(const smt_lra_solver *solver,
                               size_t index,
                               smt_lra_bound *lower,
                               smt_lra_bound *upper);

#ifdef __cplusplus
}  // extern "C"
#endif  // __cplusplus

#endif  /* SMT_LRA_H */
