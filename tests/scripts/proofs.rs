//! Proofs in Alethe. Each is checked for its form, and by Carcara if that is on the path.

use std::collections::HashSet;
use std::process::Command;

use super::{Client, replies, run, run_file};

const DECLARATIONS: &str = "(set-logic QF_LRA)
    (declare-const x Real) (declare-const y Real) (declare-const z Real) (declare-const w Real)
    (declare-const p Bool) (declare-const q Bool) (declare-const r Bool)\n";

const SMALL: &str = "(set-logic QF_LRA) (declare-const x Real) (assert (< x 0)) (assert (> x 1))";

/// Every premise comes before its use and is used, and the last step is the empty clause.
#[track_caller]
fn check(problem: &str, proof: &str) {
    let (mut made, mut unused) = (HashSet::new(), HashSet::new());
    let mut commands = proof.lines().filter(|line| line.len() > 1 && !line.starts_with(';'));
    for line in commands.clone() {
        let premises = line.split_once(":premises (").and_then(|rest| rest.1.split_once(')'));
        for premise in premises.map_or("", |list| list.0).split_whitespace() {
            assert!(made.contains(premise), "{line}");
            unused.remove(premise);
        }
        let label = line.split(' ').nth(1).unwrap();
        assert!(made.insert(label) && unused.insert(label), "{line}");
    }
    assert!(unused.len() == 1 && commands.next_back().unwrap().contains(" (cl) "), "{proof}");

    let folder = tempfile::tempdir().unwrap();
    let paths = [("proof", proof), ("problem", problem)].map(|(name, text)| {
        std::fs::write(folder.path().join(name), text).unwrap();
        folder.path().join(name)
    });
    let mut carcara = Command::new("carcara");
    carcara.args(["check", "--expand-let-bindings", "--allow-int-real-subtyping"]);
    carcara.args(["--apply-function-defs"].iter().filter(|flag| proof.contains(*flag)));
    if let Ok(verdict) = carcara.args(paths).output() {
        let complaint = String::from_utf8_lossy(&verdict.stderr);
        assert_eq!(verdict.stdout, b"valid\n", "{complaint}\n{problem}\n{proof}");
    }
}

/// The checked proof that `--proof` writes for these commands, and the statistics.
#[track_caller]
fn prove(flags: &[&str], commands: &str) -> (String, String) {
    let check_sat = if commands.contains("(check-sat") { "" } else { "(check-sat)" };
    let problem = format!("{DECLARATIONS}{commands}{check_sat}");
    let file = tempfile::NamedTempFile::new().unwrap();
    let run = run(
        &[flags, &["--stats=json", "--proof", file.path().to_str().unwrap()]].concat(),
        &problem,
    );
    assert!(run.status == 0 && run.out.ends_with("unsat\n"), "{commands}\n{run:?}");
    let proof = std::fs::read_to_string(file.path()).unwrap();
    check(&problem, &proof);
    (proof, run.err)
}

#[test]
fn every_operator_is_normalised() {
    for formula in [
        "false",
        "(not (not (not true)))",
        "(and (<= x y z) (< z x))",
        "(and (= x y z) (distinct z w x))",
        "(distinct p q r)",
        "(and (distinct p q) (= q r p))",
        "(and (xor p q r) p q (not r))",
        "(and (=> p q r) p q (not (or r false)))",
        "(not (= (ite p q r) (and (=> p q) (or p r))))",
        "(let ((x (+ x 1)) (y x)) (<= x y))",
        "(and (! (> x 0.5) :named big) (not big))",
        "(and (> (/ x 2 4) (* (+ 1 1) 3 y)) (< (- x) (- (/ 1 3))) (> (- y x (/ 2 4)) -0.5))",
        "(< (ite (not (not (> x 0))) x (- x)) (ite true 0 y))",
        "(distinct (+ 1 (ite (or p q) x (ite r y y))) (ite (and (not p) (not q)) (+ y 1) (+ x 1)))",
    ] {
        for flags in [&[][..], &["--simplify=false"]] {
            prove(flags, &format!("(assert {formula})"));
        }
    }
}

#[test]
fn definitions_are_premises_unless_they_have_parameters() {
    let constants = "(define-fun d () Real (- x y)) (define-fun ahead () Bool (> d 0))";
    let (proof, _) = prove(&[], &format!("{constants} (assert ahead) (assert (< x y))"));
    assert!(proof.contains("(= ahead ") && !proof.contains("--apply-function-defs"), "{proof}");

    let maximum = "(define-fun most ((a Real) (b Real)) Real (ite (> a b) a b))";
    let (proof, _) =
        prove(&[], &format!("{constants} {maximum} (assert (< (most d (most z 0)) d))"));
    assert!(proof.lines().next().unwrap().contains("--apply-function-defs"), "{proof}");
}

