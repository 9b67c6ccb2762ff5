//! What the tests of texts share, and what holds for every reader.

use std::io::{self, Read};
use std::sync::{Arc, Mutex};

use lzrr::format::{FormatError, SymbolKind};
use lzrr::load::{Loaded, Loader};
use lzrr::{Control, Error, Event};

/// A file written by `tests/fixtures/inputs/make.sh`.
pub fn fixture(name: &str) -> Vec<u8> {
    std::fs::read(format!("{}/tests/fixtures/inputs/{name}", env!("CARGO_MANIFEST_DIR"))).unwrap()
}

pub fn of(kind: SymbolKind) -> Loader {
    Loader::new().symbols(kind)
}

/// A pipe at its worst: a few bytes at a time, between interruptions.
struct Trickle<'a>(&'a [u8], bool);

impl Read for Trickle<'_> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        self.1 = !self.1;
        if self.1 {
            return Err(io::ErrorKind::Interrupted.into());
        }
        let len = buffer.len().min(1 + self.0.len() / 64);
        self.0.read(&mut buffer[..len])
    }
}

pub struct Heard {
    pub result: Result<Loaded, FormatError>,
    pub notes: Vec<String>,
    pub warnings: Vec<String>,
}

pub fn hear(loader: Loader, file: impl AsRef<[u8]>) -> Heard {
    let said = Arc::new(Mutex::new((Vec::new(), Vec::new())));
    let shared = Arc::clone(&said);
    let control = Control::new().with_observer(move |event| match event {
        Event::Note(note) => shared.lock().unwrap().0.push(note.to_owned()),
        Event::Warning(warning) => shared.lock().unwrap().1.push(warning.to_owned()),
        _ => {}
    });
    let result = loader.read(Trickle(file.as_ref(), false), &control);
    let (notes, warnings) = said.lock().unwrap().clone();
    Heard { result, notes, warnings }
}

/// The text, which must come with no warning.
#[track_caller]
pub fn clean(loader: Loader, file: impl AsRef<[u8]>) -> Loaded {
    let shown = || file.as_ref()[..file.as_ref().len().min(200)].escape_ascii();
    let Heard { result, warnings, .. } = hear(loader, &file);
    assert!(warnings.is_empty(), "{}: {warnings:?}", shown());
    result.unwrap_or_else(|error| panic!("{}: {error}", shown()))
}

/// The text, which must come with one warning that has these words.
#[track_caller]
pub fn warned(loader: Loader, file: impl AsRef<[u8]>, words: &str) -> Loaded {
    let Heard { result, warnings, .. } = hear(loader, file);
    let loaded = result.unwrap();
    assert!(matches!(&warnings[..], [warning] if warning.contains(words)), "{warnings:?}");
    loaded
}

#[track_caller]
pub fn refused(loader: Loader, file: impl AsRef<[u8]>, words: &str) {
    let message = hear(loader, &file).result.map(drop).map_err(|error| error.to_string());
    let shown = file.as_ref()[..file.as_ref().len().min(200)].escape_ascii();
    assert!(message.as_ref().is_err_and(|it| it.contains(words)), "{shown}: {message:?}");
}

pub fn values(loaded: &Loaded) -> Vec<i128> {
    loaded.text().symbols().map(|symbol| loaded.notation().value(symbol)).collect()
}

/// The file that decoding gives.
pub fn file_of(loaded: &Loaded) -> Vec<u8> {
    let mut file = Vec::new();
    loaded.write(&mut file).unwrap();
    file
}

#[test]
fn raw_kinds_are_written_back_as_they_were_read() {
    let mut random = fastrand::Rng::with_seed(1);
    // Zeros first, so that the text is widened after its first block.
    let mut file = vec![0; 300_000];
    file.extend(std::iter::repeat_with(|| random.u8(..0x80)).take(300_000));
    for name in ["u8", "u16", "u32", "u64", "utf8"] {
        assert!(file_of(&clean(of(name.parse().unwrap()), &file)) == file, "{name}");
    }
}

#[test]
fn cancellation_and_a_failing_input_are_not_taken_for_damage() {
    let loader = Loader::new().decompress(true);
    let control = Control::new();
    let handle = control.clone();
    let control = control.with_observer(move |event| {
        if matches!(event, Event::Progress { .. }) {
            handle.cancel();
        }
    });
    let endless = loader.read(io::repeat(0), &control);
    assert!(matches!(endless, Err(FormatError::Parse(Error::Cancelled))));

    struct Broken;
    impl Read for Broken {
        fn read(&mut self, _: &mut [u8]) -> io::Result<usize> {
            Err(io::Error::other("the disk is gone"))
        }
    }
    if cfg!(feature = "decompress") {
        for name in ["named.gz", "crc64.xz", "sized.zst", "plain.bz2"] {
            let error = loader.read(fixture(name)[..30].chain(Broken), &Control::new());
            assert_eq!(error.unwrap_err().to_string(), "the disk is gone");
        }
    }
}

#[cfg(unix)]
#[test]
#[allow(unsafe_code)]
fn a_file_is_mapped_on_request_from_a_size_on() {
    let file = tempfile::NamedTempFile::new().unwrap();
    std::fs::write(&file, [b'a'; 5000]).unwrap();
    let control = Control::new();
    let is_mapped = |loaded: &Loaded| loaded.text().as_bytes().unwrap().is_mapped();
    // SAFETY: the file is ours, and does not change.
    let [mapping, larger] = [5000, 5001].map(|size| unsafe { Loader::new().map_files(size) });
    for reading in [larger, Loader::new()] {
        assert!(!is_mapped(&reading.load(&file, &control).unwrap()));
    }
    let loaded = mapping.load(&file, &control).unwrap();
    assert!(is_mapped(&loaded));
}
