//! Tables, plots and pictures for a paper. `.ci/latex` compiles them.

use serde_json::json;

use crate::shell::Shell;

#[test]
fn compare_has_a_row_for_each_text_and_a_column_for_each_parser() {
    let shell = Shell::new();
    let command = "lzrr compare abra --word aaabaa -a lz77,lex,lzrr";
    let latex = r"% Written by lzrr. It needs no packages. Direction: forward.
\begin{tabular}{lrrrrr}
\hline
file & $n$ & lz77 & lex & lzrr & lzrr/lz77 \\
\hline
abra & 11 & \textbf{8} & \textbf{8} & \textbf{8} & 1.000 \\
aaabaa & 6 & \textbf{4} & 5 & 5 & 1.250 \\
\hline
\end{tabular}
";
    assert_eq!(shell.ok(&format!("{command} --latex")), latex);
    assert_eq!(shell.ok(&format!("{command} -o t.TEX; cat t.TEX")), latex);
    let several = "--index naive,run-length --sets links,rank";
    assert_eq!(shell.ok(&format!("{command} {several} --latex")), latex);
    let best = shell.ok(&format!("{command} --direction best -o t.md; cat t.md"));
    assert!(best.ends_with("| aaabaa | 6 | **4** | **4** | **4** | 1.000 |\n"), "{best}");
    assert!(shell.ok(&format!("{command} --csv -o csv.md; cat csv.md")).starts_with("file,n,"));
    for flags in ["--latex --markdown", "--json --latex", "--csv --markdown", "--csv --json"] {
        shell.says(&format!("{command} {flags}"), 2, "cannot be used with");
    }
}

#[test]
fn failures_stored_parses_and_prefixes_keep_their_cells() {
    let shell = Shell::new();
    let script = "lzrr parse abra -a bwt -o lex
        lzrr compare abra missing -a x,lex --with x=false --from lex --markdown";
    let table = "| file | n | x | lex | lex (stored) |\n|---|--:|--:|--:|--:|\n\
        | abra | 11 | failed | **8** | 10 |\n| missing | – | failed | failed | – |\n";
    assert_eq!(shell.says(script, 1, "missing").stdout, table);
    let table = shell.ok("lzrr compare abra --prefixes 2 -a lex --markdown");
    assert!(table.ends_with("| abra | 6 | **6** |\n| abra | 11 | **8** |\n"), "{table}");
}

#[test]
fn names_that_are_not_utf8_stay_apart() {
    let shell = Shell::new();
    let words = r#"--word "$(printf '\376')" --word "$(printf '\377')""#;
    let table = shell.ok(&format!("lzrr compare {words} -a lex --markdown"));
    assert!(table.ends_with("| \\\\xfe | 1 | **1** |\n| \\\\xff | 1 | **1** |\n"), "{table}");
}

#[test]
fn measure_and_count_write_their_rows() {
    let shell = Shell::new();
    let table = shell.ok("lzrr measure abra --only 'n^3,delta,-z,1/0' --latex");
    assert!(table.contains(r"abra & 1,331 & 5.000 & $-$8 & -- \\"), "{table}");
    let table = shell.ok("lzrr count z --alphabet 2 --max-len 1 --markdown");
    assert_eq!(table, "| n | value | words |\n|--:|--:|--:|\n| 1 | 1 | 2 |\n");
}

#[test]
fn shards_merge_to_every_format() {
    let shell = Shell::new();
    let measure =
        "lzrr measure --family fibonacci --orders 2..7 --only 'z/7,delta,1/(k-4),sqrt(n)'";
    for command in [measure, "lzrr measure abra", "lzrr count 'lzrr / z' --alphabet 2 --max-len 7"]
    {
        shell.ok(&format!("for i in 0 1 2; do {command} --json --shard $i/3 > part$i; done"));
        for format in ["", "--json", "--csv", "--latex", "--markdown"] {
            let merged = shell.ok(&format!("{command} {format} --merge part?"));
            assert_eq!(merged, shell.ok(&format!("{command} {format}")));
        }
        shell.says(&format!("{command} --shard 0/3 --latex"), 2, "--merge");
        shell.says(&format!("{command} --shard 0/3 --csv"), 0, "each shard with --json");
    }
    shell.ok(&format!(
        "for i in 0 1 2 3 4 5 6; do {measure} --json --shard $i/7 > part$i; done
        lzrr measure --merge part? --plot merged.svg; {measure} --plot whole.svg
        cmp merged.svg whole.svg"
    ));
    let other = "lzrr measure abra --json --shard 0/7 > part0; lzrr measure --merge part?";
    shell.says(other, 2, "differ in their columns");
}

#[test]
fn a_plot_is_a_second_output() {
    let shell = Shell::new();
    let table =
        shell.ok("lzrr measure --family fibonacci --orders 3..15 --only z --plot p.svg --csv");
    assert!(table.starts_with("file,k,z\n"));
    let svg = String::from_utf8(shell.read("p.svg")).unwrap();
    assert!(
        svg.contains("\nfibonacci\n") && svg.contains("n (log scale)") && !svg.contains("\nk\n")
    );
    shell.says("lzrr measure abra --plot p.svg", 1, "--force");
    shell.says("lzrr measure abra --plot p.png", 2, "writes SVG");
    shell.says("lzrr measure abra --plot q.svg -o q.svg", 2, "one place");
    shell.says("lzrr measure abra missing --plot q.svg", 1, "missing");
    assert_eq!(shell.files(), ["abra", "p.svg", "q.svg"]);
}

#[test]
fn the_arrays_are_those_of_the_paper() {
    let shell = Shell::new();
    let arrays = shell.json("lzrr arrays --word abababaabb --one-based --json");
    assert_eq!(arrays["sa"], json!([7, 5, 3, 1, 8, 10, 6, 4, 2, 9]));
    assert_eq!(arrays["isa"], json!([4, 9, 3, 8, 2, 7, 1, 5, 10, 6]));
    assert_eq!(arrays["lcp"], json!([0, 1, 3, 5, 2, 0, 1, 2, 4, 1]));
    assert_eq!(arrays["lpf"], json!([0, 0, 5, 4, 3, 2, 1, 2, 1, 1]));
    let table = "\
i   T  SA  ISA  LCP  BWT  LPF  LNF  suffix
0  -1   2    1    0    5    0    1  -1
1   5   0    2    1    $    0    0  -1 5 -1
2  -1   1    0    0   -1    1    0  5 -1
";
    assert_eq!(shell.ok("lzrr arrays --word=-1,5,-1 --symbols decimal"), table);
    assert_eq!(shell.json("lzrr arrays --word aba --json")["bwt"], json!([98, null, 97]));
    assert_eq!(shell.json("lzrr arrays /dev/null --json")["sa"], json!([]));
    shell.says("lzrr generate thue-morse 15 | lzrr arrays -", 1, "limit for arrays is 10000");
}

#[test]
fn draw_writes_tikz_for_a_flag_or_an_extension() {
    let shell = Shell::new();
    let picture = shell.ok("lzrr draw abra --latex");
    assert!(picture.contains(r"\begin{tikzpicture}") && picture.contains("lzrr: 8 phrases"));
    assert_eq!(shell.ok("lzrr draw abra -o x.tex; cat x.tex"), picture);
}
