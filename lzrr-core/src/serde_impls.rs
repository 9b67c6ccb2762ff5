//! `Serialize` and `Deserialize` for [`Phrase`] and [`Parse`].

use serde::de::Error as _;
use serde::{Deserialize, Deserializer, Serialize, Serializer};

use crate::{Error, Parse, Phrase, Symbol};

/// Looking for cycles takes a bit a symbol, which a few bytes of input must not make huge.
const MAX_TEXT_LEN: usize = u32::MAX as usize;

#[derive(Serialize, Deserialize)]
#[serde(rename = "Phrase", rename_all = "lowercase")]
enum Plain<S> {
    Literal(S),
    Copy { source: usize, len: usize },
}

/// In JSON, `{"literal": 97}` or `{"copy": {"source": 7, "len": 4}}`.
impl<S: Serialize> Serialize for Phrase<S> {
    fn serialize<T: Serializer>(&self, serializer: T) -> Result<T::Ok, T::Error> {
        match self {
            Self::Literal(symbol) => Plain::Literal(symbol),
            &Self::Copy { source, len } => Plain::Copy { source, len },
        }
        .serialize(serializer)
    }
}

/// Refuses a copy of length 0.
impl<'de, S: Deserialize<'de>> Deserialize<'de> for Phrase<S> {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        match Plain::deserialize(deserializer)? {
            Plain::Literal(symbol) => Ok(Self::Literal(symbol)),
            Plain::Copy { len: 0, .. } => Err(D::Error::custom("a copy has length 0")),
            Plain::Copy { source, len } => Ok(Self::Copy { source, len }),
        }
    }
}

/// A sequence of phrases.
impl<S: Symbol + Serialize> Serialize for Parse<S> {
    fn serialize<T: Serializer>(&self, serializer: T) -> Result<T::Ok, T::Error> {
        self.phrases().serialize(serializer)
    }
}

/// Accepts only a valid parse, with no cycle, of fewer than 2³² symbols. For a longer one,
/// deserialise a `Vec<Phrase>` and call [`Parse::new`] and [`Parse::validate`].
impl<'de, S: Symbol + Deserialize<'de>> Deserialize<'de> for Parse<S> {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        validated(Vec::deserialize(deserializer)?).map_err(D::Error::custom)
    }
}

fn validated<S: Symbol>(phrases: Vec<Phrase<S>>) -> crate::Result<Parse<S>> {
    let parse = Parse::new(phrases)?;
    if parse.text_len() > MAX_TEXT_LEN {
        let (what, hint) = ("deserialising a parse", "deserialise a Vec<Phrase> instead");
        return Err(Error::text_too_long(parse.text_len(), MAX_TEXT_LEN, what, hint));
    }
    parse.validate()?;
    Ok(parse)
}

#[cfg(test)]
mod tests {
    use crate::{Parse, Phrase};

    fn read(json: &str) -> Result<Parse<char>, String> {
        serde_json::from_str(json).map_err(|error| error.to_string())
    }

    #[test]
    fn a_parse_round_trips() {
        let json = r#"[{"copy":{"source":1,"len":3}},{"literal":"a"}]"#;
        let parse = read(json).unwrap();
        assert_eq!(parse.phrases(), [Phrase::Copy { source: 1, len: 3 }, Phrase::Literal('a')]);
        assert_eq!(serde_json::to_string(&parse).unwrap(), json);
    }

    #[test]
    fn the_longest_text_has_one_symbol_fewer_than_2_to_the_32() {
        let run =
            |len: u32| format!(r#"[{{"literal":"a"}},{{"copy":{{"source":0,"len":{len}}}}}]"#);
        assert!(read(&run(u32::MAX - 1)).is_ok() && read(&run(u32::MAX)).is_err());
    }

    #[test]
    fn invalid_parses_are_refused_with_the_cause() {
        let cases: [(u64, u64, &str); 4] =
            [(1, 2, "cycle"), (0, 0, "length 0"), (9, 1, "out of range"), (0, 1 << 60, "limit")];
        for (source, len, cause) in cases {
            let json =
                format!(r#"[{{"literal":"a"}},{{"copy":{{"source":{source},"len":{len}}}}}]"#);
            let message = read(&json).unwrap_err();
            assert!(message.contains(cause), "{message}");
        }
        assert!(serde_json::from_str::<Phrase>(r#"{"copy":{"source":0,"len":0}}"#).is_err());
    }
}
