//! Times every parser and measure of the catalogue at two sizes, to show which is slow or grows fast.
//!
//! `cargo bench --bench sweep -- [NAME...]` takes the names given, or else all. A row is one of them on
//! one kind of text. Its times include the index, and `n` is the index alone.

#[path = "floor/kinds.rs"]
mod kinds;

use std::time::{Duration, Instant};

use fastrand::Rng;
use lzrr::catalogue::{Choice, Subject};
use lzrr::{Catalogue, Control, Pace, Text};

type Result<T> = std::result::Result<T, Box<dyn std::error::Error>>;
type Part = fn(&mut Vec<u8>, &mut Rng, &[u8]);

/// The two lengths, and those for exact solvers.
const LENGTHS: [usize; 2] = [400_000, 4_000_000];
const EXACT_LENGTHS: [usize; 2] = [12, 120];

/// A run is stopped after this time, or a search gives the best that it has.
const TIME_LIMIT: Duration = Duration::from_secs(10);

const PROSE: &[u8] = include_bytes!("../LICENSE-APACHE");

fn main() -> Result<()> {
    let catalogue = Catalogue::new();
    let mut names: Vec<_> = std::env::args().skip(1).filter(|name| name != "--bench").collect();
    if names.is_empty() {
        names.extend(catalogue.parsers().chain(catalogue.measures()).map(|it| it.name.clone()));
    }
    let choices: Vec<_> =
        names.iter().map(|name| with_one_move(&catalogue, name)).collect::<Result<_>>()?;
    let lz77 = catalogue.get("lz77")?;
    let usual: [(&str, Part); 2] = [("random", random_byte), ("versions", next_version)];

    println!("| Text | Name | Symbols | Seconds | Times `lz77` | Times a tenth of the text |");
    println!("|---|---|--:|--:|--:|--:|");
    for (kind, part) in usual.into_iter().chain(kinds::KINDS.map(|(kind, _, part)| (kind, part))) {
        let text = kinds::text(LENGTHS[1], part, PROSE);
        for choice in &choices {
            let lengths =
                if choice.metadata().pace == Pace::Exact { EXACT_LENGTHS } else { LENGTHS };
            let yardstick = seconds(&lz77, &text[..lengths[1]])?;
            print!("| {kind} | `{choice}` | {} | ", lengths[1]);
            match lengths.map(|len| seconds(choice, &text[..len])) {
                [Ok(short), Ok(long)] => {
                    println!("{long:.3} | {:.1} | {:.1} |", long / yardstick, long / short);
                }
                [Err(error), _] | [_, Err(error)] => println!("{error} | | |"),
            }
        }
    }
    Ok(())
}

/// A local search is timed up to its first move, since the rest of its time is the user's choice.
fn with_one_move(catalogue: &Catalogue, name: &str) -> Result<Choice> {
    Ok(catalogue.get(&format!("{name}(moves=1)")).or_else(|_| catalogue.get(name))?)
}

fn seconds(choice: &Choice, text: &[u8]) -> Result<f64> {
    let (subject, control) =
        (Subject::new(Text::from(text)), Control::new().with_time_limit(TIME_LIMIT));
    let began = Instant::now();
    subject.build_index(&control)?;
    choice.measure(&subject, &control.strict())?;
    Ok(began.elapsed().as_secs_f64())
}

fn random_byte(text: &mut Vec<u8>, rng: &mut Rng, _: &[u8]) {
    text.push(rng.u8(..));
}

/// A history of `prose`, in which each version changes one symbol of the one before.
fn next_version(text: &mut Vec<u8>, rng: &mut Rng, prose: &[u8]) {
    let Some(last) = text.len().checked_sub(prose.len()) else { return text.extend(prose) };
    text.extend_from_within(last..);
    let changed = text.len() - 1 - rng.usize(..prose.len());
    text[changed] = rng.alphabetic() as u8;
}
