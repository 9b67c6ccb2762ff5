//! How much memory Linux will let this process have. Elsewhere nothing is known.

use std::fs::read_to_string;
use std::path::Path;

/// Where one version of control groups keeps a group's limit and what the group holds.
struct Hierarchy {
    /// As `/proc/self/cgroup` names it.
    controller: &'static str,
    limit_file: &'static str,
    /// The lines of `memory.stat` for what cannot give way, as the page cache can: the processes'
    /// own memory, and files in a tmpfs.
    held_labels: [&'static str; 2],
}

const HIERARCHIES: [Hierarchy; 2] = [
    Hierarchy { controller: "", limit_file: "memory.max", held_labels: ["anon ", "shmem "] },
    Hierarchy {
        controller: "memory",
        limit_file: "memory.limit_in_bytes",
        held_labels: ["total_rss ", "total_shmem "],
    },
];

/// A control group that has a memory limit.
#[derive(Debug, PartialEq)]
struct Group {
    limit: u64,
    held: u64,
}

/// Free bytes: the least that the machine, `ulimit -v`, `ulimit -d` and any control group leave.
pub(crate) fn available() -> Option<u64> {
    let process =
        [left_under("Max address space", "VmSize:"), left_under("Max data size", "VmData:")];
    process.into_iter().flatten().chain([physically_available()?]).min()
}

/// Free bytes, whatever `ulimit` says. This is all that limits a file in a tmpfs.
pub(super) fn physically_available() -> Option<u64> {
    let machine = free_on_machine(&read_to_string("/proc/meminfo").ok()?)?;
    let groups = own_groups().into_iter().map(|group| group.limit.saturating_sub(group.held));
    groups.chain([machine]).min()
}

/// The tightest limit of a control group that this process is in, if the machine has more than that.
#[doc(hidden)]
pub fn control_group_limit() -> Option<u64> {
    tightest(&own_groups(), &read_to_string("/proc/meminfo").ok()?)
}

fn tightest(groups: &[Group], meminfo: &str) -> Option<u64> {
    let machine = field(meminfo, "MemTotal:")? * 1024;
    groups.iter().map(|group| group.limit).min().filter(|&limit| limit < machine)
}

fn free_on_machine(meminfo: &str) -> Option<u64> {
    Some((field(meminfo, "MemAvailable:")? + field(meminfo, "SwapFree:").unwrap_or(0)) * 1024)
}

fn left_under(limit_label: &str, used_label: &str) -> Option<u64> {
    let limit = field(&read_to_string("/proc/self/limits").ok()?, limit_label)?;
    let used = field(&read_to_string("/proc/self/status").ok()?, used_label)? * 1024;
    Some(limit.saturating_sub(used))
}

fn own_groups() -> Vec<Group> {
    let membership = read_to_string("/proc/self/cgroup").unwrap_or_default();
    groups(&membership, |file| read_to_string(Path::new("/sys/fs/cgroup").join(file)).ok())
}

/// The groups that `membership` names, and all above them. In a container the own group is often
/// mounted as the root, under a path that does not exist there; the walk up reaches it.
fn groups(membership: &str, read: impl Fn(&Path) -> Option<String>) -> Vec<Group> {
    let mut groups = Vec::new();
    for line in membership.lines() {
        let [_, controllers, own] = line.splitn(3, ':').collect::<Vec<_>>()[..] else { continue };
        let is_named = |it: &&Hierarchy| controllers.split(',').any(|name| name == it.controller);
        let Some(hierarchy) = HIERARCHIES.iter().find(is_named) else { continue };
        for group in Path::new(own.trim_start_matches('/')).ancestors() {
            let directory = Path::new(controllers).join(group);
            let number = |file, label| field(&read(&directory.join(file))?, label);
            if let Some(limit) = number(hierarchy.limit_file, "") {
                let held = hierarchy.held_labels.map(|label| number("memory.stat", label));
                groups.push(Group { limit, held: held.into_iter().flatten().sum() });
            }
        }
    }
    groups
}

/// The number after `label` on the first line that starts with it.
fn field(report: &str, label: &str) -> Option<u64> {
    let rest = report.lines().find_map(|line| line.strip_prefix(label))?;
    rest.split_whitespace().next()?.parse().ok()
}

#[cfg(test)]
mod tests {
    use super::*;

    fn groups_in(membership: &str, files: &[(&str, &str)]) -> Vec<Group> {
        groups(membership, |path| {
            files.iter().find(|(name, _)| path == Path::new(name)).map(|file| file.1.into())
        })
    }

    #[test]
    fn reports_are_read_by_label() {
        assert_eq!(field("MemFree: 1 kB\nMemAvailable:   42 kB\n", "MemAvailable:"), Some(42));
        assert_eq!(field("Max address space  unlimited  unlimited", "Max address space"), None);
        assert_eq!(field("max\n", ""), None);
    }

    #[test]
    fn a_limit_of_either_version_is_found_above_the_own_group() {
        let files = [
            ("jobs/7/memory.max", "max\n"),
            ("jobs/memory.max", "900\n"),
            ("jobs/memory.stat", "anon 150\nanon_thp 1\nfile 600\nshmem 50\n"),
            ("memory/slurm/memory.limit_in_bytes", "500\n"),
            ("memory/slurm/memory.stat", "rss 1\ntotal_rss_huge 2\ntotal_rss 70\ntotal_shmem 30\n"),
        ];
        assert_eq!(groups_in("0::/jobs/7\n", &files), [Group { limit: 900, held: 200 }]);
        let hybrid = "5:cpu,cpuacct:/jobs\n4:memory:/slurm/a:b\n0::/\n";
        assert_eq!(groups_in(hybrid, &files), [Group { limit: 500, held: 100 }]);
    }

    #[test]
    fn a_container_sees_its_group_as_the_root() {
        let files = [("memory/memory.limit_in_bytes", "500\n")];
        assert_eq!(groups_in("4:memory:/docker/f00\n", &files), [Group { limit: 500, held: 0 }]);
    }

    #[test]
    fn swap_counts_as_free_and_a_limit_past_the_machine_is_none() {
        let meminfo = "MemTotal: 8 kB\nMemAvailable: 3 kB\nSwapFree: 2 kB\n";
        assert_eq!(free_on_machine(meminfo), Some(5120));
        let under =
            |limits: [u64; 2]| tightest(&limits.map(|limit| Group { limit, held: 0 }), meminfo);
        assert_eq!([under([9000, 8191]), under([9000, 8192])], [Some(8191), None]);
        assert_eq!(groups_in("no colons\n", &[]), []);
    }
}
