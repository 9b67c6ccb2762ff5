//! Trying the caller's own texts, in place of the three stages.

use lzrr_core::{Result, Text};

use super::apart::apart;
use super::candidate::{Candidate, Place};
use super::engine::Engine;
use crate::claim::{SHORT, Verdict};
use crate::family::Series;

impl Engine<'_> {
    /// One at a time, since they may be huge.
    pub fn try_members(&mut self, series: &Series) -> Result<()> {
        self.begin("trying the family's members", 1.0);
        let (first, last) = series.orders().into_inner();
        self.findings.coverage.series = Some(format!("{series}, orders {first}..{last}"));
        let mut orders = series.orders().filter(|order| self.options.shard.owns(order - first));
        while let Some(order) = orders.next() {
            self.progress(order - first, last - first + 1);
            let member = self.member(series, order)?;
            if member.as_ref().is_some_and(|member| member.text.is_empty()) {
                self.findings.coverage.note_skipped("empty".to_owned(), 1);
                continue;
            }
            let verdicts = self.try_texts(member.into_iter().collect())?.verdicts;
            self.findings.coverage.families += verdicts.len() as u64;
            match verdicts[..] {
                [] => {
                    let cause = format!("not reached before {}", self.clock.stopper());
                    self.findings.coverage.note_skipped(cause, 1 + orders.by_ref().count() as u64);
                    self.note_stop();
                }
                [Verdict::Unknown] if self.clock.solvers.should_stop() => self.note_stop(),
                [verdict] if verdict.refutes() => break,
                _ => {}
            }
        }
        Ok(())
    }

    /// The member of `order`, unless the search must stop first.
    pub fn member(&self, series: &Series, order: u64) -> Result<Option<Candidate>> {
        let shared = series.clone();
        let make = move || shared.to_vec(order);
        let text = match series.text_len(order)? {
            _ if self.clock.is_over() => None,
            len if len <= SHORT as u64 => Some(make()),
            _ => apart(&self.clock, make),
        };
        Ok(text.transpose()?.map(|text| Candidate {
            text: Text::from(text).into(),
            place: Place::Given(order),
            order: Some(order),
            origin: Some(format!("{series} {order}")),
        }))
    }
}