#[test]
fn every_pass_of_simplification_is_proved() {
    for (counter, assertions) in [
        (
            "solved_variables",
            "(assert (= x (+ y 1))) (assert (= (* 2 y) z)) (assert (or (< x y) (> z (* 2 x))))",
        ),
        ("propagated_facts", "(assert p) (assert (>= x 2)) (assert (or (not p) (< x 1) (= x 0)))"),
        (
            "lifted_choices",
            "(assert (= x (ite p 1 (ite q 2 y)))) (assert (> y 5)) (assert (< x 0))",
        ),
        (
            "projected_variables",
            "(assert (or (and (< x z) (< z y)) (and (= w (+ x 1)) (<= w y)))) (assert (or (< y x) (= y x)))",
        ),
        (
            "solved_variables",
            "(assert (=> p (= x (+ y 1)))) (assert (or (and p (< x y)) (and p (> x (+ y 2)))))",
        ),
        ("linearized_switches", "(assert (< 3 (+ (ite p 5 0) (ite (> x y) 3 1) (ite q 0 9)) 6))"),
        (
            "enumerated_comparisons",
            "(assert (or (= x 1) (= x 2) (= x 3))) (assert (or (= y 2) (= y 3) (= y 7)))
             (assert (or (= x y) (= x (+ y 1)))) (assert (distinct x y)) (assert (< x 3))",
        ),
        (
            "linearized_switches",
            "(assert (=> p (= x 5))) (assert (or p (= x 0))) (assert (=> q (= y 3)))
             (assert (or q (= y 1))) (assert (< 3 (+ x y) 6))",
        ),
    ] {
        let projects = format!("--project={}", counter == "projected_variables");
        let (_, statistics) = prove(&["--schedules", "short", &projects], assertions);
        let statistics: serde_json::Value = serde_json::from_str(&statistics).unwrap();
        assert!(statistics[counter].as_u64() > Some(0), "{counter}: {assertions}");
    }
}

#[test]
fn search_is_proved() {
    let jobs = ["x", "y", "z", "w"];
    let mut commands = String::new();
    for (at, a) in jobs.iter().enumerate() {
        commands += &format!("(assert (and (<= 0 {a}) (< {a} 3)))");
        for b in &jobs[..at] {
            commands += &format!("(assert (or (>= (- {a} {b}) 1) (>= (- {b} {a}) 1)))");
        }
    }
    for flags in [&[][..], &["--schedules", "short"], &["--certify"]] {
        assert!(prove(flags, &commands).0.matches("la_generic").count() > 10);
    }
}

#[test]
fn only_what_is_needed_is_written_and_shared_terms_are_named() {
    let doubling: String = (0..40).map(|at| format!("(let ((x (+ x x {at})))")).collect();
    let commands = format!(
        "(assert (> z w)) (assert (and (or q r) (> x 0) {doubling} (< x 0) {}))",
        ")".repeat(40)
    );
    let (proof, _) = prove(&[], &commands);
    assert_eq!((proof.matches("(assume").count(), proof.matches("(or q r)").count()), (1, 1));
    assert!(proof.len() < 50_000);
}

#[test]
fn proofs_follow_scopes_and_assumptions() {
    let mut solver = Client::start(&["--produce-proofs"]);
    let mut proof_after = |commands: &str| {
        assert_eq!(solver.ask(&format!("{commands} (get-proof)\n")), "unsat");
        assert_eq!(solver.line(), "(");
        let lines = std::iter::repeat_with(|| solver.line()).take_while(|line| line != ")");
        lines.map(|line| line + "\n").collect::<String>()
    };
    let outer = format!("{DECLARATIONS} (assert (= x (+ y 1))) (assert (=> p (< x 0)))");
    let first = "(assert (< x y)) (check-sat)";
    check(&format!("{outer} {first}"), &proof_after(&format!("{outer} (push 1) {first}")));
    let second = "(check-sat-assuming (q p (> y 0)))";
    check(&format!("{outer} {second}"), &proof_after(&format!("(pop 1) {second}")));
    let clash = "(check-sat-assuming (r (not r)))";
    check(&format!("{outer} {clash}"), &proof_after(clash));
    let third =
        "(set-option :produce-unsat-cores true) (assert (! (and p (> y 3)) :named n)) (check-sat)";
    check(&format!("{outer} {third}"), &proof_after(third));
}

#[test]
fn a_global_definition_outlasts_an_assertion_that_has_no_proof() {
    let script = |body: &str| {
        format!(
            "(set-option :produce-proofs true) (set-option :global-declarations true) {DECLARATIONS}
             (push 1) (assert (> (abs y) 1)) (define-fun f ((a Real)) Bool (< {body} a)) (pop 1)
             (assert (f x)) (check-sat) (get-proof)"
        )
    };
    let proved = run(&[], script("a")).out;
    assert!(proved.starts_with("unsat\n(\n") && proved.contains(" (cl) "), "{proved}");
    let refused = run(&[], script("(abs a)")).out;
    assert!(refused.contains("cannot read the definition of f"), "{refused}");
}

