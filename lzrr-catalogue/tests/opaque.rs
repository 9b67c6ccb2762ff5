//! The holder of an erased cursor, which is private to the crate.

#[path = "../src/backend/opaque.rs"]
mod opaque;

use opaque::Opaque;

#[test]
fn it_gives_back_only_the_type_that_it_was_given() {
    let opaque = Opaque::new((7u8, "seven"));
    assert_eq!(opaque.get::<(u8, &str)>(), (7, "seven"));
    assert!(std::panic::catch_unwind(|| opaque.get::<usize>()).is_err());
    assert!(Opaque::fits::<[u64; 8]>() && !Opaque::fits::<[u8; 65]>());
}
