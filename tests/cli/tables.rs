//! The rows of `measure` and `compare`: what they say of themselves, and how shards of them merge.

use lzrr::catalogue::measure_fn;
use lzrr::{Catalogue, DisjointSets, Listing, Program, Value};
use serde_json::json;

use crate::shell::Shell;

const FORMATS: [&str; 5] = ["", "--json", "--csv", "--latex", "--markdown"];

#[test]
fn a_merge_refuses_shards_that_are_not_the_whole_job() {
    let shell = Shell::new();
    let job = "lzrr measure --family fibonacci --orders 2..7 --only n,z";
    shell.ok(&format!("for i in 0 1; do {job} --json --shard $i/2 > $i; done; : > empty"));
    let refuses = |other: &str, cause: &str| {
        for merge in [job, "lzrr measure"] {
            let ran = shell.says(&format!("{other} > other; {merge} --merge 0 other"), 2, cause);
            assert_eq!(ran.stdout, "");
        }
    };
    refuses("cat 0", "0/2 is given twice");
    refuses("cat empty", "other was cut short");
    refuses("head -n 3 1", "other was cut short");
    refuses("cat abra", "did not give with --shard");
    refuses(&format!("{job} --json"), "did not give with --shard");
    refuses(&format!("{job} --json --shard 1/3"), "different divisions");
    refuses(&format!("{job},r --json --shard 1/2"), "differ in their columns");
    refuses(&format!("{job} --json --shard 1/2").replace("fibonacci", "thue-morse"), "their texts");
    refuses(&format!("{job} --json --shard 1/2").replace("..7", "..8"), "their texts");
    refuses("lzrr count z --alphabet 2 --max-len 2 --json --shard 1/2", "is no part of this job");
    shell.says(&format!("{job} --merge 1"), 2, "0/2 is missing");
    shell.says(&format!("{job},r --merge 0 1"), 2, "differ in their columns");
    shell.says("lzrr measure abra --only n,z --merge 0 1", 2, "differ in their texts");
    let respelt = "lzrr measure --family fibonacci --orders 2..7:1 --only N --only z --merge 1 0";
    assert_eq!(shell.ok(respelt), shell.ok(job));
}

#[test]
fn a_shard_that_a_signal_stopped_says_so() {
    let shell = Shell::new();
    // The family's command for order 3 signals the shard, which is the shell's own process.
    let job = r#"lzrr measure --orders 1..5 --only n \
        --family-with 'f=test $K != 3 || { kill $(cat pid); sleep 60; }; printf ab'"#;
    shell.run(&format!("echo $$ > pid; exec {job} --json --shard 0/1 > part"));
    let part = shell.json("cat part");
    assert!(part["rows"][1]["k"] == 2 && part["shard"]["finished"] == false, "{part}");
    shell.says("lzrr measure --merge part", 2, "run the shard 0/1 again");
}

#[test]
fn a_merge_fails_where_one_process_would() {
    let shell = Shell::new();
    let job = "lzrr measure abra missing --word ab --csv --only n";
    for part in 0..4 {
        shell.run(&format!("{} --shard {part}/4 -o part{part}", job.replace("--csv", "--json")));
    }
    let (merged, whole) = (shell.run(&format!("{job} --merge part?")), shell.run(job));
    assert_eq!((merged.status, &*merged.stdout), (1, "file,n\nabra,11\nab,2\n"));
    assert_eq!((merged.stdout, merged.stderr), (whole.stdout, whole.stderr));
}

