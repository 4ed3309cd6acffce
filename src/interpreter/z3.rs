//! Z3's parameters, as `set-option` takes them in its dialect.

/// The digits that `:pp.decimal` prints unless `:pp.decimal_precision` is set.
pub(super) const DEFAULT_PRECISION: u64 = 10;

/// Those that mean something here, with the option that they set.
const COUNTERPARTS: &[(&str, &str)] = &[
    ("dump_models", "model"),
    ("memory_max_size", "memory-limit"),
    ("model", "produce-models"),
    ("proof", "produce-proofs"),
    ("random_seed", "seed"),
    ("sat.core.minimize", "minimal-cores"),
    ("sat.random_seed", "seed"),
    ("smt.core.minimize", "minimal-cores"),
    ("smt.random_seed", "seed"),
    ("smt.threads", "threads"),
    ("smt.timeout", "timeout"),
    ("solver.timeout", "timeout"),
    ("opt.priority", "priority"),
    ("opt.timeout", "timeout"),
    ("timeout", "timeout"),
    ("unsat_core", "produce-unsat-cores"),
    ("verbose", "verbosity"),
    ("warning", "warnings"),
];

/// The global parameters and the modules whose settings tune Z3's own engines and printer.
const WITHOUT_EFFECT: &str = "ackermannization algebraic auto_config combined_solver ctrl_c \
    debug_ref_count dot_proof_file encoding error_behavior expand_definitions factor fixedpoint fp \
    int_real_coercions lp memory_high_watermark memory_high_watermark_mb memory_max_alloc_count \
    model model_compress model_evaluator model_validate nlsat nnf opt parallel parser pi pp \
    print_warning rcf rewriter rlimit sat sls smt solver stats tactic trace trace_file_name \
    type_check well_sorted_check";

/// Z3 ignores the letter case of a name, and takes a dash for an underscore.
pub(super) fn normalize(name: &str) -> String {
    name.to_ascii_lowercase().replace('-', "_")
}

/// The option that a parameter sets.
pub(super) fn counterpart(name: &str) -> Option<&'static str> {
    let name = normalize(name);
    COUNTERPARTS.iter().find(|row| row.0 == name).map(|row| row.1)
}

/// Whether Z3 has a global parameter or a module of this name.
pub(super) fn is_parameter(name: &str) -> bool {
    let name = normalize(name);
    WITHOUT_EFFECT.split(' ').any(|known| name.split('.').next() == Some(known))
}
