use crate::shell::Shell;

/// The least `ulimit -v`, to 2 MB, under which the program can be loaded at all.
fn least_cap(shell: &Shell) -> usize {
    let starts = |cap: &usize| shell.run(&format!("ulimit -v {cap}; lzrr --version")).status == 0;
    (4000..1_000_000).step_by(2000).find(starts).unwrap()
}

#[test]
fn under_any_cap_a_command_gives_a_result_or_a_message() {
    let shell = Shell::new();
    shell.write("words", (0..100_000u32).rev().flat_map(u32::to_le_bytes).collect::<Vec<_>>());
    shell.ok("lzrr parse words --symbols u32 -o p.json");
    let least = least_cap(&shell);
    let parses = ["parse words --symbols u32", "parse words -a lz77 --threads 2"];
    for command in parses.into_iter().chain(["convert p.json", "decode p.json"]) {
        // Each cap is an eighth further from the least, until one is enough.
        let mut more = 500;
        loop {
            let ran = shell.run(&format!("ulimit -v {}; lzrr {command} -o out", least + more));
            if ran.status == 0 {
                break;
            }
            assert!(
                ran.status == 1 && ran.stderr.contains("not enough memory"),
                "{command}: {ran:?}"
            );
            assert_eq!(shell.files(), ["abra", "p.json", "words"]);
            more += more / 8;
        }
        shell.ok("rm out");
    }
}

#[test]
fn an_archive_that_unpacks_past_the_memory_is_refused() {
    let shell = Shell::new();
    shell.write("zeros", include_bytes!("../fixtures/inputs/zeros.bz2").repeat(100));
    let cap = least_cap(&shell) + 50_000;
    shell.says(&format!("ulimit -v {cap}; lzrr parse zeros --decompress"), 1, "not enough memory");
}

#[test]
fn a_text_too_large_for_its_checksum_is_still_verified() {
    let shell = Shell::new();
    let run = vec![lzrr::Phrase::Literal(b'a'), lzrr::Phrase::Copy { source: 0, len: 1 << 31 }];
    let stored = lzrr::format::Stored::new(lzrr::Parse::new(run).unwrap()).with_checksum_of(b"a");
    stored.write(Default::default(), std::fs::File::create(shell.path("run")).unwrap()).unwrap();
    shell.says(
        "ulimit -v 1000000; lzrr verify run",
        0,
        "does not fit in memory to test its checksum",
    );
}

#[test]
fn a_text_that_does_not_fit_is_parsed_and_reversed_through_files() {
    let shell = Shell::new();
    shell.ok("lzrr generate fibonacci 35 -o text; lzrr parse text --direction reverse -o free");
    let capped = "ulimit -d 40000; lzrr parse text --direction reverse --threads 1 -fo capped";
    for folder in [".", "missing"] {
        shell.ok(&format!("export TMPDIR={folder}; {capped}; cmp free capped"));
    }
    shell.ok("lzrr generate fibonacci 38 -o large");
    shell.says("ulimit -f 100; ulimit -d 40000; lzrr parse large", 1, "on a disk with 61 MiB free");
    assert_eq!(shell.files(), ["abra", "capped", "free", "large", "text"]);
}

#[test]
fn nothing_that_happens_to_the_input_during_a_run_spoils_the_parse() {
    // The parser is a program that changes the file, and only then reads the text from us.
    let overwrite = "dd if=/dev/zero of=text bs=1M count=9 conv=notrunc";
    for change in ["chmod 600 text", "mv text moved", ": >text", overwrite] {
        // Under the limit, the text does not fit and is mapped.
        for limit in ["unlimited", "40000"] {
            let shell = Shell::new();
            shell.write("text", "a".repeat(15 << 20));
            let mine = format!("{change}; tr -d a | wc -c >others; echo [[-1,97],[0,15728639]]");
            shell.ok(&format!("ulimit -Sd {limit}; lzrr parse text -o p --with 'mine={mine}'"));
            assert_eq!(shell.ok("cat others").trim(), "0");
            assert!(shell.ok("lzrr decode p") == "a".repeat(15 << 20), "{change}");
        }
    }
}

#[test]
fn a_refusal_says_what_the_cap_leaves() {
    let shell = Shell::new();
    shell.write("huge", "a\ncopy 0 500000000");
    let ran = shell.run("ulimit -v 409600; lzrr decode huge -o out");
    let (before, _) = ran.stderr.split_once(" MiB available").expect(&ran.stderr);
    let free: u32 = before.rsplit(' ').next().unwrap().parse().unwrap();
    assert!((100..398).contains(&free), "{ran:?}");
}

#[test]
fn a_zstd_window_takes_memory_only_as_it_fills() {
    let shell = Shell::new();
    shell.write("short.zst", include_bytes!("../fixtures/inputs/longest.zst"));
    let short = shell.ok("ulimit -d 200000; lzrr measure short.zst --decompress --only n --json");
    assert_eq!(short.trim(), r#"{"n": 91}"#);
}
