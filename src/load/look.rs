//! What a file seems to be, by how it starts.

use super::fasta::{is_residue, starts_comment};
use super::lines::is_blank;
use crate::format::FormatError;
use crate::format::dtype::NPY_MAGIC;
use crate::format::unicode;

/// How much of a typed file is looked at.
const TYPED_HEAD: usize = 1 << 14;

/// Something other than a bare text.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Look {
    /// By the name of a format that `--decompress` reads.
    Compressed(&'static str),
    /// By the name of any other container, and what to do about it.
    Foreign(&'static str, &'static str),
    Parse,
    Npy,
    Fasta,
    Fastq,
    Decimal,
}

impl Look {
    pub fn of(head: &[u8]) -> Option<Self> {
        Self::by_magic(head).or_else(|| Self::by_lines(&head[..head.len().min(TYPED_HEAD)]))
    }

    pub fn by_magic(head: &[u8]) -> Option<Self> {
        const UNPACK: &str = "unpack it first";
        Some(match head {
            [0x1f, 0x8b, 8, ..] => Self::Compressed("gzip"),
            [0xfd, b'7', b'z', b'X', b'Z', 0, ..] => Self::Compressed("xz"),
            // The second is a frame to skip, as pzstd writes first.
            [0x28, 0xb5, 0x2f, 0xfd, ..] | [0x50..=0x5f, 0x2a, 0x4d, 0x18, ..] => {
                Self::Compressed("zstd")
            }
            // The magic of a block, or of the end of an empty stream.
            [b'B', b'Z', b'h', b'1'..=b'9', b'1', b'A', b'Y', ..]
            | [b'B', b'Z', b'h', b'1'..=b'9', 0x17, ..] => Self::Compressed("bzip2"),
            [b'P', b'K', 3, 4, ..] => Self::Foreign("a zip archive (or .npz, .xlsx)", UNPACK),
            [b'7', b'z', 0xbc, 0xaf, ..] => Self::Foreign("a 7z archive", UNPACK),
            [0x1f, 0x9d, 0x89..=0x90, ..] => Self::Foreign("compress (.Z)", UNPACK),
            [b'L', b'Z', b'I', b'P', 0 | 1, ..] => Self::Foreign("lzip", UNPACK),
            [0x04, 0x22, 0x4d, 0x18, ..] => Self::Foreign("lz4", UNPACK),
            _ if is_lzma(head) => Self::Foreign("lzma", UNPACK),
            [b'B', b'A', b'M', 1, ..]
            | [b'@', b'H', b'D', b'\t', ..]
            | [b'@', b'S', b'Q', b'\t', ..] => {
                Self::Foreign("SAM or BAM", "`samtools fasta` gives its sequences")
            }
            [0x89, b'L', b'Z', b'R', b'R', ..] => Self::Parse,
            _ if head.starts_with(NPY_MAGIC) => Self::Npy,
            _ => return None,
        })
    }

    fn by_lines(head: &[u8]) -> Option<Self> {
        let text = unicode::decode(head);
        let lines = text.lines().map(|line| line.trim().as_bytes());
        let mut lines = lines.filter(|line| line.first().is_some_and(|&it| !starts_comment(it)));
        let is_cut = head.len() == TYPED_HEAD;
        match lines.clone().next()?[0] {
            // A header and a line that fits a sequence, unlike a quoted mail.
            b'>' => is_sequence(lines.find(|line| line[0] != b'>')?).then_some(Self::Fasta),
            b'@' => {
                let after_sequence = lines.skip(1).find(|line| !is_sequence(line));
                after_sequence.map_or(is_cut, |line| line[0] == b'+').then_some(Self::Fastq)
            }
            _ => {
                // Small integers of 16 or 32 bits read as UTF-16 or UTF-32 with no mark.
                let is_unmarked =
                    unicode::wide_encoding(head).is_some() && head[..4.min(head.len())].is_ascii();
                (!is_unmarked && are_integers(lines)).then_some(Self::Decimal)
            }
        }
    }

    pub fn name(self) -> &'static str {
        match self {
            Self::Compressed(name) | Self::Foreign(name, _) => name,
            Self::Parse => "a stored parse",
            Self::Npy => "a NumPy array",
            Self::Fasta => "FASTA",
            Self::Fastq => "FASTQ",
            Self::Decimal => "a list of integers",
        }
    }

    pub fn cure(self) -> &'static str {
        match self {
            Self::Compressed(_) => "pass --decompress, or --fasta if it holds FASTA or FASTQ",
            Self::Foreign(_, cure) => cure,
            Self::Parse => "see `lzrr decode` and --from",
            Self::Npy => "pass --symbols npy to take its elements",
            Self::Fasta | Self::Fastq => "pass --fasta to take only the sequences",
            Self::Decimal => "pass --symbols decimal to take each as a symbol",
        }
    }

    /// The error for such a file where `wanted` should be.
    pub fn instead_of(self, wanted: &str) -> FormatError {
        let (name, cure) = (self.name(), self.cure());
        FormatError::unsuitable(format!("it looks like {name}, not {wanted}; {cure}"))
    }
}

/// `.lzma` has no magic. Its header is a byte of settings, the dictionary's size and the text's, and
/// its data starts with a zero.
fn is_lzma(head: &[u8]) -> bool {
    let Some((&[settings @ ..225, a, b, c, d], rest)) = head.split_first_chunk() else {
        return false;
    };
    let Some((&size, [0, data @ ..])) = rest.split_first_chunk() else { return false };
    let dictionary = u32::from_le_bytes([a, b, c, d]);
    // Encoders write 2^n or 3 * 2^n.
    let is_round =
        dictionary >= 1 << 12 && matches!(dictionary >> dictionary.trailing_zeros(), 1 | 3);
    match u64::from_le_bytes(size) {
        u64::MAX => is_round || settings == 0x5d && dictionary % (1 << 16) == 0,
        // Small integers in binary could pass for this one, so only the usual settings do.
        size => {
            settings == 0x5d
                && dictionary >= 1 << 12
                && dictionary % (1 << 10) == 0
                && size < 1 << 40
                && data.len() >= 2
        }
    }
}

/// Letters, in blocks of ten or more if there are blanks, unlike prose.
fn is_sequence(line: &[u8]) -> bool {
    let line = line.split(|&byte| byte == b';').next().unwrap_or_default().trim_ascii();
    let mut blocks = line.split(|&byte| is_blank(byte)).rev();
    blocks.clone().flatten().all(|&byte| is_residue(byte))
        && (blocks.next().is_some() && blocks.all(|block| block.len() >= 10))
}

/// Two or more integers, or three under a header. Strings of digits such as `0110` are not.
fn are_integers<'a>(lines: impl Iterator<Item = &'a [u8]> + Clone) -> bool {
    let has_header =
        lines.clone().next().is_some_and(|line| line.iter().any(u8::is_ascii_alphabetic));
    let is_separator = |&byte: &u8| is_blank(byte) || b",;\"[]".contains(&byte);
    let words = lines.skip(has_header.into()).flat_map(|line| line.split(is_separator));
    let mut count = 0;
    for word in words.filter(|word| !word.is_empty()) {
        let digits = word.strip_prefix(b"-").unwrap_or(word);
        if digits.len() > 20
            || matches!(digits, [b'0', _, ..])
            || !digits.iter().all(u8::is_ascii_digit)
        {
            return false;
        }
        count += digits.len().min(1);
    }
    count >= 2 + usize::from(has_header)
}
