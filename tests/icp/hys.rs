//! The `.hys` language, and the compression of the implication graph.

use crate::{Run, run};

fn solve(declarations: &str, constraints: &str, flags: &[&str]) -> Run {
    run("a.hys", &format!("DECL\n{declarations}\nEXPR\n{constraints}\n"), flags)
}

#[test]
fn operators_bind_and_compute_as_documented() {
    for fact in [
        "1 + 2 * 3 = 7 and 8 / 2 / 2 = 2 and 5 - 2 - 1 = 2",
        "-2^2 = -4 and 2^3^2 = 512 and 2^-1 = .5 and pow(3, 0) = 1",
        "nrt(-27, 3) = -3 and sqrt(2.25) = 1.5 and 1.5e-2 = 0.015 and 1E2 = 100",
        "abs(-2) = 2 and min(1, 2) = 1 and max(1, 2) = 2 and ite(1 < 2, 3, 4) = 3",
        "exp(0) = 1 and log(1) = 0 and sin(0) = 0 and cos(0) = 1",
        "exp(1) > 2.718 and log(10) < 2.303 and sin(3) > 0 and cos(2) < 0",
        "true or false and false",
        "true xor true and false",
        "true or true xor true",
        "false -> false -> false",
        "not (false -> false <-> false)",
        "! 1 > 2 and 1 != 2",
        "(true nand false) and (false nor false) and (false nxor false) and (false impl true)",
        "true + true + false = 2 -- a comment;\n",
    ] {
        assert_eq!(solve("", &format!("{fact};"), &[]).out, "sat", "{fact}");
        assert_eq!(solve("", &format!("!({fact});"), &[]).out, "unsat", "{fact}");
    }
}

#[test]
fn a_model_gives_each_variable_its_sort() {
    let declarations = "define top = 2 * 3; int [-top, top] a, b; real [0, 1] x; boole p;";
    let run = solve(
        declarations,
        "a*a + b*b = 25; a < 0; b > -a; x * b = 1; p <-> x < 1;",
        &["--model", "--certify"],
    );
    let model = "(define-fun a () Int (- 3))\n  (define-fun b () Int 4)\n  \
        (define-fun x () Real (/ 1.0 4.0))\n  (define-fun p () Bool true)";
    assert_eq!((run.out, run.err.as_str()), (format!("sat\n(\n  {model}\n)"), ""));
}

#[test]
fn only_linear_real_files_go_to_the_simplex() {
    let uses_intervals = |kind: &str, constraint: &str, answer: &str| {
        let run = solve(&format!("{kind} [0, 9] x;"), constraint, &["--stats"]);
        assert_eq!(run.out, answer);
        run.err.contains("contractions")
    };
    assert!(!uses_intervals("float", "max(2 * x, 0) = 1;", "sat"));
    assert!(uses_intervals("int", "2 * x = 1;", "unsat"));
    assert!(uses_intervals("float", "x * x = 4;", "sat"));
    let refused = solve("int [0, 9] x;", "", &["--theory", "simplex"]);
    assert!(refused.status == Some(1) && refused.out.contains("a.hys:2:12"), "{}", refused.out);
}

#[test]
fn faults_are_refused_by_name_and_line() {
    for (declarations, constraints, error) in [
        ("float [0, 1] x;\nINIT", "", "3:1: the section INIT is not supported"),
        ("float [0, 1] x;", "x' = x;", "4:2: primed variables are not supported"),
        ("float [0, 1] x;", "tan(x) > 0;", "4:1: tan is not a supported function"),
        ("float [0, 1] x;", "x % 2 = 0;", "4:3: % is not a supported operator"),
        ("float [0, 1] x;", "2^x > 0;", "4:2: an exponent must be a constant integer"),
        ("float [0, 1] x;", "nrt(x, 0) > 0;", "4:1: a root's degree must be"),
        ("float [0, 1] x;", "min(x) > 0;", "4:1: min takes 2 arguments, not 1"),
        ("float [0, 1] x;", "x / 0 > 0;", "4:3: division by zero"),
        ("float [0, 1] x;", "x + 1;", "4:1: expected a formula"),
        ("float [0, 1] x;", "x > y;", "4:5: y is not declared"),
        ("float [0, 1] x;", "x > 2x;", "4:5: 2x is not a number"),
        ("float [0, 1] x;", "x > 1e99999;", "4:5: 1e99999 is not a number"),
        ("float [0, 1] x;", "x > ;", "4:5: expected an expression, found ;"),
        ("float [0, 1] x;", "x > 0", "4:6: expected an operator"),
        ("float [0, 1] x, x;", "", "2:17: x is already declared"),
        ("float x; float [0, x] y;", "", "2:20: the end of a range must be"),
        ("double [0, 1] x;", "", "2:1: expected a declaration"),
    ] {
        let run = solve(declarations, constraints, &[]);
        assert!(
            run.out.starts_with(&format!("(error \"a.hys:{error}")),
            "not {error}: {}",
            run.out
        );
        assert_eq!(run.status, Some(1));
    }
}

#[test]
fn depth_costs_no_stack() {
    let nest = format!("{}x{} > 2;", "sin(-(".repeat(30_000), "))".repeat(30_000));
    assert_eq!(solve("float [0, 1] x;", &nest, &[]).out, "unsat");
}

#[test]
fn an_irrational_solution_gives_unknown_and_a_candidate_box() {
    let run = solve("float [0, 9] x; boole p;", "x^2 = 2; p;", &["--model"]);
    let lines = "; candidate box, not proved to hold a solution\n;   x in (1.414213562373095, 1.4142135623730951)";
    assert_eq!(run.out, format!("unknown\n{lines}\n;   p is true"));
}

#[test]
fn the_example_is_proved_on_a_box() {
    let run = run(
        "a.hys",
        include_str!("../../benchmarks/examples/throw.hys"),
        &["--certify", "--stats=json"],
    );
    assert_eq!((run.out.as_str(), run.figure("icp_proved_by_box")), ("sat", 1.0));
    assert!(run.err.starts_with("; sat is not certified"), "{}", run.err);
}

#[test]
fn compression_keeps_the_graph_of_two_close_lines_small() {
    // A hundredth of the work of the paper's figure, for the sake of debug builds.
    let lines = include_str!("../../benchmarks/examples/lines.hys").replace("2.00001", "2.001");
    let [on, off] = ["--icp-compression=true", "--icp-compression=false"]
        .map(|flag| run("a.hys", &lines, &["--theory", "icp", "--stats=json", flag]));
    for run in [&on, &off] {
        assert_eq!((run.out.as_str(), run.figure("decisions")), ("unsat", 0.0));
    }
    assert!(on.figure("icp_peak_graph_bytes") < 2e3 && off.figure("icp_peak_graph_bytes") > 1e6);
    assert!(on.figure("icp_saved_bytes") > 1e6 && off.figure("icp_removed_nodes") == 0.0);
}
