//! `refute` with premises, families, shards and outside programs.

use lzrr::verify::{Search, ShardReport};
use serde_json::{Value, json};

use crate::shell::Shell;

fn report(shell: &Shell, arguments: &str) -> Value {
    shell.json(&format!("lzrr refute {arguments} --json || test $? = 1"))
}

#[test]
fn json_has_the_edit_and_says_what_was_untested() {
    let shell = Shell::new();
    let edit = report(&shell, "'max_edit(z) <= z + 1'");
    assert_eq!(edit["explanation"][0], "max_edit(z) = 4: inserting b at 1 gives abaa");
    assert_eq!(edit["untested"], false);
    let idle = report(&shell, "'z > n => b < 3' --budget 100");
    assert!(idle["untested"] == true && idle["unmet_premises"] == json!(["z > n"]), "{idle}");
}

#[test]
fn a_family_takes_the_place_of_the_search() {
    let shell = Shell::new();
    let found = report(&shell, "'z < 5' --family a:ab,b:a --orders 2..9");
    assert!(found["k"] == 5 && found["counterexample"] == "abaababa", "{found}");
    let table = report(&shell, "--maximize 'z / k' --family fibonacci --orders 3..4");
    assert!(table["maxima"][1]["k"] == 4 && table["maxima"][1]["value"] == 1.0, "{table}");
    shell.says("lzrr refute 'z <= k'", 2, "needs a family");
    shell.says("lzrr refute 'z <= k' --family fibonacci --orders 1..99", 2, "smaller order");
    shell.says("lzrr refute 'z <= k' --family a:ab --orders 1..9", 2, "`b` has no rule");
}

#[test]
fn the_json_of_shards_can_be_merged() {
    let shell = Shell::new();
    let part = |index| report(&shell, &format!("'v <= z' --budget 4000 --shard {index}/3"));
    let parts = (0..3).map(|index| serde_json::from_value(part(index)["shard"].take()).unwrap());
    let parts: Vec<ShardReport> = parts.collect();
    let merged = Search::new().budget(4000).merge(&"v <= z".parse().unwrap(), parts).unwrap();
    assert!(merged.counterexample.is_some_and(|it| it.text == b"aaabaa" && it.is_shortest));
    shell.says("lzrr refute 'v <= z' --shard 3/3", 2, "count from 0");
    shell.says("lzrr refute 'v <= z' --shard 3", 2, "as in 0/4");
}

