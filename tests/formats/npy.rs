use lzrr::format::SymbolKind::Npy;

use crate::loading::{clean, file_of, fixture, of, refused, values};

const VALUES: [i128; 10] = [3, -1, 4, -1, 5, -128, 3, -1, 4, 127];

/// A file as another writer than NumPy may lay it out, with no padding.
fn file_with(fields: &str, elements: &[u8]) -> Vec<u8> {
    let len = (fields.len() as u16).to_le_bytes();
    [b"\x93NUMPY\x01\0", &len[..], fields.as_bytes(), elements].concat()
}

#[test]
fn vectors_give_their_values_and_are_written_back_as_numpy_wrote_them() {
    let cases = [
        ("i1.npy", &VALUES[..]),
        ("i4-big-endian.npy", &VALUES),
        ("i8.npy", &VALUES),
        ("u2.npy", &VALUES.map(i128::abs)),
        ("u8.npy", &[u64::MAX.into(), 0, 1 << 63]),
        ("bool.npy", &VALUES.map(|value| i128::from(value > 0))),
        ("empty.npy", &[]),
    ];
    for (name, expected) in cases {
        let loaded = clean(of(Npy), fixture(name));
        assert_eq!(values(&loaded), expected, "{name}");
        assert_eq!(file_of(&loaded), fixture(name), "{name}");
    }
}

#[test]
fn other_shapes_of_a_vector_and_other_headers_are_read() {
    for name in ["column.npy", "version-3.npy"] {
        assert_eq!(file_of(&clean(of(Npy), fixture(name))), fixture("i8.npy"));
    }
    assert_eq!(values(&clean(of(Npy), fixture("scalar.npy"))), [-7]);
    let elements: Vec<u8> = (-50_000..50_000i32).flat_map(i32::to_le_bytes).collect();
    let fields = r#"{"shape": (1L, 100000L), "fortran_order": True, "descr": "<i4"}"#;
    assert!(values(&clean(of(Npy), file_with(fields, &elements))).into_iter().eq(-50_000..50_000));
}

#[test]
fn what_is_no_vector_of_integers_is_refused_by_name() {
    let cases = [
        ("floats.npy", "holds floats"),
        ("objects.npy", "pickled Python objects"),
        ("matrix.npy", "a matrix of shape (2, 5)"),
        ("records.npy", "structured records"),
        ("several.npz", ".npz"),
        ("named.gz", "--decompress"),
    ];
    for (name, cause) in cases {
        refused(of(Npy), fixture(name), cause);
    }
    for (dtype, what) in
        [("<c8", "floats"), ("<U3", "strings"), ("<M8[s]", "dates"), ("<x", "other")]
    {
        refused(of(Npy), file_with(&format!("{{'descr': '{dtype}', 'shape': (0,)}}"), &[]), what);
    }
    refused(of(Npy), b"\x80\x04\x95\x0b", "pickle");
    refused(of(Npy), "", "not a NumPy .npy file");
}

#[test]
fn a_header_is_not_believed() {
    let file = fixture("u2.npy");
    (6..file.len()).for_each(|len| refused(of(Npy), &file[..len], "truncated"));
    for shape in [1 << 50, u64::MAX] {
        let fields = format!("{{'descr': '<i8', 'shape': ({shape},)}}");
        refused(of(Npy), file_with(&fields, &[0; 8]), "truncated or damaged");
    }
    refused(of(Npy), [&file[..6], &[4], &file[7..]].concat(), "version 1.0 to 3.0");
    refused(of(Npy), file_with("['<i8']", &[]), "has no 'descr'");
    refused(of(Npy), file_with("{'descr': '<i8'}", &[]), "has no 'shape'");
    refused(of(Npy), file_with("{'descr': '<i8', 'shape': (-1,)}", &[]), "no tuple of lengths");
    refused(of(Npy), file.repeat(2), "further arrays");
}
