//! `compare`, `measure`, `generate` and `draw`.

use serde_json::{Value, json};

use crate::shell::Shell;

fn column(rows: &Value, name: &str) -> Value {
    rows.as_array().unwrap().iter().map(|row| row[name].clone()).collect()
}

#[test]
fn compare_names_the_direction_of_each_row() {
    let shell = Shell::new();
    shell.write("text", "aaabaa");
    let forward = shell.json("lzrr compare text -a lzrr,lz77 --json");
    assert_eq!(column(&forward, "ratio_to_lz77"), json!([1.25, 1.0]));
    let best = shell.json("lzrr compare text -a lzrr,lz77 --direction best --json");
    assert_eq!(column(&best, "phrases"), json!([4, 4]));
    assert_eq!(column(&best, "direction"), json!(["reverse", "forward"]));
    let table = shell.ok("lzrr compare text --direction reverse");
    assert!(table.starts_with("text: 6 symbols, direction reverse\n") && !table.contains("refine"));
}

#[test]
fn compare_gives_each_parser_its_own_peak() {
    let shell = Shell::new();
    let rows =
        shell.json("lzrr generate de-bruijn 15 | lzrr compare - -a lex,attractor,lex --json");
    let peaks: Vec<u64> = serde_json::from_value(column(&rows, "peak_bytes")).unwrap();
    assert!(peaks[0] > 1 << 15 && peaks[0] < peaks[1] && peaks[2] < peaks[1], "{peaks:?}");
}

#[test]
fn compare_keeps_the_rows_that_it_can() {
    let shell = Shell::new();
    let ran = shell.says(
        ": >empty; lzrr compare empty missing abra -a lex --json",
        1,
        "missing: No such",
    );
    let rows = serde_json::from_str(&ran.stdout).unwrap();
    assert_eq!(column(&rows, "phrases"), json!([0, null, 8]));
    assert_eq!(column(&rows, "ratio_to_lz77"), json!([null, null, 1.0]));
    let ran =
        shell.says("lzrr compare abra -a attractor,lex --attractor 0", 1, "abra, attractor: not a");
    assert!(ran.stdout.contains("attractor  ") && ran.stdout.contains("failed\nlex  "));
}

#[test]
fn file_names_stay_text_in_csv() {
    let shell = Shell::new();
    shell.write("=1+1,\"x\"\n", "aa");
    shell.ok("lzrr compare =* -a lex -o table.csv");
    let csv = String::from_utf8(shell.read("table.csv")).unwrap();
    assert!(csv.starts_with("file,n,algorithm,direction,phrases,"));
    assert!(
        csv.lines().nth(1).unwrap().starts_with(r#""'=1+1,""x""\n",2,lex,forward,2,1.0,"#),
        "{csv}"
    );
}

#[test]
fn measure_gives_every_measure() {
    let shell = Shell::new();
    let expected = json!({"n": 11, "sigma": 5, "r": 8, "delta": 5.0, "delta_substrings": 5,
        "delta_k": 1, "z": 8, "v": 8, "lower_bound": 8});
    assert_eq!(shell.json("lzrr measure abra --json"), expected);
    assert_eq!(shell.json("lzrr measure /dev/null --json")["delta"], 0.0);
}

#[test]
fn generate_writes_a_family_or_names_the_size() {
    let shell = Shell::new();
    assert_eq!(shell.ok("lzrr generate fibonacci 5"), "abaababa");
    let genomes =
        |seed| shell.ok(&format!("lzrr generate mutated-copies 3 --length 50 --seed {seed}"));
    assert!(genomes(1).len() == 153 && genomes(1) == genomes(1) && genomes(1) != genomes(2));
    shell.says("lzrr generate thue-morse 61 -o big", 2, "1152921504606846976");
    shell.says("lzrr generate fibonacci 5 --seed 1", 0, "only for mutated-copies");
    assert_eq!(shell.files(), ["abra"]);
}

#[test]
fn draw_stacks_parsers_and_stored_parses() {
    let shell = Shell::new();
    let svg = shell.ok("lzrr parse abra -a bwt -o 'a<b'; lzrr draw abra -a lz77,lex --from 'a<b'");
    let document = roxmltree::Document::parse(&svg).unwrap();
    let title = document.descendants().find(|node| node.has_tag_name("title")).unwrap();
    assert!(title.text().unwrap().starts_with("lz77: 8 phrases; lex: 8 phrases; a<b: "));
    assert!(shell.ok("lzrr generate thue-morse 12 | tee long | lzrr draw -").contains(">source<"));
    shell.says("lzrr draw long --style arcs", 1, "use the plot style");
    shell.says("lzrr draw long --from 'a<b'", 1, "the text has 2048");
    shell.says("lzrr draw abra -o picture.png", 2, "writes SVG");
}

#[test]
fn tables_name_each_text_and_direction() {
    let shell = Shell::new();
    shell.write("text", "aaabaa");
    assert!(shell.ok("lzrr compare abra text -a lex").contains("\n\ntext: 6 symbols"));
    assert!(shell.ok("lzrr draw text --direction best").contains("lzrr (reverse): 4 phrases"));
}

#[test]
fn a_comparison_goes_on_past_a_parser_that_fails_or_takes_too_long() {
    let script = "lzrr compare abra -a slow,lex --with 'slow=exec sleep 60' --time 0.2 --direction best --json";
    let ran = Shell::new().says(script, 1, "no answer");
    assert_eq!(column(&serde_json::from_str(&ran.stdout).unwrap(), "phrases"), json!([null, 8]));
}

#[test]
fn a_bound_s_report_makes_way_for_its_parse() {
    let ran =
        Shell::new().says("lzrr bound abra -o - | lzrr decode -", 0, "proven smallest: b* = 8");
    assert_eq!(ran.stdout, "abracadabra");
}
