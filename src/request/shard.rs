//! One job in parts, and the one format in which a part says what it is.
//!
//! A shard is a JSON object with the job's usual keys, and a [`Shard`] under the key `shard`. That key
//! is written last, so a file that was cut short is not JSON.

use std::fmt;

use lzrr_core::{Error, Result};
use lzrr_verify::Part;
use serde::de::DeserializeOwned;
use serde::{Deserialize, Serialize};

use crate::report::Json;

/// The version of [`Shard`]. The shards of lzrr 0.1.1 have none.
const FORMAT: u32 = 1;

/// Which share of a job one process does.
#[derive(Clone, Debug, Default)]
pub enum Share {
    /// All of it.
    #[default]
    Whole,
    /// One shard.
    Part(Part),
    /// Joining what all the shards wrote, which gives what the whole does. That is refused unless they
    /// are all the parts of this request, each once and finished.
    Merge(Vec<Written>),
}

impl Share {
    /// Which shard it is, if it is one.
    pub fn part(&self) -> Option<Part> {
        if let Self::Part(part) = self { Some(*part) } else { None }
    }
}

/// What a part of a job says about itself, and what it found.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Shard<T = ()> {
    format: u32,
    request: Json,
    part: Part,
    finished: bool,
    #[serde(flatten)]
    found: T,
}

/// What one shard wrote.
#[derive(Clone, Debug)]
pub struct Written {
    /// What messages call it.
    pub name: String,
    /// Its JSON.
    pub json: Vec<u8>,
    /// How the caller asks for a shard, such as `shard=`, for the message if this is none.
    pub asked_with: &'static str,
}

impl Written {
    /// Reads the JSON as a `T`.
    pub(super) fn read<'a, T: Deserialize<'a>>(&'a self) -> Result<T> {
        serde_json::from_slice(self.content()).map_err(|error| match error.is_eof() {
            true => self.refusal("was cut short; run that shard again"),
            false => self.not_a_shard(),
        })
    }

    /// The JSON without any byte-order mark.
    pub(super) fn content(&self) -> &[u8] {
        self.json.strip_prefix("\u{feff}".as_bytes()).unwrap_or(&self.json).trim_ascii()
    }

    /// What it has under the key `shard`.
    pub(super) fn shard(&self) -> Result<Json> {
        #[derive(Deserialize)]
        struct Keys {
            shard: Json,
        }
        let shard = self.read::<Keys>()?.shard;
        if shard.is_object() { Ok(shard) } else { Err(self.not_a_shard()) }
    }

    pub(super) fn not_a_shard(&self) -> Error {
        self.refusal(format_args!(
            "is something that this job did not give with {}",
            self.asked_with
        ))
    }

    pub(super) fn refusal(&self, cause: impl fmt::Display) -> Error {
        Error::wrong_call(format!("{} {cause}", self.name))
    }
}

impl<T> Shard<T> {
    /// `request` is an object with all that the parts of one job must agree on. A part that a signal
    /// or an error stopped is not `finished`.
    pub fn new(request: Json, part: Part, finished: bool, found: T) -> Self {
        Self { format: FORMAT, request, part, finished, found }
    }

    /// The same, with this answer to whether it finished.
    #[must_use]
    pub fn finished(self, finished: bool) -> Self {
        Self { finished, ..self }
    }
}

/// What each part of `request` found, unless `written` are not all its parts, each once and finished.
pub(super) fn gather<T: DeserializeOwned>(written: &[Written], request: &Json) -> Result<Vec<T>> {
    let (mut parts, mut found) = (Vec::new(), Vec::new());
    for file in written {
        let json = file.shard()?;
        let shard = match json["format"].as_u64() {
            Some(format) if format > FORMAT.into() => {
                return Err(
                    file.refusal("is from a later version of lzrr; merge it with that version")
                );
            }
            Some(_) => Shard::<()>::deserialize(&json),
            // A search's shard from lzrr 0.1.1 is its report alone, which the search itself checks.
            None => Part::deserialize(&json["coverage"]["shard"])
                .map(|part| Shard::new(request.clone(), part, true, ())),
        };
        let Shard { request: theirs, part, finished, .. } =
            shard.map_err(|_| file.not_a_shard())?;
        let mut keys = [request, &theirs].into_iter().filter_map(Json::as_object).flatten();
        if let Some((key, _)) = keys.find(|&(key, _)| request[key] != theirs[key]) {
            let (theirs, ours) = (&theirs[key], &request[key]);
            return Err(file.refusal(format_args!(
                "is no part of this job: they differ in their {key}, {theirs} against {ours}"
            )));
        }
        if !finished {
            return Err(file.refusal(format_args!("was stopped early; run the shard {part} again")));
        }
        parts.push(part);
        found.push(T::deserialize(json).map_err(|_| file.not_a_shard())?);
    }
    Part::check_each_once(parts).map(|()| found)
}
