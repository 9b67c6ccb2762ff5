//! Known bounds and lemmas, as values.

mod check;
mod lemmas;

macro_rules! theorems {
    ($($(#[$meta:meta])* $variant:ident = $name:literal, $subject:expr, $statement:literal, $source:literal;)*) => {
        lzrr_core::named_enum! {
            /// A statement that holds for every non-empty text, to run on any parser or back end.
            ///
            /// "The paper" is Nishimoto and Tabei's. Most statements are about one built-in
            /// parser, their [subject](Self::parser), in whose place you can put your own.
            /// Those about `b`, `gamma` and `g` are checked on texts of up to 16 symbols, and those
            /// about edits and orders on texts that have few of them.
            ///
            /// ```
            /// use lzrr_parsers::{Lz77, Lzor};
            /// use lzrr_verify::Theorem;
            ///
            /// Theorem::WithinReversedLz77.test(&Lzor)?;
            /// let failure = Theorem::WithinReversedLz77.test(&Lz77).unwrap_err();
            /// assert_eq!(failure.input(), r#""aabaaa""#);
            /// # Ok::<(), lzrr_verify::Failure>(())
            /// ```
            pub enum Theorem("theorem") {
                $(#[doc = concat!("`", $statement, "`: ", $source, ".")] $(#[$meta])* $variant = $name,)*
            }
        }

        impl Theorem {
            /// What it says: a [`Claim`](crate::Claim) if it is a bound; `on FAMILY: CLAIM` if it is about
            /// the members of a family; and otherwise words.
            pub fn statement(self) -> &'static str {
                match self {
                    $(Self::$variant => $statement,)*
                }
            }

            /// Where it is proven, or why it holds.
            pub fn source(self) -> &'static str {
                match self {
                    $(Self::$variant => $source,)*
                }
            }

            /// The name of its subject, the parser that it is about; `None` if it is about measures alone.
            pub fn parser(self) -> Option<&'static str> {
                match self {
                    $(Self::$variant => $subject,)*
                }
            }
        }
    };
}

