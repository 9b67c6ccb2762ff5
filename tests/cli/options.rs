//! What each option of `parse` does, and how a wrong call is met.

use serde_json::json;

use crate::shell::Shell;

fn size(shell: &Shell, arguments: &str) -> u64 {
    shell.json(&format!("lzrr parse {arguments} --format json"))["factor_size"].as_u64().unwrap()
}

#[test]
fn no_back_end_or_union_find_changes_the_output() {
    let shell = Shell::new();
    let expected =
        json!([[7, 4], [-1, 99], [3, 1], [-1, 100], [10, 1], [-1, 98], [-1, 114], [-1, 97]]);
    for options in [
        "--sets auto",
        "--sets rank --index naive",
        "--sets size --index suffix",
        "--sets rollback --index run-length --threads 1",
    ] {
        let parse = shell.json(&format!("lzrr parse abra --format json {options}"));
        assert_eq!(parse["factors"], expected);
    }
}

#[test]
fn every_direction_gives_a_parse_of_the_text_as_given() {
    let shell = Shell::new();
    shell.write("text", "aaabaa");
    for (direction, phrases) in [("forward", 5), ("reverse", 4), ("best", 4)] {
        assert_eq!(size(&shell, &format!("text --direction {direction}")), phrases);
        assert_eq!(
            shell.ok(&format!("lzrr parse text --direction {direction} -o - | lzrr decode -")),
            "aaabaa"
        );
    }
}

#[test]
fn options_reach_their_parsers() {
    let shell = Shell::new();
    assert_eq!(size(&shell, "abra -a LCPcomp --threshold 5"), 11);
    shell.write("text", "abababab");
    shell.write("positions", "\u{feff}0\r\n1\r\n");
    assert_eq!(size(&shell, "text -a attractor --attractor 0,1"), 5);
    assert_eq!(size(&shell, "text -a attractor --attractor-file positions"), 5);
    shell.says("lzrr parse text -a attractor --attractor 0,2", 1, "not a string attractor");
    shell.says("lzrr parse text -a attractor --attractor 0,x", 2, "is not a list of whole numbers");
    shell.says("lzrr generate de-bruijn 8 | lzrr parse - --effort 0", 0, "cut the search short");
}

#[test]
fn an_option_that_does_nothing_is_pointed_out() {
    let shell = Shell::new();
    for option in ["--effort", "--threshold", "--attractor", "--seed", "--moves", "--time"] {
        shell.says(
            &format!("lzrr parse abra -a lz77 {option} 3"),
            0,
            &format!("{option} is ignored"),
        );
    }
    assert_eq!(shell.run("lzrr compare abra --effort 99 --threshold 2").stderr, "");
}

#[test]
fn wrong_calls_get_status_2_and_a_suggestion() {
    let shell = Shell::new();
    shell.says("lzrr", 2, "Usage");
    shell.says("lzrr prase abra", 2, "'parse'");
    shell.says("lzrr parse abra -a lcpcmp", 2, "a similar value exists: 'lcpcomp'");
    shell.says("lzrr parse abra --directon best", 2, "'--direction'");
    for time in ["soon", "nan", "-1", "1e400", "1,5"] {
        shell.says(&format!("lzrr parse abra --time={time}"), 2, "expected seconds");
    }
}

#[test]
fn help_version_and_completions() {
    let shell = Shell::new();
    assert_eq!(shell.ok("lzrr --version"), format!("lzrr {}\n", env!("CARGO_PKG_VERSION")));
    for command in [
        "", "parse", "decode", "verify", "compare", "measure", "generate", "draw", "refute",
        "convert",
    ] {
        assert!(shell.ok(&format!("lzrr {command} --help")).contains("Examples:"));
    }
    for name in ["bash", "zsh", "fish"] {
        assert!(shell.ok(&format!("lzrr completions {name}")).contains("lz-prime"));
    }
}

#[test]
fn a_flag_that_has_no_use_in_a_command_is_pointed_out() {
    let shell = Shell::new();
    shell.says("lzrr measure abra --time 500ms", 0, "--time is ignored");
    shell.says("lzrr parse abra -o p; lzrr verify p --fasta", 0, "--fasta is ignored");
    shell.says(
        "lzrr measure --family fibonacci --orders 3..4 --decompress",
        0,
        "members are bytes",
    );
}

#[test]
fn flags_that_cannot_go_together_are_refused() {
    let shell = Shell::new();
    shell.ok("lzrr parse abra -o p; lzrr parse abra --from p -a Refine --moves 1 --time 1min");
    for (call, cause) in [
        ("draw --from p --with mine=cat", "--with needs a text"),
        ("parse abra --with 7=cat", "comes a name"),
        ("parse abra -a attractor --attractor 0 --direction best", "leave out --direction"),
        ("bound abra -o - --certificate -", "one file"),
        ("decode p --max-size=-1", "expected bytes"),
        ("generate fibonacci 0", "the first is 1"),
        ("generate mutated-copies 2 --rate 1.5", "between 0 and 1"),
    ] {
        shell.says(&format!("lzrr {call}"), 2, cause);
    }
    shell.says("lzrr parse abra -a attractor --attractor 11", 1, "outside the text of 11 symbols");
}

#[test]
fn an_error_about_an_argument_cannot_steer_the_terminal() {
    let shell = Shell::new();
    let calls = [
        "$X",
        "parse abra --$X",
        "parse abra --time $X",
        "parse abra --format $X",
        "parse abra -a $X",
        "parse abra -a \"lzrr(effort=$X)\"",
        "parse abra --with $X=true",
        "parse abra abra$X",
        "draw abra -o a.$X",
        "generate $X 3",
        "refute $X",
        "measure --family $X --orders $X",
    ];
    for call in calls {
        let ran = shell.run(&format!(r"X=$(printf 'a\r\033[2J'); lzrr {call}"));
        let is_raw = |it: char| it.is_control() && it != '\n';
        assert!(ran.status != 0 && !ran.stderr.contains(is_raw), "{call}: {ran:?}");
    }
}

#[test]
fn a_suggestion_keeps_the_number_that_was_typed() {
    Shell::new().says("lzrr measure abra --only lz78", 2, "exists: 'z78'");
}

#[test]
fn draw_writes_no_svg_under_another_extension() {
    let shell = Shell::new();
    for name in ["x.PDF", "x.svgz", "x.html"] {
        shell.says(&format!("lzrr draw abra -o {name}"), 2, "draw writes SVG");
    }
    shell.ok("for name in x x.SVG tmp.Ab3dEf9hIj; do lzrr draw abra -o $name; done");
}
