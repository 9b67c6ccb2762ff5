//! The thresholds of LZRR's shortcuts. They decide which shortcut is taken, and never a phrase's
//! length. Tests lower them, so that short texts reach every shortcut.

#[derive(Debug)]
pub(crate) struct Tuning {
    /// A candidate's first symbols are checked one by one, since most candidates fail in them.
    pub first_symbols: usize,
    /// A copy of this length is checked by stretches.
    pub long_copy: usize,
    /// With more stretches than this, checking symbol by symbol is faster.
    pub most_stretches: usize,
    /// A candidate that fails after this many symbols is slow enough to look for a period.
    pub slow_failure: usize,

    /// The walk's batches start at this size, so that a search that ends at once wastes little.
    pub first_batch: usize,
    /// The left references that the walk tries in its first turn.
    pub first_effort: usize,
    /// The same while the search among the cuts is winning.
    pub brief_effort: usize,
    /// Filing a cut costs about as much as this many steps of the walk.
    pub steps_per_cut: usize,
    /// This many splits of a pattern are looked up among the cuts together.
    pub offsets_at_once: usize,
    /// The map of cuts has a bit for 2 to this power of positions.
    pub block_bits: u32,
    /// A cut this far from the one before is on a page of its own.
    pub far_cut: usize,
    /// The search mostly reads this many symbols on each side of a cut.
    pub around_cut: usize,

    /// After a walk of this many steps, the search asks whether any left reference can be valid.
    pub long_walk: usize,
    /// The sizes of a level's first chunks, which are checked in full. The very first candidate is
    /// most often valid.
    pub first_chunks: &'static [usize],
    /// Then come this many chunks of one batch, so that there is little to go back over.
    pub small_chunks: usize,
    /// After those a second thread is worth starting, and it hands over chunks of this size.
    pub large_chunk: usize,
    /// Checked together, this many sources have their cache misses overlap, and fit in the cache.
    pub batch: usize,
    /// The symbols that a group shares. Shorter windows cross fewer cuts, but their groups take longer
    /// to go back over.
    pub window: usize,
    /// The lengths of block for which a leap may hold. Few walks come to the same block if it is shorter.
    pub leap_blocks: &'static [usize],
    /// Few steps hold for a whole block, unless the average run of φ spans this many.
    pub blocks_per_run: usize,
    /// A phrase up to this length can have so many occurrences that the nearest is sooner found in
    /// the text than in the index.
    pub short_phrase: usize,
    /// Ruling out this many places of the text at once costs about as much as a step in the index.
    pub text_block: usize,

    /// A chain through at most this many tentative copies is not compressed.
    pub short_chain: usize,
    /// LZRR advises `ties=fast` only after it has tried this many candidates, which takes seconds.
    pub slow_search: usize,
}

impl Tuning {
    pub const MEASURED: &Self = &Self {
        first_symbols: 8,
        long_copy: 48,
        most_stretches: 64,
        slow_failure: 64,
        first_batch: 4,
        first_effort: 128,
        brief_effort: 16,
        steps_per_cut: 8,
        offsets_at_once: 4,
        block_bits: 4,
        far_cut: 1 << 12,
        around_cut: 60,
        long_walk: 1 << 16,
        first_chunks: &[1, 2, 4, 8, 16, 32, 64],
        small_chunks: 64,
        large_chunk: 2048,
        batch: 128,
        window: 12,
        leap_blocks: &[256, 128, 64, 32],
        blocks_per_run: 8,
        short_phrase: 32,
        text_block: 32,
        short_chain: 4,
        slow_search: 1 << 24,
    };
}
