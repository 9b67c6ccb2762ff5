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

#[test]
fn an_index_column_gets_a_warning_and_the_values_can_be_read_alone() {
    let b_file = "# A010060\n# Table of n, a(n)\n0 0\n1 1\n2 1  # two, 2\n3  0\n4 1\n";
    let headless =
        [b_file, "-1,0\n0,1\n1,1\n2,0\n3,1\n", "1\t0\t9\n2\t1\t9\n3\t1\t9\n4\t0\t9\n5\t1\t9\n"];
    for file in headless.into_iter().flat_map(savings) {
        assert!(warned(of(Decimal), &file, "index column").text().len() >= 10);
        assert_eq!(values(&clean(of(Decimal).column(2), &file)), [0, 1, 1, 0, 1]);
    }
    warned(of(Decimal), "0 7\n2 7\n3 7\n6 7\n7 7\n9 7\n", "--column 2");
    let headed = [
        ",0\n0,7\n1,-8\n",
        "\t0\n0\t7\n1\t-8\n",
        "\"\",\"x\"\n\"1\",7\n\"2\",-8\n",
        "Run 2 of 3,\nn, value\n,7\n2, -8\n",
        "n a(n)\n1 7\n2 -8\n",
        "sep=;\nMy table\n;;\nname;token id;share\n\"a;b\";7;0,5\nc d;-8;1,5\n",
    ];
    for file in headed.into_iter().flat_map(savings) {
        assert_eq!(values(&warned(of(Decimal).column(2), file, "header")), [7, -8]);
    }
    for list in ["1 2\n3 4\n5 6\n", "1\n2\n3\n4\n", "0 5\n1 5\n1 5\n", "1, 2,\n7, 4,\n5\n"] {
        clean(of(Decimal), list);
    }
}

#[test]
fn a_missing_value_is_never_skipped_in_silence() {
    for file in ["3\n\"\"\n4\n", "3,1\n2,\n", "3,1\n,2\n", "3\t1\t5\n2\t\t5\n"] {
        warned(of(Decimal), file, "line 2: empty cells");
    }
    let notes = |file| crate::loading::hear(of(Decimal), file).notes;
    assert!(notes("3\n1\n\n4\n")[0].contains("line 3 is blank"));
    assert!(notes("\n3\n\n1\n\n4\n\n").is_empty());
    for cell in ["", "\"\"", "NA", ".", "#N/A"] {
        refused(of(Decimal).column(2), format!("0,5\n1,{cell}\n2,6\n"), "missing value");
    }
    refused(of(Decimal).column(2), "0,NaN\n1,5\n", "line 1: \"NaN\" is a missing value");
    refused(of(Decimal).column(2), "0;1,5\n", "decimal comma");
    refused(of(Decimal).column(3), "0 5\n", "check --column");
    refused(of(Decimal).column(0), "0 5\n", "counts from 1");
}
