//! Integer programs whose linear relaxation is weak. The checker confirms each answer.

use crate::long_numbers::{count, declare};

const DEMANDS: [u32; 10] = [40, 10, 70, 30, 20, 90, 10, 50, 60, 20];
const SETUP: u32 = 120;

/// Lot sizing: producing in a period costs a setup, and each unit in stock costs 1 a period.
/// Defines `cost`. `switch` gives the assertion that period `t` has a setup or none.
fn lot_sizing(switch: impl Fn(usize) -> String) -> String {
    let mut text = declare("made", 10) + &declare("stock", 11) + &declare("setup", 10);
    let mut cost = String::new();
    for (t, demand) in DEMANDS.iter().enumerate() {
        let next = t + 1;
        text += &format!("(assert (= (+ stock{t} made{t}) (+ stock{next} {demand})))");
        text += &format!("(assert (<= 0 made{t} (* 1000 setup{t})))(assert (<= 0 stock{next}))");
        text += &format!("(assert (<= 0 setup{t} 1)){}", switch(t));
        cost += &format!(" stock{next} (* {SETUP} setup{t})");
    }
    text + &format!("(assert (= stock0 0))(define-fun cost () Real (+{cost}))")
}

fn zero_or_one(t: usize) -> String {
    format!("(assert (or (<= setup{t} 0) (>= setup{t} 1)))")
}

/// By dynamic programming over the last period with a setup.
fn optimum() -> u32 {
    let mut best = vec![0];
    for end in 1..=DEMANDS.len() {
        let held =
            |start: usize| DEMANDS[start..end].iter().zip(0..).map(|(d, age)| d * age).sum::<u32>();
        best.push((0..end).map(|start| best[start] + SETUP + held(start)).min().unwrap());
    }
    best[DEMANDS.len()]
}

const FLAGS: [&str; 2] =
    ["--schedules=cutting_planes_after:1+slice_conflicts:1", "--simplify=false"];

#[test]
fn cuts_keep_the_optimum_and_shorten_the_refutation_below_it() {
    let script = |most| lot_sizing(zero_or_one) + &format!("(assert (<= cost {most}))(check-sat)");
    assert!(count(&FLAGS, &script(optimum()), "sat\n", "cutting_planes") > 0);
    let (script, without) =
        (script(optimum() - 1), [&FLAGS[..], &["--cutting-planes=false"]].concat());
    let conflicts =
        [&FLAGS[..], &without].map(|flags| count(flags, &script, "unsat\n", "conflicts"));
    assert!(conflicts[0] < conflicts[1], "{conflicts:?}");
}

#[test]
fn cuts_go_with_the_scope_whose_disjunctions_they_rest_on() {
    let switches: String = (0..DEMANDS.len()).map(zero_or_one).collect();
    let goal = format!("(assert (< cost {}))", optimum());
    let script = lot_sizing(|_| String::new()) + &goal + "(push 1)" + &switches;
    let script = script + "(check-sat)(pop 1)(assert (< cost 100))(check-sat)";
    assert!(count(&FLAGS, &script, "unsat\nsat\n", "cutting_planes") > 0);
}

#[test]
fn cuts_rest_on_the_assumptions_that_they_use() {
    let early = "(check-sat-assuming ((<= stock1 0)))";
    let script =
        lot_sizing(zero_or_one) + &format!("(assert (<= cost {})){early}(check-sat)", optimum());
    assert!(count(&FLAGS, &script, "unsat\nsat\n", "cutting_planes") > 0);
}
