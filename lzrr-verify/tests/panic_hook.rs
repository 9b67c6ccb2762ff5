//! A process of its own, since the panic hook is the whole process's.

use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};

use lzrr_verify::{Search, quiet_panics};

#[test]
fn the_hook_is_left_alone_until_the_caller_asks() {
    static HEARD: AtomicUsize = AtomicUsize::new(0);
    let usual = std::panic::take_hook();
    std::panic::set_hook(Box::new(move |info| {
        HEARD.fetch_add(1, Relaxed);
        usual(info);
    }));
    let explanation = || {
        let report = Search::new().refute_property(|text| text[1] != 0);
        report.counterexample.unwrap().explanation.concat()
    };
    assert!(explanation().starts_with("panicked: index out of bounds"));
    assert_eq!(HEARD.load(Relaxed), 1);
    quiet_panics();
    assert!(explanation().contains(file!()));
    assert_eq!(HEARD.load(Relaxed), 1);
}
