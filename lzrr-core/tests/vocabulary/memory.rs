use std::collections::HashMap;

use lzrr_core::Error;
use lzrr_core::support::{self, is_fallible};

#[test]
fn only_the_attempt_itself_may_be_refused() {
    assert!(support::try_allocate(1, "a test", || Some(is_fallible())).unwrap());
    assert!(!is_fallible());
    let refused = support::try_allocate::<()>((1 << 20) + 1, "a test", || None).unwrap_err();
    assert!(refused.to_string().starts_with("not enough memory for a test: 2 MiB needed; free"));
}

#[cfg(target_os = "linux")]
#[test]
fn a_refusal_says_what_is_free() {
    let refused = support::ensure_memory(1 << 60, "a test").unwrap_err();
    let Error::OutOfMemory { available: Some(free), .. } = refused else { panic!("{refused}") };
    assert!(refused.to_string().contains(&format!(", {} MiB available", free / (1 << 20))));
    support::ensure_memory(free / 2, "a test").unwrap();
}

#[test]
fn collections_grow_only_when_they_are_full() {
    let mut vector = support::with_capacity(100, "a test").unwrap();
    (0..100).for_each(|item| support::push(&mut vector, item, "a test").unwrap());
    assert_eq!(vector.capacity(), 100);
    support::push(&mut vector, 100, "a test").unwrap();
    support::reserve(&mut vector, 49, "a test").unwrap();
    assert_eq!(vector.capacity(), 150);

    let mut map = HashMap::new();
    for key in 0..100 {
        support::make_room(&mut map, "a test").unwrap();
        assert!(map.len() < map.capacity());
        map.insert(key, ());
    }
}
