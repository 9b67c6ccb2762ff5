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
    for command in
        ["parse words --symbols u32", "parse words -a lz77", "convert p.json", "decode p.json"]
    {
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
fn an_archive_that_states_too_large_a_size_is_refused_before_it_is_unpacked() {
    let shell = Shell::new();
    // A zstd frame that states 2^50 bytes, and ends after nine blocks of 128 KiB.
    let (magic, block) = (b"\x28\xb5\x2f\xfd\xc0\x38", b"\x02\x00\x10a");
    shell.write("cut.zst", [&magic[..], &(1u64 << 50).to_le_bytes(), &block.repeat(9)].concat());
    shell.says("lzrr parse cut.zst --decompress", 1, "1073741824 MiB needed");
    shell.write("zeros.xz", include_bytes!("../fixtures/inputs/zeros.xz").repeat(1 << 10));
    shell.says("ulimit -v 2000000; lzrr parse zeros.xz --decompress", 1, "8192 MiB needed");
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
fn a_mapped_text_is_reversed_through_a_file_if_memory_is_short() {
    let shell = Shell::new();
    shell.ok("lzrr generate fibonacci 35 -o text; lzrr parse text --direction reverse -o free");
    let capped = "ulimit -d 40000; lzrr parse text --direction reverse --threads 1 -o capped";
    shell.says(
        &format!("export TMPDIR=missing; {capped}"),
        1,
        "set TMPDIR to a folder with 15 MiB",
    );
    shell.ok(&format!("export TMPDIR=.; {capped}; cmp free capped"));
    assert_eq!(shell.files(), ["abra", "capped", "free", "text"]);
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
    // A frame with a window of 2 GiB, and 1 GiB of one letter.
    let (header, block) = (b"\x28\xb5\x2f\xfd\x00\xa8", b"\x02\x00\x10a");
    shell.write("long.zst", [&header[..], &block.repeat(1 << 13)].concat());
    shell.says("ulimit -d 200000; lzrr parse long.zst --decompress", 1, "the zstd window");
}