#[cfg(feature = "sat")]
#[test]
fn the_shards_of_the_last_release_merge_if_they_are_whole() {
    let shell = Shell::new();
    shell.ok(&format!("cp '{}'/tests/cli/shards/*.json .", env!("CARGO_MANIFEST_DIR")));
    let measure =
        "lzrr measure --family fibonacci --orders 2..7 --only 'z/7,delta,1/(k-4),sqrt(n),gamma'";
    for (job, name) in [
        (measure, "measure"),
        ("lzrr measure --word abracadabra", "one"),
        ("lzrr count 'lzrr / z' --alphabet 2 --max-len 5", "count"),
    ] {
        for format in FORMATS {
            let merged = shell.ok(&format!("{job} {format} --merge {name}-?.json"));
            assert_eq!(merged, shell.ok(&format!("{job} {format}")));
        }
    }
    let refuses = |job: &str, files: &str, cause: &str| {
        assert_eq!(shell.says(&format!("{job} --merge {files}"), 2, cause).stdout, "");
    };
    shell.ok(r"sed '2s/,$//; 3d' measure-0.json > cut");
    refuses(measure, "cut measure-[12].json", "fibonacci 5 has no row");
    refuses(measure, "measure-[01].json", "fibonacci 4 has no row");
    refuses(measure, "measure-0.json measure-?.json", "each shard once");
    refuses("lzrr measure", "measure-?.json", "give their arguments again");
    refuses(&measure.replace("..7", "..6"), "measure-?.json", "is not among these texts");
    for (ours, other) in [("fibonacci", "thue-morse"), (",gamma", ""), ("z/7", "z/8")] {
        refuses(&measure.replace(ours, other), "measure-?.json", "another text or other columns");
    }
}

#[cfg(feature = "sat")]
#[test]
fn an_optimum_that_is_not_proven_shows_its_bounds() {
    let shell = Shell::new();
    shell.ok("lzrr generate thue-morse 11 -o tm11");
    let compare = "lzrr compare tm11 -a lz77,optimal --time 0";
    let rows = shell.json(&format!("{compare} --json"));
    let (lower, upper) = (&rows[1]["phrases_bounds"][0], &rows[1]["phrases_bounds"][1]);
    assert!(lower.as_u64() < upper.as_u64() && rows[1]["phrases"] == *upper, "{rows}");
    let latex = shell.ok(&format!("{compare} --latex"));
    assert!(latex.contains(&format!("{lower}--{upper}")) && !latex.contains("textbf"), "{latex}");
    assert!(shell.ok(compare).contains(&format!("{lower} to {upper}")));
    assert!(shell.ok("lzrr compare abra -a optimal --latex").contains(r"\textbf{8}"));

    let measure = "lzrr measure tm11 --only 'optimal,rev(b)' --time 0";
    let row = shell.json(&format!("{measure} --json"));
    for column in ["optimal", "rev(b)"] {
        let bounds = &row[format!("{column}_bounds")];
        assert!(row[column].is_null() && bounds[0].as_u64() < bounds[1].as_u64(), "{row}");
        let (lower, upper) = (&bounds[0], &bounds[1]);
        for (format, shown) in FORMATS.into_iter().zip([" to ", ",", ",", "--", "–"]) {
            let table = shell.ok(&format!("{measure} {format}"));
            assert!(table.contains(&format!("{lower}{shown}{upper}")), "{table}");
        }
    }
}

#[test]
fn each_line_of_a_file_is_a_text() {
    let shell = Shell::new();
    shell.write("words", "abab\r\n\r\naaa\r\n");
    let job = "lzrr measure words abra --lines --word b --only n,z";
    let table = "file,n,z\nwords:1,4,3\nwords:2,0,0\nwords:3,3,2\nabra:1,11,8\nb,1,1\n";
    assert_eq!(shell.ok(&format!("{job} --csv")), table);
    shell.ok(&format!("for i in 0 1 2; do {job} --json --shard $i/3 > part$i; done"));
    assert_eq!(shell.ok(&format!("{job} --csv --merge part?")), table);
    let piped = shell.json("lzrr compare - --lines -a lz77 --json < words");
    assert!(piped[2]["file"] == "-:3" && piped[2]["phrases"] == 2, "{piped}");
    let found = shell.json("lzrr refute 'n != 3' words --lines --json || test $? = 1");
    assert_eq!(found["counterexample"], "aaa");
    let ran = shell.says("lzrr measure missing abra --lines --only n --csv", 1, "missing: No such");
    assert_eq!(ran.stdout, "file,n\nabra:1,11\n");
    shell.says("lzrr measure --word ab --lines", 2, "only for files");
}

