//! Names with options, parsers in other programs, and the commands that read a stored parse.

use serde_json::{Value, json};

use crate::shell::Shell;

fn column(rows: &Value, key: &str) -> Vec<Value> {
    rows.as_array().unwrap().iter().map(|row| row[key].clone()).collect()
}

#[test]
fn every_listed_name_works_in_every_command() {
    let shell = Shell::new();
    let list = shell.json("lzrr list --json");
    let names =
        |kind| column(&list[kind], "name").into_iter().map(|it| it.as_str().unwrap().to_owned());
    let (help, completions) = (shell.ok("lzrr measure --help"), shell.ok("lzrr completions bash"));
    for name in names("parsers").chain(names("measures")) {
        assert!(help.contains(&name) && completions.contains(&name), "{name}");
        let value = &shell.json(&format!("lzrr measure abra --only {name} --json"))[&name];
        let claim = format!("lzrr refute '{name} == {name}' --budget 3 --max-len 2 --json");
        assert!(value.is_number() && shell.json(&claim)["refuted"] == false, "{name}");
    }
    for name in names("parsers") {
        shell.ok(&format!("lzrr parse abra -a {name} --format json | lzrr decode - | cmp - abra"));
    }
}

#[test]
fn options_follow_a_name_and_flags_fill_in_the_rest() {
    let shell = Shell::new();
    let rows = shell.json(
        "lzrr compare abra --json --threshold 2 -a 'lcpcomp,LCPcomp( Threshold = 5 ),lz_prime' \
         -a 'attractor(positions=[0, 1, 2, 4, 6])'",
    );
    let labels =
        ["lcpcomp", "lcpcomp(threshold=5)", "lz-prime", "attractor(positions=[0, 1, 2, 4, 6])"];
    assert_eq!(column(&rows, "algorithm"), labels);
    assert_eq!(column(&rows, "phrases")[..3], [8, 11, 8]);
    shell.says(
        "lzrr parse abra -a 'lcpcomp(treshold=5)'",
        2,
        "a similar value exists: 'threshold'.",
    );
    shell.says("lzrr parse abra -a 'lcpcomp(threshold=-1)'", 2, "must be a whole number");
    shell.says("lzrr parse abra -a 'lcpcomp(threshold=1,threshold=2)'", 2, "given twice");
    shell.says("lzrr parse abra -a 'lcpcomp(5)'", 2, "no `=`");
    shell.says("lzrr parse abra -a 'lcpcomp(threshold=5'", 2, "bracket");
    shell.says("lzrr parse abra -a 'lex(seed=5)'", 2, "it takes none");
    shell.says("lzrr parse abra -a 'lzrr(sets=lnks)'", 2, "a similar value exists: 'links'.");
    shell.says("lzrr parse abra -a attr", 2, "a similar value exists: 'attractor'.");
    shell.says("lzrr parse abra -a delta", 2, "not the measure");
    shell.says("lzrr parse abra --index libsias", 2, "a similar value exists: 'libsais'.");
}

#[test]
fn a_program_is_a_parser_in_every_command() {
    let shell = Shell::new();
    shell.write("odd", "$(touch gone)`touch gone`\0'\"\n");
    let with = "--with 'mine=lzrr -q parse - -a lex --format pairs'";
    for direction in ["forward", "reverse", "best"] {
        let rows = shell.json(&format!(
            "lzrr compare odd abra -a lex,mine {with} --json --direction {direction}"
        ));
        let phrases = column(&rows, "phrases");
        assert!(phrases[0].is_u64() && phrases[0] == phrases[1] && phrases[2] == phrases[3]);
    }
    assert!(shell.ok(&format!("lzrr parse abra {with}")).contains("(mine, forward)"));
    assert!(shell.ok(&format!("lzrr draw abra {with}")).contains("mine: 8 phrases"));
    assert_eq!(shell.json(&format!("lzrr measure abra {with} --json"))["mine"], 8);
    let claim = format!("lzrr refute 'mine == lex' {with} --budget 10 --max-len 3 --json");
    assert_eq!(shell.json(&claim)["refuted"], false);
    assert_eq!(shell.files(), ["abra", "odd"]);

    shell.write("numbers", "-3 7 -3 7 -3");
    let with = "--with 'mine=lzrr -q parse - --symbols decimal --format json'";
    let back = shell
        .ok(&format!("lzrr parse numbers --symbols decimal {with} --format lzrr | lzrr decode -"));
    assert_eq!(back, "-3\n7\n-3\n7\n-3\n");
}

#[test]
fn a_program_that_fails_is_named_with_the_text() {
    let shell = Shell::new();
    for (command, cause) in [
        ("echo [[1,1],[0,1],[0,9]]", "not valid"),
        ("echo rubbish rubbish", "not a parse"),
        ("true", "printed nothing"),
        ("echo oh dear >&2; exit 3", "oh dear"),
        ("kill -KILL $$", "SIGKILL"),
        ("kill -KILL 0", "SIGKILL"),
        ("sh -c \"kill -SEGV \\$\\$\"; exit", "SIGSEGV"),
        ("yes", "more than any parse"),
        ("exec sleep 60", "no answer"),
    ] {
        let time = if cause == "no answer" { 0.3 } else { 60.0 };
        let call = format!("--with 'bad={command}' --time {time}");
        let ran = shell.says(&format!("lzrr parse abra {call} -o out"), 1, cause);
        assert!(ran.stderr.contains("bad failed on the text \"abracadabra\""), "{ran:?}");
    }
    let ran = shell.run("lzrr refute 'bad >= b' --with 'bad=echo [[-1,97]]'");
    assert!(
        ran.status == 2 && ran.stdout.is_empty() && ran.stderr.contains("bad failed on"),
        "{ran:?}"
    );
    assert_eq!(shell.files(), ["abra"]);
    shell.says("lzrr parse abra -a 'bad(timeout=0.1)' --with 'bad=exec sleep 60'", 1, "no answer");
    shell.says(
        "bin=$(command -v lzrr); PATH=. $bin parse abra --with bad=true",
        1,
        "not be started",
    );
    shell.says("lzrr parse abra --with ./parser.py", 2, "expected a name");
}