#[test]
fn a_program_can_stand_in_a_claim() {
    let shell = Shell::new();
    let found = report(
        &shell,
        "'mine <= 2' --budget 20 --with 'mine=lzrr parse - -q -a lzor --format json'",
    );
    assert_eq!(found["counterexample"], "aab");
    let wrong = shell.says("lzrr refute 'mine > 1' --with 'mine=echo [[-1,98]]'", 2, "mine failed");
    assert!(wrong.stdout.is_empty() && wrong.stderr.contains(r#""a""#), "{wrong:?}");
}

#[test]
fn every_command_takes_the_same_texts() {
    let shell = Shell::new();
    let own = r#"--family-with 'runs=yes ab | head -n $K | tr -d "\n"' --orders 1..5:2"#;
    for (texts, lengths) in [
        ("abra --word ab --word=-x-", json!([11, 2, 3])),
        ("abra --prefixes 3 --where 'n > 4'", json!([8, 11])),
        ("--family 'a->ab,b->a' --orders 3..7:2", json!([3, 8, 21])),
        (own, json!([2, 6, 10])),
        ("--alphabet 2 --words lyndon --max-len 2", json!([1, 1, 2])),
    ] {
        let column = |rows: &Value| -> Value {
            rows.as_array().unwrap().iter().map(|it| it["n"].clone()).collect()
        };
        assert_eq!(column(&shell.json(&format!("lzrr measure {texts} --only n --json"))), lengths);
        assert_eq!(column(&shell.json(&format!("lzrr compare {texts} -a lzrr --json"))), lengths);
        let counted = shell.json(&format!("lzrr count 0 {texts} --json"));
        let total: u64 =
            counted.as_array().unwrap().iter().map(|it| it["words"].as_u64().unwrap()).sum();
        assert_eq!(total as usize, lengths.as_array().unwrap().len(), "{texts}");
        let longest = lengths.as_array().unwrap().iter().filter_map(Value::as_u64).max().unwrap();
        assert_eq!(report(&shell, &format!("'n <= {longest}' {texts}"))["refuted"], false);
        assert_eq!(report(&shell, &format!("'n < {longest}' {texts}"))["refuted"], true);
        let maxima = column(&report(&shell, &format!("--maximize z {texts}"))["maxima"]);
        assert!(maxima.as_array().unwrap().contains(&longest.into()), "{maxima}");
    }
}

#[test]
fn wrong_texts_are_explained() {
    let shell = Shell::new();
    for (command, cause) in [
        ("measure", "name a FILE"),
        ("measure --alphabet 2", "--max-len"),
        ("count z --max-len 3", "alphabet"),
        ("count z --alphabet 27 --max-len 3", "1 to 26"),
        ("refute 'z < n' --words lindon", "'lyndon'"),
        ("refute 'z < n' nowhere", "nowhere"),
        ("refute 'z < n' abra --alphabet 2", "cannot be used with"),
        ("refute 'z < n' --family-with 'f=exit 3' --orders 1..2", "f 1: it ended with"),
        ("measure --family fibonacci --orders 1..9:0", "step"),
        ("measure --orders 1..9", "--family"),
        ("measure abra --prefixes 0", "at least 1"),
        ("measure abra --where 'n'", "--where"),
        ("measure abra --only 'z/k'", "needs a family"),
        ("measure abra --only 'z/'", "^"),
    ] {
        shell.says(&format!("lzrr {command}"), 2, cause);
    }
    shell.says("lzrr measure --family-with 'f=echo ab' --orders 1", 0, "line break");
    shell.says("lzrr measure abra --where 'n < 0'", 0, "no text");
}

#[test]
fn any_expression_is_a_column() {
    let shell = Shell::new();
    let only = "--only 'rev(lzrr),min(z, 3) - k' --only 'lzrr / z,1/0,log2(n)'";
    let csv = shell.ok(&format!("lzrr measure --family fibonacci --orders 5 {only} --csv"));
    let header = r#"file,k,rev(lzrr),"min(z, 3) - k",lzrr / z,1/0,log2(n)"#;
    assert_eq!(csv, format!("{header}\nfibonacci 5,5,5,-2,0.8,,3\n"));
    let far = "lzrr measure --family fibonacci --orders 19 --only 'max_edit(z)' --json";
    assert!(shell.says(far, 0, "variant limit").stdout.contains(r#""max_edit(z)": null"#));
}

#[test]
fn shards_merge_to_what_one_process_writes() {
    let shell = Shell::new();
    for (command, format) in [
        ("count 'lzrr / z' --alphabet 2 --max-len 9", "--json"),
        ("refute --maximize 'r / z' --alphabet 3 --budget 500 --max-len 12", "--json"),
        ("refute 'lzrr <= rev(z)' --words lyndon --budget 500 --max-len 12", "--json"),
        ("measure --family fibonacci --orders 2..7 --prefixes 2 --where 'n != 3'", "--json"),
        ("measure abra --word ab --word aab --only n,delta", "--csv"),
    ] {
        let run = |more: &str| format!("{{ lzrr {command} {more} || test $? = 1; }}");
        shell.ok(&format!("for i in 0 1 2; do {} > part$i; done", run("--json --shard $i/3")));
        let merged = shell.ok(&run(&format!("{format} --merge part2 part0 part1")));
        assert_eq!(merged, shell.ok(&run(format)), "{command}");
        shell.says(&format!("lzrr {command} --merge part0 part0 part1"), 2, "each shard once");
        shell.says(&format!("lzrr {command} --merge abra"), 2, "--shard");
    }
}
