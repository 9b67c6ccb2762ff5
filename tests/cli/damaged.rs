//! Invalid parses get status 1, the cause, and no output.

use crate::shell::Shell;

#[test]
fn every_command_refuses_an_invalid_parse() {
    let shell = Shell::new();
    shell.ok("lzrr parse abra -o good");
    let good = shell.read("good");
    let changed = |offset: usize, byte| [&good[..offset], &[byte], &good[offset + 1..]].concat();
    let cases = [
        ("a\ncopy 2 1\ncopy 1 1".into(), "cycle: 1 -> 2 -> 1"),
        ("[[-1,97],[5,1]]".into(), "phrase 1 has its source out of range"),
        ("[[-1,97],[0,0]]".into(), "length 0"),
        (format!("a\ncopy 0 {}", 1u64 << 60).into(), "raise --max-size"),
        (good[..40].into(), "truncated"),
        (changed(35, good[35] ^ 1), "checksum"),
        (changed(8, 3), "version 3"),
        (Vec::new(), "truncated"),
        (b"\x1f\x8b\x08\0\0".into(), "unpack it first"),
    ];
    for (file, cause) in cases {
        shell.write("bad.lzrr", file);
        for command in ["decode -o out", "verify", "convert -o out", "draw -o out --from"] {
            assert_eq!(shell.says(&format!("lzrr {command} bad.lzrr"), 1, cause).stdout, "");
        }
    }
    assert_eq!(shell.files(), ["abra", "bad.lzrr", "good"]);
}

#[test]
fn the_size_limit_is_adjustable() {
    let shell = Shell::new();
    shell.write("run", "a\ncopy 0 2047");
    shell.says("lzrr decode run --max-size 1.5K", 1, "2048 bytes, and the limit is 1536");
    assert_eq!(shell.ok("lzrr decode run --max-size 2KiB").len(), 2048);
    shell.says("lzrr decode run --max-size lots", 2, "such as 500M");
    shell.write("huge", format!("a\ncopy 0 {}", 1u64 << 60));
    shell.says("lzrr decode huge --max-size 2E", 1, "not enough memory");
}

#[cfg(target_os = "linux")]
#[test]
fn a_cycle_is_found_before_a_huge_text_is_allocated() {
    let shell = Shell::new();
    shell.write("bad", "a\ncopy 1 2000000000");
    shell.says("ulimit -v 1000000; lzrr decode bad", 1, "cycle");
}

#[test]
fn verify_names_where_a_parse_and_a_text_part() {
    let shell = Shell::new();
    shell.ok("lzrr parse abra -o p; printf abraxadabra >other; printf abra >short");
    shell.says("lzrr verify p --text other", 1, "phrase 1 differs from the text at position 4");
    shell.says("lzrr verify p --text short", 1, "cover 11 symbols, but the text has 4");
}

#[test]
fn conversion_keeps_the_phrases() {
    Shell::new().ok("lzrr parse abra -o direct.pairs; lzrr parse abra -o p.json
        lzrr convert p.json | lzrr convert - -o - | lzrr convert - -o p.pairs
        cmp p.pairs direct.pairs");
}

#[test]
fn a_wrong_checksum_is_found_with_or_without_the_text() {
    let shell = Shell::new();
    let stored = lzrr::format::Stored::new(lzrr::parse("abracadabra").unwrap());
    let file = std::fs::File::create(shell.path("p")).unwrap();
    stored.with_checksum_of(b"another").write(Default::default(), file).unwrap();
    shell.says("lzrr verify p", 1, "checksum");
    shell.says("lzrr verify p --text abra", 1, "checksum");
}

#[test]
fn what_is_hardly_a_parse_is_named() {
    let shell = Shell::new();
    shell.says("lzrr decode .", 1, "it is a directory");
    shell.says("lzrr parse missing -o - | lzrr verify -", 1, "standard input: it is empty");
    let named =
        ": >empty.pairs; lzrr decode empty.pairs; lzrr decode /dev/null --from-format pairs";
    assert_eq!(shell.ok(named), "");
    shell.says("echo '[[-1, -5]]' | lzrr decode -", 1, "--symbols decimal or npy");
}

#[cfg(unix)]
#[test]
fn what_is_made_of_a_private_parse_is_private() {
    let script = "umask 022; lzrr parse abra -o p; chmod 600 p
        lzrr decode p -o a; lzrr extract p 0 3 -o b; lzrr convert p -o c.json; ls -l a b c.json";
    let listing = Shell::new().ok(script);
    assert_eq!(listing.matches("-rw-------").count(), 3, "{listing}");
}
