//! A wrapper that leaves out a provided method still compiles, and silently runs the default in place
//! of the back end's own. So these tests read the traits, and look for each method in each wrapper.

use std::fs;
use std::path::Path;

fn source(path: &str) -> String {
    fs::read_to_string(Path::new(env!("CARGO_MANIFEST_DIR")).join(path)).unwrap()
}

/// The names of the methods of the trait `name`.
fn methods(path: &str, name: &str) -> Vec<String> {
    let source = source(path);
    let body = source.split_once(&format!("pub trait {name}")).unwrap().1.lines();
    let declared = body.take_while(|&line| line != "}").filter_map(|it| it.strip_prefix("    fn "));
    declared.map(|line| line.split(['(', '<']).next().unwrap().to_owned()).collect()
}

#[track_caller]
fn assert_forwards(wrapper: &str, methods: &[String], exempt: &[&str]) {
    assert!(methods.len() > exempt.len() + 5);
    let source = source(wrapper);
    for method in methods.iter().filter(|method| !exempt.contains(&method.as_str())) {
        assert!(source.contains(&format!("fn {method}(")), "{wrapper} must pass on `{method}`");
    }
}

#[test]
fn every_wrapper_of_an_index_passes_on_every_method() {
    let methods = methods("lzrr-core/src/index.rs", "SuffixIndex");
    // The first four only call other methods. The tally belongs to the outermost wrapper.
    let exempt = ["new", "len", "is_empty", "candidates", "tally"];
    assert_forwards("lzrr-core/src/counted.rs", &methods, &exempt[..4]);
    assert_forwards("lzrr-index/src/any.rs", &methods, &exempt);
    assert_forwards("lzrr-catalogue/src/backend/erased.rs", &methods, &exempt);
}

#[test]
fn a_partial_parse_can_reach_every_method_of_a_union_find() {
    let methods = methods("lzrr-core/src/sets.rs", "DisjointSets");
    // The first three are called before the type is erased. No search asks for the last.
    let exempt = ["with_capacity", "make_set", "singletons", "lockstep"];
    assert_forwards("lzrr-parsers/src/builders/partial/sets.rs", &methods, &exempt);
}