#[test]
fn words_come_in_order_however_many_threads_measure_them() {
    let shell = Shell::new();
    let table = shell.ok("lzrr measure --alphabet 2 --max-len 11 --only n --csv -o t; cat t");
    let word = |len: usize, bits: u32| format!("{bits:0len$b}").replace('0', "a").replace('1', "b");
    let rows = (1..=11).flat_map(|n| (0..1 << n).map(move |bits| format!("{},{n}", word(n, bits))));
    assert!(table.lines().skip(1).eq(rows));
    assert_eq!(shell.files(), ["abra", "t"]);
}

#[test]
fn a_table_for_a_paper_needs_no_editing() {
    let shell = Shell::new();
    shell.ok("mkdir a b; cp abra a/x; cp abra b/x; cp abra a/y; lzrr parse abra -o a/best");
    let latex = shell.ok("lzrr measure a/x b/x a/y --word c/d --only sigma,delta,z78,lzrr --latex");
    assert!(latex.contains(r"file & $\sigma$ & $\delta$ & $z_{78}$ & lzrr \\"), "{latex}");
    let names = latex.lines().skip(5).take(4).map(|row| row.split(' ').next().unwrap());
    assert!(names.eq(["a/x", "b/x", "y", "c/d"]), "{latex}");
    assert_eq!(shell.json("lzrr measure a/y abra --json")[0]["file"], json!("a/y"));
    let latex = shell.ok("lzrr compare a/y -a lex --from a/best --direction reverse --latex");
    assert!(latex.lines().next().unwrap().ends_with("Direction: reverse."), "{latex}");
    assert!(latex.contains("& lex & best \\\\\n\\hline\ny & 11"), "{latex}");
}

#[test]
fn a_written_terminator_gets_a_hint() {
    let shell = Shell::new();
    let ran = shell.says("lzrr measure --word 'banana$' --only r --json", 0, "its own terminator");
    assert_eq!(ran.stdout, "{\"r\": 6}\n");
    for quiet in ["'banana$' --only z", "'b$nana$' --only r", "banana --only r", "'' --only r"] {
        assert_eq!(shell.run(&format!("lzrr measure --word {quiet}")).stderr, "");
    }
}

#[test]
fn a_negative_number_is_no_formula() {
    let table = Shell::new().ok("lzrr measure --word=-1 --word=-1/2 --word=-1+A1 --only=-n --csv");
    assert_eq!(table, "file,'-n\n-1,-2\n-1/2,-4\n'-1+A1,-5\n");
}

/// A union-find that joins nothing, and so sees no cycle.
struct Forgetful(usize);

impl DisjointSets for Forgetful {
    fn with_capacity(_: usize) -> lzrr::Result<Self> {
        Ok(Self(0))
    }

    fn make_set(&mut self) -> lzrr::Result<usize> {
        self.0 += 1;
        Ok(self.0 - 1)
    }

    fn find(&mut self, element: usize) -> usize {
        element
    }

    fn source(&mut self, element: usize) -> usize {
        element
    }

    fn union(&mut self, _: usize, _: usize) -> bool {
        true
    }
}

/// One test, since the command runs in this process and must not run twice at once.
#[test]
fn a_users_own_code_gives_one_table_that_says_what_it_is() {
    let uneven = || {
        measure_fn(|subject, _| match subject.text().len() {
            1 => Ok(1.into()),
            len => Ok(Value::between(1, len)),
        })
    };
    let catalogue =
        Catalogue::new().measure(Listing::new("uneven", "", uneven)).sets::<Forgetful>("mine");
    // Only a program of `--with` becomes the default.
    let catalogue = catalogue.parser(Program::new("false").listing("listed"));
    let shell = Shell::new();
    let run = |arguments: &str| {
        let arguments = arguments.split(' ').map(Into::into).chain([shell.path("out").into()]);
        let status = lzrr::cli::run(&catalogue, arguments);
        (status, String::from_utf8(shell.read("out")).unwrap())
    };
    let table = run("lzrr measure --word a --word abc --word b --only uneven,n --csv -fo");
    assert_eq!(table, (0, "file,uneven,n\na,1,1\nabc,\"[1,3]\",3\nb,1,1\n".into()));

    assert_eq!(run("lzrr parse --word abc --format json -qfo").0, 0);
    assert!(!run("lzrr measure --word abc --csv -fo").1.contains("listed"));

    let compare = "lzrr compare --word abracadabra -a lzrr --sets links,mine";
    let (status, table) = run(&format!("{compare} --csv -fo"));
    assert!(status == 1 && table.contains("the union-find `mine`"), "{table}");
    let (status, table) = run(&format!("{compare} --latex -fo"));
    assert!(status == 1 && table.contains(r"& 11 & \textbf{8} \\"), "{table}");
    let (_, table) = run(&format!("{compare} --trust --csv -fo"));
    assert!(!table.contains("the union-find `mine`"), "{table}");
}

