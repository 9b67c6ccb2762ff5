//! What enters a catalogue gets what a built-in gets.

use std::sync::atomic::AtomicUsize;
use std::sync::atomic::Ordering::Relaxed;

use lzrr_catalogue::{AnyText, BytesOnly, Call, Catalogue, Fault, Subject, measure_fn};
use lzrr_core::sets::BySize;
use lzrr_core::{
    BidirectionalParser, Control, Direction, DisjointSets, Error, Listing, Parse, Phrase, Result,
    SuffixIndex, Text,
};
use lzrr_index::{AnyIndex, IndexKind, NaiveIndex, parser_fn};

const TEXT: &str = "abaababaabaabcabaababcabaab";

fn parse(catalogue: &Catalogue, call: &str, subject: &Subject) -> Result<Parse<u64>> {
    catalogue.get(call)?.parse(subject, &Control::new())
}

#[test]
fn a_name_stands_for_its_parser() {
    use lzrr_parsers::*;
    let index = AnyIndex::of(TEXT).unwrap();
    for (name, direct) in [
        ("lzrr", Lzrr::new().parse(&index)),
        ("lz77", Lz77.parse(&index)),
        ("lz-prime", LzPrime.parse(&index)),
        ("lzor", Lzor.parse(&index)),
        ("lex", Lex.parse(&index)),
        ("lcpcomp", Lcpcomp::new().parse(&index)),
        ("bwt", Bwt.parse(&index)),
        ("attractor", Attractor::default().parse(&index)),
        ("refine", Refine::new().parse(&index)),
        #[cfg(feature = "sat")]
        ("optimal", Optimal::new().parse(&index)),
    ] {
        let listed = parse(&Catalogue::new(), name, &Subject::new(TEXT));
        assert_eq!(listed.unwrap(), direct.unwrap().map_literals(u64::from), "{name}");
        let is_anytime = Catalogue::new().metadata(name).unwrap().pace.is_anytime();
        assert_eq!(is_anytime, ["refine", "optimal"].contains(&name), "{name}");
    }
}

#[test]
fn no_entry_depends_on_the_width_the_back_end_or_the_symbol_type() {
    let catalogue = Catalogue::new().index::<NaiveIndex<u8, u16>>("mine");
    let huge =
        AnyText::from_u64s(TEXT.bytes().map(|byte| u64::from(byte) << 56).collect()).unwrap();
    let subjects = [
        Subject::new(TEXT).wide_past(0),
        Subject::new(TEXT).wide_past(0).backend(IndexKind::RunLength),
        Subject::new(TEXT).backend(catalogue.backend("mine").unwrap()),
        Subject::new(huge),
    ];
    for metadata in catalogue.parsers().chain(catalogue.measures()) {
        assert!(Call::is_name(&metadata.name), "{}", metadata.name);
        let (choice, control) = (catalogue.get(&metadata.name).unwrap(), Control::new());
        let amount = |subject| choice.measure(subject, &control).ok().map(|value| value.amount);
        let plain = Subject::new(TEXT);
        for subject in &subjects {
            assert_eq!(amount(subject), amount(&plain), "{choice} on {subject:?}");
            if let Ok((parse, _)) = choice.run(subject, Direction::Reverse, &control) {
                subject.text().verify(&parse).unwrap();
            }
        }
    }
}

#[test]
fn an_outside_index_takes_the_symbols_that_fit_it() {
    let catalogue = Catalogue::new().index::<NaiveIndex<u8, u16>>("mine");
    let on = |symbols: Vec<u32>| {
        Subject::new(Text::from(symbols)).backend(catalogue.backend("MINE").unwrap())
    };
    assert_eq!(on(vec![1, 255]).build_index(&Control::new()).unwrap(), "mine");
    let error = parse(&catalogue, "lzrr", &on(vec![1, 256])).unwrap_err();
    assert!(error.to_string().contains("up to 255, not 256"), "{error}");
}

static UNIONS: AtomicUsize = AtomicUsize::new(0);

struct Counted(BySize);

impl DisjointSets for Counted {
    fn with_capacity(capacity: usize) -> Result<Self> {
        BySize::with_capacity(capacity).map(Self)
    }

    fn make_set(&mut self) -> Result<usize> {
        self.0.make_set()
    }

    fn find(&mut self, element: usize) -> usize {
        self.0.find(element)
    }

    fn source(&mut self, element: usize) -> usize {
        self.0.source(element)
    }

    fn union(&mut self, copy: usize, origin: usize) -> bool {
        UNIONS.fetch_add(1, Relaxed);
        self.0.union(copy, origin)
    }
}

#[test]
fn lzrr_runs_on_an_outside_union_find_when_it_is_named() {
    let (catalogue, subject) = (Catalogue::new().sets::<Counted>("counted"), Subject::new(TEXT));
    let usual = parse(&catalogue, "lzrr(sets=links, effort=1)", &subject).unwrap();
    assert_eq!(UNIONS.load(Relaxed), 0);
    assert_eq!(parse(&catalogue, "lzrr(sets=counted, effort=1)", &subject).unwrap(), usual);
    assert_eq!(UNIONS.load(Relaxed), TEXT.len() - 3);
}

