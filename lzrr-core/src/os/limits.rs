//! How much more memory this process can have.

use sysinfo::{ProcessRefreshKind, ProcessesToUpdate, System};

/// Free bytes: the least that the machine, the process's control group and `ulimit` leave.
pub(crate) fn available() -> Option<u64> {
    let mut system = System::new().ok()?;
    system.refresh_memory();
    let machine = match cfg!(target_os = "linux") {
        true => system.available_memory() + system.free_swap(),
        // Other systems add swap as it is needed, so what is free now is no limit.
        false => system.total_memory() + system.total_swap(),
    };
    let machine = (system.total_memory() > 0).then_some(machine);
    [machine, left_in_control_group(&mut system), left_under_ulimit()].into_iter().flatten().min()
}

fn left_in_control_group(system: &mut System) -> Option<u64> {
    let (pid, nothing) = (sysinfo::get_current_pid().ok()?, ProcessRefreshKind::nothing());
    system.refresh_processes_specifics(
        ProcessesToUpdate::Some(&[pid]),
        false,
        nothing.without_tasks(),
    );
    // A container may see its own group only as the root.
    let group = system.process(pid)?.cgroup_limits().or_else(|| system.cgroup_limits())?;
    // The group's `free_memory` would count the page cache as used.
    Some(group.total_memory.saturating_sub(group.rss))
}

/// What `ulimit -v` and `ulimit -d` leave, which sysinfo does not know.
#[cfg(target_os = "linux")]
fn left_under_ulimit() -> Option<u64> {
    use rustix::process::{Resource, getrlimit};

    // Its first field is all addresses, and its sixth is the data, both in pages.
    let usage = std::fs::read_to_string("/proc/self/statm").ok()?;
    let left = |(resource, field)| {
        let pages: u64 = usage.split(' ').nth(field)?.parse().ok()?;
        Some(getrlimit(resource).current?.saturating_sub(pages * rustix::param::page_size() as u64))
    };
    [(Resource::As, 0), (Resource::Data, 5)].into_iter().filter_map(left).min()
}

#[cfg(not(target_os = "linux"))]
fn left_under_ulimit() -> Option<u64> {
    None
}
