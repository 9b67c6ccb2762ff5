//! `--from-format`, on every command that reads a parse.

use crate::shell::Shell;

#[test]
fn every_command_reads_another_factoriser_s_parse() {
    let pairs = [97u64, 0, 98, 0, 0, 3, 99, 0];
    let binary =
        |width: usize| pairs.iter().flat_map(|it| it.to_le_bytes()[..width].to_vec()).collect();
    let files: [(&str, Vec<u8>); 4] = [
        ("pairs32", binary(4)),
        ("pairs40", binary(5)),
        ("pairs64", binary(8)),
        ("triples", "(0,0,a) (0,0,b) (2,3,c)".into()),
    ];
    for (format, file) in files {
        let shell = Shell::new();
        shell.write("theirs", file);
        shell.ok("printf ababac >text; lzrr parse text -o ours");
        for (command, shown) in [
            ("decode theirs", "ababac"),
            ("extract theirs 3 3", "bac"),
            ("verify theirs --text text", "4 phrases, 6 symbols"),
            ("inspect theirs --json", r#""phrases": 4"#),
            ("convert theirs --format json", "[[-1,97],[-1,98],[0,3],[-1,99]]"),
            ("draw --from theirs --from ours", "theirs: 4 phrases"),
            ("parse text --from theirs --moves 10", "refine, from 4"),
            ("parse text --with 'mine=cat theirs'", "4 phrases"),
            ("compare text -a lz77 --from theirs --csv", "theirs,"),
            ("measure text --only mine --with 'mine=cat theirs' --json", r#""mine": 4"#),
        ] {
            let printed = shell.ok(&format!("lzrr {command} --from-format {format}"));
            assert!(printed.contains(shown), "{command} {format}: {printed}");
        }
        shell.says("lzrr decode theirs", 1, "--from-format");
        shell.ok(&format!("lzrr parse text -a 'mine(format={format})' --with 'mine=cat theirs'"));
    }
}

#[test]
fn a_format_that_is_missing_or_idle_is_named() {
    let shell = Shell::new();
    shell.says("lzrr parse abra --with 'x=echo 0 0 a'", 1, "--from-format triples");
    shell.says("lzrr parse abra --from-format triples", 0, "--from-format is ignored");
    shell.says("echo 0 0 1 | lzrr decode - --from-format triples", 1, "quote a character");
    assert_eq!(shell.run("echo 0 0 a | lzrr decode - --from-format triples").stderr, "");
}
