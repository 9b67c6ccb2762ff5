//! Streaming a word's image under many steps of a morphism.
//!
//! It is a depth-first walk of the derivation tree, with a stack of its own. Each level of the stack
//! takes as many steps as keep an image within [`PIECE`] symbols, and an image that short is written
//! whole. Images come from halving the steps, and are cached. So time is linear in the output.

use std::collections::HashMap;
use std::io;
use std::rc::Rc;

/// The longest image that is held whole.
const PIECE: usize = 1 << 18;
/// The cache is emptied when it has grown to this many bytes.
const CACHE: usize = 1 << 23;
/// What an entry of the cache takes besides its symbols, roughly.
const ENTRY: usize = 64;

type Image = Option<Rc<[u8]>>;

pub(super) struct Expansion<'a> {
    rules: &'a [Vec<u8>],
    /// For each letter, after how many steps its image is empty, if ever.
    lifespans: &'a [Option<u64>],
    /// By letter and steps, the image if it is short.
    images: HashMap<(u8, u64), Image>,
    cached_bytes: usize,
}

/// The letters of `word` from `next` on, each of which still needs `steps`.
struct Level {
    word: Rc<[u8]>,
    next: usize,
    steps: u64,
}

impl<'a> Expansion<'a> {
    pub fn new(rules: &'a [Vec<u8>], lifespans: &'a [Option<u64>]) -> Self {
        Self { rules, lifespans, images: HashMap::new(), cached_bytes: 0 }
    }

    /// Hands `sink` the image of `word` after `steps`, in pieces.
    pub fn stream(
        &mut self,
        word: &[u8],
        steps: u64,
        sink: &mut dyn FnMut(&[u8]) -> io::Result<()>,
    ) -> io::Result<()> {
        if steps == 0 {
            return sink(word);
        }
        let mut stack = vec![Level { word: word.into(), next: 0, steps }];
        let mut output = Vec::new();
        while let Some(mut level) = stack.pop() {
            if self.cached_bytes > CACHE {
                (self.images, self.cached_bytes) = Default::default();
            }
            // A look-up in the cache for each letter of the output would be slow.
            let mut images: Vec<Option<Image>> = vec![None; self.rules.len()];
            while let Some(&letter) = level.word.get(level.next) {
                level.next += 1;
                let image = &mut images[usize::from(letter)];
                match image.get_or_insert_with(|| self.whole_image(letter, level.steps)) {
                    Some(image) if image.len() == 1 => output.push(image[0]),
                    Some(image) => output.extend_from_slice(image),
                    None => {
                        let deeper = self.descend(letter, level.steps);
                        stack.extend((level.next < level.word.len()).then_some(level));
                        stack.push(deeper);
                        break;
                    }
                }
                if output.len() >= PIECE {
                    sink(&output)?;
                    output.clear();
                }
            }
        }
        sink(&output)
    }

    /// As [`image`](Self::image). Powers of two come first: they are cached for all levels, and show
    /// at once that most images are too long.
    fn whole_image(&mut self, letter: u8, steps: u64) -> Image {
        let is_dead = self.lifespans[usize::from(letter)].is_some_and(|span| span <= steps);
        if steps > 1 && !is_dead {
            self.image(letter, 1 << steps.ilog2())?;
        }
        self.image(letter, steps)
    }

    /// The level for a letter whose image after `steps` is too long to hold.
    fn descend(&mut self, letter: u8, steps: u64) -> Level {
        let mut level = Level { word: self.rule(letter), next: 0, steps: steps - 1 };
        for taken in (1..=steps.ilog2()).map(|exponent| 1 << exponent) {
            let Some(word) = self.image(letter, taken) else { break };
            level = Level { word, next: 0, steps: steps - taken };
        }
        level
    }

    fn rule(&self, letter: u8) -> Rc<[u8]> {
        self.rules[usize::from(letter)][..].into()
    }

    /// The image of `letter` after `steps`, unless it or one on the way is too long to hold.
    fn image(&mut self, letter: u8, steps: u64) -> Image {
        match steps {
            0 => return Some([letter].into()),
            _ if self.lifespans[usize::from(letter)].is_some_and(|span| span <= steps) => {
                return Some([].into());
            }
            1 => return Some(self.rule(letter)),
            _ => {}
        }
        if let Some(image) = self.images.get(&(letter, steps)) {
            return image.clone();
        }
        let halfway = self.image(letter, steps / 2);
        let image = halfway.and_then(|word| self.image_of_word(&word, steps.div_ceil(2)));
        self.cached_bytes += ENTRY + image.as_ref().map_or(0, |image| image.len());
        self.images.insert((letter, steps), image.clone());
        image
    }

    fn image_of_word(&mut self, word: &[u8], steps: u64) -> Image {
        let (mut pieces, mut image) = (vec![None; self.rules.len()], Vec::new());
        for &letter in word {
            let piece =
                pieces[usize::from(letter)].get_or_insert_with(|| self.image(letter, steps));
            let piece: &Rc<[u8]> = piece.as_ref().filter(|it| image.len() + it.len() <= PIECE)?;
            image.extend_from_slice(piece);
        }
        Some(image.into())
    }
}
