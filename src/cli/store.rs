//! Stored parses, in and out.

use std::path::{Path, PathBuf};

use crate::format::{Format, FormatError, InputFormat, Stored, SymbolKind};

use crate::cli::failure::{About, Failure, Result};
use crate::cli::input::{self, Input};
use crate::cli::output::{Output, OutputArgs};
use crate::cli::{report, show, values};
use crate::load::Loaded;
use crate::load::look::Look;
use crate::{Parse, Phrase};

#[derive(clap::Args)]
pub struct SizeLimit {
    /// Refuse a parse whose text is larger, such as 500M or 20G
    #[arg(long, value_name = "BYTES", default_value = "4G", value_parser = values::size)]
    pub max_size: u64,
}

/// For a command that writes no parse, so that `--format` can mean nothing else.
#[derive(clap::Args)]
pub struct ReadFormat {
    /// The parse's format [default: detected]
    #[arg(long, visible_alias = "format", value_name = "FORMAT", value_parser = input_format())]
    pub from_format: Option<InputFormat>,
}

/// A stored parse whose text is wanted.
#[derive(clap::Args)]
pub struct SourceArgs {
    /// The parse; `-` is standard input
    parse: PathBuf,
    #[command(flatten)]
    format: ReadFormat,
    /// The symbol type, if the parse does not name it [default: u8]
    #[arg(long, value_name = "TYPE", value_parser = values::one_of(SymbolKind::ALL, SymbolKind::name))]
    symbols: Option<SymbolKind>,
    #[command(flatten)]
    limit: SizeLimit,
}

impl SourceArgs {
    /// Writes the bytes that `recover` makes of the parse, within the size that it is given.
    pub fn write_text(
        &self,
        output: &OutputArgs,
        recover: impl FnOnce(Stored, u64) -> std::result::Result<Vec<u8>, FormatError>,
    ) -> Result {
        let (output, name) = (output.prepare(&[&self.parse])?, input::name(&self.parse));
        let stored = with_known_symbols(read(&self.parse, self.format.from_format, self.symbols)?)
            .about(&name)?;
        let text = recover(stored, self.limit.max_size).about(&name)?;
        if output.is_terminal() && !show::is_printable(&text) {
            output.refuse_terminal("name a file with -o, or use a pipe")?;
        }
        output.write_sized(text.len() as u64, |out| out.write_all(&text))
    }
}

/// Reads `--format`.
pub fn format() -> impl clap::builder::TypedValueParser<Value = Format> {
    values::one_of(Format::ALL, Format::name)
}

/// Reads `--from-format`.
pub fn input_format() -> impl clap::builder::TypedValueParser<Value = InputFormat> {
    values::one_of(InputFormat::ALL, InputFormat::name)
}

/// Reads a parse. `symbols` fills in the kind where the file names none.
pub fn read(
    path: &Path,
    format: Option<InputFormat>,
    symbols: Option<SymbolKind>,
) -> Result<Stored> {
    let read = || {
        let file = Input::open(path)?.read_all()?;
        // Only in `pairs` is an empty file a parse, so a name that says otherwise counts.
        let named = Format::from_extension(path).filter(|_| file.is_empty());
        // One flag serves every `--from`, so a file that is plainly ours is not held to another's.
        let is_ours = Look::by_magic(&file) == Some(Look::Parse);
        let format = format.filter(|it| !is_ours || it.name().parse::<Format>().is_ok());
        let stored = Stored::read_from(format.or(named.map(Into::into)).unwrap_or_default(), &file);
        let stored = stored.map_err(|error| match Look::by_magic(&file) {
            Some(Look::Compressed(_)) => Failure::new("it is compressed; unpack it first"),
            _ => error.into(),
        })?;
        if file.is_empty() {
            report::note("the parse is an empty file, which as `pairs` stands for the empty text");
        }
        let is_small = |phrase: &Phrase<u64>| !matches!(phrase, Phrase::Literal(10..));
        let are_bytes = symbols.unwrap_or_default() == SymbolKind::U8 && !stored.parse().is_empty();
        if format == Some(InputFormat::Triples)
            && are_bytes
            && stored.parse().phrases().iter().all(is_small)
        {
            report::note("hint: a bare digit is read as a byte's number; quote a character: '0'");
        }
        match (stored.symbols(), symbols) {
            (Some(own), Some(given)) if own != given => Err(Failure::new(format!(
                "its symbols are {own}, not {given}; pass --symbols {own}"
            ))),
            (None, Some(given)) => {
                let was_signed = stored.notation().is_signed;
                let stored = stored.with_symbols(given)?;
                if stored.notation().is_signed && !was_signed {
                    report::note(
                        "pairs has no sign: literals of 2^63 and more are read as negative",
                    );
                }
                Ok(stored)
            }
            _ => Ok(stored),
        }
    };
    read().about(input::name(path))
}

/// Settles the symbol kind of a parse that names none: bytes, if its literals allow.
pub fn with_known_symbols(stored: Stored) -> Result<Stored> {
    let kind = stored.symbols().unwrap_or_default();
    stored.with_symbols(kind).map_err(|error: FormatError| {
        let kinds = match error {
            FormatError::NegativeLiteral { .. } => "decimal or npy",
            _ => "u16, u32, u64, utf8, decimal or npy",
        };
        Failure::new(format!("{error}; say what it is with --symbols {kinds}"))
    })
}

/// Where a parse goes, and in what format.
pub struct Destination {
    pub output: Output,
    pub format: Format,
}

impl Destination {
    pub fn prepare(args: &OutputArgs, format: Option<Format>, inputs: &[&Path]) -> Result<Self> {
        let by_extension = args.output.as_ref().and_then(Format::from_extension);
        let format = format.or(by_extension).unwrap_or_default();
        let output = args.prepare(inputs)?;
        if format.is_binary() {
            output.refuse_terminal("name a file with -o, or pass --format text")?;
        }
        Ok(Self { output, format })
    }

    /// A parse of `text`, with the checksum if the format keeps one.
    pub fn store(&self, text: &Loaded, parse: Parse<u64>) -> Result<Stored> {
        let stored = text.store(parse)?;
        if self.format != Format::Lzrr {
            return Ok(stored);
        }
        text.guard(&report::control(), || Ok(text.add_checksum(stored)))
    }

    pub fn write(&self, stored: &Stored) -> Result {
        self.output.write(|out| stored.write(self.format, out))?;
        let wide = stored.symbols().filter(|&kind| kind != SymbolKind::U8);
        if let (Format::Pairs, Some(kind)) = (self.format, wide) {
            report::note(format_args!("pairs has no symbol type: read it with --symbols {kind}"));
        }
        Ok(())
    }
}
