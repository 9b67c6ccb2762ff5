//! Tests of the kit itself.

mod back_ends;
mod broken_at_length;
mod broken_indexes;
mod broken_parsers;
mod broken_sets;
mod claims;
mod facts;
mod families;
mod generators;
mod language;
mod manual;
mod numbers;
mod own_names;
mod search;
mod shards;
mod stopping;
mod texts;

use lzrr_verify::Failure;

/// Checks that a kit failed, naming the right law and the smallest input.
#[track_caller]
fn assert_caught(result: Result<(), Failure>, law: &str, input: &str) -> Failure {
    let failure = result.expect_err("the kit let it pass");
    assert!(failure.law().contains(law) && failure.input() == input, "{failure}");
    failure
}

/// One test for each flaw of a deliberately broken implementation, numbered for use as a const
/// parameter.
macro_rules! flaws {
    ($check:ident; $number:expr; $test:ident, $flaw:ident => $law:expr, $input:expr; $($rest:tt)*) => {
        const $flaw: u8 = $number;

        #[test]
        fn $test() {
            crate::assert_caught($check::<$flaw>(), $law, &$input);
        }

        crate::flaws!($check; $number + 1; $($rest)*);
    };
    ($check:ident; $number:expr;) => {
        #[test]
        fn without_a_flaw_it_passes() {
            $check::<{ $number }>().unwrap();
        }
    };
}
use flaws;