theorems! {
    #[default]
    WithinReversedLz77 = "within-reversed-lz77", Some("lzrr"), "lzrr <= rev(lz77)",
        "the paper, Theorem 2";
    LzPrimeEqualsLz77 = "lz-prime-equals-lz77", Some("lz-prime"), "lz-prime == lz77",
        "the paper, section 4.2, formula 1";
    WithinLzor = "within-lzor", Some("lzrr"), "lzrr <= lzor",
        "the paper, section 4.2, formula 2";
    LzorMirrorsLzPrime = "lzor-mirrors-lz-prime", Some("lzor"), "lzor == rev(lz-prime)",
        "the paper, section 4.2, formula 3";
    BetterDirection = "better-direction", Some("lzrr"), "min(lzrr, rev(lzrr)) <= min(lz77, rev(lz77))",
        "the paper's Theorem 2, on the text and on its reverse";
    EarlyStop = "early-stop", Some("lzrr"), "stopping at the first candidate whose lcp is no more than the best LF loses nothing",
        "the paper, Lemma 3";
    CycleTest = "cycle-test", Some("lzrr"), "one more symbol closes a cycle exactly when it and its reference have one source",
        "the paper, Corollary 4";
    LfChangesNothing = "lf-changes-nothing", Some("lzrr"), "LF is found without changing any source",
        "the paper, Lemma 5";
    SourcesMoveWithPhrase = "sources-move-with-phrase", Some("lzrr"), "a new phrase changes only the sources that lie in it",
        "the paper, Lemma 6";
    RightReference = "right-reference", Some("lzrr"), "a right reference appended to a valid partial parse is valid",
        "the paper, Lemma 8";
    NoLongerPhrase = "no-longer-phrase", Some("lzrr"), "no phrase could be longer, from any source",
        "the paper's definition of LP, section 3";
    LiteralsLast = "literals-last", Some("lzrr"), "the literals are the last occurrences of the symbols",
        "an earlier occurrence has a right reference, and all others lead to the last";
    MeasureChain = "measure-chain", None, "sigma <= delta <= gamma <= b",
        "at most k substrings of length k cross a position, and phrase ends are an attractor (Kempa and Prezza, STOC 2018)";
    AtLeastOptimum = "at-least-optimum", Some("lzrr"), "b <= lzrr",
        "the definition of b*, for any valid parse";
    OptimumAboveSigma = "optimum-above-sigma", None, "b >= min(sigma + 1, n)",
        "each symbol needs a literal, and what is left needs a phrase";
    DeltaReversal = "delta-reversal", None, "delta == rev(delta)",
        "reversal maps distinct substrings to distinct substrings";
    GammaReversal = "gamma-reversal", None, "gamma == rev(gamma)",
        "the mirror image of an attractor is an attractor";
    OptimumReversal = "optimum-reversal", None, "b == rev(b)",
        "the mirror image of a valid parse is valid";
    LexWithinLcpcomp = "lex-within-lcpcomp", Some("lcpcomp"), "lex <= lcpcomp",
        "greedy is smallest among parses that copy from smaller suffixes (Navarro, Ochoa and Prezza, arXiv 1803.09517)";
    BwtBounds = "bwt-bounds", Some("bwt"), "lex <= bwt <= 2*r - 2",
        "it copies from smaller suffixes, two phrases a run (Navarro, Ochoa and Prezza, arXiv 1803.09517)";
    LexWithinRuns = "lex-within-runs", Some("lex"), "lex <= 2*r - 2",
        "the two bounds on the parse from the BWT, joined";
    GammaBelowRuns = "gamma-below-runs", None, "gamma <= r - 1",
        "the starts of BWT runs are an attractor (Kempa and Prezza, STOC 2018)";
    RunsRange = "runs-range", None, "sigma + 1 <= r <= n + 1",
        "the BWT is a permutation of T$";
    CycleBlindBound = "cycle-blind-bound", None, "cycle_blind <= lower_bound <= b",
        "greedy is smallest when cycles are allowed, and `lower_bound` documents the rest";
    OverlapHelps = "overlap-helps", None, "z <= z_no",
        "greedy is smallest among parses that copy from the left";
    Z76WithinLz77 = "z76-within-lz77", None, "z76 <= z",
        "its i-th phrase ends no earlier than LZ77's";
    Z76WithinZ78 = "z76-within-z78", None, "z76 <= z78",
        "greedy is smallest among parses into an earlier match and one symbol";
    Z76WithinZEnd = "z76-within-z-end", None, "z76 <= z_end",
        "greedy is smallest among parses into an earlier match and one symbol";
    GrammarAboveLz77 = "grammar-above-lz77", None, "z_no <= g",
        "the leaves of a grammar's pruned tree are a parse from the left with no overlap";
    GrammarAboveOptimum = "grammar-above-optimum", None, "n > 1 => b <= g - sigma + 1",
        "that tree has one leaf more than the grammar has rules of two nonterminals";
    ChiWithinRuns = "chi-within-runs", None, "chi <= 2*r",
        "Navarro, Romana and Urbina, arXiv 2506.05638";
    RunsWithinEdges = "runs-within-edges", None, "r <= e",
        "Belazzougui et al., Composite repetition-aware data structures, CPM 2015";
    Lz77WithinEdges = "lz77-within-edges", None, "z <= e",
        "Belazzougui et al., Composite repetition-aware data structures, CPM 2015";
    DeltaSensitivity = "delta-sensitivity", None, "max_edit(delta) <= delta + 1",
        "an edit makes at most k new substrings of length k (see Akagi, Funakoshi and Inenaga, arXiv 2107.08615)";
    Lz77IgnoresOrder = "lz77-ignores-order", None, "min_order(z) == max_order(z)",
        "its rule only asks whether symbols are equal";
    ThueMorseOptimum = "thue-morse-optimum", None, "on thue-morse: k >= 3 => b == k + 1",
        "Bannai et al., arXiv 2104.09985";
    ThueMorseGamma = "thue-morse-gamma", None, "on thue-morse: k >= 5 => gamma == 4",
        "Kutsukake et al., SPIRE 2020, as cited in arXiv 2104.09985";
    FibonacciGamma = "fibonacci-gamma", None, "on fibonacci: k >= 2 => gamma == 2",
        "Banbara et al., arXiv 2602.16152, list all its smallest attractors";
    PeriodDoublingGamma = "period-doubling-gamma", None, "on period-doubling: k >= 2 => gamma == 2",
        "Banbara et al., arXiv 2602.16152, list all its smallest attractors";
    BinaryGamma = "binary-gamma", None,
        "sigma <= 2 => (n <= 5 => gamma <= 2) and (n <= 11 => gamma <= 3) and (n <= 15 => gamma <= 4) and (n <= 19 => gamma <= 5)",
        "exhaustive search, OEIS A339391";
    EveryTieBreak = "every-tie-break", None, "lzrr(ties=most) <= rev(lz77)",
        "the paper's Theorem 2, whose proof needs only that each phrase is a longest one";
}
