//! The released example programs, with `main` made public, compile and reach the same conclusions.

use std::cell::RefCell;

thread_local! {
    static PRINTED: RefCell<Vec<String>> = const { RefCell::new(Vec::new()) };
}

/// Shadows the standard macro in the programs below.
macro_rules! println {
    ($($words:tt)*) => {{
        let line = format!($($words)*);
        super::PRINTED.with_borrow_mut(|lines| lines.push(line));
    }};
}

#[allow(deprecated, reason = "a released name may have given way to a better one")]
#[path = "fixtures/examples"]
mod programs {
    use super::PRINTED;

    pub mod bounded_model_check;
    pub mod job_shop;
}

#[test]
fn the_job_shop_finds_the_shortest_schedule() {
    programs::job_shop::main().unwrap();
    assert_eq!(PRINTED.take()[0], "The shortest schedule takes 16 minutes:");
}

#[test]
fn the_model_checker_finds_the_shortest_failure() {
    programs::bounded_model_check::main().unwrap();
    assert_eq!(PRINTED.take()[0], "The room can pass 24 degrees after 7 steps:");
}
