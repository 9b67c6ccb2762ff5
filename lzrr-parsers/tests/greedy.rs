//! LZ77 and LZOR take the table's matches, however two threads share the text.

use lzrr_core::{BidirectionalParser, Control, MatchTable, Parse, Phrase, SuffixIndex};
use lzrr_index::SuffixTableIndex;
use lzrr_parsers::{Lz77, Lzor};

#[test]
fn two_threads_give_the_phrases_of_the_table() {
    let mut rng = fastrand::Rng::with_seed(8);
    let random: Vec<u16> = (0..70_000).map(|_| rng.u16(..4)).collect();
    // One phrase spans several blocks.
    let copied = [&random[..20_000], &[9; 90_000], &random[10_000..]].concat();
    // The walks get too long for both threads, since each from a 0 passes all the later ones.
    let far = (1..40_000).rev().flat_map(|symbol| [0, symbol]).collect();
    for text in [random, copied, far] {
        let (index, control) = (SuffixTableIndex::<_>::new(&text).unwrap(), Control::new());
        let tables = [MatchTable::previous(&index, &control), MatchTable::next(&index, &control)];
        let parses = [Lz77.parse(&index), Lzor.parse(&index)];
        for (table, parse) in tables.map(Result::unwrap).into_iter().zip(parses.map(Result::unwrap))
        {
            assert_eq!(parse.text_len(), text.len());
            for (at, phrase) in parse.positioned() {
                let expected = Phrase::copy_or_literal(table.starting_at(at), text[at]);
                assert_eq!(phrase, expected, "{at} of {}", text.len());
            }
        }
        let any = Lz77.any_source(true).parse(&index).unwrap();
        any.verify(&text).unwrap();
        assert!(any.positioned().all(|(at, phrase)| phrase.source().is_none_or(|it| it < at)));
        let lens = |parse: &Parse<u16>| parse.phrases().iter().map(Phrase::len).collect::<Vec<_>>();
        assert_eq!(lens(&any), lens(&Lz77.parse(&index).unwrap()));
    }
}
