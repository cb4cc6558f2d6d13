//! The room in a Linux container (the kernel's documents "Control Group v2" and "Memory Resource Controller").
//!
//! `sysinfo` reads these files too, but takes tmpfs for cache, which the kernel cannot drop, and holds the
//! limit of a parent against this group's use alone.

use std::fs::read_to_string;
use std::path::{Path, PathBuf};

/// The files of one version.
struct Version {
    limit: &'static str,
    /// The lines of `memory.stat` for what cannot be dropped, in a group and all below it.
    held: &'static [&'static str],
}

const V1: Version = Version { limit: "memory.limit_in_bytes", held: &["total_rss", "total_shmem"] };
const V2: Version = Version {
    limit: "memory.max",
    held: &["anon", "shmem", "sock", "kernel_stack", "pagetables", "slab_unreclaimable"],
};

fn lists_memory(list: &str) -> bool {
    list.split(',').any(|item| item == "memory")
}

/// The version, where its groups are mounted, and the folder of this process's group.
fn locate(groups: &str, mounts: &str) -> Option<(Version, PathBuf, PathBuf)> {
    // A line is `id:controllers:path`. Version 2 has no controllers, and counts unless version 1 has memory.
    let path_of = |is_wanted: fn(&str) -> bool| {
        let mut entries = groups.lines().filter_map(|line| line.split_once(':')?.1.split_once(':'));
        entries.find(|(controllers, _)| is_wanted(controllers)).map(|(_, path)| Path::new(path))
    };
    let in_v1 = path_of(lists_memory);
    let path = in_v1.or(path_of(str::is_empty))?;
    // A line is `id parent device root mount-point … - type source options`.
    let mut fitting = mounts.lines().filter_map(|line| {
        let (mount, file_system) = line.split_once(" - ")?;
        let (mut fields, mut kind) = (mount.split(' ').skip(3), file_system.split(' '));
        let fits = match kind.next()? {
            "cgroup" => in_v1.is_some() && kind.nth(1).is_some_and(lists_memory),
            "cgroup2" => in_v1.is_none(),
            _ => false,
        };
        let (root, point) = fields.next().zip(fields.next()).filter(|_| fits)?;
        Some((root.replace("\\040", " ").replace("\\134", "\\"), PathBuf::from(point.replace("\\040", " "))))
    });
    let own =
        fitting.clone().find_map(|(root, point)| Some((point.join(path.strip_prefix(root).ok()?), point)));
    // A container may see only its own group, under another name.
    let (folder, point) = own.or_else(|| fitting.next().map(|(_, point)| (point.clone(), point)))?;
    Some((if in_v1.is_some() { V1 } else { V2 }, point, folder))
}

fn room_in(folder: &Path, version: &Version) -> Option<u64> {
    // No limit is `max` in version 2, and nearly 2⁶³ in version 1.
    let limit: u64 = read_to_string(folder.join(version.limit))
        .ok()?
        .trim()
        .parse()
        .ok()
        .filter(|&limit| limit < 1 << 62)?;
    let stat = read_to_string(folder.join("memory.stat")).unwrap_or_default();
    let held =
        stat.lines().filter_map(|line| line.split_once(' ')).filter(|(name, _)| version.held.contains(name));
    Some(limit.saturating_sub(held.filter_map(|(_, bytes)| bytes.parse::<u64>().ok()).sum()))
}

/// The least room in this process's group and those above it, if any has a limit.
pub(super) fn room() -> Option<u64> {
    let mounts = String::from_utf8_lossy(&std::fs::read("/proc/self/mountinfo").ok()?).into_owned();
    let (version, point, folder) = locate(&read_to_string("/proc/self/cgroup").ok()?, &mounts)?;
    folder
        .ancestors()
        .take_while(|above| above.starts_with(&point))
        .filter_map(|above| room_in(above, &version))
        .min()
}
