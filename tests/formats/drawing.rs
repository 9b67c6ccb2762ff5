use lzrr::draw::{Drawing, Style};
use lzrr::{Error, Parse, Phrase};

/// The text of each element of a picture, which must be well-formed XML.
fn labels(drawing: &Drawing) -> Vec<String> {
    let svg = drawing.to_string();
    let document = roxmltree::Document::parse(&svg).unwrap();
    assert!(!svg.contains("NaN") && !svg.contains("inf") && !svg.contains("href"));
    let texts = document.descendants().filter(|node| node.has_tag_name("text"));
    texts.filter_map(|node| node.text()).map(String::from).collect()
}

#[test]
fn symbols_and_labels_stay_text() {
    let bytes = Parse::new((0..=255u8).map(Phrase::Literal).collect()).unwrap();
    let characters = Parse::new("é\u{ffff}".chars().map(Phrase::Literal).collect()).unwrap();
    let drawing = Drawing::new().style(Style::Arcs).panel("<script>&\0", &bytes).unwrap();
    let labels = labels(&drawing.panel("]]>\u{fffe}", &characters).unwrap());
    for label in ["<script>&\\u{0}: 256 phrases", "<", "&", "\\x00", "\\xff", "é", "U+FFFF"] {
        assert!(labels.iter().any(|found| found == label), "{label}");
    }
}

#[test]
fn sides_differ_by_more_than_colour() {
    let left = Parse::new(vec![Phrase::Literal(b'a'), Phrase::Copy { source: 0, len: 2 }]).unwrap();
    let dashes = |parse: &Parse| {
        Drawing::new().panel("", parse).unwrap().to_string().matches("stroke-dasharray").count()
    };
    assert_eq!(dashes(&left), dashes(&left.clone().mirrored()) + 1);
}

#[test]
fn a_plot_is_bounded_for_any_parse() {
    let mut random = fastrand::Rng::with_seed(2);
    for (count, most) in
        [(0, 1), (1, 1), (4000, 9), (4001, 1), (200_000, 9), (5000, usize::MAX / 5000)]
    {
        let copy = |_| Phrase::Copy {
            source: random.usize(..=count / 2 * (most / 4).max(1)),
            len: random.usize(1..=most),
        };
        let parse: Parse = Parse::new((0..count).map(copy).collect()).unwrap();
        let drawing = Drawing::new().style(Style::Plot).panel("p", &parse).unwrap();
        assert!(labels(&drawing).contains(&"position".to_owned()));
        assert!(drawing.to_string().len() < 300_000);
    }
}

#[test]
fn arcs_refuse_what_they_cannot_show() {
    let run = |source, len| Parse::new(vec![Phrase::Literal(0u8), Phrase::Copy { source, len }]);
    let arcs = |parse: Parse| Drawing::new().style(Style::Arcs).panel("", &parse);
    assert!(matches!(arcs(run(0, 1 << 60).unwrap()), Err(Error::TextTooLong { .. })));
    assert!(matches!(arcs(run(1, 2).unwrap()), Err(Error::Cycle(_))));
    assert!(
        labels(&arcs(Parse::new(vec![]).unwrap()).unwrap()).contains(&": 0 phrases".to_owned())
    );
}

#[test]
fn symbols_can_be_shown_as_numbers() {
    let parse = Parse::new(vec![Phrase::Literal(b'a')]).unwrap();
    let drawing = Drawing::new().symbols(lzrr::format::SymbolKind::U16).panel("", &parse).unwrap();
    assert!(labels(&drawing).contains(&"97".to_owned()));
}

#[test]
fn a_shaded_plot_counts_only_copies() {
    let parse = Parse::new(vec![Phrase::Literal(b'a'); 5000]).unwrap();
    let size =
        |parse| Drawing::new().style(Style::Plot).panel("", parse).unwrap().to_string().len();
    let copies = [Phrase::Copy { source: 4999, len: 1 }].repeat(4999);
    assert!(
        size(&parse) < size(&Parse::new([copies, vec![Phrase::Literal(b'a')]].concat()).unwrap())
    );
}

#[test]
fn tikz_has_the_texts_of_the_svg_and_fits_a_page() {
    let literals = |len| Parse::new((0..len).map(|it| Phrase::Literal(u64::MAX - it)).collect());
    for (style, len, panels, pictures) in [(Style::Arcs, 1000, 1, 1), (Style::Plot, 5000, 5, 2)] {
        let add = |drawing: Drawing, _| drawing.panel("a_b", &literals(len).unwrap()).unwrap();
        let drawing = (0..panels).fold(Drawing::new().style(style), add);
        let tikz = drawing.to_tikz();
        assert_eq!(tikz.matches(r"\begin{tikzpicture}").count(), pictures);
        let nodes =
            tikz.lines().filter_map(|line| line.strip_prefix(r"\node[lzrr")?.split_once(" at ("));
        let nodes: Vec<_> = nodes.filter_map(|node| node.1.split_once(") {")).collect();
        assert_eq!(nodes.len(), labels(&drawing).len());
        for ((place, text), label) in nodes.into_iter().zip(labels(&drawing)) {
            assert!(text.ends_with(&format!("{}}};", label.replace('_', r"\_"))), "{text}");
            assert!(place.split(',').all(|it| it.parse::<f64>().unwrap().abs() < 530.0), "{place}");
        }
    }
}

#[test]
fn tikz_sets_only_ascii_in_the_typewriter_font() {
    let parse = Parse::new("ałż–".chars().map(Phrase::Literal).collect()).unwrap();
    let tikz = Drawing::new().panel("", &parse).unwrap().to_tikz();
    for node in [r"{\ttfamily a};", "{ł};", "{ż};", r"{\textendash{}};"] {
        assert!(tikz.contains(node), "{node} in {tikz}");
    }
}