#[test]
fn a_stored_parse_gets_a_row_if_it_is_of_the_text() {
    let shell = Shell::new();
    shell.ok("lzrr parse abra -a bwt -o bwt.json; echo abracadabr > other");
    let rows = shell.json("lzrr compare abra -a lzrr --from bwt.json --json --direction best");
    assert_eq!((&rows[1]["algorithm"], &rows[1]["phrases"]), (&json!("bwt.json"), &json!(10)));
    assert_eq!((&rows[1]["ratio_to_lz77"], &rows[1]["seconds"]), (&json!(1.25), &Value::Null));
    shell.says("lzrr compare other --from bwt.json", 1, "bwt.json is not a valid parse of other");
}

#[test]
fn inspect_and_extract_need_no_text() {
    let shell = Shell::new();
    shell.write("small.json", "[[3,2],[0,1],[-1,97],[-1,98],[0,2]]");
    let found = shell.json("lzrr inspect small.json --json");
    let keys =
        ["n", "phrases", "literals", "left", "right", "height", "median_length", "max_length"];
    assert_eq!(keys.map(|key| found[key].clone()), [7, 5, 2, 2, 1, 2, 1, 2]);
    assert_eq!(found["mean_height"], 6.0 / 7.0);
    assert_eq!(found["lengths"][1], json!({"from": 2, "to": 3, "phrases": 2}));
    assert_eq!(shell.ok("lzrr extract small.json 1 5"), "baaba");
    shell.says("lzrr extract small.json 5 3", 1, "small.json");

    shell.write("huge.json", "[[-1,97],[-1,98],[0,1099511627776]]");
    assert_eq!(shell.ok("lzrr extract huge.json 549755813889 4"), "baba");
    assert_eq!(shell.json("lzrr inspect huge.json --json")["height"], 1);
    shell.says("lzrr extract huge.json 0 1099511627776", 1, "--max-size");
    shell.says("echo '[[-1,97],[2,2],[1,1]]' | lzrr extract - 1 1", 1, "cycle");
}

#[test]
fn several_files_get_a_row_each_whatever_fails() {
    let shell = Shell::new();
    shell.write("=1+1", "aaaa");
    let ran = shell.says("lzrr measure abra missing =1+1 --only z,delta,lzrr --csv", 1, "missing");
    assert_eq!(ran.stdout, "file,z,delta,lzrr\nabra,8,5.0,8\n'=1+1,2,1.0,2\n");
    assert_eq!(column(&shell.json("lzrr measure abra =1+1 --json"), "r"), [8, 2]);
    assert_eq!(shell.json("lzrr measure abra --only n,sigma --json"), json!({"n": 11, "sigma": 5}));
}

#[test]
fn a_family_stands_in_for_files() {
    let shell = Shell::new();
    let table = shell.ok("lzrr measure --family a:ab,b:a --orders 4..5 --only n --csv");
    assert_eq!(table, "file,k,n\n\"a:ab,b:a 4\",4,5\n\"a:ab,b:a 5\",5,8\n");
    let rows = shell.json("lzrr compare --family fibonacci --orders 9..10 -a lz77 --json");
    assert_eq!(
        (column(&rows, "k"), column(&rows, "phrases")),
        (vec![9.into(), 10.into()], vec![9.into(), 10.into()])
    );
    assert_eq!(shell.ok("lzrr generate a:aab,b:b 3"), "aabaabb");
    shell.says("lzrr measure --family fibonacci --orders 1..200", 2, "fibonacci");
}

#[test]
fn a_bound_comes_with_a_parse_and_a_proof() {
    let shell = Shell::new();
    shell.ok("lzrr generate mutated-copies 4 --length 60 --rate 0.05 -o text");
    let found = shell.json("lzrr bound text --time 1 --json -o best.lzrr --certificate proof.json");
    let verdicts = shell.ok("lzrr verify best.lzrr --certificate proof.json --text text");
    let [certified, lower, upper] =
        ["certified", "lower", "upper"].map(|key| found[key].as_u64().unwrap());
    assert!(10 < certified && certified <= lower && lower <= upper);
    assert!(
        verdicts.contains(&format!(" {upper} phrases"))
            && verdicts.ends_with(&format!(">= {certified}\n"))
    );
    shell.says("lzrr verify --certificate proof.json --text abra", 1, "proves nothing about abra");
    shell.says("lzrr bound abra -o same --certificate ./same", 2, "one file");
}

#[test]
fn the_man_page_has_every_command_and_option() {
    let page = Shell::new().ok("lzrr man");
    for words in [".TH lzrr 1", ".SH \"LZRR BOUND\"", "\\-\\-certificate", "lcpcomp"] {
        assert!(page.contains(words), "{words}");
    }
}
