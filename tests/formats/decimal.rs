use lzrr::format::SymbolKind::Decimal;

use crate::loading::{clean, file_of, fixture, of, refused, values, warned};
use crate::savings;

#[test]
fn integers_read_alike_however_they_are_typed_and_saved() {
    let files = [
        "3 -1 40 0 500\n",
        "3\n-1\n40\n-0\n500\n",
        "sep=;\n3;-1;;\n;;;\n40;0;500\n",
        "# mine\n[+3,\t-1, 040,# more\n0,500]\n",
        "\"3\",\"-1\"\n\u{feff}“40”,\"0\",\"500\"\n",
        "3\u{a0}\u{2212}1\u{3000}40\x0c0 500\n",
    ];
    for file in files.into_iter().flat_map(savings) {
        let loaded = clean(of(Decimal), file);
        assert_eq!(values(&loaded), [3, -1, 40, 0, 500]);
        assert_eq!(file_of(&loaded), b"3\n-1\n40\n0\n500\n");
    }
    assert!(clean(of(Decimal), " \n# none\n").text().is_empty());
}

#[test]
fn the_header_of_a_column_is_skipped_with_a_warning() {
    for file in ["token id\n7\n8\n", "\"Größe\";\n7;\n8;\n"].into_iter().flat_map(savings) {
        assert_eq!(values(&warned(of(Decimal), file, "skipped as the header")), [7, 8]);
    }
}

#[test]
fn an_empty_cell_within_a_row_gets_a_warning() {
    assert_eq!(values(&warned(of(Decimal), "(1, 2)\n3,,4", "line 2: empty cells")), [1, 2, 3, 4]);
}

#[test]
fn symbols_keep_the_order_of_their_values() {
    for ascending in [[i64::MIN.into(), -1, 0, i64::MAX.into()], [0, 1, 1 << 63, u64::MAX.into()]] {
        let loaded = clean(of(Decimal), format!("{ascending:?}"));
        assert_eq!(values(&loaded), ascending);
        assert!(loaded.text().symbols().is_sorted());
    }
}

#[test]
fn no_number_is_split_between_blocks() {
    let mut random = fastrand::Rng::with_seed(1);
    let numbers: Vec<i128> = (0..100_000).map(|at| random.i128(..) % (at * at + 1)).collect();
    for separator in [",", " ", "\r\n", "\u{a0}\u{a0}"] {
        let file = numbers.iter().map(i128::to_string).collect::<Vec<_>>().join(separator);
        assert!(values(&clean(of(Decimal), file)) == numbers);
    }
}

#[test]
fn what_is_no_integer_is_named_with_its_line() {
    let cases = [
        ("1\n2.5\n", "line 2: \"2.5\" is a float"),
        ("3.000000000000000000e+00", "fmt='%d'"),
        ("1\n1.23E+15", "is a float"),
        ("NaN\n1\n", "line 1: \"NaN\" is a missing value"),
        ("1\n#N/A\n2", "line 2: \"#N/A\" is a missing value"),
        ("1\n#DIV/0!\n2", "is a missing value"),
        ("1 2 x 3", "\"x\" is not an integer"),
        ("x 1 2", "\"x\" is not an integer"),
        ("1-2", "is not an integer"),
        ("hello", "line 1: \"hello\" is not an integer"),
        ("[1 2 ... 9]", "printed in short"),
        ("18446744073709551616", "does not fit in 64 bits"),
        ("-9223372036854775809", "does not fit in 64 bits"),
        ("-1\n9223372036854775808", "line 2: 9223372036854775808 does not fit"),
        ("7\n1,000", "line 2: a number seems to have a thousands separator"),
        ("\"1,234\"", "thousands separator"),
        ("1\u{202f}234", "thousands separator"),
        ("1.234.567", "thousands separator"),
        ("3\n(1)\n", "line 2: a spreadsheet writes a negative number in brackets"),
        ("id,value\n0,7\n", "table with several columns"),
        (",0\n0,7\n", "with an index"),
        ("1 \x1b[2J", "\\u{1b}"),
    ];
    for (file, cause) in cases {
        refused(of(Decimal), file, cause);
    }
    refused(of(Decimal), fixture("i8.npy"), "--symbols npy");
    refused(of(Decimal), fixture("named.gz"), "--decompress");
}

#[test]
fn a_long_comment_and_a_space_of_no_width_hold_no_number() {
    let file = format!("3 # {}\n1,\u{200b}4", "7 ".repeat(200_000));
    assert_eq!(values(&clean(of(Decimal), file)), [3, 1, 4]);
}
