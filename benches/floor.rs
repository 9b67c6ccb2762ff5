//! Times whole `lzrr` processes against the floor: libsais building the suffix array on one thread.
//!
//! Every measurement is a process of its own, so that each has its own peak memory.

#[path = "floor/cost.rs"]
mod cost;
#[path = "floor/kinds.rs"]
mod kinds;

use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};
use std::sync::{Arc, Mutex};
use std::time::Instant;
use std::{env, fs};

use clap::Parser;
use cost::Cost;
use lzrr::index::SuffixSorter;
use lzrr::index::sort::Libsais;
use lzrr::parsers::Lzrr;
use lzrr::verify::family::Family;
use lzrr::{Control, Event, Job, Text};

type Result<T> = std::result::Result<T, Box<dyn std::error::Error>>;

const LZRR: &str = env!("CARGO_BIN_EXE_lzrr");

/// Time `lzrr parse`, `verify` and `decode` as multiples of the floor
#[derive(Parser)]
struct Args {
    /// The texts [default: 1,000 mutated copies of a genome]
    files: Vec<PathBuf>,
    /// Report the median of this many runs
    #[arg(long, default_value = "3")]
    runs: std::num::NonZeroUsize,
    /// Also time another LZRR program, called as `PROGRAM -i TEXT -o PAIRS`, and compare outputs
    #[arg(long, value_name = "PROGRAM")]
    peer: Option<PathBuf>,
    /// Also time `lzrr` with these arguments before the file, such as 'parse -a lex' or 'measure'
    #[arg(long, value_name = "ARGUMENTS")]
    also: Vec<String>,
    /// Also time this command with the file after it, such as another LZ77 program or an older `lzrr`
    #[arg(long, value_name = "COMMAND")]
    other: Vec<String>,
    /// Leave out the floor, for a text whose suffix array does not fit in memory
    #[arg(long)]
    no_floor: bool,
    /// Time only `parse` and `verify`, for a text that does not fit in memory itself
    #[arg(long)]
    huge: bool,
    /// Also time padded blocks, runs, a periodic text and a log, at one and ten times a size
    #[arg(long, value_name = "PROSE")]
    kinds: Option<PathBuf>,
    #[arg(long, hide = true)]
    child: Option<String>,
    /// Cargo passes this.
    #[arg(long, hide = true)]
    bench: bool,
}

fn main() -> Result<()> {
    let mut args = Args::parse();
    match (args.child.as_deref(), &args.files[..]) {
        (Some("floor"), [file]) => return print_floor(file),
        (Some(_), [file]) => return print_stages(file),
        _ => {}
    }
    let scratch = tempfile::tempdir()?;
    if let Some(prose) = &args.kinds {
        let prose = fs::read(prose)?;
        for (name, len, part) in kinds::KINDS {
            for times in [1, 10] {
                let path = scratch.path().join(format!("{name}-{times}"));
                fs::write(&path, kinds::text(times * len, part, &prose))?;
                args.files.push(path);
            }
        }
    }
    if args.files.is_empty() {
        let path = scratch.path().join("mutated-copies");
        Family::MutatedCopies.member(1000).write_to(fs::File::create(&path)?)?;
        args.files.push(path);
    }
    for file in &args.files {
        report(&args, file, scratch.path())
            .map_err(|error| format!("{}: {error}", file.display()))?;
    }
    Ok(())
}

fn print_floor(file: &Path) -> Result<()> {
    let text = fs::read(file)?;
    let start = Instant::now();
    let suffixes = Libsais::sort::<u32>(&text)?;
    println!("{}", start.elapsed().as_secs_f64());
    drop(suffixes);
    Ok(())
}

fn print_stages(file: &Path) -> Result<()> {
    let stages = Arc::new(Mutex::new(vec![("reading".to_owned(), Instant::now())]));
    let log = Arc::clone(&stages);
    let control = Control::new().with_observer(move |event| {
        if let Event::Stage(name) = event {
            log.lock().unwrap().push((name.to_owned(), Instant::now()));
        }
    });
    // SAFETY: nothing writes to the texts of a benchmark.
    #[allow(unsafe_code)]
    let mapped = unsafe { Text::<u8>::map_file(&fs::File::open(file)?) };
    let text = mapped.map_or_else(|| fs::read(file).map(Text::from), Ok)?;
    let outcome = Job::new().control(control.clone()).run::<u8>(&Lzrr::new(), text)?;
    control.stage("")?;
    for pair in stages.lock().unwrap().windows(2) {
        println!("    {:<30}{:>8.3} s", pair[0].0, (pair[1].1 - pair[0].1).as_secs_f64());
    }
    println!("    {} phrases", outcome.parse.len());
    Ok(())
}