#[test]
fn a_missing_proof_says_why() {
    for (script, cause) in [
        (format!("{SMALL} (check-sat)"), "set :produce-proofs"),
        (format!("{SMALL} (set-option :produce-proofs true) (check-sat)"), "set :produce-proofs"),
        ("(set-option :produce-proofs true) (check-sat)".into(), "the last check answered sat"),
        (
            format!("(set-option :produce-proofs true) {SMALL} (check-sat) (push 1)"),
            "not been checked",
        ),
        (
            format!("(set-option :produce-proofs true) {SMALL} (assert (> (abs x) 0)) (check-sat)"),
            "cannot read (abs x)",
        ),
        (
            format!(
                "(set-option :produce-proofs true) {SMALL} (assert (> (* (ite (> x 2) 1 2) x) 0)) (check-sat)"
            ),
            "only by constants",
        ),
    ] {
        let out = replies(&[], format!("{script} (get-proof)"));
        let last = out.lines().last().unwrap();
        assert!(last.starts_with("(error") && last.contains(cause), "{out}");
    }
    let after_pop = "(push 1) (assert (> (abs x) 0)) (pop 1) (check-sat) (get-proof)";
    assert!(replies(&["--produce-proofs"], format!("{SMALL} {after_pop}")).ends_with("\n)\n"));
}

#[test]
fn what_cannot_give_a_proof_says_so_before_it_searches() {
    let file = tempfile::NamedTempFile::new().unwrap();
    let flags = ["--proof", file.path().to_str().unwrap()];
    let icp = run(&[&flags[..], &["--theory", "icp"]].concat(), SMALL);
    assert!(icp.status == 2 && icp.err.contains("produce-proofs needs"), "{icp:?}");
    let nonlinear = "(set-logic QF_NRA) (declare-const x Real) (assert (< (* x x) 0)) (check-sat)";
    for run in
        [run(&flags, nonlinear), run_file(&flags, "tank.smt", "(benchmark b :formula false)")]
    {
        assert!(
            run.status == 1 && run.out.starts_with("(error") && run.out.contains("proof"),
            "{run:?}"
        );
    }
}

#[test]
fn the_file_holds_a_whole_proof_or_nothing() {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("proof");
    let name = path.to_str().unwrap();
    std::fs::write(&path, "an old proof").unwrap();
    assert_eq!(replies(&["--proof", name], "(check-sat)"), "sat\n");
    assert_eq!(std::fs::read(&path).unwrap(), b"");

    let twice = format!("{SMALL} (check-sat) (assert (> (abs x) 0)) (check-sat)");
    let failed = run(&["--proof", name], twice);
    assert!(failed.status == 1 && failed.out.starts_with("unsat\nunsat\n(error"), "{failed:?}");
    assert_eq!(std::fs::read(&path).unwrap(), b"");

    std::fs::write(&path, SMALL).unwrap();
    assert_eq!(run(&["--proof", name, name], "").status, 2);
    assert_eq!(std::fs::read(&path).unwrap(), SMALL.as_bytes());

    let nowhere = run(&["--proof", &format!("{name}/below")], "(check-sat)");
    assert!(nowhere.status == 1 && nowhere.out.contains("cannot write"), "{nowhere:?}");
}

#[cfg(target_os = "linux")]
#[test]
fn a_full_disk_is_an_error() {
    let full = run(&["--proof", "/dev/full"], format!("{SMALL} (check-sat)"));
    assert!(full.status == 1 && full.out.starts_with("unsat\n(error"), "{full:?}");
    assert!(full.out.contains("cannot write the proof: No space left"), "{full:?}");
}

#[test]
fn the_library_gives_a_proof_with_its_problem() {
    let mut solver = smt_lra::Solver::new();
    solver.set_option("produce-proofs", true).unwrap();
    solver.run_str("(declare-const x Real) (define-fun one () Real 1) (assert (> x one))").unwrap();
    let (x, y) = (solver.find_real("x").unwrap(), solver.new_real());
    solver.assert(y.equals(&x / 3)).unwrap();
    assert_eq!(solver.proof().unwrap_err().kind(), smt_lra::ErrorKind::Unavailable);
    assert_eq!(solver.check_assuming([y.less_than(0)]), Ok(smt_lra::Answer::Unsat));
    let proof = solver.proof().unwrap();
    check(proof.problem(), &proof.to_string());
    assert_eq!(replies(&[], proof.problem()), "unsat\n");
}
