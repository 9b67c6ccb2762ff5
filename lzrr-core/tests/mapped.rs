//! Texts mapped from files, and files that change under them.
#![cfg(unix)]

use std::fs::{self, File};
use std::io::Read;
use std::os::fd::{AsRawFd, OwnedFd};
use std::os::unix::fs::FileExt;
use std::os::unix::process::ExitStatusExt;
use std::panic::{RefUnwindSafe, UnwindSafe, catch_unwind};
use std::path::PathBuf;
use std::process::{Command, Output};
use std::{env, ptr};

use lzrr_core::{Control, Error, Result, Text};

fn file_of(name: &str, bytes: &[u8]) -> PathBuf {
    let path = PathBuf::from(env!("CARGO_TARGET_TMPDIR")).join(format!("mapped-{name}"));
    fs::write(&path, bytes).unwrap();
    path
}

#[allow(unsafe_code)]
fn map<S: bytemuck::Pod>(file: &File) -> Option<Text<S>> {
    lzrr_core::support::catch_file_faults();
    // SAFETY: the files change only inside a guard.
    unsafe { Text::map_file(file) }
}

/// 100,000 sevens, and a handle to change them by.
fn sevens(name: &str) -> (Text, File) {
    let path = file_of(name, &[7; 100_000]);
    let text = map(&File::open(&path).unwrap()).unwrap();
    (text, File::options().write(true).open(path).unwrap())
}

#[track_caller]
fn assert_changed<T>(result: Result<T>) {
    let message = result.err().unwrap().to_string();
    assert!(message.starts_with("the file changed while it was being read"), "{message}");
}

#[test]
fn a_mapped_text_is_its_symbols() {
    let words: Vec<u32> = (0..3000).map(|at| at * 70_001).collect();
    let bytes: Vec<u8> = words.iter().flat_map(|word| word.to_ne_bytes()).collect();
    let text = map::<u32>(&File::open(file_of("words", &bytes)).unwrap()).unwrap();
    let (owned, copy) = (Text::from(words), text.in_memory().unwrap());
    assert!(text.is_mapped() && !copy.is_mapped());
    assert_eq!([&text, &copy], [&owned; 2]);
    assert_eq!(text.reversed().unwrap(), owned.reversed().unwrap());
    assert_eq!(format!("{text:?}"), format!("Text({:?})", &*owned));
}

#[test]
fn what_cannot_be_mapped_is_left_to_be_read() {
    let mut odd = File::open(file_of("odd", b"abcde")).unwrap();
    assert!(map::<u32>(&odd).is_none());
    odd.read_exact(&mut [0]).unwrap();
    let pipe = File::from(OwnedFd::from(std::io::pipe().unwrap().0));
    for file in [odd, pipe, File::open(file_of("empty", b"")).unwrap()] {
        assert!(map::<u8>(&file).is_none());
    }
}

#[test]
fn a_file_that_shrinks_is_an_error_and_no_signal() {
    let (text, file) = sevens("shrinks");
    assert_changed(text.guard(&Control::new(), || {
        file.set_len(10).unwrap();
        assert_eq!(text[99_999], 7, "the guard swallows this panic");
        Ok(())
    }));
    assert_eq!(text[99_999], 0);
    assert_changed(text.in_memory());
    assert_changed(text.reversed());
}

#[test]
fn a_write_cancels_the_work_even_if_the_time_is_set_back() {
    let (text, file) = sevens("written");
    let control = Control::new();
    assert_changed(text.guard(&control, || {
        let modified = file.metadata().unwrap().modified().unwrap();
        file.write_all_at(b"x", 5).unwrap();
        file.set_modified(modified).unwrap();
        while control.check().is_ok() {
            std::thread::sleep(std::time::Duration::from_millis(5));
        }
        Ok(())
    }));
}

#[test]
fn a_nested_guard_fails_by_itself_and_cancels_its_own_control() {
    let mut has_failed = Vec::new();
    for is_shared in [false, true] {
        let ((text, file), outer) = (sevens("nested"), Control::new());
        let inner = if is_shared { outer.clone() } else { Control::new() };
        assert_changed(text.guard(&outer, || {
            let result: Result<()> = text.guard(&inner, || {
                file.set_len(10).unwrap();
                while inner.check().is_ok() {
                    std::thread::sleep(std::time::Duration::from_millis(5));
                }
                Ok(())
            });
            has_failed.push(result.is_err());
            Ok(())
        }));
    }
    assert_eq!(has_failed, [true; 2]);
}

#[test]
fn deleting_the_file_changes_nothing_and_other_panics_pass() {
    let path = file_of("deleted", b"abc");
    let text = map::<u8>(&File::open(&path).unwrap()).unwrap();
    fs::remove_file(path).unwrap();
    assert_eq!(text.guard(&Control::new(), || Ok::<_, Error>(text[2])).unwrap(), b'c');
    assert!(catch_unwind(|| text.guard::<(), Error>(&Control::new(), || panic!("a bug"))).is_err());
}

