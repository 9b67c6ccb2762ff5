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
fn a_text_that_fits_is_read_and_no_change_to_its_file_reaches_any() {
    let file = tempfile::NamedTempFile::new().unwrap();
    let text = vec![b'a'; 3 << 20];
    for (loader, is_mapped) in [(Loader::new(), false), (Loader::new().mmap(true), true)] {
        std::fs::write(&file, &text).unwrap();
        let loaded = loader.load(&file, &Control::new()).unwrap();
        std::fs::write(&file, "other").unwrap();
        assert_eq!(loaded.text().as_bytes().unwrap().is_mapped(), is_mapped);
        assert!(file_of(&loaded) == text);
    }
}

#[cfg(unix)]
#[test]
#[allow(unsafe_code)]
fn a_file_is_mapped_in_place_from_a_size_on() {
    let file = tempfile::NamedTempFile::new().unwrap();
    std::fs::write(&file, [b'a'; 5000]).unwrap();
    for (least, is_mapped) in [(5000, true), (5001, false)] {
        // SAFETY: nothing else knows of the file.
        let loaded = unsafe { Loader::new().map_files(least) }.load(&file, &Control::new());
        assert_eq!(loaded.unwrap().text().as_bytes().unwrap().is_mapped(), is_mapped);
    }
}

#[test]
fn a_typed_file_in_an_encoding_that_is_not_read_is_refused_by_that_cause() {
    for (loader, text) in [
        (of(SymbolKind::Decimal), "3 1\n"),
        (Loader::new().column(1), "3\n"),
        (Loader::new().fasta(true), ">a\nAC\n"),
    ] {
        let marked = format!("\u{feff}{text}");
        let files: [Vec<u8>; 4] = [
            text.encode_utf16().flat_map(u16::to_le_bytes).collect(),
            text.encode_utf16().flat_map(u16::to_be_bytes).collect(),
            marked.chars().map(u32::from).flat_map(u32::to_le_bytes).collect(),
            marked.chars().map(u32::from).flat_map(u32::to_be_bytes).collect(),
        ];
        files.iter().for_each(|file| refused(loader, file, "UTF-32, or UTF-16 with no byte-order"));
    }
}

#[test]
fn an_array_in_memory_gives_its_values() {
    let elements = [-2i16, 300].map(i16::to_be_bytes).concat();
    for kind in [SymbolKind::Npy, SymbolKind::Decimal] {
        let loaded = Loaded::from_array(elements.clone().into(), ">i2", kind).unwrap();
        assert_eq!((values(&loaded), loaded.kind()), (vec![-2, 300], kind));
        assert_eq!(Loaded::of(loaded.text().clone()).notation(), loaded.notation());
    }
    assert!(Loaded::from_array(elements.into(), "<f4", SymbolKind::Npy).is_err());
}
