//! The claim parser, by recursive descent. From the loosest binding to the tightest:
//!
//! ```text
//! statement = any ["=>" statement]            sum     = product {("+" | "-") product}
//! any       = all {"or" all}                  product = factor {("*" | "/" | "%") factor}
//! all       = test {"and" test}               factor  = "-" factor | operand ["^" factor]
//! test      = sum comparison sum {comparison sum} | "(" statement ")"
//! ```

mod names;
mod tokens;

use std::cmp::Ordering::{Equal, Greater, Less};

use lzrr_core::Amount;

use super::Names;
use super::arithmetic::Binary;
use super::formula::{Comparison, Formula, Quantity, Side, Statement, Step};
pub use tokens::SyntaxError;
use tokens::{Result, Tokens, printable};

const MAX_BYTES: usize = 4096;
const MAX_DEPTH: usize = 64;
const MAX_PREMISES: usize = u64::BITS as usize;

/// Longer spellings come first.
const COMPARISONS: &[(&str, Comparison)] = &[
    ("<=", &[Less, Equal]),
    ("≤", &[Less, Equal]),
    (">=", &[Greater, Equal]),
    ("≥", &[Greater, Equal]),
    ("!=", &[Less, Greater]),
    ("≠", &[Less, Greater]),
    ("==", &[Equal]),
    ("=", &[Equal]),
    ("<", &[Less]),
    (">", &[Greater]),
];

const MINUS: &[(&str, Binary)] = &[("-", Binary::Subtract), ("−", Binary::Subtract)];
const SUMS: &[(&str, Binary)] = &[("+", Binary::Add), MINUS[0], MINUS[1]];
const PRODUCTS: &[(&str, Binary)] = &[
    ("*", Binary::Multiply),
    ("×", Binary::Multiply),
    ("·", Binary::Multiply),
    ("/", Binary::Divide),
    ("%", Binary::Remainder),
];

pub(super) fn parse(source: &str, names: &Names, is_claim: bool) -> Result<Formula> {
    if source.len() > MAX_BYTES {
        let message = format!("longer than the limit of {MAX_BYTES} bytes");
        return Err(SyntaxError::new(source, source.floor_char_boundary(MAX_BYTES), message));
    }
    let mut parser = Parser {
        tokens: Tokens::new(source),
        names,
        quantities: Vec::new(),
        steps: Vec::new(),
        premises: Vec::new(),
        is_reversed: false,
        depth: 0,
    };
    let statement = if is_claim {
        parser.statement()?
    } else {
        Statement::Chain { sides: vec![parser.side()?], comparisons: Vec::new() }
    };
    if !is_claim && parser.is_at_comparison() {
        return Err(parser
            .tokens
            .error("expected an expression with no comparison, such as `lz77 / lzrr`"));
    }
    if !parser.tokens.rest.is_empty() {
        return Err(parser.tokens.unexpected("expected an operator or the end"));
    }
    let Parser { quantities, premises, .. } = parser;
    Ok(Formula { source: printable(source.trim()), premises, quantities, statement })
}

struct Parser<'a> {
    tokens: Tokens<'a>,
    names: &'a Names,
    /// The quantities of the innermost extreme being read, or else of the formula.
    quantities: Vec<Quantity>,
    /// The steps of the side being read.
    steps: Vec<Step>,
    premises: Vec<String>,
    is_reversed: bool,
    depth: usize,
}