fn report(args: &Args, file: &Path, scratch: &Path) -> Result<()> {
    let len = fs::metadata(file)?.len();
    let [ours, theirs, decoded] =
        ["ours.pairs", "theirs.pairs", "decoded"].map(|name| scratch.join(name));
    let lzrr = |arguments: &str, input: &Path| {
        let mut command = Command::new(LZRR);
        command.args(arguments.split_whitespace()).arg(input).arg("--quiet");
        command
    };
    let mut rows = vec![("parse", lzrr("parse", file)), ("verify", lzrr("verify", &ours))];
    rows[0].1.arg("-o").arg(&ours);
    rows[1].1.arg("--text").arg(file);
    if !args.huge {
        rows.push(("decode", lzrr("decode --max-size 1T", &ours)));
        rows[2].1.arg("-o").arg(&decoded);
    }
    rows.extend(args.also.iter().map(|arguments| (arguments.as_str(), lzrr(arguments, file))));
    for other in &args.other {
        let mut words = other.split_whitespace();
        let mut command = Command::new(words.next().ok_or("--other needs a command")?);
        command.args(words).arg(file);
        rows.push((other, command));
    }
    if let Some(peer) = &args.peer {
        let mut command = Command::new(peer);
        command.arg("-i").arg(file).arg("-o").arg(&theirs);
        rows.push(("peer", command));
    }
    // Rounds interleave the rows, so that a slow spell of the machine falls on all of them.
    let (mut floors, mut costs) = (Vec::new(), vec![Vec::<Cost>::new(); rows.len()]);
    for _ in 0..args.runs.get() {
        // Replacing a file waits for the disk.
        for output in [&ours, &decoded].into_iter().filter(|output| output.exists()) {
            fs::remove_file(output)?;
        }
        if !args.no_floor && !args.huge {
            floors.push(child("floor", file)?.trim().parse()?);
        }
        for ((_, command), costs) in rows.iter_mut().zip(&mut costs) {
            costs.push(cost::of(command)?);
        }
    }
    if !args.huge {
        require_equal(file, &decoded)?;
    }
    if args.peer.is_some() {
        require_equal(&ours, &theirs)?;
    }
    println!("{}: {len} symbols", file.display());
    let floor = (!floors.is_empty()).then(|| median(floors));
    if let Some(floor) = floor {
        println!("  {:<24}{floor:>8.3} s", "floor");
    }
    for ((name, _), costs) in rows.iter().zip(costs) {
        let [seconds, resident, own] =
            [|cost: &Cost| cost.seconds, |cost: &Cost| cost.resident, |cost: &Cost| cost.own]
                .map(|part| median(costs.iter().map(part).collect()));
        let [nanoseconds, resident, own] =
            [seconds * 1e9, resident, own].map(|all| all / len as f64);
        let ratio = floor.map(|floor| format!(" {:>6.2} x floor", seconds / floor));
        println!(
            "  {name:<24}{seconds:>8.3} s{}; a symbol: {nanoseconds:>6.1} ns, \
             {resident:>5.2} bytes, {own:>5.2} its own",
            ratio.unwrap_or_default()
        );
    }
    if !args.huge {
        print!("  stages of one more parse:\n{}", child("stages", file)?);
    }
    Ok(())
}

fn child(job: &str, file: &Path) -> Result<String> {
    let mut command = Command::new(env::current_exe()?);
    let output = command.args(["--child", job]).arg(file).stderr(Stdio::inherit()).output()?;
    if !output.status.success() {
        return Err(format!("timing the {job} failed").into());
    }
    Ok(String::from_utf8(output.stdout)?)
}

fn require_equal(a: &Path, b: &Path) -> Result<()> {
    let is_equal = Command::new("cmp").arg(a).arg(b).status()?.success();
    if is_equal { Ok(()) } else { Err("the output is wrong".into()) }
}

fn median(mut values: Vec<f64>) -> f64 {
    values.sort_by(f64::total_cmp);
    values[values.len() / 2]
}
