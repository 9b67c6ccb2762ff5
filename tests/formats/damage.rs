use lzrr::format::{Format, FormatError, Stored};

use crate::{VERSION_1, assert_refused, decoded, written};

/// The fixture with some bytes replaced and a checksum that fits.
fn forged(offset: usize, bytes: &[u8]) -> Vec<u8> {
    let mut file = VERSION_1[..VERSION_1.len() - 4].to_vec();
    file[offset..offset + bytes.len()].copy_from_slice(bytes);
    file.extend(crc32fast::hash(&file).to_le_bytes());
    file
}

fn pairs(records: &[[u64; 2]]) -> Vec<u8> {
    records.as_flattened().iter().flat_map(|number| number.to_le_bytes()).collect()
}

#[test]
fn every_flipped_bit_is_noticed() {
    for bit in 0..8 * VERSION_1.len() {
        let mut file = VERSION_1.to_vec();
        file[bit / 8] ^= 1 << (bit % 8);
        assert_refused(file, "damaged");
    }
}

#[test]
fn every_truncation_is_noticed() {
    let json = written(&Stored::read(VERSION_1).unwrap(), Format::Json);
    for file in [VERSION_1, json.trim_ascii_end()] {
        (1..file.len()).for_each(|len| assert_refused(&file[..len], "truncated"));
    }
    assert_refused(&pairs(&[[97, u64::MAX], [0, 3]])[..25], "truncated");
    assert_refused("length 3\nliteral 'a'\n", "truncated");
    assert_refused([VERSION_1, b"\n"].concat(), "damaged");
}

#[test]
fn a_header_is_not_believed() {
    assert!(matches!(decoded(forged(8, &[3])), Err(FormatError::NewerVersion { version: 3, .. })));
    assert_refused(forged(9, &[5]), "no symbol type 5");
    assert_refused(forged(10, &[5]), "unknown bits");
    assert_refused(forged(12, &[0]), "the decoded text does not match its checksum");
    assert_refused(
        forged(16, &(1u64 << 60).to_le_bytes()),
        "claims a length of 1152921504606846976",
    );
    assert_refused(forged(24, &(1u64 << 60).to_le_bytes()), "ends too soon");
    assert_refused(forged(32, &[0xff; 11]), "more than 64 bits");
    assert_refused(forged(32, &[&[0x80; 9][..], &[2]].concat()), "more than 64 bits");
    assert_refused(forged(8, &[0]), "there is no version 0");
    assert_refused(forged(8, &[2, 5]), "is no dtype");
}

#[test]
fn invalid_phrases_are_refused_in_each_format() {
    let cases = [
        (1, 2, "cycle: 1 -> 1"),
        (3, 1, "phrase 1 has its source out of range"),
        (u64::MAX, 1, "out of range"),
        (0, 0, "phrase 1 has length 0"),
        (0, 1 << 60, "the limit is 16777216"),
    ];
    for (source, len, cause) in cases {
        assert_refused(pairs(&[[97, u64::MAX], [source, len]]), cause);
        assert_refused(format!(r#"{{"factors": [[-1, 97], [{source}, {len}]]}}"#), cause);
        assert_refused(format!("literal 97\ncopy {source} {len}"), cause);
    }
    assert_refused(pairs(&[[1, 1], [0, 1], [97, u64::MAX]]), "cycle: 0 -> 1 -> 0");
    assert_refused(pairs(&[[0, 1 << 63], [0, 1 << 63], [97, u64::MAX]]), "total length");
}

#[test]
fn the_limit_counts_bytes() {
    let stored = Stored::read(b"symbols u32\nliteral 7\ncopy 0 2").unwrap();
    assert!(matches!(stored.validate(11), Err(FormatError::TooLarge { size: 12, .. })));
    assert_eq!(stored.decode(12).unwrap().len(), 12);
}
