//! How the workers differ.

use crate::options::Options;

/// What the helpers change besides their seeds, in turn. The first keeps the defaults, which are
/// best on most formulas.
const VARIATIONS: [&[(&str, &str)]; 8] = [
    &[],
    &[("polarity", "saved")],
    &[("float", "false"), ("chrono", "false")],
    &[("polarity", "false")],
    &[("reorder", "false")],
    &[("graph", "false"), ("justify", "false")],
    &[("weaken", "false"), ("early-conflicts", "false")],
    &[("polarity", "random")],
];

/// The options of a helper, counted from 1. What the user has set stays as it is.
pub(super) fn options_of(helper: usize, first: &Options) -> Options {
    let mut options = first.clone();
    options.run.seed = first.run.seed.wrapping_add(helper as u64);
    options.run.hardest = 0;
    for &(name, value) in VARIATIONS[(helper - 1) % VARIATIONS.len()] {
        let mut varied = options.clone();
        if !first.was_given(name) && varied.set(name, value).is_ok() && varied.validate().is_ok() {
            options = varied;
        }
    }
    options
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_variation_takes_effect() {
        for (index, variation) in VARIATIONS.iter().enumerate() {
            let options = options_of(index + 1, &Options::default());
            for &(name, value) in *variation {
                assert_eq!((Options::setting(name).unwrap().get)(&options), value, "{name}");
            }
        }
    }

    #[test]
    fn the_users_choice_stays() {
        let mut first = Options::default();
        first.set("polarity", "pivot").unwrap();
        assert_eq!(options_of(2, &first).search.polarity, first.search.polarity);
    }
}
