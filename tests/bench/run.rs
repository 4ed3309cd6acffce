//! How `run` starts, limits and judges solvers.

use std::process::Command;
use std::time::Duration;

use crate::lab::{Lab, assert_says};

#[test]
fn an_unsolved_file_costs_twice_the_limit() {
    let lab = Lab::new();
    lab.solver("shrug", "echo unknown");
    let output = lab.expect(0, "run b -t 7 -j 2 -s ./yes -s other=./shrug --baseline other");
    assert_says(&output.stdout, "other 0 28.00 1.000 14.00 1.000 0 0 2 0 0 0");
    assert_says(&output.stdout, "two (1) yes 1 ");
}

#[test]
fn a_wrong_answer_fails_the_run_and_its_resumption() {
    let lab = Lab::new();
    lab.solver("no", "echo unsat");
    for _ in 0..2 {
        let output = lab.expect(3, "run b -s ./no");
        assert_says(
            &output.stderr,
            "WRONG ANSWERS (1): b/one/a.smt2: no answered unsat, expected sat",
        );
    }
}

#[test]
fn solvers_that_disagree_fail_the_run() {
    let lab = Lab::new();
    lab.solver("no", "echo unsat");
    let output = lab.expect(3, "run b/two -s ./yes -s ./no");
    assert_says(&output.stderr, "b/two/b.smt2: sat by yes; unsat by no");
}

#[test]
fn each_way_to_end_has_its_outcome() {
    for (script, status, outcome, note) in [
        ("echo success; printf sat", 0, "answered", ""),
        ("echo sat; echo '(error \"no core\")'; exit 1", 0, "answered", ""),
        ("head -c 300000 /dev/zero >&2; echo sat", 0, "answered", ""),
        ("echo unknown; echo sat", 0, "unknown", ""),
        ("echo '(error \"lost\")'; echo unsat", 4, "error", "no answer: (error \"lost\")"),
        ("echo sat; echo unproved >&2; exit 3", 4, "error", "exit status 3: unproved"),
        ("true", 4, "error", "no answer"),
        ("echo sat; kill -KILL $$", 4, "crash", "SIGKILL"),
        ("echo panicked >&2; exit 101", 4, "crash", "exit status 101: panicked"),
    ] {
        let lab = Lab::new();
        lab.solver("mock", script);
        lab.expect(status, "run b/one -s ./mock");
        assert_eq!([lab.column("outcome"), lab.column("note")], [[outcome], [note]], "{script}");
    }
}

#[test]
fn a_solver_at_its_limit_can_still_print_statistics() {
    let lab = Lab::new();
    let stats = r#"{"conflicts":7,"load":0.5}"#;
    lab.write("stats", stats);
    lab.solver("spin", "trap 'echo unknown; cat stats >&2; exit' INT; while :; do :; done");
    lab.expect(0, "run b/one -t 0.05 -s ./spin");
    assert_eq!([lab.column("outcome"), lab.column("stats")], [["timeout"], [stats]]);
}

#[cfg(target_os = "linux")]
#[test]
fn the_limit_counts_cpu_time_of_the_whole_group() {
    let lab = Lab::new();
    lab.solver("nap", "sleep 0.5; echo sat");
    lab.solver("wrapper", "sh -c 'while :; do :; done' & wait");
    lab.expect(0, "run b/one -t 0.2 -s ./nap -s ./wrapper");
    assert_eq!(lab.column("outcome"), ["answered", "timeout"]);
    assert!(lab.column("cpu_s")[1].parse::<f64>().unwrap() > 0.2);
}

#[cfg(target_os = "linux")]
#[test]
fn the_backstop_and_the_memory_limit_are_told_from_timeouts() {
    let lab = Lab::new();
    lab.solver("hang", "exec sleep 60");
    let output = lab.expect(0, "run b/one --wall-timeout 0.1 -s ./hang");
    assert_eq!(lab.column("outcome"), ["stalled"]);
    assert_says(&output.stderr, "wall-clock backstop (1)");
    lab.expect(0, "run b/one --memory-limit 0.01 -s ./hang --overwrite");
    assert_eq!(lab.column("outcome"), ["memout"]);
}

