//! The families that a search tries, the shortest to write first.
//!
//! A family's weight is that of its start plus that of its steps. Each weight has finitely many
//! families, and the weights are taken in turn.

use lzrr_catalogue::Family;

/// The weight of a built-in family. Every morphism weighs more, so a family is found under its name.
const NAMED: usize = 2;

/// The steps that follow any family, with their weights.
const STEPS: [(&str, usize); 12] = [
    ("", 0),
    (" | drop-last", 1),
    (" | drop-first", 2),
    (" | append(a)", 2),
    (" | append(b)", 2),
    (" | prepend(a)", 2),
    (" | prepend(b)", 2),
    (" | append(c)", 3),
    (" | prepend(c)", 3),
    (" | drop-last | drop-last", 3),
    (" | drop-last | append(a)", 3),
    (" | drop-last | append(b)", 3),
];
/// These only turn a morphism into another that is tried anyway.
const STEPS_AFTER_A_NAME: [(&str, usize); 3] =
    [(" | reverse", 1), (" | map(a:b,b:a)", 1), (" | drop-last | reverse", 2)];
/// With these, three letters give products such as ab aab aaab ….
const STEPS_AFTER_THREE_LETTERS: [(&str, usize); 2] = [(" | map(c:a)", 2), (" | map(c:b)", 2)];

/// The family `name`, as it is and after each step.
pub(super) fn with_steps(name: &str, alphabet: usize) -> Vec<String> {
    steps(&STEPS_AFTER_A_NAME, alphabet).map(|(steps, _)| format!("{name}{steps}")).collect()
}

/// The built-in families and all morphisms over at most `alphabet` letters, with steps. It never ends.
/// Unless the `order_matters` of the letters, each morphism starts from `a`.
pub(crate) fn shortest_first(alphabet: usize, order_matters: bool) -> impl Iterator<Item = String> {
    (0usize..).flat_map(move |weight| {
        let named = steps(&STEPS_AFTER_A_NAME, alphabet).filter(move |it| it.1 + NAMED == weight);
        let named = named.flat_map(move |(steps, _)| {
            named_families(alphabet).map(move |family| format!("{family}{steps}"))
        });
        let morphic = (2..=alphabet).flat_map(move |letters| {
            let further = if letters == 3 { &STEPS_AFTER_THREE_LETTERS[..] } else { &[] };
            steps(further, alphabet).flat_map(move |(steps, of_steps)| {
                let starts = if order_matters { letters } else { 1 };
                morphisms(letters, starts, weight.saturating_sub(of_steps)).map(|it| it + steps)
            })
        });
        named.chain(morphic)
    })
}

fn steps(
    further: &'static [(&'static str, usize)],
    alphabet: usize,
) -> impl Iterator<Item = (&'static str, usize)> {
    STEPS.iter().chain(further).copied().filter(move |it| alphabet > 2 || !it.0.contains("(c)"))
}

fn named_families(alphabet: usize) -> impl Iterator<Item = Family> {
    Family::ALL.iter().copied().filter(move |family| match family {
        Family::MutatedCopies => false,
        Family::Tribonacci => alphabet > 2,
        _ => true,
    })
}

/// The morphisms of this weight over all of these letters, from each of the first `starts` letters.
///
/// The weight is the length of all images, plus 3 for each letter past the second. An image of over 3
/// symbols adds more, since its family has few members that are short enough to measure.
fn morphisms(letters: usize, starts: usize, weight: usize) -> impl Iterator<Item = String> {
    let budget = weight.saturating_sub(3 * (letters - 2));
    let shapes = image_lengths(letters, budget).into_iter();
    shapes.filter(|lens| lens.iter().any(|&len| len > 1)).flat_map(move |lens| {
        let size = lens.iter().sum::<usize>();
        (0..letters.saturating_pow(size as u32)).flat_map(move |number| {
            let mut digits = (0..size).rev().map(|at| number / letters.pow(at as u32) % letters);
            let images =
                Vec::from_iter(lens.iter().map(|&len| digits.by_ref().take(len).collect()));
            (0..starts).filter_map(move |start| written(&images, start))
        })
    })
}

/// Each way to give lengths to this many images, so that they have this weight in all.
fn image_lengths(images: usize, weight: usize) -> Vec<Vec<usize>> {
    if images == 0 || weight < images {
        return if weight + images == 0 { vec![Vec::new()] } else { Vec::new() };
    }
    let lengths = (1..=weight).rev().filter_map(|len| {
        let rest = image_lengths(images - 1, weight.checked_sub(len + 2 * len.saturating_sub(3))?);
        Some(rest.into_iter().map(move |rest| [vec![len], rest].concat()))
    });
    lengths.flatten().collect()
}

/// The rules with that of `start` first, if every letter occurs in some member.
fn written(images: &[Vec<usize>], start: usize) -> Option<String> {
    let (mut reached, mut next) = (vec![start], 0);
    while let Some(&letter) = reached.get(next) {
        for symbol in &images[letter] {
            if !reached.contains(symbol) {
                reached.push(*symbol);
            }
        }
        next += 1;
    }
    reached[1..].sort_unstable();
    let spelled = |&letter: &usize| char::from(b'a' + letter as u8);
    let rule = |letter: &usize| {
        format!("{}:{}", spelled(letter), String::from_iter(images[*letter].iter().map(spelled)))
    };
    (reached.len() == images.len()).then(|| Vec::from_iter(reached.iter().map(rule)).join(","))
}
