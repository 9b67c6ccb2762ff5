//! `separate`, and steps wherever a family is named.

use serde_json::json;

use crate::shell::Shell;

const QUICK: &str = "--budget 40 --max-len 200";

#[test]
fn a_family_may_have_steps_wherever_it_is_named() {
    let shell = Shell::new();
    assert_eq!(shell.ok("lzrr generate 'fibonacci | drop-last | reverse' 5").trim(), "babaaba");
    shell.ok("lzrr refute 'n == 2^k' --family 'a:aa | map(a:bc)' --orders 1..6");
    let genome = shell.ok("lzrr generate 'mutated-copies | drop-last' 1 --length 9");
    assert_eq!(genome.trim().len(), 9);
    shell.says("lzrr generate 'fibonacci | mirror' 5", 2, "choose from reverse");
}

#[test]
fn a_row_has_formulas_and_the_command_that_checks_them() {
    let shell = Shell::new();
    let rows =
        shell.json("lzrr separate 'lzrr / z' --family a:baa,b:bbb --budget 2 --max-len 90 --json");
    let best = &rows[0];
    assert_eq!(best["family"], "a:baa,b:bbb | drop-last");
    assert_eq!(best["formulas"], json!({"lzrr": "3*k - 4", "z": "k + 2"}));
    assert_eq!(best["claim"], "lzrr == 3*k - 4 and z == k + 2");
    assert_eq!([&best["growth"], &best["limit"]], [&json!("bounded"), &json!(3)]);
    shell.ok(best["check"].as_str().unwrap());
}

#[test]
fn every_format_says_that_it_is_not_proven() {
    let shell = Shell::new();
    for format in ["", "--latex", "--markdown"] {
        let report = shell.ok(&format!("lzrr separate 'z / v' {QUICK} {format}"));
        assert!(report.contains("not proven") && report.contains("as log n"), "{report}");
    }
    assert!(shell.ok(&format!("lzrr separate 'z / v' {QUICK} --csv")).contains(",proven,"));
}

#[test]
fn shards_merge_into_what_one_process_finds() {
    let (shell, search) = (Shell::new(), format!("lzrr separate 'z / v' {QUICK} --json"));
    shell.ok(&format!("for i in 0 1 2; do {search} --shard $i/3 -o $i.json; done"));
    assert_eq!(shell.ok(&format!("{search} --merge 2.json 0.json 1.json")), shell.ok(&search));
    shell.says(&format!("{search} --merge 0.json 1.json"), 2, "2/3 is missing");
    shell.says(&format!("{search} --alphabet 2 --merge ?.json"), 2, "differ in their alphabet");
}

#[test]
fn a_wrong_call_is_refused() {
    let shell = Shell::new();
    shell.says("lzrr separate 'z / nothing'", 2, "unknown name");
    shell.says("lzrr separate z --alphabet 1", 2, "2 to 26");
    shell.says("lzrr separate z --family nothing", 2, "unknown family");
    shell.says("lzrr separate 'z / 0' --budget 3 --max-len 20", 2, "on any family");
}
