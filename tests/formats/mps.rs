//! What the sections of an MPS file mean, and what is refused.

use crate::{FIXED, FREE, answer, assert_refused, execute, model, run};

/// Those of a few points that `x` can take, when it stands alone in a row `r` of this type.
fn points(row: &str, sections: &str) -> Vec<i32> {
    let feasible = |point: &i32| {
        let file = format!(
            "ROWS\n {row} r\n E pin\nCOLUMNS\n x r 1 pin 1\nRHS\n b pin {point}\n{sections}\nENDATA\n"
        );
        answer("a.mps", file) == "sat"
    };
    (-3..=3).filter(feasible).collect()
}

#[test]
fn both_layouts_give_the_exact_model_under_the_column_names() {
    let values = [" () Real (/ 11.0 2.0)", " () Real (/ 5.0 2.0)", " () Real 2.0"];
    for (file, names) in [(FIXED, ["|OAT MEAL|", "SOY", "OIL"]), (FREE, ["oat_meal", "soy", "oil"])]
    {
        let expected: Vec<_> = names.iter().zip(values).map(|(a, b)| format!("{a}{b}")).collect();
        assert_eq!(model("a.mps", file), expected);
        assert_eq!(answer("a.mps", file.replace("1.55", "1.56")), "unsat");
    }
    assert_eq!(answer("a.mps", FREE.replace("1.55", "1.550000000000000000000001")), "unsat");
}

#[test]
fn each_type_of_bound_gives_its_interval() {
    for (bounds, expected) in [
        ("", 0..=3),
        (" UP b x 2", 0..=2),
        (" UP b x 0", 0..=0),
        (" LO b x -2", -2..=3),
        (" FX b x -1", -1..=-1),
        (" UP b x 1\n FR b x", -3..=3),
        (" UP b x 1\n MI b x", -3..=1),
        (" MI b x 0", -3..=3),
        (" UP b x 1\n PL b x", 0..=3),
        (" BV b x", 0..=1),
        (" BV x 1", 0..=1),
        (" LI x -1\n UI x 2", -1..=2),
        (" LO b x 1\n SC b x 2", 0..=2),
        (" LO b x 3\n SC b x 2", 0..=0),
        (" LO b x 2\n SC b x 0", 0..=3),
        (" LO b x -Inf\n UP b x +infinity", -3..=3),
        (" UP b x -1", -3..=-1),
        (" UI b x -1", -3..=-1),
        (" UP b x -1\n LO b x -2", -2..=-1),
        (" UP first x 2\n UP second x 1\n LO first x 1", 1..=2),
    ] {
        assert_eq!(points("N", &format!("BOUNDS\n{bounds}")), Vec::from_iter(expected), "{bounds}");
    }
}

#[test]
fn a_stated_zero_lower_bound_survives_a_negative_upper_bound() {
    assert_eq!(points("N", "BOUNDS\n LO b x 0\n UP b x -1"), []);
}

#[test]
fn ranges_follow_the_type_of_the_row() {
    for (row, range, expected) in [
        ("L", "2", -1..=1),
        ("L", "-2", -1..=1),
        ("G", "1", 1..=2),
        ("G", "-1", 1..=2),
        ("E", "1", 1..=2),
        ("E", "-2", -1..=1),
        ("L", "0", 1..=1),
        ("E", "-inf", -3..=1),
        ("N", "1", -3..=3),
    ] {
        let sections =
            format!(" b r 1\n other r 3\nRANGES\n a r {range}\n other r 9\nBOUNDS\n FR b x");
        assert_eq!(points(row, &sections), Vec::from_iter(expected), "{row} {range}");
    }
}

#[test]
fn only_bounds_take_a_huge_number_for_infinity() {
    let file = |side, bound| {
        format!("ROWS\n G r\nCOLUMNS\n x r 1\nRHS\n r {side}\nBOUNDS\n UP x {bound}\nENDATA")
    };
    assert_eq!(answer("a.mps", file("1e400", "1e30")), "sat");
    assert_eq!(answer("a.mps", file("1e400", "9e29")), "unsat");
}