impl Parser<'_> {
    fn statement(&mut self) -> Result<Statement> {
        let start = self.tokens.rest;
        let all = |parser: &mut Self| parser.joined("and", Self::test, Statement::All);
        let premise = self.joined("or", all, Statement::Any)?;
        let (written, number) = (self.tokens.read_since(start), self.premises.len());
        if !self.tokens.take("=>") && !self.tokens.take("⇒") {
            return Ok(premise);
        }
        if number == MAX_PREMISES {
            return Err(self
                .tokens
                .error(format!("more premises than the limit of {MAX_PREMISES}")));
        }
        self.premises.push(written);
        let conclusion = Box::new(self.nested(Self::statement)?);
        Ok(Statement::Implies { premise: Box::new(premise), conclusion, number })
    }

    fn joined(
        &mut self,
        word: &str,
        part: fn(&mut Self) -> Result<Statement>,
        join: fn(Vec<Statement>) -> Statement,
    ) -> Result<Statement> {
        let mut parts = vec![part(self)?];
        while self.tokens.take_word(word) {
            parts.push(part(self)?);
        }
        Ok(if parts.len() == 1 { parts.remove(0) } else { join(parts) })
    }

    /// A bracket may open a sum or a statement. If neither reading works, the one that came further
    /// has the better complaint.
    fn test(&mut self) -> Result<Statement> {
        let (start, known) = (self.tokens.rest, self.quantities.len());
        let as_sum = match self.chain_of_comparisons() {
            Err(error) if start.starts_with('(') => error,
            chain => return chain,
        };
        self.quantities.truncate(known);
        self.steps.clear();
        self.tokens.rest = start;
        self.tokens.take("(");
        let statement =
            self.nested(Self::statement).and_then(|it| self.tokens.close().map(|()| it));
        statement.map_err(|error| if error.offset() > as_sum.offset() { error } else { as_sum })
    }

    fn chain_of_comparisons(&mut self) -> Result<Statement> {
        let (mut sides, mut comparisons) = (vec![self.side()?], Vec::new());
        while self.is_at_comparison() {
            comparisons.extend(self.tokens.take_one_of(COMPARISONS));
            sides.push(self.side()?);
        }
        if comparisons.is_empty() {
            return Err(self.tokens.unexpected("expected a comparison, as in `lzrr <= lz77`"));
        }
        Ok(Statement::Chain { sides, comparisons })
    }

    fn is_at_comparison(&self) -> bool {
        !self.tokens.rest.starts_with("=>")
            && COMPARISONS.iter().any(|it| self.tokens.rest.starts_with(it.0))
    }

    /// A sum with steps of its own.
    fn side(&mut self) -> Result<Side> {
        let (start, outer) = (self.tokens.rest, std::mem::take(&mut self.steps));
        self.sum()?;
        Ok(Side {
            label: self.tokens.read_since(start),
            steps: std::mem::replace(&mut self.steps, outer),
        })
    }

    fn sum(&mut self) -> Result<()> {
        self.chain(SUMS, |parser| parser.chain(PRODUCTS, Self::factor))
    }

    fn chain(
        &mut self,
        signs: &[(&str, Binary)],
        operand: fn(&mut Self) -> Result<()>,
    ) -> Result<()> {
        operand(self)?;
        while let Some(operation) = self.tokens.take_one_of(signs) {
            operand(self)?;
            self.steps.push(Step::Binary(operation));
        }
        Ok(())
    }

    fn factor(&mut self) -> Result<()> {
        self.nested(|parser| match parser.tokens.take_one_of(MINUS) {
            Some(subtract) => {
                parser.steps.push(Step::Constant(Amount::Integer(0)));
                parser.factor()?;
                parser.steps.push(Step::Binary(subtract));
                Ok(())
            }
            None => parser.power(),
        })
    }

    fn power(&mut self) -> Result<()> {
        if self.tokens.take("(") {
            self.sum()?;
            self.tokens.close()?;
        } else if self.tokens.rest.starts_with(is_in_number) {
            self.number()?;
        } else {
            self.named()?;
        }
        if self.tokens.take("^") {
            self.factor()?;
            self.steps.push(Step::Binary(Binary::Power));
        }
        Ok(())
    }

    fn number(&mut self) -> Result<()> {
        let after = self.tokens.rest.trim_start_matches(is_in_number);
        let written = &self.tokens.rest[..self.tokens.rest.len() - after.len()];
        let (whole, decimals) = written.split_once('.').unwrap_or((written, ""));
        let digits = format!("{whole}{decimals}");
        let Some(numerator) = digits.parse().ok().filter(|_| digits.len() <= 18) else {
            return Err(self
                .tokens
                .error("expected a number of at most 18 digits, such as `2` or `1.5`"));
        };
        self.steps.push(Step::Constant(Amount::ratio(numerator, 10u64.pow(decimals.len() as u32))));
        self.tokens.advance(written.len());
        Ok(())
    }

    /// Reads something one level deeper. All recursion goes through here.
    fn nested<T>(&mut self, read: impl FnOnce(&mut Self) -> Result<T>) -> Result<T> {
        if self.depth == MAX_DEPTH {
            return Err(self.tokens.error(format!("nested deeper than the limit of {MAX_DEPTH}")));
        }
        self.depth += 1;
        let result = read(self);
        self.depth -= 1;
        result
    }
}

fn is_in_number(symbol: char) -> bool {
    symbol.is_ascii_digit() || symbol == '.'
}
