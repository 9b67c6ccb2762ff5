//! Names and functions.

use lzrr_catalogue::{Call, read_rules};
use lzrr_core::Amount;

use super::Parser;
use super::tokens::{Result, is_in_word, printable};
use crate::claim::arithmetic::{Binary, Unary};
use crate::claim::entry::{Entry, Oracle};
use crate::claim::formula::{Extreme, Kind, Quantity, Statistic, Step};
use crate::claim::variants::{Variants, WAYS};

const GREEK: [(&str, &str); 4] = [("σ", "sigma"), ("δ", "delta"), ("γ", "gamma"), ("χ", "chi")];
const FUNCTIONS: [(&str, Function); 10] = [
    ("rev", Function::Reverse),
    ("log2", Function::Unary(Unary::Log2)),
    ("floor", Function::Unary(Unary::Floor)),
    ("ceil", Function::Unary(Unary::Ceil)),
    ("sqrt", Function::Sqrt),
    ("min", Function::Fold(Binary::Min)),
    ("max", Function::Fold(Binary::Max)),
    ("height", Function::OfParse(Statistic::Height)),
    ("bits", Function::OfParse(Statistic::Bits)),
    ("image", Function::Image),
];

enum Function {
    Reverse,
    Unary(Unary),
    Sqrt,
    Fold(Binary),
    OfParse(Statistic),
    Image,
    Extreme(Binary, Variants),
}

fn functions() -> impl Iterator<Item = (String, Function)> {
    let extremes = WAYS.into_iter().flat_map(|(name, way)| {
        [("min", Binary::Min), ("max", Binary::Max)]
            .map(|(word, fold)| (format!("{word}_{name}"), Function::Extreme(fold, way.clone())))
    });
    FUNCTIONS.into_iter().map(|(name, function)| (name.to_owned(), function)).chain(extremes)
}

impl<'a> Parser<'a> {
    /// A parser, a measure, `k` or a function. A name of the catalogue hides the last two.
    pub(super) fn named(&mut self) -> Result<()> {
        let function =
            functions().filter(|it| self.tokens.is_at(&it.0)).max_by_key(|it| it.0.len());
        if let Some((label, entry)) = self.entry()? {
            self.push_quantity(label, Kind::Value(entry));
        } else if let Some((name, function)) = function {
            self.call(&name, function)?;
        } else if self.tokens.take_word("k") {
            self.push_quantity("k".to_owned(), Kind::Order);
        } else if self.tokens.rest.starts_with(is_in_word) {
            let names = self.known_names().map(printable);
            let functions = functions().map(|(name, _)| format!("{name}()"));
            let known = names.chain(functions).collect::<Vec<_>>().join(", ");
            return Err(self.tokens.error(format!("unknown name; choose from {known}")));
        } else {
            return Err(self.tokens.error("expected a number, a name or `(`"));
        }
        Ok(())
    }

    fn known_names(&self) -> impl Iterator<Item = &'a str> + use<'a> {
        let catalogue = &self.names.catalogue;
        catalogue.parsers().chain(catalogue.measures()).map(|metadata| metadata.name.as_str())
    }

    /// A name of the catalogue with its options, if one comes next, and its label. The longest name
    /// wins, so `lz-prime` is one name and `lzrr-z` is a difference.
    fn entry(&mut self) -> Result<Option<(String, Entry)>> {
        let spellings = GREEK.into_iter().chain(self.known_names().map(|name| (name, name)));
        let found = spellings.filter(|it| self.tokens.is_at(it.0)).max_by_key(|it| it.0.len());
        let Some((written, name)) = found else { return Ok(None) };
        let after = &self.tokens.rest[written.len()..];
        // Without `=`, as in `z(n + 1)`, a product was meant, and the caller says so.
        let options = Call::options_len(after).map_or("", |len| &after[..len]);
        let options = if options.contains('=') || options == "()" { options } else { "" };
        let call = format!("{name}{options}").parse();
        let entry = call.and_then(|call| Entry::new(self.names, &call));
        let entry = entry.map_err(|error| self.tokens.error(printable(&error.to_string())))?;
        // The star of `b*` is part of the name, unless a factor follows it directly.
        let has_star = entry.oracle == Some(Oracle::Optimum)
            && after.strip_prefix('*').is_some_and(|after| {
                !after.starts_with(|symbol| is_in_word(symbol) || symbol == '(' || symbol == '.')
            });
        self.tokens.advance(written.len() + options.len() + usize::from(has_star));
        let label = if entry.oracle.is_some() { name } else { entry.choice.label() };
        Ok(Some((printable(label), entry)))
    }

