//! Time, memory, Ctrl-C and a closed pipe.

use crate::{Client, hard_problem, replies, run, run_file};

/// Enough text for the limits to be looked at while it is read, with a contradiction in the middle.
fn long_contradictions() -> [String; 2] {
    let padding = "(assert (< x 1))".repeat(100);
    let conjuncts = "(< x 1) ".repeat(10_000);
    [
        format!("(declare-const x Real) {padding} (assert (> x 2)) {padding}"),
        format!("(declare-const x Real) (assert (and {conjuncts} (> x 2) {conjuncts}))"),
    ]
}

#[test]
fn after_a_timeout_the_script_learns_why_and_goes_on() {
    let script = format!(
        "(push) {} (set-option :timeout 50) (check-sat) (get-info :reason-unknown) (pop)
         (set-option :timeout 0) (check-sat)",
        hard_problem()
    );
    assert_eq!(replies(&[], script), "unknown\n(:reason-unknown timeout)\nsat\n");
}

#[test]
fn the_memory_limit_gives_unknown() {
    for text in long_contradictions() {
        let out =
            replies(&["--memory-limit", "1"], text + "(check-sat) (get-info :reason-unknown)");
        assert_eq!(out, "unknown\n(:reason-unknown memout)\n");
    }
}

#[test]
fn a_limit_that_strikes_while_reading_loses_no_assertion_and_no_reply() {
    for text in long_contradictions() {
        let script = format!(
            "{text} (echo \"a\") (push) (check-sat) (get-info :reason-unknown) (get-model)
             (check-sat) (get-info :assertion-stack-levels) (set-option :timeout 0) (check-sat)"
        );
        let out = replies(&["--timeout", "0", "--warnings=false"], script);
        let lines: Vec<_> = out.lines().map(|line| line.split(" \"").next().unwrap()).collect();
        let reason = "(:reason-unknown timeout)";
        let levels = "(:assertion-stack-levels 1)";
        assert_eq!(lines, ["\"a\"", "unknown", reason, "(error", "unknown", levels, "unsat"]);
    }
}

#[test]
fn a_fault_in_postponed_text_still_ends_the_run() {
    let [text, _] = long_contradictions();
    let script = text + "(assert oops) (check-sat) (set-option :timeout 0) (check-sat)";
    let run = run(&["--timeout", "0"], script);
    assert!(run.out.starts_with("unknown\n(error") && run.out.lines().count() == 2, "{run:?}");
    assert_eq!(run.status, 1);
}

#[test]
fn a_check_too_far_ahead_ends_the_run_with_unknown() {
    let script =
        format!("(assert (and {}))", "true ".repeat(2_700_000)) + "(check-sat) (check-sat)";
    let run = run_file(&["--timeout", "0"], "a.smt2", script);
    assert_eq!((run.out.as_str(), run.status), ("unknown\n", 0));
}

#[test]
fn a_client_that_reads_each_reply_has_its_commands_run_despite_the_timeout() {
    let [_, text] = long_contradictions();
    let script = format!("(set-option :print-success true) {text} (check-sat)");
    assert_eq!(
        replies(&["--timeout", "0", "--warnings=false"], script),
        "success\nsuccess\nsuccess\nunknown\n"
    );
}

#[test]
fn waiting_for_input_does_not_count() {
    let mut client = Client::start(&["--timeout", "1"]);
    assert_eq!(client.ask("(echo \"up\")"), "\"up\"");
    std::thread::sleep(std::time::Duration::from_millis(1100));
    assert_eq!(client.ask("(check-sat)"), "sat");
}

#[test]
fn a_closed_output_ends_the_run_quietly() {
    let Client { mut child, replies } = Client::start(&[]);
    drop(replies);
    let mut input = child.stdin.take().unwrap();
    // The input stays open, so only the closed output can end the run.
    while std::io::Write::write_all(&mut input, b"(check-sat)").is_ok() {}
    let output = child.wait_with_output().unwrap();
    assert_eq!((output.status.code(), output.stderr), (Some(0), Vec::new()));
}

#[cfg(unix)]
fn send_signal(client: &Client, signal: libc::c_int) {
    // SAFETY: `kill` touches no memory, and the child has not been reaped, so its id is its own.
    assert_eq!(unsafe { libc::kill(client.child.id() as libc::pid_t, signal) }, 0);
}

#[cfg(unix)]
#[test]
fn ctrl_c_interrupts_the_check_and_statistics_follow() {
    use std::io::{BufRead, BufReader};

    let mut client = Client::start(&["-v", "--stats=json"]);
    let mut log = BufReader::new(client.child.stderr.take().unwrap()).lines();
    client.send(&format!("(push) {} (check-sat)", hard_problem()));
    // The first line of progress shows that the search is under way.
    log.next().unwrap().unwrap();
    send_signal(&client, libc::SIGINT);
    assert_eq!(client.line(), "unknown");
    assert_eq!(client.ask("(get-info :reason-unknown)"), "(:reason-unknown interrupted)");
    assert_eq!(client.ask("(pop) (check-sat) (exit)"), "sat");
    assert!(log.last().unwrap().unwrap().starts_with('{'));
    assert!(client.child.wait().unwrap().success());
}

#[cfg(unix)]
#[test]
fn ctrl_c_ends_the_wait_for_the_rest_of_a_command() {
    let mut client = Client::start(&[]);
    client.ask("(echo \"up\") (assert (and");
    while client.child.try_wait().unwrap().is_none() {
        send_signal(&client, libc::SIGINT);
        std::thread::sleep(std::time::Duration::from_millis(10));
    }
    assert_eq!(client.line(), "unknown");
}

#[cfg(unix)]
#[test]
fn sigterm_answers_the_check_and_ends_the_run_with_statistics() {
    use std::io::{BufRead, BufReader};

    let mut client = Client::start(&["-v", "--stats=json"]);
    let mut log = BufReader::new(client.child.stderr.take().unwrap()).lines();
    client.send(&hard_problem());
    client.send("(check-sat) (get-info :reason-unknown) (check-sat)");
    log.next().unwrap().unwrap();
    send_signal(&client, libc::SIGTERM);
    let lines = [(); 3].map(|()| client.line());
    assert_eq!(lines, ["unknown", "(:reason-unknown interrupted)", ""]);
    assert!(log.last().unwrap().unwrap().starts_with('{'));
}

#[cfg(unix)]
#[test]
fn sigterm_ends_the_wait_for_input_after_a_check() {
    let mut client = Client::start(&[]);
    assert_eq!(client.ask("(check-sat)"), "sat");
    send_signal(&client, libc::SIGTERM);
    assert_eq!(client.line(), "");
    assert!(client.child.wait().unwrap().success());
}

#[test]
fn a_model_too_large_for_the_memory_limit_is_an_error_and_the_script_goes_on() {
    let names: String = (0..5000).map(|at| format!("(declare-const x{at} Real)")).collect();
    let script = format!("{names} (check-sat) (set-option :memory-limit 1) (get-model) (eval x0)");
    let out = replies(&[], script);
    assert!(out.contains("the memory limit was reached") && out.ends_with(")\n0.0\n"), "{out}");
}
