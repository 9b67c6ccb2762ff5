//! Making every limit on memory show as a refused allocation, which can be answered.
#![allow(unsafe_code)]

use crate::program::GIVEN_DATA_LIMIT;
use crate::support;

/// For the code, page tables and page cache, which a control group counts and `RLIMIT_DATA` does not.
const RESERVE: u64 = 8 << 20;

pub fn adapt() {
    if let Some(limit) = support::control_group_limit() {
        limit_data(limit.saturating_sub(RESERVE + limit / 128).max(RESERVE));
    }
    #[cfg(all(target_os = "linux", target_env = "gnu"))]
    share_one_arena_under_ulimit();
}

/// A control group refuses nothing: at its limit the kernel kills the process.
fn limit_data(bytes: u64) {
    let mut limit = libc::rlimit { rlim_cur: 0, rlim_max: 0 };
    // SAFETY: both calls get a valid `rlimit`. If either fails, the limit stays as it was.
    unsafe {
        if libc::getrlimit(libc::RLIMIT_DATA, &raw mut limit) == 0 {
            GIVEN_DATA_LIMIT.get_or_init(|| limit);
            limit.rlim_cur = limit.rlim_cur.min(bytes as libc::rlim_t);
            libc::setrlimit(libc::RLIMIT_DATA, &raw const limit);
        }
    }
}

/// glibc sets aside 64 MiB of addresses for each thread, which `ulimit -v` counts as used.
#[cfg(all(target_os = "linux", target_env = "gnu"))]
fn share_one_arena_under_ulimit() {
    let mut limit = libc::rlimit { rlim_cur: libc::RLIM_INFINITY, rlim_max: 0 };
    // SAFETY: `getrlimit` gets a valid `rlimit`, and `mallopt` only tunes the allocator.
    unsafe {
        libc::getrlimit(libc::RLIMIT_AS, &raw mut limit);
        if limit.rlim_cur != libc::RLIM_INFINITY {
            libc::mallopt(libc::M_ARENA_MAX, 1);
        }
    }
}

#[cfg(test)]
mod tests {
    use crate::Control;
    use crate::program::Shell;

    #[test]
    fn a_program_does_not_inherit_the_lowered_limit() {
        let limit = || Shell::new("ulimit -d").run(&Control::new()).unwrap().output;
        let given = limit();
        super::limit_data(1 << 40);
        assert_eq!(limit(), given);
    }
}