#[test]
fn a_text_that_is_dropped_makes_room_for_another() {
    let path = file_of("again", b"abc");
    assert!((0..1000).all(|_| map::<u8>(&File::open(&path).unwrap()).is_some()));
}

/// Runs `test` alone in a process of its own, where [`role`] gives `role`.
fn in_a_child(test: &str, role: &str) -> Output {
    let mut command = Command::new(env::current_exe().unwrap());
    command.args(["--exact", test, "--nocapture"]).env("MAPPED_ROLE", role);
    command.current_dir(env!("CARGO_TARGET_TMPDIR")).output().unwrap()
}

fn role() -> Option<String> {
    env::var("MAPPED_ROLE").ok()
}

#[test]
fn a_panic_is_silent_only_while_guarded_work_has_a_changed_file() {
    if role().is_none() {
        let child = in_a_child("a_panic_is_silent_only_while_guarded_work_has_a_changed_file", "");
        let said = String::from_utf8(child.stderr).unwrap();
        let is_said = ["a bug", "its fault", "afterwards"].map(|words| said.contains(words));
        return assert_eq!(is_said, [true, false, true], "{said}");
    }
    let ((text, file), control) = (sevens("silent"), Control::new());
    assert!(catch_unwind(|| text.guard::<(), Error>(&Control::new(), || panic!("a bug"))).is_err());
    assert_changed::<()>(text.guard(&control, || {
        file.set_len(10).unwrap();
        panic!("its fault")
    }));
    panic!("afterwards");
}

#[test]
#[allow(unsafe_code)]
fn a_fault_in_another_mapping_ends_as_it_would_have() {
    let Some(role) = role() else {
        let ending =
            |role| in_a_child("a_fault_in_another_mapping_ends_as_it_would_have", role).status;
        assert_eq!(["rust", "default"].map(|role| ending(role).signal()), [Some(libc::SIGBUS); 2]);
        return assert_eq!(ending("own").code(), Some(libc::BUS_ADRERR));
    };
    extern "C" fn exit_with_cause(_: i32, info: *mut libc::siginfo_t, _: *mut libc::c_void) {
        // SAFETY: the system passes a valid `info`.
        unsafe { libc::_exit((*info).si_code) }
    }
    let empty = File::open(file_of("foreign", b"")).unwrap();
    // SAFETY: the read faults, as this process is there to do.
    unsafe {
        let mut action: libc::sigaction = std::mem::zeroed();
        if role == "own" {
            action.sa_sigaction = exit_with_cause as *const () as usize;
            action.sa_flags = libc::SA_SIGINFO;
        }
        if role != "rust" {
            libc::sigaction(libc::SIGBUS, &action, ptr::null_mut());
        }
        let _text = sevens("beside");
        let (flags, descriptor) = (libc::MAP_SHARED, empty.as_raw_fd());
        let start = libc::mmap(ptr::null_mut(), 1, libc::PROT_READ, flags, descriptor, 0);
        start.cast::<u8>().read_volatile();
    }
}

#[test]
#[allow(unsafe_code)]
fn the_handler_is_installed_only_on_request_and_then_kept_on_top() {
    const NAME: &str = "the_handler_is_installed_only_on_request_and_then_kept_on_top";
    if role().is_none() {
        return assert!(in_a_child(NAME, "").status.success());
    }
    // SAFETY: this process has no handler that it needs.
    let displace = || unsafe { libc::signal(libc::SIGBUS, libc::SIG_DFL) };
    displace();
    // SAFETY: nothing writes to this file.
    let text: Text =
        unsafe { Text::map_file(&File::open(file_of("guest", b"abc")).unwrap()) }.unwrap();
    text.guard(&Control::new(), || Ok::<_, Error>(())).unwrap();
    assert!(lzrr_core::support::is_mapped(&text[1..]) && !lzrr_core::support::is_mapped(b"abc"));
    assert_eq!(displace(), libc::SIG_DFL);

    let (text, file) = sevens("displaced");
    assert_ne!(displace(), libc::SIG_DFL);
    assert_changed(text.guard(&Control::new(), || {
        file.set_len(10).unwrap();
        Ok(text[99_999])
    }));
}

#[test]
fn a_text_is_covariant_and_unwind_safe() {
    fn shorten<'a>(text: Text<&'static str>) -> Text<&'a str> {
        text
    }
    fn with_auto_traits<T: Send + Sync + Unpin + UnwindSafe + RefUnwindSafe>(text: &T) -> &T {
        text
    }
    assert_eq!(with_auto_traits(&shorten(vec!["a"].into()))[..], ["a"]);
}