#[test]
fn ctrl_c_kills_the_group_and_keeps_finished_runs() {
    let lab = Lab::new();
    assert!(Command::new("mkfifo").arg(lab.path("alive")).status().unwrap().success());
    lab.solver("hang", "(sleep 60; echo survived) > alive & wait");
    let tool = lab.command("run b/one -s ./yes -s ./hang").spawn().unwrap();
    // Opening returns once the grandchild runs, and reading ends once it is dead.
    let alive = std::fs::File::open(lab.path("alive")).unwrap();
    while lab.column("solver").is_empty() {
        std::thread::sleep(Duration::from_millis(10));
    }
    assert_says(&lab.expect(1, "run b/one -s ./yes").stderr, "another run is writing this file");

    let interrupt = format!("kill -INT {}", tool.id());
    assert!(Command::new("sh").args(["-c", &interrupt]).status().unwrap().success());
    assert_eq!(tool.wait_with_output().unwrap().status.code(), Some(130));
    assert_eq!(std::io::read_to_string(alive).unwrap(), "");
    assert_eq!(lab.column("solver"), ["yes"]);
}

#[test]
fn seeds_reach_the_solvers_that_take_them() {
    let lab = Lab::new();
    lab.solver("smt-lra-old", r#"echo "$@" >> calls; echo sat"#);
    lab.expect(0, "run b/one --seeds 2 -s ./smt-lra-old -s 'p=./yes {file} s={seed}' -s ./yes");
    let file = lab.path("b/one/a.smt2").canonicalize().unwrap();
    assert_eq!(
        lab.read("calls").replace(file.to_str().unwrap(), "F"),
        "--stats=json F\n--stats=json --seed 1 F\nF s=0\nF s=1\nF\n"
    );
}

#[test]
fn mistaken_solvers_are_refused_before_any_run() {
    let lab = Lab::new();
    for (flags, cause) in [
        ("-s ./yes -s ./absent", "found no executable ./absent"),
        ("-s ./yes -s yes=./yes", "two solvers are named yes"),
        ("-s ./yes --baseline z3", "no solver is named z3"),
    ] {
        assert_says(&lab.expect(1, &format!("run b {flags}")).stderr, cause);
    }
    assert!(!lab.path("calls").exists());
}

#[test]
fn a_seed_in_the_command_is_the_one_recorded() {
    let lab = Lab::new();
    lab.expect(0, "run b/one --seeds 2 -s 'a=smt-lra --seed 5' -s 'b=smt-lra --seed=1 --seed=7'");
    assert_eq!(lab.column("seed"), ["5", "7"]);
}

#[test]
fn a_name_may_have_spaces_and_an_argument_an_equals_sign() {
    let lab = Lab::new();
    lab.expect(
        0,
        "run b/one -s 'my solver=smt-lra' -s './yes model=true' -s 'smt-lra new=smt-lra'",
    );
    assert_eq!(lab.column("solver"), ["my solver", "yes model=true", "smt-lra new"]);
    assert_says(&lab.expect(2, "run b -s 'my solver=absent'").stderr, "my, nor absent");
}

#[test]
fn the_runs_go_on_when_nobody_reads_the_output() {
    let lab = Lab::new();
    let (reader, writer) = std::io::pipe().unwrap();
    drop(reader);
    let mut tool = lab.command("run b -v -s ./yes");
    assert!(tool.stdout(writer.try_clone().unwrap()).stderr(writer).status().unwrap().success());
    assert_eq!(lab.column("outcome"), ["answered"; 2]);
}

#[test]
fn the_trace_is_printed_only_when_asked_for() {
    let lab = Lab::new();
    let traces = |level: Option<&str>| {
        let mut tool = lab.command("run b -s ./yes");
        tool.env_remove("RUST_LOG").envs(level.map(|level| ("RUST_LOG", level)));
        String::from_utf8(tool.output().unwrap().stderr).unwrap().contains("found 2 benchmarks")
    };
    assert_eq!([traces(None), traces(Some("info"))], [false, true]);
}
