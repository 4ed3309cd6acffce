use super::*;

#[test]
fn every_spelling_of_a_value_is_read_exactly_and_survives_the_results_file() {
    let reply = "(objectives (x (+ (/ 3.0 2.0) epsilon)) ((+ x y) (+ 4 (* (- 3.0) epsilon)))
        (|a )| (* (- 1) oo)) ( 1.250) (y (interval (- (/ 1 3)) oo)) (z (/ 1 0)) (w 0.33?))";
    let values = Value::all_in_reply(reply).unwrap();
    let objectives = Objectives { priority: Priority::Boxed, values };
    assert_eq!(objectives.to_string(), "box: 3/2+epsilon 4-epsilon -oo 5/4 -1/3..oo ? ?");
    assert_eq!(objectives.to_string().parse(), Ok(objectives));
}

#[test]
fn only_values_that_the_script_determines_can_contradict() {
    for (priority, ours, theirs, expected) in [
        ("lex", "1 2", "1 2", false),
        ("lex", "1 2", "1 3", true),
        ("lex", "1", "1+epsilon", true),
        ("lex", "1", "1 2", true),
        ("lex", "oo 2", "oo 3", false),
        ("lex", "1-epsilon 2", "1-epsilon 3", false),
        ("box", "oo 2", "oo 3", true),
        ("pareto", "1 2", "2 1", false),
        ("lex", "1+epsilon 2", "0..1 3", false),
        ("lex", "1", "2..oo", true),
        ("lex", "1", "?", false),
    ] {
        let [a, b] =
            [ours, theirs].map(|v| format!("{priority}: {v}").parse::<Objectives>().unwrap());
        assert_eq!([a.contradict(&b), b.contradict(&a)], [expected; 2], "{a} and {b}");
    }
}

#[test]
fn the_priority_is_the_one_at_the_first_check() {
    let script = "; :opt.priority pareto
        (set-option :opt.priority box)(check-sat)(set-option :opt.priority pareto)";
    assert_eq!(Priority::of_script(script), Priority::Boxed);
}
