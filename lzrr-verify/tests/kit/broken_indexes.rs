use lzrr_core::sets::Lockstep;
use lzrr_core::{Control, Match, PhiRun, Position, RankedIndex, Result, SuffixIndex, Text};
use lzrr_verify::{Failure, Kit, oracle};

crate::flaws! { check; 0;
    lcp_off_by_one, LCP_OFF_BY_ONE => "lcp", r#""aa""#;
    lcp_in_a_byte, LCP_IN_A_BYTE => "lcp", format!("{:?}", "a".repeat(257));
    sentinel_sorted_last, SENTINEL_LAST => "sorted order", r#""aa""#;
    zero_taken_for_the_end, ZERO_ENDS_TEXT => "sorted order", "[0, 0]";
    signed_bytes, SIGNED_BYTES => "sorted order", "[0, 128]";
    walk_that_skips_the_last_suffix, SKIPS_LAST => "sorted order", r#""aa""#;
    walk_that_never_ends, CIRCLES_WHEN_TIRED => "a walk from any suffix", r#""aaaa""#;
    panic_on_the_empty_text, PANICS_IF_EMPTY => "can be indexed", r#""""#;
    first_at_the_last_position, WRONG_FIRST => "`first`", r#""ab""#;
    phi_runs_without_end, ENDLESS_RUNS => "`phi_runs`", r#""a""#;
    runs_without_the_sentinel, RUNS_ONE_SHORT => "`known_runs`", r#""""#;
    lockstep_one_too_far, LONG_LOCKSTEP => "`step_in_lockstep`", r#""aa""#;
    nearest_match_for_longest, NEAREST_MATCH => "`longest_next`", r#""aabaa""#;
    match_with_a_wrong_source, WRONG_SOURCES => "`longest_previous`", r#""abb""#;
    rebuild_that_keeps_the_old_text, STALE_REBUILD => "`rebuild`", r#""ab""#;
    lcp_array_shifted, SHIFTED_LCP => "`lcp_at`", r#""aa""#;
    width_unchecked, WIDTH_UNCHECKED => "position width", "a random text of 65536 symbols";
}

/// The flaw is a field of one shared type, so that the kit is compiled once.
fn check<const FLAW: u8>() -> Result<(), Failure> {
    NEXT_FLAW.set(FLAW);
    Kit::new().samples(20).max_len(300).check_ranked_index::<Flawed>()
}

thread_local!(static NEXT_FLAW: std::cell::Cell<u8> = const { std::cell::Cell::new(0) });

struct Flawed {
    flaw: u8,
    text: Text,
    sorted: Vec<usize>,
    lcps: Vec<usize>,
}

impl SuffixIndex for Flawed {
    type Symbol = u8;
    type Position = u16;
    /// A rank, and the number of steps taken to reach it.
    type Cursor = (usize, usize);

    fn build(text: Text, _: &Control) -> Result<Self> {
        let flaw = NEXT_FLAW.get();
        assert!(flaw != PANICS_IF_EMPTY || !text.is_empty());
        if flaw != WIDTH_UNCHECKED {
            u16::check_len(text.len())?;
        }
        let mut sorted: Vec<_> = (0..text.len()).collect();
        match flaw {
            SENTINEL_LAST => sorted.sort_by_key(|&at| [&text[at..], &[255]].concat()),
            ZERO_ENDS_TEXT => sorted.sort_by_key(|&at| text[at..].split(|&it| it == 0).next()),
            SIGNED_BYTES => sorted
                .sort_by_key(|&at| Vec::from_iter(text[at..].iter().map(|it| it.cast_signed()))),
            _ => sorted.sort_by_key(|&at| &text[at..]),
        }
        let lcp = |pair: &[usize]| match (flaw, oracle::lce(&text, pair[0], pair[1])) {
            (LCP_OFF_BY_ONE, lcp) => lcp.saturating_sub(1),
            (LCP_IN_A_BYTE, lcp) => lcp % 256,
            (_, lcp) => lcp,
        };
        let lcps = sorted.windows(2).map(lcp).collect();
        Ok(Self { flaw, text, sorted, lcps })
    }

    fn text(&self) -> &Text {
        &self.text
    }

    fn cursor(&self, position: usize) -> (usize, usize) {
        (self.rank_of(position), 0)
    }

    fn position(&self, (rank, _): (usize, usize)) -> usize {
        self.sorted[rank]
    }

    fn previous(&self, (rank, steps): (usize, usize)) -> Option<((usize, usize), usize)> {
        if self.flaw == CIRCLES_WHEN_TIRED && steps > 2 {
            return Some(((rank, steps), 0));
        }
        Some(((rank.checked_sub(1)?, steps + 1), self.lcps[rank - 1]))
    }

    fn next(&self, (rank, steps): (usize, usize)) -> Option<((usize, usize), usize)> {
        let end = self.len() - usize::from(self.flaw == SKIPS_LAST);
        (rank + 1 < end).then(|| ((rank + 1, steps + 1), self.lcps[rank]))
    }

    fn rebuild(&self, text: Text, control: &Control) -> Result<Self> {
        Self::build(if self.flaw == STALE_REBUILD { self.text.clone() } else { text }, control)
    }

    fn first(&self) -> Option<(usize, usize)> {
        let last = self.len().checked_sub(1)?;
        Some(if self.flaw == WRONG_FIRST { self.cursor(last) } else { (0, 0) })
    }

    fn step_in_lockstep(
        &self,
        cursor: (usize, usize),
        to_larger: bool,
    ) -> Option<((usize, usize), usize, Lockstep)> {
        let (cursor, lcp) = if to_larger { self.next(cursor) } else { self.previous(cursor) }?;
        let after = 1 + usize::from(self.flaw == LONG_LOCKSTEP);
        Some((cursor, lcp, Lockstep { before: 0, after }))
    }

    fn known_runs(&self) -> Option<usize> {
        (self.flaw == RUNS_ONE_SHORT).then(|| oracle::phi_runs(&self.text).len())
    }

    fn phi_runs(&self) -> Box<dyn Iterator<Item = PhiRun> + '_> {
        let runs = oracle::phi_runs(&self.text).into_iter();
        if self.flaw == ENDLESS_RUNS { Box::new(runs.cycle()) } else { Box::new(runs) }
    }

    fn longest_next(&self, position: usize) -> Option<Match> {
        let mut later = self.candidates(position).filter(|it| it.len > 0 && it.source > position);
        if self.flaw == NEAREST_MATCH { later.min_by_key(|it| it.source) } else { later.next() }
    }

    fn longest_previous(&self, position: usize) -> Option<Match> {
        let found = self.candidates(position).find(|it| it.len > 0 && it.source < position)?;
        Some(if self.flaw == WRONG_SOURCES { Match { source: 0, ..found } } else { found })
    }
}

impl RankedIndex for Flawed {
    fn suffix_at(&self, rank: usize) -> usize {
        self.sorted[rank]
    }

    fn rank_of(&self, position: usize) -> usize {
        self.sorted.iter().position(|&start| start == position).unwrap()
    }

    fn lcp_at(&self, rank: usize) -> usize {
        let at = rank.wrapping_sub(usize::from(self.flaw != SHIFTED_LCP));
        self.lcps.get(at).copied().unwrap_or(0)
    }
}

#[test]
fn theorems_notice_a_broken_back_end() {
    NEXT_FLAW.set(LCP_OFF_BY_ONE);
    assert!(Kit::new().check_theorems::<Flawed>().is_err());
}
