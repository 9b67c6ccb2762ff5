//! One column of a table.

use lzrr::load::Loader;

use crate::loading::{clean, refused, values};
use crate::savings;

fn column(number: usize) -> Loader {
    Loader::new().column(number)
}

#[test]
fn tables_give_their_own_cells_however_they_are_saved() {
    let files = [
        "id,state,channels\n1,3,7\n2,5,4;8\n3,6,9\n",
        "1,3,7;1\n2,5,4;8\n3,6,9;2\n",
        "name\tstate\tother\na\t3\t7\n\t5\t8\nc\t6\t\n",
        "colour,n\n#1,3\n#ff0000,5\n# a note\n#,6\n",
        "#ff0000,3\nred,5\n#00ff00,6\n",
        "note,n\n\"two\nlines\",3\n\"a;b #c\",5\nd # e,6\n",
        "a,b\nx,3\n,\ny,5\n\nz,6\n,\n",
        ",0\n0,3\n1,5\n2,6\n",
        "\t0\t1\n0\t3\t9\n1\t5\t9\n2\t6\t9\n",
        "\"\",\"x\"\n\"1\",3\n\"2\",\"5\"\n\"3\",6\n",
        "Run 2 of 3,\nn, value\n,3\n2, 5\n3, \"6\"\n",
        "My long title\nn a(n)\n1 3\n2 5\n3 6\n",
        "sep=;\nMy table\n;;\nname;token id;share\n\"a;b\";3;0,5\nc d;5;1,5\ne;6;2\n",
        "Run 2, of 3\nBy me, today\nid;n;share\na;3;0,5\nb;5;1,5\nc;6;2,5\n",
        "Exported by,me,\nid,n,x\n1,3,a\n2,5\n3,6,c,\n",
        "a,b,c,d\t3\na,b,c,d\t5\na,b,c,d\t6\n",
    ];
    for file in files.into_iter().flat_map(savings) {
        assert_eq!(values(&clean(column(2), file)), [3, 5, 6]);
    }
    for file in
        ["Report,,\n,,\nid,a,b\n3,x,y\n5,,\n6,x,y\n", "token id\n3\n5\n6\n", ",a\n3,x\n5,y\n6,z\n"]
    {
        assert_eq!(values(&clean(column(1), file)), [3, 5, 6], "{file}");
    }
}

#[test]
fn a_column_is_the_same_whatever_the_other_cells_hold() {
    let mut random = fastrand::Rng::with_seed(1);
    let pieces = ["", "a", "7", " ", ",", ";", "\"", "\n", "#x", "é", "0,5"];
    for _ in 0..2000 {
        let (separator, width) = (*random.choice(&[',', ';', '\t']).unwrap(), random.usize(2..5));
        let wanted = random.usize(..width);
        let numbers: Vec<i128> = (0..random.usize(1..8)).map(|_| random.i128(-9..2000)).collect();
        let mut file = ["id", "state", "note", "x"][..width].join(&separator.to_string());
        for number in &numbers {
            for place in 0..width {
                let cell: String = (0..2).map(|_| *random.choice(&pieces).unwrap()).collect();
                file.push(if place == 0 { '\n' } else { separator });
                file += &match cell.contains([separator, '"', '\n']) {
                    _ if place == wanted => number.to_string(),
                    true => format!("\"{}\"", cell.replace('"', "\"\"")),
                    false => cell,
                };
            }
        }
        assert_eq!(values(&clean(column(wanted + 1), &file)), numbers, "{file}");
    }
}

#[test]
fn what_is_missing_shifted_or_in_doubt_is_refused_with_its_line() {
    for cell in ["", "\"\"", "NA", ".", "#N/A"] {
        refused(column(2), format!("0,5\r\n\r\n1,{cell}\r\n2,6\r\n"), "line 3: ");
        refused(column(2), format!("0,5\n1,{cell}\n2,6\n"), "missing value");
    }
    let cases = [
        ("a,b\nw,\nx,5\n", "line 2: column 2 has a missing value"),
        ("w,\nx,5\n", "line 1: column 2 has a missing value"),
        ("0,NaN\n1,5\n", "line 1: \"NaN\" is a missing value"),
        ("a,b\n1,about 3\n2,5\n", "line 2: \"about 3\" is not an integer"),
        ("a;b\n0;1,5\n", "decimal comma"),
        ("a,b\nx,3\ny,1,234\nz,5\n", "line 3: this row has 3 cells"),
        ("0 1 2\n1 2\n2 3 4\n3 4 5\n", "line 2: this row has 2 cells"),
        ("a,b,c\n1,3,\"x\n2,5,y\n", "a quote is left open"),
        ("a,b\n1,3\n# 2,5\n", "line 3: this may be a row or a comment"),
        (",2023,2024\na,3,5\n", "line 1: this row may be data, or a header"),
        ("a,b\nx,3\ny,5\nTotal,8\n", "line 4: this row seems to be the table's total"),
        ("a,b\n", "none follows"),
        ("5\n6\n", "choose another column"),
    ];
    for (file, cause) in cases {
        refused(column(2), file, cause);
    }
    refused(column(1), "x\n3\n\"\"\n4\n", "line 3: column 1 has a missing value");
    refused(column(0), "0 5\n", "counts from 1");
}
