//! Runs the `console` blocks of the README and of `docs/`.
//!
//! A page's commands share a scratch directory that holds a copy of the top-level files, `docs`,
//! `examples` and `tests/fixtures`. Standard error is shown with standard output. `...` stands for
//! anything, and runs of white space are alike. A command that shows no output has only to succeed.

use std::fs;
use std::path::{Path, PathBuf};

use crate::shell::Shell;

const ROOT: &str = env!("CARGO_MANIFEST_DIR");

#[derive(Default)]
struct Example {
    command: String,
    shown: String,
}

fn examples(page: &str) -> Vec<Example> {
    let mut examples: Vec<Example> = Vec::new();
    let mut lines = page.lines();
    while lines.any(|line| line.trim() == "```console") {
        let mut is_continued = false;
        for line in lines.by_ref().take_while(|line| line.trim() != "```") {
            let started = line.strip_prefix("$ ").filter(|_| !is_continued);
            examples.extend(started.map(|_| Example::default()));
            let example = examples.last_mut().expect("a console block starts with `$ `");
            if started.is_some() || is_continued {
                example.command += &format!("{}\n", started.unwrap_or(line));
                is_continued =
                    line.ends_with('\\') || example.command.contains("<<") && line != "EOF";
            } else {
                example.shown += &format!("{line}\n");
            }
        }
    }
    examples
}

fn matches(shown: &str, actual: &str) -> bool {
    // Each word stands between spaces of its own, so that `...` can also stand for no words.
    let spaced = |text: &str| text.split_whitespace().map(|word| format!(" {word} ")).collect();
    let (shown, actual): (String, String) = (spaced(shown), spaced(actual));
    let shown = shown.replace(" ... ", "...");
    let mut pieces = shown.split("...").collect::<Vec<_>>().into_iter();
    let Some(rest) = pieces.next().and_then(|first| actual.strip_prefix(first)) else {
        return false;
    };
    let Some(last) = pieces.next_back() else { return rest.is_empty() };
    let rest = pieces.try_fold(rest, |rest, piece| Some(rest.split_once(piece)?.1));
    rest.is_some_and(|rest| rest.ends_with(last))
}

fn files_in(directory: &str) -> Vec<PathBuf> {
    let entries = fs::read_dir(Path::new(ROOT).join(directory)).into_iter().flatten();
    entries.map(|entry| entry.unwrap().path()).filter(|path| path.is_file()).collect()
}

/// Runs a page's commands, and returns their directory and what went wrong.
fn run_page(page: &Path) -> (Shell, Vec<String>) {
    let shell = Shell::new();
    fs::remove_file(shell.path("abra")).unwrap();
    for file in ["", "docs", "examples", "tests/fixtures"].into_iter().flat_map(files_in) {
        let copy = shell.path(file.strip_prefix(ROOT).unwrap());
        fs::create_dir_all(copy.parent().unwrap()).unwrap();
        fs::copy(file, copy).unwrap();
    }
    let (mut status, mut problems) = (0, Vec::new());
    for Example { command, shown } in examples(&fs::read_to_string(page).unwrap()) {
        let ran = shell.run(&format!("exec 2>&1; (exit {status}); {command}"));
        status = ran.status;
        let is_unchecked = matches!(shown.trim(), "" | "...");
        if if is_unchecked { status != 0 } else { !matches(&shown, &ran.stdout) } {
            let (page, actual) = (page.display(), ran.stdout);
            problems
                .push(format!("{page}: $ {command}shows:\n{shown}gave status {status}:\n{actual}"));
        }
    }
    (shell, problems)
}

/// The tutorial runs it. `cargo test` builds it only as a test.
fn build_workbench() {
    let mut cargo = std::process::Command::new(env!("CARGO"));
    cargo.current_dir(ROOT).args(["build", "--quiet", "--example", "workbench"]);
    cargo.args((!cfg!(debug_assertions)).then_some("--release"));
    assert!(cargo.status().unwrap().success());
}

#[test]
fn every_command_in_the_docs_gives_what_is_shown() {
    build_workbench();
    let folders = ["docs", "docs/guide", "docs/reference", "docs/methods"];
    let mut pages: Vec<_> = folders.into_iter().flat_map(files_in).collect();
    pages.retain(|path| path.extension().is_some_and(|extension| extension == "md"));
    pages.push(Path::new(ROOT).join("README.md"));
    let mut problems = Vec::new();
    for page in pages {
        let (shell, found) = run_page(&page);
        problems.extend(found);
        if page.ends_with("commands.md")
            && shell.read("example.svg") != shell.read("docs/example.svg")
        {
            problems.push("docs/example.svg is not what the command in commands.md draws".into());
        }
    }
    assert!(problems.is_empty(), "{}", problems.join("\n"));
}

#[test]
fn wildcards_match_only_what_they_should() {
    assert!(matches("a  b\n...\nc 0...\n", "a b\nx\ny\nc 0.25\n"));
    assert!(matches("a\n...\nb\n", "a\nb\n"));
    assert!(!matches("a\n", "a\nb\n"));
    assert!(!matches("8 ...\n", "88 phrases\n"));
    assert!(!matches("a ... b\n", "a b c\n"));
}
