//! What a report gives to the author of a paper.

use crate::lab::{Lab, assert_says};

#[test]
fn the_report_names_the_processor_the_date_and_the_versions() {
    let lab = Lab::new();
    lab.expect(0, "run b -s ./yes -s smt-lra");
    lab.expect(0, "report results.csv");
    let (processor, date) = (&lab.column("processor")[0], &lab.column("date")[0]);
    assert!(!processor.is_empty() && date.starts_with("20"));
    let page = lab.read("report/index.html");
    assert_says(&page, &format!("Processor: {processor}. Date: {}", &date[..10]));
    let solvers = lab.read("report/tables/solvers.csv");
    assert_says(&solvers, "yes,yes 1.2,./yes,");
    assert_says(&solvers, concat!("smt-lra,smt-lra ", env!("CARGO_PKG_VERSION")));
    let statistics = lab.read("report/tables/statistics.csv");
    assert!(statistics.contains("decisions") && !statistics.contains("version"));
    assert_says(&lab.read("report/cactus.svg"), "limit, 10 s");
}

#[test]
fn tables_are_escaped_for_latex_and_stand_alone_as_csv() {
    let lab = Lab::new();
    lab.expect(0, r"run b -s '[a_b]&50%--c\=./yes' --solver='-x,y=./yes'");
    lab.expect(0, "report results.csv");
    let latex = lab.read("report/tables/overall.tex");
    assert!(latex.starts_with("\\begin{tabular}{lrrrrrrrrrrrr}\n\\hline\nsolver & solved & PAR-2"));
    assert_says(&latex, r"{[}a\_b]\&50\%-{}-c\textbackslash{} & 2 &");
    assert_says(&lab.read("report/tables/contributions.tex"), r"$\times$");
    assert_says(
        &lab.read("report/tables/overall.csv"),
        "PAR-2,PAR-2 ratio,shifted mean,shifted mean ratio,",
    );
    assert_says(&lab.read("report/tables/families.csv"), "two (1),\"'-x,y\",1,");
}