#[test]
fn what_goes_wrong_outside_names_the_parser_and_the_text() {
    let flawed = |flaw: String| {
        BytesOnly(parser_fn(move |_, _| match flaw.as_str() {
            "cycle" => Parse::new(vec![
                Phrase::Copy { source: 1, len: 1 },
                Phrase::Copy { source: 0, len: 1 },
            ]),
            "literal" => Parse::new(vec![Phrase::Literal(b'a'), Phrase::Literal(b'b')]),
            "error" => Err(Error::other("gave up")),
            _ => panic!("lost my place"),
        }))
    };
    let listing = Listing::new("bad", "", move || flawed(String::new()));
    let catalogue =
        Catalogue::new().parser(listing.option("flaw", "", move |_, flaw| flawed(flaw)));
    let causes = [
        ("cycle", "cycle"),
        ("literal", "position 1"),
        ("error", "gave up"),
        ("panic", "lost my place"),
    ];
    for (flaw, cause) in causes {
        let call = format!("bad(flaw={flaw})");
        let Err(Error::Other(error)) = parse(&catalogue, &call, &Subject::new("aa")) else {
            panic!("{flaw}")
        };
        let message = error.downcast::<Fault>().unwrap().to_string();
        assert!(
            message.starts_with(&format!("{call} failed on the text \"aa\""))
                && message.contains(cause),
            "{message}"
        );
    }
}

#[test]
fn a_name_that_is_added_again_is_replaced() {
    let seven = Listing::new("LZ_prime", "", || measure_fn(|_, _| Ok(7.into())));
    let catalogue = Catalogue::new().measure(seven);
    let value = catalogue.get("lz-prime").unwrap().measure(&Subject::new(""), &Control::new());
    assert_eq!(value.unwrap().amount.count(), Some(7));
    assert_eq!(catalogue.parsers().count(), Catalogue::new().parsers().count() - 1);
}

#[test]
fn a_measure_of_the_text_alone_builds_no_index() {
    let control = Control::new().with_observer(|event| panic!("{event:?}"));
    let sigma = Catalogue::new().get("sigma").unwrap().measure(&Subject::new(TEXT), &control);
    assert_eq!(sigma.unwrap().amount.count(), Some(3));
}

#[test]
fn calls_read_back_as_they_are_written() {
    for value in [
        "5",
        "[0, 4]",
        "a,b",
        "a)b",
        "(",
        "it's",
        "say \"x\"",
        " padded",
        "\"a\", b",
        "'quoted'",
        "",
    ] {
        let call = Call::new("name").option("first", value).option("second", 2);
        assert_eq!(Call::list(&format!("{call},other")).unwrap(), [call, Call::new("other")]);
    }
    for malformed in ["", "a,,b", "(x=1)", "a(x=1", "a(x=1)b", "a(x)", "a(x=[1)"] {
        assert!(matches!(Call::list(malformed), Err(Error::WrongCall { .. })), "{malformed}");
    }
}

#[test]
fn a_parser_of_bytes_runs_at_either_width_and_refuses_wider_symbols() {
    let literals = || BytesOnly(parser_fn(|index, _| Parse::from_copies(index.text(), [])));
    let catalogue = Catalogue::new().parser(Listing::new("literals", "", literals));
    let wide = Subject::new(TEXT).wide_past(0).backend(IndexKind::Naive);
    assert_eq!(parse(&catalogue, "literals", &wide).unwrap().len(), TEXT.len());
    assert_eq!(wide.build_index(&Control::new()).unwrap(), "naive");
    let error = parse(&catalogue, "literals", &Subject::new(Text::from(vec![256u32; 500])));
    let message = error.unwrap_err().to_string();
    assert!(message.contains("the text [256, 256"), "{message}");
    assert!(message.ends_with("... (500 symbols): it takes only texts of bytes"), "{message}");
}

#[test]
fn debugging_shows_names() {
    let catalogue = Catalogue::new();
    let subject = Subject::new("a").backend(IndexKind::Naive);
    assert!(format!("{catalogue:?}").starts_with(r#"["lzrr", "#));
    assert_eq!(format!("{:?}", catalogue.get("LEX").unwrap()), r#"Choice("lex")"#);
    assert!(format!("{subject:?}").contains(r#"Backend("naive")"#));
}

#[test]
fn an_unknown_name_gets_the_nearest_parser_or_measure() {
    for (typed, meant) in [("lzrrr", "lzrr"), ("detla", "delta")] {
        let message = Catalogue::new().get(typed).unwrap_err().to_string();
        assert!(message.starts_with("unknown name") && message.contains(meant), "{message}");
    }
}

#[test]
fn numbers_of_any_size_come_back_from_their_text() {
    for numbers in [vec![3, 70_000, 3], vec![u64::MAX, 5, u64::MAX]] {
        let subject = Subject::new(AnyText::from_u64s(numbers.clone()).unwrap());
        assert_eq!(parse(&Catalogue::new(), "lzrr", &subject).unwrap().decode().unwrap(), numbers);
    }
}
