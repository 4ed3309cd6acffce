//! Runs the scripts in `conformance/`, whose comments give the replies:
//!
//! - `; => text` is exactly that line;
//! - `; => error` is one error;
//! - `; => set a b` is a list of these items in any order.

use std::fs;

use crate::{run, run_file};

fn scripts_in(folder: &str) -> Vec<(String, String)> {
    let folder = format!("{}/tests/scripts/conformance/{folder}", env!("CARGO_MANIFEST_DIR"));
    let scripts: Vec<_> = fs::read_dir(folder)
        .unwrap()
        .map(|entry| entry.unwrap())
        .filter(|entry| entry.path().is_file())
        .map(|entry| (entry.file_name().into_string().unwrap(), entry.path()))
        .map(|(name, path)| (name, fs::read_to_string(path).unwrap()))
        .collect();
    assert!(!scripts.is_empty());
    scripts
}

/// Those on the standard, and those on what has only one possible meaning outside it.
fn scripts() -> Vec<(String, String)> {
    [scripts_in(""), scripts_in("plain")].concat()
}

/// The scripts that run to their end, and so can be followed by more.
fn scripts_that_go_on() -> impl Iterator<Item = (String, String)> {
    let goes_on =
        |(name, text): &(String, String)| !name.starts_with("refuses-") && !text.contains("(exit)");
    scripts().into_iter().filter(goes_on)
}

/// The items of a list without its own parentheses, sorted.
fn items(list: &str) -> Vec<String> {
    let (mut items, mut depth) = (vec![String::new()], 0);
    for character in list.chars() {
        depth += i32::from(character == '(') - i32::from(character == ')');
        match character {
            ' ' if depth == 0 => items.push(String::new()),
            _ => items.last_mut().unwrap().push(character),
        }
    }
    items.sort();
    items
}

#[track_caller]
fn assert_replies(name: &str, script: &str, out: &str) {
    let expected: Vec<_> = script.lines().filter_map(|line| line.split("; => ").nth(1)).collect();
    assert_eq!(out.lines().count(), expected.len(), "{name}:\n{out}");
    for (line, expected) in out.lines().zip(expected) {
        let fits = if expected == "error" {
            let message = line.strip_prefix("(error \"").and_then(|rest| rest.strip_suffix("\")"));
            message.is_some_and(|message| !message.contains('"'))
        } else if let Some(set) = expected.strip_prefix("set ") {
            let list = line.strip_prefix('(').and_then(|rest| rest.strip_suffix(')'));
            list.is_some_and(|list| items(list) == items(set))
        } else {
            line == expected
        };
        assert!(fits, "{name}: expected {expected}, got {line}");
    }
}

#[test]
fn every_script_gets_its_replies_from_a_file_and_from_a_pipe() {
    for (name, script) in scripts() {
        for run in [run_file(&[], &name, &script), run(&[], &script)] {
            assert_replies(&name, &script, &run.out);
            assert_eq!(run.err, "", "{name}");
            let is_faulty = name.starts_with("refuses-") || name.contains("sees-error");
            assert_eq!(run.status, i32::from(is_faulty), "{name}");
        }
    }
}

#[test]
fn the_dialect_gives_the_replies_of_z3() {
    for (name, script) in [scripts_in("plain"), scripts_in("z3")].concat() {
        assert_replies(&name, &script, &crate::replies(&["--dialect", "z3"], &script));
    }
}

#[test]
fn reset_leaves_no_trace_of_earlier_scripts() {
    let with_reset = |(_, text): (String, String)| {
        let reply = if text.contains(":print-success") { " ; => success" } else { "" };
        format!("{text}(reset){reply}\n")
    };
    let all = scripts_that_go_on().map(with_reset).collect::<String>().repeat(2);
    assert_replies("all", &all, &run(&[], &all).out);
}

#[test]
fn pop_and_reset_assertions_leave_no_trace_of_earlier_scripts() {
    let fits_in_a_scope = |(_, text): &(String, String)| {
        !text.contains(":print-success") && !text.contains(":global-declarations")
    };
    let mut all = String::new();
    for (_, text) in scripts_that_go_on().filter(fits_in_a_scope) {
        let left_open = text.matches("(push 1)").count() - text.matches("(pop 1)").count();
        all += &format!("(push 1)\n{text}(pop {})\n", left_open + 1).repeat(2);
        all += &format!("{text}(reset-assertions)\n");
    }
    assert_replies("all", &all, &run(&[], &all).out);
}
