//! Taking the tokens of a claim, and pointing at the place where it is malformed.

pub(super) type Result<T> = std::result::Result<T, SyntaxError>;

/// Why a [`Claim`](crate::Claim) or an [`Expr`](crate::Expr) could not be read.
///
/// It displays as the cause, the input with anything unprintable escaped, and a caret:
///
/// ```text
/// expected a number, a name or `(`
///   lzrr <= * 2
///           ^
/// ```
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[error("{message}\n  {before}{after}\n  {}^", " ".repeat(before.chars().count()))]
pub struct SyntaxError {
    message: String,
    offset: usize,
    before: String,
    after: String,
}

impl SyntaxError {
    pub(super) fn new(source: &str, offset: usize, message: impl Into<String>) -> Self {
        const CONTEXT: usize = 60;
        let (before, after) = source.split_at(offset);
        let before = match before.char_indices().nth_back(CONTEXT) {
            Some((cut, _)) => format!("...{}", printable(&before[cut..])),
            None => printable(before),
        };
        let after = match after.char_indices().nth(CONTEXT) {
            Some((cut, _)) => format!("{}...", printable(&after[..cut])),
            None => printable(after),
        };
        Self { message: message.into(), offset, before, after }
    }

    /// The place in the input, in bytes.
    pub fn offset(&self) -> usize {
        self.offset
    }
}

/// The text on one line, in characters that each take one column and do nothing else.
pub(super) fn printable(text: &str) -> String {
    let mut shown = String::new();
    for symbol in text.chars() {
        match symbol {
            _ if symbol.is_whitespace() => shown.push(' '),
            _ if symbol.is_ascii_graphic() || "≤≥≠⇒−×·σδγχ".contains(symbol) => {
                shown.push(symbol)
            }
            _ => shown.extend(symbol.escape_unicode()),
        }
    }
    shown
}

pub(super) fn is_in_word(symbol: char) -> bool {
    symbol.is_alphanumeric() || symbol == '_'
}

pub(super) struct Tokens<'a> {
    source: &'a str,
    /// What is still to read, which never starts with a space.
    pub rest: &'a str,
}

impl<'a> Tokens<'a> {
    pub fn new(source: &'a str) -> Self {
        Self { source, rest: source.trim_start() }
    }

    pub fn error(&self, message: impl Into<String>) -> SyntaxError {
        self.error_at(self.rest, message)
    }

    /// An error at the place from which `rest` was still to read.
    pub fn error_at(&self, rest: &str, message: impl Into<String>) -> SyntaxError {
        SyntaxError::new(self.source, self.source.len() - rest.len(), message)
    }

    /// The error for what follows a complete operand.
    pub fn unexpected(&self, expected: &str) -> SyntaxError {
        let is_operand = self.rest.starts_with(|symbol| is_in_word(symbol) || symbol == '(');
        if is_operand && !self.is_at("and") && !self.is_at("or") {
            self.error("expected an operator; a product is written as in `2 * z`")
        } else {
            self.error(expected)
        }
    }

    pub fn advance(&mut self, bytes: usize) {
        self.rest = self.rest[bytes..].trim_start();
    }

    /// What was read since `start` was the rest, fit for a terminal.
    pub fn read_since(&self, start: &str) -> String {
        printable(start[..start.len() - self.rest.len()].trim_end())
    }

    pub fn take(&mut self, token: &str) -> bool {
        self.take_one_of(&[(token, ())]).is_some()
    }

    pub fn take_one_of<T: Copy>(&mut self, tokens: &[(&str, T)]) -> Option<T> {
        let &(token, meaning) = tokens.iter().find(|(token, _)| self.rest.starts_with(token))?;
        self.advance(token.len());
        Some(meaning)
    }

    pub fn take_word(&mut self, word: &str) -> bool {
        let is_there = self.is_at(word);
        if is_there {
            self.advance(word.len());
        }
        is_there
    }

    /// Whether `name` comes next as a whole word, whatever its case, with `-` and `_` alike.
    pub fn is_at(&self, name: &str) -> bool {
        let fold = |byte: u8| if byte == b'-' { b'_' } else { byte.to_ascii_lowercase() };
        self.rest.split_at_checked(name.len()).is_some_and(|(word, after)| {
            !name.is_empty()
                && word.bytes().map(fold).eq(name.bytes().map(fold))
                && !after.starts_with(is_in_word)
        })
    }

    pub fn close(&mut self) -> Result<()> {
        if self.take(")") { Ok(()) } else { Err(self.unexpected("expected `)`")) }
    }
}
