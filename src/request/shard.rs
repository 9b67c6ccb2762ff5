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

impl<T: DeserializeOwned> Shard<T> {
    /// What each part of `request` found. A search's shard from lzrr 0.1.1 is passed on as it is, since
    /// its report names its own search and part.
    ///
    /// # Errors
    ///
    /// [`Error::WrongCall`] unless `written` are all the parts of `request`, each once and finished.
    pub fn gather(written: &[Written], request: &Json) -> Result<Vec<T>> {
        let (mut parts, mut found) = (Vec::new(), Vec::new());
        for file in written {
            let shard = file.shard()?;
            if shard.get("format").is_some() {
                parts.push(finished_part(file, &shard, request)?);
            }
            found.push(T::deserialize(shard).map_err(|_| file.not_a_shard())?);
        }
        if parts.len() == written.len() {
            Part::check_each_once(parts)?;
        }
        Ok(found)
    }
}

/// The part of `request` that `shard` has done.
pub(super) fn finished_part(file: &Written, shard: &Json, request: &Json) -> Result<Part> {
    if shard["format"].as_u64().is_some_and(|format| format > FORMAT.into()) {
        return Err(file.refusal("is from a later version of lzrr; merge it with that version"));
    }
    let shard = Shard::<()>::deserialize(shard).map_err(|_| file.not_a_shard())?;
    let keys = [request, &shard.request].into_iter().filter_map(Json::as_object).flatten();
    if let Some(key) = keys.map(|(key, _)| key).find(|&key| request[key] != shard.request[key]) {
        let (theirs, ours) = (&shard.request[key], &request[key]);
        return Err(file.refusal(format_args!(
            "is no part of this job: they differ in their {key}, {theirs} against {ours}"
        )));
    }
    if !shard.finished {
        let part = shard.part;
        return Err(file.refusal(format_args!("was stopped early; run the shard {part} again")));
    }
    Ok(shard.part)
}
