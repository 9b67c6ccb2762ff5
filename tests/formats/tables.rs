//! Tables, plots, arrays and sizes in bits, through the library.

use lzrr::format::SymbolKind;
use lzrr::load::Loaded;
use lzrr::report::{Arrays, Cell, Json, Record, Table};
use lzrr::verify::{Claim, Search, oracle};
use lzrr::{Catalogue, Control, Value, catalogue::Subject};
use serde_json::json;

fn named(name: &str) -> Table {
    Table::new(&[Record::new().with("file", name)])
}

fn random_texts() -> impl Iterator<Item = Vec<u8>> {
    let mut random = fastrand::Rng::with_seed(5);
    (0..90)
        .map(move |len| (0..len * len / 20).map(|_| b'a' + random.u8(..=len as u8 % 9)).collect())
}

#[test]
fn names_stay_text_in_latex() {
    for (name, written) in [
        (r"a_b&%#${}", r"a\_b\&\%\#\$\{\}"),
        (r"\x^^M~", r"\textbackslash{}x\textasciicircum{}\textasciicircum{}M\textasciitilde{}"),
        ("[1]*", "{[}1]*"),
        ("*", "{*}"),
        ("a---b,,?`", r"a-{}-{}-b,{},?\textasciigrave{}"),
        (" a  b c ", r"\mbox{ }a \mbox{ }b c\mbox{ }"),
        ("\n\u{7f}", r"\textbackslash{}n\textbackslash{}u\{7f\}"),
        ("éδ漢", r"é$\delta$\textless{}U+6F22\textgreater{}"),
    ] {
        assert_eq!(named(name).to_latex().lines().nth(5).unwrap(), format!(r"{written} \\"));
    }
    assert!(named(&"漢".repeat(100_000)).to_latex().len() < 4000);
}

#[test]
fn names_stay_text_in_markdown() {
    for (name, written) in [
        (r"a\|b", r"a\\\|b"),
        ("<b>&lt;", "&lt;b&gt;&amp;lt;"),
        ("*a* _b_ `c` ~d~ $e$ [f](g)", r"\*a\* \_b\_ \`c\` \~d\~ \$e\$ \[f\](g)"),
        ("www.a.b--c :x:", r"www\.a.b-\-c \:x\:"),
        (" a  b\n", r"&nbsp;a &nbsp;b\\n"),
        ("é漢😀", "é漢😀"),
    ] {
        assert_eq!(named(name).to_markdown().lines().nth(2).unwrap(), format!("| {written} |"));
    }
}

#[test]
fn values_show_what_is_known_of_them() {
    let number = |value: Value| Cell::number(value.amount);
    for (cell, markdown, latex) in [
        (Cell::from(-1234567), "-1,234,567", "$-$1,234,567"),
        (number(Value::ratio(-12345678, 100_000)), "-123.457", "$-$123.457"),
        (Cell::from(2.5e-7), "2.500e-7", "2.500e$-$7"),
        (number(Value::rounded(1.5849, None)), "≈ 1.585", r"$\approx$ 1.585"),
        (number(Value::between(4, 4)), "4", "4"),
        (number(Value::between(4, 1000)), "4–1,000", "4--1,000"),
        (number(Value::at_least(4)), "≥ 4", r"$\geq$ 4"),
        (Cell::from(Json::Null), "–", "--"),
    ] {
        let table = Table::new(&[Record::new().with("b", cell)]);
        assert_eq!(table.to_markdown(), format!("| b |\n|--:|\n| {markdown} |\n"));
        assert_eq!(table.to_latex().lines().nth(5).unwrap(), format!(r"{latex} \\"));
    }
}

#[test]
fn back_ends_that_disagree_show_each_size() {
    let run = |name: &str, size: Option<u32>| {
        Record::new().with("file", "t").with("algorithm", name).with("phrases", size)
    };
    let runs = [run("a", Some(9)), run("b", None), run("a", Some(7)), run("b", Some(8))];
    assert!(Table::of_comparison(&runs).to_markdown().ends_with("| t | – | 7 or 9 | 8 |\n"));
}

#[test]
fn a_large_table_is_cut_into_tabulars_that_lose_no_cell() {
    let row = |row: usize| {
        let cells = (0..30).map(|column| (format!("c{column}"), format!("x{row}y{column}z")));
        cells.fold(Record::new().with("i", row), |record, (key, cell)| record.with(&key, cell))
    };
    let latex = Table::new(&Vec::from_iter((0..100).map(row))).to_latex();
    assert_eq!(latex.matches(r"\begin{tabular}").count(), 3);
    assert_eq!(latex.matches("\n99 & ").count(), 1);
    assert_eq!(latex.matches(" & x").count(), 100 * 30);
    assert!(!Table::new(&[]).to_latex().contains("tabular"));
}

#[test]
fn the_arrays_follow_their_definitions() {
    for text in random_texts() {
        let arrays = Arrays::of(&Loaded::new(text[..].into(), SymbolKind::U8.into())).unwrap();
        let sa = oracle::suffix_array(&text);
        let isa = (0..text.len()).map(|start| sa.iter().position(|&it| it == start));
        let lcp =
            |rank: usize| rank.checked_sub(1).map_or(0, |it| oracle::lce(&text, sa[it], sa[rank]));
        let expected = json!({
            "sa": sa,
            "isa": Vec::from_iter(isa),
            "lcp": Vec::from_iter((0..text.len()).map(lcp)),
            "bwt": Vec::from_iter(sa.iter().map(|&start| text[..start].last())),
            "lpf": oracle::lpf(&text),
            "lnf": oracle::lnf(&text),
        });
        assert_eq!(Json::from(arrays.record()), expected);
    }
}

