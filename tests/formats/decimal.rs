use lzrr::format::SymbolKind::Decimal;

use crate::loading::{clean, file_of, fixture, of, refused, values};
use crate::savings;

#[test]
fn integers_read_alike_however_they_are_typed_and_saved() {
    let files = [
        "3 -1 40 0 500\n",
        "3\n-1\n40\n-0\n500\n",
        "sep=;\n3;-1;;\n;;;\n40;0;500\n",
        "# mine\n[+3,\t-1, 040,# more\n0,500]\n",
        "\"3\",\"-1\"\n\"40\",\"0\",\"500\"\n",
        "3, -1,\n40, 0,\n500\n",
        "[[3, -1],\n [40],\n [0, 500]]\n",
    ];
    for file in files.into_iter().flat_map(savings) {
        let loaded = clean(of(Decimal), file);
        assert_eq!(values(&loaded), [3, -1, 40, 0, 500]);
        assert_eq!(file_of(&loaded), b"3\n-1\n40\n0\n500\n");
    }
    assert!(clean(of(Decimal), " \n# none\n").text().is_empty());
}

#[test]
fn a_title_and_the_header_of_one_column_are_skipped() {
    let files =
        ["token id\n7\n8\n", "\"Größe\";\n7;\n8;\n", "My list\n\nids\n7\n8\n", "Tokens\n7 8\n"];
    for file in files.into_iter().flat_map(savings) {
        assert_eq!(values(&clean(of(Decimal), file)), [7, 8]);
    }
}

#[test]
fn a_string_of_digits_is_not_taken_for_one_number() {
    for file in ["0001101001000101\n", "1101001\n", "0110\n1001\n", "1001 0110\n"]
        .into_iter()
        .flat_map(savings)
    {
        refused(of(Decimal), file, "a string of digits; pass --symbols u8");
    }
    assert_eq!(values(&clean(of(Decimal), "[1101001]")), [1_101_001]);
    assert_eq!(values(&clean(of(Decimal).column(1), "0110\n")), [110]);
    // Decoding a text of one symbol gives just that.
    let stored = lzrr::format::Stored::read(b"symbols decimal\nliteral 1101001").unwrap();
    assert_eq!(values(&clean(of(Decimal).like(&stored), "1101001\n")), [1_101_001]);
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
    for separator in [",", " ", "\r\n"] {
        let file = numbers.iter().map(i128::to_string).collect::<Vec<_>>().join(separator);
        assert!(values(&clean(of(Decimal), file)) == numbers);
    }
}

#[test]
fn a_long_line_is_read_as_a_short_one_is() {
    let (numbers, words) = ("7 ".repeat(40_000), "word ".repeat(30_000));
    let file = format!("{words}\n\n{numbers}# {numbers}\n[8]");
    assert!(values(&clean(of(Decimal), file)) == [vec![7; 40_000], vec![8]].concat());
    // The first block of the file ends among these places.
    for indent in 65_525..65_540 {
        let indent = " ".repeat(indent);
        refused(of(Decimal), format!("{indent}1,000 {numbers}"), "a thousands separator");
        refused(of(Decimal), format!("{indent}(5) {numbers}"), "a negative number in brackets");
    }
    refused(of(Decimal), format!("{numbers}\n{numbers}x"), "line 2: \"x\" is not an integer");
    refused(of(Decimal), format!("+{}5 6", "0".repeat(100_000)), "a string of digits");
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
        ("hello", "line 1: this is not an integer"),
        ("id\nunknown\n4", "line 2: \"unknown\" is not an integer"),
        ("id,name\n1,x\n", "pass --column N"),
        ("[1 2 ... 9]", "printed in short"),
        ("18446744073709551616", "does not fit in 64 bits"),
        ("-9223372036854775809", "does not fit in 64 bits"),
        ("-1\n9223372036854775808", "line 2: 9223372036854775808 does not fit"),
        ("7\n1,000", "line 2: a number seems to have a thousands separator"),
        ("\"1,234\"", "thousands separator"),
        ("1\u{202f}234", "thousands separator"),
        ("1 \u{2212}2", "write ASCII digits"),
        ("[3, 1, 4", "may be truncated"),
        ("1.234.567", "thousands separator"),
        ("3\n(1)\n", "line 2: a spreadsheet writes a negative number in brackets"),
        ("id,value\n0,7\n", "several columns"),
        (",0\n0,7\n", "pass --column"),
        ("1 \x1b[2J", "\\u{1b}"),
    ];
    for (file, cause) in cases {
        refused(of(Decimal), file, cause);
    }
    refused(of(Decimal), fixture("i8.npy"), "--symbols npy");
    refused(of(Decimal), fixture("named.gz"), "--decompress");
}

#[test]
fn a_long_comment_holds_no_number() {
    let file = format!("3 # {}\n1,4", "7 ".repeat(200_000));
    assert_eq!(values(&clean(of(Decimal), file)), [3, 1, 4]);
}

#[test]
fn an_index_column_is_refused_and_the_values_can_be_read_alone() {
    let b_file = "# A010060\n#Table of n, a(n)\n0 0\n1 1\n2 1  # two, 2\n 3  0\n#9 9\n4 1\n";
    let headless =
        [b_file, "-1,0\n0,1\n1,1\n2,0\n3,1\n", "1\t0\t9\n2\t1\t9\n3\t1\t9\n4\t0\t9\n5\t1\t9\n"];
    for file in headless.into_iter().flat_map(savings) {
        refused(of(Decimal), &file, "an index column; pass --column 2");
        assert_eq!(values(&clean(of(Decimal).column(2), &file)), [0, 1, 1, 0, 1]);
    }
    refused(of(Decimal), "0 7\n2 7\n3 7\n6 7\n7 7\n9 7\n", "--column 2");
    for list in ["1 2\n3 4\n5 6\n", "1\n2\n3\n4\n", "0 5\n1 5\n1 5\n", "[0 5\n1 5\n2 5]"] {
        clean(of(Decimal), list);
    }
}

#[test]
fn an_empty_cell_is_refused_and_an_empty_row_is_not() {
    for file in
        ["3\n\"\"\n4\n", "3,1\n2,\n", "3,\n1,2\n", "3,1\n,2\n", "3\t1\t5\n2\t\t5\n", "(1, 2)\n3,,4"]
    {
        refused(of(Decimal), file, "line 2: an empty cell is a missing value");
    }
    assert_eq!(values(&clean(of(Decimal), "3,1\n\n,\n4,1\n")), [3, 1, 4, 1]);
}