#[test]
fn the_lines_of_a_column_need_not_be_adjacent() {
    let file = "ROWS\n E a\n E b\nCOLUMNS\n x a 1\n y b 1\n x b 1\nRHS\n a 1 b 3\nENDATA";
    assert_eq!(model("a.mps", file), ["x () Real 1.0", "y () Real 2.0"]);
    assert_refused("a.mps", &file.replace("RHS", " x b 2\nRHS"), "8:4: this column is already");
}

#[test]
fn a_row_without_columns_still_constrains() {
    assert_eq!(answer("a.mps", "ROWS\n G r\nCOLUMNS\nRHS\n b r 1\nENDATA"), "unsat");
    assert_eq!(answer("a.mps", "ROWS\n L r\nCOLUMNS\nRHS\n b r 1\nENDATA"), "sat");
}

#[test]
fn fixed_files_may_omit_names_and_carry_comments() {
    let numbered = format!("{:72}00000120", " FR BND       OIL");
    for (from, to) in [
        ("    RHS   ", "          "),
        ("    OAT MEAL  PROTEIN ", "              PROTEIN "),
        ("PROTEIN             .1", "PROTEIN             .1   $ a remark of some length"),
        (" FR BND       OIL", &numbered),
        ("ENDATA", "ENDATA\nNOTES\nSOY 2"),
    ] {
        assert!(FIXED.contains(from));
        assert_eq!(model("a.mps", FIXED.replace(from, to)), model("a.mps", FIXED), "{to}");
    }
}

#[test]
fn free_names_may_look_like_keywords() {
    let file = "NAME\nROWS\nE RHS\nCOLUMNS\nNAME RHS 2 $ remark\nRHS\nRHS RHS 4\nENDATA";
    assert_eq!(model("a.mps", file), ["NAME () Real 2.0"]);
}

#[test]
fn a_row_named_with_a_dollar_is_not_taken_for_a_comment() {
    let file = "ROWS\n N  COST\n E  $R\nCOLUMNS\n    X         COST      1              $R        2\n\
                RHS\n    B         COST      0              $R        6\nENDATA";
    assert_eq!(model("a.mps", file), ["X () Real 3.0"]);
}

#[test]
fn faults_are_reported_with_place_and_cause() {
    for (from, to, error) in [
        (" L fat", " X fat", "8:2: X is not a type of row"),
        (" L fat", " L cost", "8:4: the row cost is already declared"),
        ("fat 1\nRHS", "fit 1\nRHS", "15:17: the row fit is not declared in ROWS"),
        ("protein 0.1", "cost 0.1", "11:11: this column is already in the row cost"),
        ("protein 0.1", "protein", "11:18: expected a number after protein"),
        ("0.1", "0,1", "11:19: expected a finite number, found 0,1: write a decimal point"),
        ("0.1", "1e10000", "11:19: the exponent of 1e10000 is beyond the limit of 9999"),
        ("4e-1", "4e-1 fat 2", "13:30: fat is one field too many"),
        ("'INTORG'", "'SOSORG'", "12:14: the marker 'SOSORG' is not supported"),
        ("rhs fat 3", "rhs fat", "18:9: expected a number after fat"),
        ("rhs fat 3", "rhs protein 3", "18:6: the row protein already has a right-hand side"),
        ("rhs fat 3", "rhs fat -inf", "18:10: the row fat needs a finite right-hand side"),
        ("FR bnd", "XX bnd", "24:2: XX is not a type of bound"),
        ("bnd oil", "bnd gas", "24:9: the column gas is not declared in COLUMNS"),
        ("soy 2.5", "soy", "22:12: expected a number after soy"),
        ("soy 2.5", "soy -inf", "22:13: no value can meet a bound of -inf"),
        ("RANGES", "RANGE", "19:1: RANGE is not a section of MPS"),
        ("RANGES", "QCMATRIX fat", "19:1: the section QCMATRIX (quadratic constraints) is not"),
        ("RANGES", "SOS", "19:1: the section SOS (special ordered sets) is not supported"),
        ("MAX", "UP", "3:10: expected MIN or MAX, found UP"),
        ("ENDATA", "", "24:12: the file ends without ENDATA"),
    ] {
        assert_refused("a.mps", &FREE.replace(from, to), error);
    }
    assert_refused("a.mps", "", "1:1: the file ends without ENDATA");
    assert_refused("a.mps", "Maximize x", "1:1: expected a section such as ROWS");
}

