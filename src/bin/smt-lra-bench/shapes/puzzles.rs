//! Small problems that need thousands of decisions on atoms, for comparing heuristics. Whether
//! one is satisfiable depends on the seed.

use fastrand::Rng;

use super::script::{Script, apply, below, numeral};

const ATOMS_A_VARIABLE: usize = 10;
const CLAUSES_AN_ATOM: usize = 2;

/// The share of the square, in percent, that the rectangles cover.
const COVERED: usize = 94;

/// Clauses of three literals over a pool of inequalities, each in three variables.
pub fn random_clauses(script: &mut Script, atoms: usize, rng: &mut Rng) {
    let variables = (atoms / ATOMS_A_VARIABLE).max(3);
    script.declare("x", variables, "Real");
    for atom in 0..atoms {
        let terms = three_below(rng, variables).map(|variable| {
            let factor = rng.i64(1..=9) * if rng.bool() { 1 } else { -1 };
            format!("(* {} x{variable})", numeral(factor))
        });
        let (sum, bound) = (apply("+", terms), numeral(rng.i64(-20..=20)));
        script.command(format_args!("(define-fun atom{atom} () Bool (<= {sum} {bound}))"));
    }
    for _ in 0..atoms * CLAUSES_AN_ATOM {
        let literals = three_below(rng, atoms).map(|atom| {
            if rng.bool() { format!("atom{atom}") } else { format!("(not atom{atom})") }
        });
        script.assert(apply("or", literals));
    }
    script.check();
}

/// Rectangles must fit into a square without overlap.
pub fn packing(script: &mut Script, rectangles: usize, rng: &mut Rng) {
    let sizes: Vec<[usize; 2]> =
        (0..rectangles).map(|_| [(); 2].map(|()| 10 + below(rng, 50))).collect();
    let area: usize = sizes.iter().map(|[width, height]| width * height).sum();
    let side = (area * 100 / COVERED).isqrt();
    script.declare("x", rectangles, "Real");
    script.declare("y", rectangles, "Real");
    for (one, size) in sizes.iter().enumerate() {
        let axes = || ["x", "y"].into_iter().enumerate();
        for (index, axis) in axes() {
            script.assert(format_args!("(<= 0 {axis}{one} (- {side} {}))", size[index]));
        }
        for other in 0..one {
            let apart = axes().flat_map(|(index, axis)| {
                [(one, other), (other, one)]
                    .map(|(a, b)| format!("(<= (+ {axis}{a} {}) {axis}{b})", sizes[a][index]))
            });
            script.assert(apply("or", apart));
        }
    }
    script.check();
}

/// Three different numbers.
fn three_below(rng: &mut Rng, bound: usize) -> [usize; 3] {
    loop {
        let [a, b, c] = [(); 3].map(|()| below(rng, bound));
        if a != b && b != c && a != c {
            return [a, b, c];
        }
    }
}