#[test]
fn bits_are_the_length_of_the_code() {
    assert_eq!(lzrr::parse("abracadabra").unwrap().bits(), 49);
    let (catalogue, control) = (Catalogue::new(), Control::new());
    let columns = lzrr::report::columns(&catalogue, &["bits(lzrr),bits(rev(lex))"], None).unwrap();
    for text in random_texts() {
        let reversed = Vec::from_iter(text.iter().rev().copied());
        let expected = [
            oracle::bits(&text, &oracle::lzrr(&text)),
            oracle::bits(&reversed, &oracle::lex(&reversed)),
        ];
        assert_eq!(lzrr::parse(&text[..]).unwrap().bits(), expected[0] as u64);
        let measured = lzrr::report::measure(&columns, &Subject::new(&text[..]), &control).unwrap();
        assert!(measured.values.iter().map(|it| it.1.amount.count()).eq(expected.map(Some)));
    }
}

/// LZ77's size does not depend on the order of the alphabet, but its sources do.
#[test]
fn a_search_assumes_no_symmetry_of_bits() {
    let expr = "bits(lz77)".parse().unwrap();
    let words = lzrr::verify::Words::new().alphabet(2).unwrap().max_len(9);
    let counts = Search::new().texts(words).count(&expr).unwrap();
    let word = |number: u32| Vec::from_iter((0..9).map(|bit| b'a' + (number >> bit & 1) as u8));
    let values = Vec::from_iter((0..1 << 9).map(|number| expr.value(word(number)).unwrap()));
    assert!(!values.iter().eq(values.iter().rev()));
    let rows = Vec::from_iter(counts.rows.iter().filter(|row| row.len == 9));
    assert_eq!(rows.iter().map(|row| row.words).sum::<u64>(), 1 << 9);
    for row in rows {
        assert_eq!(
            row.words,
            values.iter().filter(|&&value| value == row.value.real()).count() as u64
        );
    }
    assert!("bits(z) > 0".parse::<Claim>().unwrap_err().to_string().contains("`bits(lzrr)`"));
}

#[cfg(feature = "plot")]
mod plots {
    use super::*;

    /// The texts of the plot of these points, which must be well-formed XML with every line in view.
    fn labels(name: &str, points: impl IntoIterator<Item = (u64, Json)>) -> Vec<String> {
        let row = |(n, value): (u64, Json)| {
            let end = |at: usize| value[at].as_u64().map(|end| end as usize);
            let bounds = end(0).map(|lower| Cell::number(lzrr::Amount::Between(lower, end(1))));
            Record::new().with("n", n).with(name, bounds.unwrap_or(value.clone().into()))
        };
        let svg = lzrr::report::plot(&Vec::from_iter(points.into_iter().map(row))).unwrap();
        let document = roxmltree::Document::parse(&svg).unwrap();
        for points in document.descendants().filter_map(|node| node.attribute("points")) {
            let mut numbers = points.trim().split([' ', ',']).map(|it| it.parse::<i32>().unwrap());
            assert!(numbers.all(|number| (0..700).contains(&number)), "{points}");
        }
        let texts = document.descendants().filter(|node| node.has_tag_name("text"));
        texts.filter_map(|node| node.text()).map(|text| text.trim().to_owned()).collect()
    }

    #[test]
    fn an_axis_is_logarithmic_where_values_would_crowd() {
        let has = |labels: Vec<String>, all: &[&str]| {
            assert!(all.iter().all(|&it| labels.iter().any(|label| label == it)), "{labels:?}");
        };
        has(labels("z", (1..9).map(|k| (1 << k, json!(k)))), &["n (log scale)", "value", "100"]);
        has(labels("z", (1..200).map(|n| (n, json!(n)))), &["n", "value"]);
        let powers = |less: i64| (1..40).map(move |n| (n, json!((1i64 << n) - less)));
        has(labels("z", powers(2)), &["n", "value (log scale)", "0", "1k"]);
        has(labels("z", powers(3)), &["value"]);
        has(labels("<a>&\0\u{ffff}", [(4, json!(3))]), &["<a>&\\u{0}\\u{ffff}", "3", "4"]);
    }

    #[test]
    fn any_values_can_be_plotted() {
        let values = json!([
            null,
            0,
            1,
            -1,
            0.5,
            1e-300,
            5e-324,
            -1e-17,
            1e308,
            -1.7e308,
            1e18,
            1.000_000_000_000_001e18,
            [3, 9],
            [0, null],
            [5, null]
        ]);
        let values = values.as_array().unwrap();
        for (one, next) in values.iter().flat_map(|one| values.iter().map(move |next| (one, next)))
        {
            for (first, last) in [(0, 0), (1, u64::MAX)] {
                let labels =
                    labels("z", [(first, one.clone()), (first, one.clone()), (last, next.clone())]);
                assert!(labels.len() < 30 && !labels.concat().contains("NaN"), "{labels:?}");
            }
        }
        assert!(labels("z", []).contains(&"n".to_owned()));
        assert!(lzrr::report::plot(&[Record::new().with("z", 1)]).is_err());
    }
}
