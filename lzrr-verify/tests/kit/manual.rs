//! The manual says what the code does. It lies outside this crate, so a package goes without.

use std::collections::BTreeSet;
use std::fs::{read_dir, read_to_string};
use std::path::{Path, PathBuf};

use lzrr_verify::Theorem;

fn workspace() -> Option<PathBuf> {
    let root = Path::new(env!("CARGO_MANIFEST_DIR")).parent()?;
    let is_workspace = root.join("lzrr-verify").is_dir();
    if !is_workspace {
        eprintln!("skipped: not in the workspace");
    }
    is_workspace.then(|| root.to_owned())
}

/// The fenced blocks of one language in a page, unless there is no manual.
pub fn blocks(page: &str, language: &str) -> Option<Vec<String>> {
    let page = read_to_string(workspace()?.join("docs").join(page)).unwrap().replace('\r', "");
    let fenced = page.split("```").skip(1).step_by(2);
    let blocks: Vec<_> =
        fenced.filter_map(|block| Some(block.strip_prefix(language)?.trim().to_owned())).collect();
    assert!(!blocks.is_empty());
    Some(blocks)
}

#[test]
fn the_guide_quotes_the_examples() {
    let Some((root, snippets)) = workspace().zip(blocks("guide/extending.md", "rust")) else {
        return;
    };
    let snippets =
        snippets.into_iter().chain(blocks("guide/tutorial.md", "rust").into_iter().flatten());
    let unindented = |code: &str| code.lines().map(str::trim).collect::<Vec<_>>().join("\n");
    let files = read_dir(root.join("examples")).unwrap();
    let examples: String =
        files.filter_map(|file| read_to_string(file.ok()?.path()).ok()).collect();
    for snippet in snippets {
        assert!(unindented(&examples).contains(&unindented(&snippet)), "{snippet}");
    }
}

#[test]
fn every_bound_is_listed() {
    let Some(root) = workspace() else { return };
    let page = read_to_string(root.join("docs/reference/claims.md")).unwrap();
    // The lemmas are stated in words, and are left to the documentation of `Theorem`.
    let statements = Theorem::ALL.iter().map(|theorem| theorem.statement());
    let bounds: Vec<_> = statements.filter(|it| it.contains('=')).collect();
    assert!(!bounds.is_empty());
    for bound in bounds {
        assert!(page.contains(&format!("`{bound}`")), "{bound}");
    }
}

fn entries(folder: &Path) -> impl Iterator<Item = PathBuf> + use<> {
    read_dir(folder).into_iter().flatten().map(|entry| entry.unwrap().path())
}

/// The Markdown files in `folder`, and in the folders one level below it.
fn pages_in(folder: &Path) -> Vec<PathBuf> {
    let paths = entries(folder).flat_map(|path| entries(&path).chain([path]));
    paths.filter(|path| path.extension().is_some_and(|extension| extension == "md")).collect()
}

/// A page without its fenced blocks.
fn prose(page: &Path) -> String {
    read_to_string(page).unwrap().split("```").step_by(2).collect()
}

/// The anchor that GitHub gives a heading.
fn anchor(heading: &str) -> String {
    let heading = heading.trim_start_matches('#').trim().to_lowercase().replace(' ', "-");
    heading.chars().filter(|&it| it.is_alphanumeric() || "-_".contains(it)).collect()
}

/// The targets of the relative links in `text`, a part of `page`, that lead to no file or heading.
fn broken_links(page: &Path, text: &str) -> Vec<String> {
    let leads_somewhere = |target: &str| {
        let (file, part) = target.split_once('#').unwrap_or((target, ""));
        let file = if file.is_empty() { page.to_owned() } else { page.with_file_name(file) };
        let is_wanted = |line: &str| line.starts_with('#') && anchor(line) == part;
        file.exists() && (part.is_empty() || prose(&file).lines().any(is_wanted))
    };
    let targets = text.split("](").skip(1).filter_map(|rest| Some(rest.split_once(')')?.0));
    targets.filter(|it| !it.contains("://") && !leads_somewhere(it)).map(String::from).collect()
}

#[test]
fn every_link_leads_somewhere() {
    let Some(root) = workspace() else { return };
    let pages = BTreeSet::from_iter([pages_in(&root), pages_in(&root.join("docs"))].concat());
    let broken = pages.iter().map(|page| (page, broken_links(page, &prose(page))));
    let broken: Vec<_> = broken.filter(|(_, targets)| !targets.is_empty()).collect();
    assert!(broken.is_empty(), "{broken:#?}");
}

#[test]
fn a_missing_file_or_heading_is_a_broken_link() {
    let Some(root) = workspace() else { return };
    let text = "[a](#the-manual) [b](#manual) [c](reference/parsers.md#lzrrs-tie-break) \
                [d](reference/parsers.md#ties) ![e](example.svg) [f](parsers.md) [g](https://a.b/c)";
    let broken = broken_links(&root.join("docs/README.md"), text);
    assert_eq!(broken, ["#manual", "reference/parsers.md#ties", "parsers.md"]);
}

#[test]
fn the_index_links_every_page() {
    let Some(docs) = workspace().map(|root| root.join("docs")) else { return };
    let index = prose(&docs.join("README.md"));
    for page in pages_in(&docs).into_iter().filter(|page| !page.ends_with("README.md")) {
        let target = page.strip_prefix(&docs).unwrap().to_str().unwrap().replace('\\', "/");
        assert!(index.contains(&format!("]({target})")), "{target}");
    }
}
