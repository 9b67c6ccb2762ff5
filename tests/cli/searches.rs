//! The anytime searches.

use crate::shell::Shell;

#[test]
fn refute_answers_with_its_exit_status() {
    let shell = Shell::new();
    let refuted = shell.run("lzrr refute 'lzrr <= lz77'");
    assert!(refuted.status == 1 && refuted.stdout.contains("aaabaa"), "{refuted:?}");
    assert!(shell.ok("lzrr refute 'lzrr <= rev(lz77)' --budget 2000").contains("no proof"));
    shell.says("lzrr refute 'lzrr <= lz78'", 2, "^");
    shell.says("lzrr refute --maximize 'z <= n'", 2, "^");
    shell.says("lzrr refute", 2, "CLAIM");
}

#[test]
fn refute_writes_json() {
    let shell = Shell::new();
    let report = shell.json("lzrr refute 'v <= z' --json || test $? = 1");
    assert!(report["counterexample"] == "aaabaa" && report["proven_shortest"] == true, "{report}");
    let report = shell.json("lzrr refute --maximize 'z / lzrr' --max-len 6 --budget 9000 --json");
    assert_eq!(report["maxima"].as_array().unwrap().len(), 6);
    assert!(report["maxima"][5]["value"] == 1.25 && report["maxima"][5]["proven"] == true);
}

#[test]
fn a_wrong_attractor_is_refused_with_the_substring_that_it_misses() {
    let script = "printf CDABCCDABCCA | lzrr parse - -a attractor --attractor 3,6,10";
    Shell::new().says(script, 1, "the substring \"A\"");
}

#[test]
fn refine_is_reproducible_and_continues_from_a_stored_parse() {
    let shell = Shell::new();
    shell.ok("lzrr generate mutated-copies 6 --length 200 --rate 0.03 -o text");
    let refined = |seed| {
        shell.json(&format!("lzrr parse text -a refine --moves 3000 --seed {seed} --format json"))
    };
    assert!(refined(1) == refined(1) && refined(1) != refined(2));
    let size = || shell.json("lzrr convert p --format json")["factor_size"].as_u64().unwrap();
    shell.ok("lzrr parse text --symbols u16 -a bwt -o p");
    let before = size();
    shell.ok("lzrr parse text --from p --moves 3000 -fo p; lzrr decode p | cmp - text");
    assert!(size() < before);
}

#[test]
fn refine_refuses_a_start_that_does_not_fit() {
    let shell = Shell::new();
    shell.write("huge", format!("a\ncopy 0 {}", 1u64 << 60));
    shell.says("lzrr parse abra --from huge -o out", 1, "huge is not a valid parse of abra");
    shell.says("lzrr parse abra --from huge -a lex", 2, "is for refine");
    shell.says("lzrr parse abra -a refine --direction best", 0, "tries both directions");
}

#[test]
fn a_search_with_no_time_still_gives_a_parse() {
    let script = "lzrr parse abra -a refine --time 0 -o - | lzrr decode -";
    assert_eq!(Shell::new().ok(script), "abracadabra");
}

#[test]
fn an_interrupted_search_gives_what_it_has() {
    let shell = Shell::new();
    shell.ok("lzrr generate mutated-copies 1 --length 2000 -o text; lzrr parse text -o start");
    // A signal that comes before the search ends the process instead; then try a later one.
    let interrupted = |command: &str| {
        shell.ok(&format!(
            "for delay in 0.3 1 3 9; do
                {command} --time 1h & sleep $delay; kill $!; if wait $!; then exit; fi
            done; false"
        ))
    };
    interrupted("lzrr parse text --from start -o p");
    shell.ok("lzrr verify p --text text");
    assert!(interrupted("lzrr refute 'z <= n'").contains("no proof"));
}

#[cfg(feature = "sat")]
#[test]
fn the_exact_searches_say_what_they_prove() {
    let shell = Shell::new();
    shell.says(
        "lzrr generate thue-morse 6 | tee tm | lzrr parse - -a optimal",
        0,
        "proven smallest",
    );
    let measures = shell.json("lzrr measure tm --exact --json");
    assert!(measures["gamma"] == 4 && measures["b"] == 7, "{measures}");
    let attractor = &measures["attractor"];
    shell.ok(&format!("lzrr parse tm -a attractor --attractor '{attractor}'"));

    shell.ok("lzrr generate mutated-copies 1 --length 300 -o hard");
    shell.says("lzrr parse hard -a optimal --time 0", 0, "not proven");
    let measures = shell.json("lzrr measure hard --exact --time 0 --json");
    assert!(
        measures["b"].is_null()
            && measures["b_bounds"][0].as_u64() < measures["b_bounds"][1].as_u64()
    );

    assert!(shell.ok("lzrr measure hard --only b --time 0").contains("not proven"));
    shell.ok("lzrr generate fibonacci 25 -o long");
    shell.says("lzrr parse long -a optimal", 1, "refine");
    shell.says("lzrr measure long --exact", 1, "too long for --exact");
    shell.says("lzrr compare long -a optimal", 1, "long: the text has");
    let table = shell.says("lzrr compare long tm -a lzrr,optimal --csv", 1, "long, optimal").stdout;
    assert!(
        table.contains("\ntm,32,optimal,best,7,") && table.contains(",lzrr,forward,"),
        "{table}"
    );
}

#[test]
fn the_time_limit_leaves_a_slow_evaluation_undecided() {
    let shell = Shell::new();
    for arguments in [
        "'x < 0' --with 'x=sleep 600'",
        "'x < 0' --with 'x=sleep 600' --family fibonacci --orders 3..3",
        "'refine(moves=999999999999) < 0' --family de-bruijn --orders 9..9",
    ] {
        let report = shell.json(&format!("lzrr refute {arguments} --time 1 --json || test $? = 2"));
        let said = report["coverage"]["omissions"].to_string();
        assert!(report["untested"] == true && said.contains("the time limit"), "{report}");
    }
}

#[test]
fn measure_writes_each_row_when_it_is_finished() {
    // The second member's parser waits for the first row, and then has the command ended.
    let script = r#"
        cat > parser <<'END'
test "$(cat)" = a && exec echo '[[-1,97]]'
until grep -q 'fibonacci 1' out; do sleep 0.05; done
kill "$(cat pid)"; sleep 600
END
        sh -c 'echo $$ > pid; exec lzrr measure --family fibonacci --orders 1..3 --only n,x \
            --with "x=sh parser" --csv' > out || true
        cat out"#;
    assert_eq!(Shell::new().run(script).stdout, "file,k,n,x\nfibonacci 1,1,1,1\n");
}