#[test]
fn edits_come_by_kind_and_name_their_variant() {
    let shell = Shell::new();
    let only = "max_deletion(n),min_insertion(n),max_substitution(sigma),max_edit(z) + 1";
    let row = shell.json(&format!("lzrr measure --word aab --only '{only}' --json"));
    let expected = json!({
        "max_deletion(n)": 2, "max_deletion(n)_at": "deleting at 0",
        "min_insertion(n)": 4, "min_insertion(n)_at": "inserting a at 0",
        "max_substitution(sigma)": 3, "max_substitution(sigma)_at": "substituting c at 0",
        "max_edit(z) + 1": 5,
    });
    assert_eq!(row, expected);
    let table = shell.ok("lzrr measure --word a --word ab --only 'max_deletion(n)' --csv");
    assert_eq!(table, "file,max_deletion(n)\na,\nab,1\n");
}

#[test]
fn too_many_variants_give_the_bound_so_far_under_a_time_limit() {
    let shell = Shell::new();
    let job = "lzrr measure --family fibonacci --orders 3..19:16 --time 0";
    let ran = shell.run(&format!("{job} --only 'max_insertion(n),min_deletion(n)' --json"));
    assert_eq!(ran.stderr, "");
    let row = &serde_json::from_str::<serde_json::Value>(&ran.stdout).unwrap()[1];
    assert_eq!(row["max_insertion(n)_bounds"], json!([6766, null]));
    assert_eq!(row["min_deletion(n)_bounds"], json!([null, 6764]));
    assert!(row["max_insertion(n)"].is_null() && row["min_deletion(n)_at"] == "deleting at 0");
    let table = shell.ok(&format!("{job} --only 'max_insertion(n),min_deletion(n)' --markdown"));
    assert!(table.ends_with("| ≥ 6,766 | ≤ 6,764 |\n"), "{table}");
}

#[test]
fn a_fit_gives_formulas_and_the_commands_that_check_them() {
    let shell = Shell::new();
    let job = "lzrr measure --family thue-morse --orders 1..10 --only 'z,sqrt(n + k)' --fit";
    let expected = json!([
        {"column": "z", "formula": "2*k - 2", "from": 2, "to": 10, "claim": "z == 2*k - 2"},
        {"column": "sqrt(n + k)", "formula": null, "from": null, "to": null, "claim": null},
    ]);
    assert_eq!(shell.json(&format!("{job} --json")), expected);
    shell.says(&format!("{job} --latex"), 0, "not proven");
    shell.ok(&format!("for i in 0 1; do {job} --json --shard $i/2 > part$i; done"));
    assert_eq!(shell.ok(&format!("{job} --merge part?")), shell.ok(job));
    assert_eq!(shell.json("lzrr measure --fit --json --merge part?"), expected);

    let own = r#"--family-with 'f=yes ab | head -n $K | tr -d '\''\n'\'"#;
    for texts in ["--family fibonacci --orders 3..15:2", &format!("{own} --orders 2..9")] {
        let report = shell.ok(&format!("lzrr measure {texts} --only 'z - k,v' --fit"));
        let checks: Vec<_> = report.lines().filter(|line| line.starts_with("  lzrr ")).collect();
        assert_eq!(checks.len(), 2, "{report}");
        shell.ok(&checks.join("\n"));
    }
    shell.says("lzrr measure abra --fit", 2, "--fit needs the whole members of a --family");
    shell.ok("lzrr measure abra --json --shard 0/1 > whole");
    shell.says("lzrr measure --fit --merge whole", 2, "--fit needs");
}
