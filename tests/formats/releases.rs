//! Whatever a release has stored still opens. `tests/fixtures/releases/make.sh` wrote the files.

use std::fs;
use std::path::{Path, PathBuf};

use lzrr::format::{Format, Stored};
use lzrr::{Control, SuffixIndex, certificate};

use crate::LIMIT;

fn fixture(path: &str) -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join("tests/fixtures/releases").join(path)
}

#[test]
fn every_release_s_parses_decode_to_their_texts() {
    let all = ["u8", "empty", "utf8", "u64", "decimal", "npy"];
    for (release, kinds) in [("201fedb", &all[..4]), ("98e6a31", &all), ("a7f4005", &all)] {
        for (kind, extension) in
            kinds.iter().flat_map(|&kind| ["lzrr", "json", "txt", "pairs"].map(|it| (kind, it)))
        {
            let path = fixture(&format!("{release}/{kind}.{extension}"));
            // `pairs` names no symbol type, and so no dtype either.
            let symbols = kind.parse().ok().filter(|_| extension == "pairs");
            let stored =
                Stored::read_named(&path, &fs::read(&path).unwrap(), Format::Auto, symbols);
            let (stored, text) =
                (stored.unwrap(), fs::read(fixture(&format!("texts/{kind}"))).unwrap());
            let loader = lzrr::load::Loader::new().like(&stored);
            let loaded = loader.read(&text[..], &Control::new()).unwrap();
            loaded.verify(&loaded.adopt(stored.clone()).unwrap()).unwrap();
            if (kind, extension) != ("npy", "pairs") {
                assert_eq!(stored.decode(LIMIT).unwrap(), text, "{}", path.display());
            }
        }
    }
}

#[test]
fn every_release_s_certificate_proves_what_it_did() {
    let index: lzrr::index::AnyIndex =
        SuffixIndex::new(fs::read(fixture("texts/u8")).unwrap()).unwrap();
    for release in ["98e6a31", "a7f4005"] {
        let file = fs::read(fixture(&format!("{release}/certificate.json"))).unwrap();
        let proof = certificate::read(&file).unwrap();
        assert_eq!(certificate::check(&index, &proof, &Control::new()).unwrap(), 29);
    }
}
