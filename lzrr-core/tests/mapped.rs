//! Texts mapped from files, and files that change under them.
#![cfg(unix)]
#![allow(unsafe_code)]

use std::fs::{self, File};
use std::io::Read;
use std::os::fd::OwnedFd;
use std::os::unix::fs::FileExt;
use std::panic::{RefUnwindSafe, UnwindSafe};

use lzrr_core::{Control, Error, Text};
use tempfile::NamedTempFile;

fn file_of(bytes: &[u8]) -> NamedTempFile {
    let file = NamedTempFile::new().unwrap();
    fs::write(&file, bytes).unwrap();
    file
}

fn in_place<S: bytemuck::Pod>(file: &File) -> Option<Text<S>> {
    // SAFETY: one test changes its file, and reads the text only through `guard`.
    unsafe { Text::map_file(file) }
}

#[test]
fn a_mapped_text_is_its_symbols() {
    let words: Vec<u32> = (0..3000).map(|at| at * 70_001).collect();
    let text = in_place::<u32>(file_of(bytemuck::cast_slice(&words)).as_file()).unwrap();
    let (owned, copy) = (Text::from(words), text.in_memory().unwrap());
    assert!(text.is_mapped() && !copy.is_mapped());
    assert_eq!([&text, &copy], [&owned; 2]);
    assert_eq!(text.reversed().unwrap(), owned.reversed().unwrap());
    assert_eq!(format!("{text:?}"), format!("Text({:?})", &*owned));
}

#[test]
fn what_cannot_be_mapped_in_place_is_left_to_be_read() {
    let mut odd = file_of(b"abcde").into_file();
    assert!(in_place::<u32>(&odd).is_none());
    odd.read_exact(&mut [0]).unwrap();
    let pipe = File::from(OwnedFd::from(std::io::pipe().unwrap().0));
    for file in [odd, pipe, file_of(b"").into_file()] {
        assert!(in_place::<u8>(&file).is_none());
    }
}

#[test]
fn nothing_that_happens_to_the_file_changes_a_mapped_copy() {
    let file = file_of(&[7; 100_000]);
    let text = Text::map_copy(&file, &Control::new()).unwrap();
    assert!(text.is_mapped());
    // SAFETY: this is the only mapping of the file.
    unsafe { memmap2::MmapMut::map_mut(file.as_file()) }.unwrap().fill(8);
    assert_eq!(text[..], [7; 100_000]);
    file.as_file().set_len(10).unwrap();
    drop(file);
    assert_eq!(text[..], [7; 100_000]);
}

#[test]
fn a_copy_may_be_empty_or_cancelled() {
    let control = Control::new();
    assert!(Text::map_copy(file_of(b""), &control).unwrap().is_empty());
    control.cancel();
    assert!(matches!(Text::map_copy(file_of(b"abc"), &control), Err(Error::Cancelled)));
}

#[test]
fn a_guard_finds_a_change_to_a_file_that_is_mapped_in_place() {
    let file = file_of(&[7; 100_000]).into_file();
    let text = in_place::<u8>(&file).unwrap();
    assert_eq!(text.guard(&Control::new(), || Ok::<_, Error>(text[2])).unwrap(), 7);
    let changed = text.guard(&Control::new(), || file.write_all_at(b"x", 5).map_err(Error::other));
    assert!(changed.unwrap_err().to_string().starts_with("the mapped file changed"));
}

#[test]
fn a_text_is_covariant_and_unwind_safe() {
    fn shorten<'a>(text: Text<&'static str>) -> Text<&'a str> {
        text
    }
    fn with_auto_traits<T: Send + Sync + Unpin + UnwindSafe + RefUnwindSafe>(text: &T) -> &T {
        text
    }
    assert_eq!(with_auto_traits(&shorten(vec!["a"].into()))[..], ["a"]);
}
