//! Files written by the real tools.

use lzrr::load::Loader;

use crate::loading::{clean, file_of, fixture, hear, refused};

const ARCHIVES: [&str; 10] = [
    "named.gz",
    "blocks.bgz",
    "plain.bz2",
    "crc64.xz",
    "sha256-blocks.xz",
    "filters.xz",
    "sized.zst",
    "unchecked.zst",
    "long.zst",
    "skippable.zst",
];
/// The size of bgzip's end-of-file block.
const BGZIP_END: usize = 28;

fn unpack() -> Loader {
    Loader::new().decompress(true)
}

fn followed_by(name: &str, bytes: &[u8]) -> Vec<u8> {
    [&fixture(name), bytes].concat()
}

#[test]
fn one_stream_or_many_give_the_plain_file() {
    let (plain, fasta) = (fixture("plain.fa"), Loader::new().fasta(true));
    for name in ARCHIVES {
        let file = fixture(name);
        assert_eq!(file_of(&clean(unpack(), &file)), plain, "{name}");
        assert_eq!(file_of(&clean(unpack(), file.repeat(3))), plain.repeat(3), "{name}");
        assert_eq!(file_of(&clean(fasta, &file)), file_of(&clean(fasta, &plain)), "{name}");
        assert_eq!(file_of(&clean(Loader::new(), &file)), file, "{name}");
    }
    let after_empty = followed_by("empty.bz2", &fixture("plain.bz2"));
    assert_eq!(file_of(&clean(unpack(), after_empty)), plain);
}

#[test]
fn every_cut_is_noticed() {
    for name in ARCHIVES {
        let file = fixture(name);
        for len in 7..file.len() {
            match (name, len) {
                // pzstd's first frame, which is skipped, is a whole archive of nothing.
                ("skippable.zst", 12) => {}
                ("blocks.bgz", _) if len == file.len() - BGZIP_END => {
                    refused(unpack(), &file[..len], "end-of-file block is missing");
                }
                _ => refused(unpack(), &file[..len], "truncated"),
            }
        }
        (1..7).for_each(|len| refused(unpack(), followed_by(name, &file[..len]), "truncated"));
    }
}

#[test]
fn no_flipped_bit_in_either_of_two_streams_changes_the_text() {
    let plain = fixture("plain.fa").repeat(2);
    // A frame to skip that grows can swallow a whole frame, and no tool can tell.
    for name in
        ARCHIVES.into_iter().filter(|name| !["unchecked.zst", "skippable.zst"].contains(name))
    {
        let intact = fixture(name).repeat(2);
        for bit in (0..8 * intact.len()).step_by(3) {
            let mut file = intact.clone();
            file[bit / 8] ^= 1 << (bit % 8);
            if let Ok(loaded) = hear(unpack(), file).result {
                assert!(file_of(&loaded) == plain, "{name}, bit {bit}");
            }
        }
    }
}

#[test]
fn only_padding_may_follow_the_last_stream() {
    let plain = fixture("plain.fa");
    for name in ["named.gz", "blocks.bgz", "plain.bz2"] {
        for padding in [&[0; 100_001][..], b"\n", b"\r\n"] {
            assert_eq!(file_of(&clean(unpack(), followed_by(name, padding))), plain);
        }
        for junk in [&b"\0junk"[..], b"some junk after it"] {
            refused(unpack(), followed_by(name, junk), "truncated or damaged");
        }
    }
    let padded = followed_by("crc64.xz", &[0; 8]);
    assert_eq!(file_of(&clean(unpack(), padded.repeat(2))), plain.repeat(2));
    for junk in [&b"\0\0\0"[..], b"\n", b"some junk"] {
        refused(unpack(), followed_by("crc64.xz", junk), "xz data is truncated or damaged");
        refused(unpack(), followed_by("sized.zst", junk), "zstd data is truncated or damaged");
    }
}

#[test]
fn a_zstd_frame_must_be_of_the_size_that_it_states() {
    let mut file = fixture("unchecked.zst");
    file[5] += 1;
    refused(unpack(), file, "not of the size that it states");
}

#[test]
fn other_files_are_named() {
    for file in [fixture("several.npz"), b"\x04\x22\x4d\x18\x64".into(), "plain".into(), vec![]] {
        refused(unpack(), file, "it is not gzip, xz, zstd or bzip2");
    }
    refused(Loader::new().fasta(true), b"BAM\x01\0\0", "it is binary");
    refused(unpack(), b"\x28\xb5\x2f\xfd\x21\x07\x00\x01\0\0", "needs a dictionary");
}

#[test]
fn sequences_are_not_sought_in_an_archive_in_an_archive() {
    let mut twice = flate2::write::GzEncoder::new(Vec::new(), flate2::Compression::fast());
    std::io::Write::write_all(&mut twice, &fixture("crc64.xz")).unwrap();
    refused(Loader::new().fasta(true), twice.finish().unwrap(), "it is binary");
    assert!(clean(Loader::new().fasta(true), fixture("crc64.xz")).is_fasta());
    assert!(!clean(Loader::new().decompress(true), fixture("crc64.xz")).is_fasta());
}

#[test]
fn a_zstd_patch_needs_its_dictionary() {
    let loader = lzrr::load::Loader::new().decompress(true);
    refused(loader, fixture("patch.zst"), "needs a dictionary");
}