#[test]
fn a_fault_in_a_fixed_file_is_not_blamed_on_its_spaces() {
    let misspelt = FIXED.replace("BND       OAT MEAL", "BND       OAT MEEL");
    assert_refused("a.mps", &misspelt, "24:15: the column OAT MEEL is not declared");
    let shifted = FIXED.replace("BND       OAT MEAL ", "BND        OAT MEAL");
    assert_refused("a.mps", &shifted, "24:23: column 23 lies outside the fields of fixed MPS");
}

#[test]
fn the_flag_overrides_the_extension_and_limits_hold() {
    assert_eq!(run("a.txt", FREE, &["--input-format", "mps"]), (Some(0), "sat\n".into()));
    assert_eq!(run("a.mps", FREE, &["--timeout", "0"]), (Some(0), "unknown\n".into()));
}

#[test]
fn the_first_words_override_the_extension() {
    for name in ["a.txt", "a.smt2", "a.mps", "a.smt"] {
        let hys = "-- (a comment)\nDECL\nfloat [0, 1] x;\nEXPR\nx > 0.5;";
        for text in [FREE, FIXED, crate::TANK, "; NAME\n(check-sat)", hys] {
            assert_eq!(answer(name, text), "sat", "{name}");
        }
    }
}

#[test]
fn a_line_that_is_dropped_or_read_by_a_convention_gets_one_warning() {
    let marked = " m 'MARKER' 'INTORG'\n y r 1\n z r 1\n m 'MARKER' 'INTEND'\n";
    for (rest, expected, warning) in [
        ("RHS\n b r 9\nBOUNDS\n FR w\n UP b x 2", "unsat", ""),
        ("RHS\n r 9\n b s 0\nBOUNDS\n UP b x 2\n UP b x 2", "unsat", ""),
        ("RHS\n a r 1\n b r 9\n b s 9\nBOUNDS\n UP x 2", "sat", "10:2: this line of the set b"),
        ("RHS\n a s 0\n b s 1\n r 9\nBOUNDS\n UP x 2", "unsat", "set of RHS, a, counts"),
        ("RHS\n r 9\nBOUNDS\n UP x 2\n UP x 9", "sat", "replaces an earlier bound of x"),
        ("RHS\n r -9\nBOUNDS\n UP x -1", "sat", "takes away the lower bound 0 of x"),
        ("RHS\n r 1e20\nBOUNDS\n UP x 2", "unsat", "1e20 is read as finite"),
        ("BOUNDS\n UP x 1e30", "sat", "a bound of 1e30"),
        ("RANGES\n cost 1", "sat", "cost is an N row"),
        ("ENDATA\nRHS\n r 9\nBOUNDS\n UP x 2", "sat", "RHS comes after ENDATA"),
        (&format!("{marked}RHS\n r 3\nBOUNDS\n UP x 0"), "unsat", "0..1"),
        (&format!("{marked}RHS\n r 9\nBOUNDS\n UP x 0\n LO y 0\n BV z"), "sat", "only a lower"),
        ("RHS\n r 9\nQUADOBJ\n x w 2\nBOUNDS\n UP x 2", "unsat", ""),
        ("QSECTION cost\n x x 2\nQMATRIX\n w w 1", "sat", ""),
    ] {
        let file = format!("ROWS\n N cost\n G r\n G s\nCOLUMNS\n x r 1\n w s 1\n{rest}\nENDATA");
        let output = execute("a.mps", file, &[]);
        let [out, err] =
            [output.stdout, output.stderr].map(|text| String::from_utf8(text).unwrap());
        assert_eq!(out.trim_end(), expected, "{rest}");
        assert_eq!(err.lines().count(), usize::from(!warning.is_empty()), "{rest}: {err}");
        assert!(err.contains(warning), "{rest}: {err}");
    }
    assert_refused("a.mps", &FREE.replace("RANGES", "QSECTION fat"), "19:1: the section QSECTION");
    assert_refused("a.mps", &FREE.replace("RANGES", "QUADOBJ"), "20:2: the column rng is not");
}
