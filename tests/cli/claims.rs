//! `refute` with premises, families, shards and outside programs.

use lzrr::verify::{Search, ShardReport};
use serde_json::{Value, json};

use crate::shell::Shell;

fn report(shell: &Shell, arguments: &str) -> Value {
    shell.json(&format!("lzrr refute {arguments} --json || test $? -le 2"))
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

#[test]
fn a_claim_that_was_tested_on_no_text_does_not_pass() {
    let shell = Shell::new();
    for claim in ["'z > n => b < 3'", "'1 / 0 < 1'", "'z < 0' --where 'n < 0'"] {
        let command = format!("lzrr refute {claim} --budget 100");
        assert!(shell.says(&command, 2, "not put to the test").stdout.starts_with("untested: "));
        shell.ok(&format!("for i in 0 1; do {command} --json --shard $i/2 > part$i; done"));
        shell.says(&format!("{command} --merge part0 part1"), 2, "not put to the test");
    }
}

#[test]
fn maxima_are_written_in_every_format_of_a_table() {
    let shell = Shell::new();
    let table = |format| shell.ok(&format!("lzrr refute --maximize z --max-len 3 {format}"));
    let latex = table("--latex");
    assert!(latex.contains("\\begin{tabular}") && latex.contains("proven"), "{latex}");
    let csv = "n,value,proven,text,exact\n1,1,true,a,1\n2,2,true,aa,2\n3,3,true,aab,3\n";
    assert_eq!(table("--csv"), csv);
    assert_eq!(table("-o worst.md; cat worst.md"), table("--markdown"));
    shell.says("lzrr refute --maximize z --latx", 2, "no option --latx");
    shell.says("lzrr refute 'z <= n' --latex", 2, "no table");
}

#[test]
fn a_counterexample_is_shown_in_its_own_symbols() {
    let shell = Shell::new();
    shell.write("numbers", "-7 -7 -7");
    shell.write("letters", "ééé");
    for (text, shown, variant) in [
        ("numbers --symbols decimal", "-7 -7 -7", "inserting -6 at 1 gives -7 -6 -7 -7"),
        ("letters --symbols utf8", "ééé", "inserting ê at 1 gives éêéé"),
    ] {
        let claim = format!("'max_edit(z) <= z + 1' {text}");
        let words = shell.run(&format!("lzrr refute {claim}")).stdout;
        assert!(
            words.contains(&format!("length 3: {shown}\n")) && words.contains(variant),
            "{words}"
        );
        assert_eq!(report(&shell, &claim)["counterexample"], shown);
        shell.run(&format!("lzrr refute {claim} --json --shard 0/1 > part"));
        assert_eq!(shell.run(&format!("lzrr refute {claim} --merge part")).stdout, words);
    }
}

#[test]
fn shards_from_version_0_1_1_merge_if_they_can_be_shown_whole() {
    let shell = Shell::new();
    let stored = concat!(env!("CARGO_MANIFEST_DIR"), "/tests/cli/shards-0.1.1");
    for (name, command) in [
        ("refute", "refute 'v <= z' --budget 4000"),
        ("maximize", "refute --maximize 'sqrt(z) / lzrr' --max-len 5 --budget 500"),
        ("count", "count 'lzrr / z' --alphabet 2 --max-len 7"),
        ("family", "refute 'k < 17' --family fibonacci --orders 15..18"),
    ] {
        let merged = shell.run(&format!("lzrr {command} --merge '{stored}'/{name}-*"));
        let whole = shell.run(&format!("lzrr {command}"));
        assert!(whole.status < 2 && !whole.stdout.is_empty(), "{whole:?}");
        assert_eq!((merged.status, merged.stdout), (whole.status, whole.stdout));
        shell.says(&format!("lzrr {command} --merge '{stored}'/{name}-1*"), 2, "each shard once");
    }
    shell.says(&format!("lzrr refute 'z <= n' --merge '{stored}'/cancelled-*"), 2, "was cancelled");
    let list = "lzrr count z --word a --word ab --word aba --word other";
    shell.says(&format!("{list} --merge '{stored}'/list-*"), 2, "did not record its texts");
}

#[test]
fn refute_takes_a_back_end() {
    let shell = Shell::new();
    let found = report(&shell, "'lzrr <= z' --index run-length --sets links --budget 5000");
    assert_eq!(found["counterexample"], "aaabaa");
    shell.says("lzrr refute 'lzrr <= z' --index nowhere", 2, "unknown index");
    shell.says("lzrr refute 'lzrr <= z' --sets nowhere", 2, "sets cannot be");
}

#[test]
fn generate_reads_a_morphism_as_walnut_writes_it() {
    assert_eq!(Shell::new().ok("lzrr generate '0->01 1->10' 4"), "01101001");
}
