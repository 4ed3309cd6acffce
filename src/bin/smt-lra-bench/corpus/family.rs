//! Which family a benchmark belongs to, judging by its folders.

use std::path::Path;

use crate::text;

/// The family of each absolute path.
///
/// In SMT-LIB's layout it is the folder below the logic's. Elsewhere it is the first folder below
/// the one that all such files share. A file with no folder there takes its parent's name.
pub fn assign(paths: &[&Path]) -> Vec<String> {
    let folders: Vec<Vec<String>> = (paths.iter())
        .map(|path| path.parent().unwrap_or(path).iter())
        .map(|parts| parts.map(|part| text::one_line(&part.to_string_lossy())).collect())
        .collect();
    let logic = |folders: &[String]| folders.iter().rposition(|name| name.starts_with("QF_"));

    let mut others = folders.iter().filter(|folders| logic(folders).is_none());
    let shared = others.next().map_or(0, |first| {
        let common =
            |other: &Vec<String>| first.iter().zip(other).take_while(|(a, b)| a == b).count();
        others.map(common).min().unwrap_or(first.len())
    });
    (folders.iter())
        .map(|folders| {
            let depth = logic(folders).map_or(shared, |depth| depth + 1);
            folders.get(depth).or(folders.last()).cloned().unwrap_or_default()
        })
        .collect()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_folder_below_the_logic_is_the_family() {
        let paths = ["/b/QF_LRA/sal/tgc/a.smt2", "/b/QF_RDL/a.smt2"].map(Path::new);
        assert_eq!(assign(&paths), ["sal", "QF_RDL"]);
    }

    #[test]
    fn other_layouts_split_where_they_first_differ() {
        let paths = ["/b/lp/netlib/x/a.mps", "/b/lp/infeas/a.mps", "/b/lp/a.mps"].map(Path::new);
        assert_eq!(assign(&paths), ["netlib", "infeas", "lp"]);
    }
}