    fn push_quantity(&mut self, label: String, kind: Kind) {
        let is_reversed = self.is_reversed && !matches!(kind, Kind::Order);
        let label = if is_reversed { format!("rev({label})") } else { label };
        let known = self.quantities.iter().position(|quantity| quantity.label == label);
        self.steps.push(Step::Quantity(known.unwrap_or(self.quantities.len())));
        if known.is_none() {
            self.quantities.push(Quantity { label, kind, is_reversed });
        }
    }

    fn call(&mut self, name: &str, function: Function) -> Result<()> {
        self.tokens.advance(name.len());
        if !self.tokens.take("(") {
            return Err(self.tokens.error(format!("expected `(` after `{name}`")));
        }
        match function {
            Function::Reverse => self.reversed(Self::sum)?,
            Function::Unary(operation) => {
                self.sum()?;
                self.steps.push(Step::Unary(operation));
            }
            Function::Sqrt => {
                self.sum()?;
                let half = Step::Constant(Amount::ratio(1, 2));
                self.steps.extend([half, Step::Binary(Binary::Power)]);
            }
            Function::Fold(operation) => self.fold(name, operation)?,
            Function::OfParse(statistic) => self.of_parse(name, statistic)?,
            Function::Image => self.image()?,
            Function::Extreme(fold, way) => self.extreme(&format!("{name}("), fold, way)?,
        }
        self.tokens.close()
    }

    fn reversed(&mut self, read: impl FnOnce(&mut Self) -> Result<()>) -> Result<()> {
        self.is_reversed ^= true;
        let result = read(self);
        self.is_reversed ^= true;
        result
    }

    fn fold(&mut self, name: &str, operation: Binary) -> Result<()> {
        self.sum()?;
        if !self.tokens.rest.starts_with(',') {
            return Err(self
                .tokens
                .unexpected(&format!("expected `,`: `{name}` takes two values or more")));
        }
        while self.tokens.take(",") {
            self.sum()?;
            self.steps.push(Step::Binary(operation));
        }
        Ok(())
    }

    fn of_parse(&mut self, name: &str, statistic: Statistic) -> Result<()> {
        let start = self.tokens.rest;
        match self.entry()? {
            Some((label, entry)) if entry.has_parse() => {
                self.push_quantity(format!("{name}({label})"), Kind::OfParse(entry, statistic));
                Ok(())
            }
            None if self.tokens.take_word("rev") && self.tokens.take("(") => {
                self.nested(|parser| parser.reversed(|it| it.of_parse(name, statistic)))?;
                self.tokens.close()
            }
            _ => {
                Err(self.tokens.error_at(start, format!("expected a parser, as in `{name}(lzrr)`")))
            }
        }
    }

    fn image(&mut self) -> Result<()> {
        let start = self.tokens.rest;
        let quoted =
            ['"', '\''].into_iter().find_map(|quote| start.strip_prefix(quote)?.split_once(quote));
        let Some((written, _)) = quoted else {
            return Err(self
                .tokens
                .error("expected a morphism in quotes, as in `image(\"a:ab,b:a\", z)`"));
        };
        let rules = read_rules(written).map_err(|cause| self.tokens.error(printable(&cause)))?;
        self.tokens.advance(written.len() + 2);
        let opening = format!("image({}, ", self.tokens.read_since(start));
        if !self.tokens.take(",") {
            return Err(self.tokens.error("expected `,` and what to take of the image"));
        }
        self.extreme(&opening, Binary::Max, Variants::Image(rules))
    }

    /// `opening` is its label up to the term. Inside a `rev`, it varies the reversed text.
    fn extreme(&mut self, opening: &str, fold: Binary, over: Variants) -> Result<()> {
        let outer = (std::mem::take(&mut self.quantities), std::mem::take(&mut self.is_reversed));
        let term = self.side();
        let quantities = std::mem::take(&mut self.quantities);
        (self.quantities, self.is_reversed) = outer;
        let term = term?;
        let label = format!("{opening}{})", term.label);
        self.push_quantity(label, Kind::Extreme(Extreme { over, fold, quantities, term }));
        Ok(())
    }
}
