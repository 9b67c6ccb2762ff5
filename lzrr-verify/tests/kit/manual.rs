//! The manual says what the code does. It lies outside this crate, so a package goes without.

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
fn every_theorem_is_listed() {
    let Some(root) = workspace() else { return };
    let page = read_to_string(root.join("docs/reference/claims.md")).unwrap().replace('`', "");
    for theorem in Theorem::ALL {
        assert!(page.contains(&format!("| {theorem:?} | {} |", theorem.statement())), "{theorem}");
    }
}
