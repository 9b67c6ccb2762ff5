//! Morphisms as people write them.

/// What may stand between a letter and its image.
pub(super) const ARROWS: [&str; 3] = [":", "->", "→"];

/// Each letter with its image, from rules such as `a:ab,b:a` or `a->ab,b->a`. An error is the cause
/// in words.
pub(crate) fn read_rules(written: &str) -> Result<Vec<(u8, Vec<u8>)>, String> {
    let mut rules: Vec<(u8, Vec<u8>)> = Vec::new();
    for rule in written.split(',') {
        let Some((letter, image)) = read_rule(rule.trim()) else {
            return Err(format!("{rule:?} is not an ASCII letter, `:` and its image"));
        };
        if rules.iter().any(|earlier| earlier.0 == letter) {
            return Err(format!("`{}` has two rules", char::from(letter)));
        }
        rules.push((letter, image.to_vec()));
    }
    Ok(rules)
}

fn read_rule(rule: &str) -> Option<(u8, &[u8])> {
    let (letter, rest) = rule.split_at_checked(1)?;
    let image = ARROWS.iter().find_map(|arrow| rest.trim_start().strip_prefix(arrow))?.trim_start();
    let is_letter = |symbol: u8| symbol.is_ascii_graphic() && symbol != b':';
    letter
        .bytes()
        .chain(image.bytes())
        .all(is_letter)
        .then(|| (letter.as_bytes()[0], image.as_bytes()))
}
