use std::sync::mpsc;
use std::time::{Duration, Instant};

use lzrr_core::Phrase::{Copy, Literal};
use lzrr_core::{Control, Direction, Error, Parse};

const HOUR: Duration = Duration::from_secs(3600);

#[test]
fn an_observer_hears_everything_but_silent_work() {
    let (sender, heard) = mpsc::channel();
    let control =
        Control::new().with_observer(move |event| sender.send(format!("{event:?}")).unwrap());
    for control in [control.silent(), control] {
        control.stage("one").unwrap();
        control.progress(1, 2).unwrap();
        control.bounds(3, 4);
        control.note("so");
        control.warn("mind");
    }
    let expected = [
        r#"Stage("one")"#,
        "Progress { done: 1, total: 2 }",
        "Bounds { lower: 3, upper: 4 }",
        r#"Note("so")"#,
        r#"Warning("mind")"#,
    ];
    assert_eq!(heard.try_iter().collect::<Vec<_>>(), expected);
}

#[test]
fn silent_work_keeps_the_limits_and_is_cancelled_too() {
    let control = Control::new().with_threads(1).with_time_limit(HOUR);
    let silent = control.silent();
    assert_eq!((silent.threads(), silent.deadline()), (1, control.deadline()));
    assert!(format!("{silent:?}").starts_with("Control { threads: 1,"));
    assert!(!silent.should_stop());
    control.cancel();
    assert!(silent.should_stop() && silent.stage("").is_err() && silent.progress(0, 1).is_err());
}

#[test]
fn threads_are_at_most_the_cores() {
    let cores = std::thread::available_parallelism().unwrap().get();
    let threads = [0, 1, usize::MAX].map(|most| Control::new().with_threads(most).threads());
    assert_eq!(threads, [cores, 1, cores]);
}

/// `aaa` in two phrases, or in three.
fn parse_of_size(size: usize) -> Parse {
    let rest = if size == 2 { vec![Copy { source: 0, len: 2 }] } else { vec![Literal(b'a'); 2] };
    Parse::new([vec![Literal(b'a')], rest].concat()).unwrap()
}

#[test]
fn the_best_direction_is_forward_on_a_tie() {
    for (forward, reverse) in [(2, 2), (2, 3), (3, 2)] {
        let best = Direction::Best.run(&Control::new(), |direction, _| {
            Ok(parse_of_size(if direction == Direction::Forward { forward } else { reverse }))
        });
        let expected = match reverse < forward {
            true => (parse_of_size(reverse).mirrored(), Direction::Reverse),
            false => (parse_of_size(forward), Direction::Forward),
        };
        assert_eq!(best.unwrap(), expected);
    }
}

#[test]
fn the_first_of_two_passes_gets_half_the_time() {
    let (control, mut hours) = (Control::new().with_time_limit(10 * HOUR), Vec::new());
    let pass = |_, control: &Control| {
        let left = control.deadline().unwrap() - Instant::now();
        hours.push(left.div_duration_f64(HOUR).round());
        Ok(parse_of_size(2))
    };
    Direction::Best.run(&control, pass).unwrap();
    assert_eq!(hours, [5.0, 10.0]);
}

#[test]
fn a_cancelled_search_gets_no_second_pass() {
    let pass = |_, control: &Control| {
        control.check()?;
        control.cancel();
        Ok::<_, Error>(parse_of_size(3))
    };
    assert_eq!(Direction::Best.run(&Control::new(), pass).unwrap().1, Direction::Forward);
}
