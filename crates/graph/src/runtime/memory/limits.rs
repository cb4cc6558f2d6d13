//! What the system says of the memory that this process may take.

use sysinfo::{ProcessRefreshKind, ProcessesToUpdate, System};

pub(super) struct Limits {
    /// The bytes of pages that may yet be touched, and those that this process has touched.
    pages: u64,
    resident: u64,
    /// The same for addresses, which are taken by an allocation itself.
    addresses: u64,
    mapped: u64,
}

impl Limits {
    pub fn read() -> Self {
        let mut this = Self { pages: u64::MAX, resident: 0, addresses: u64::MAX, mapped: 0 };
        let Ok(mut system) = System::new() else { return this };
        system.refresh_memory();
        if let Ok(pid) = sysinfo::get_current_pid() {
            let memory = ProcessRefreshKind::nothing().without_tasks().with_memory();
            system.refresh_processes_specifics(ProcessesToUpdate::Some(&[pid]), false, memory);
            if let Some(process) = system.process(pid) {
                (this.resident, this.mapped) = (process.memory(), process.virtual_memory());
            }
        }
        // macOS calls every page available that it could compress, and so also those of this process.
        let own = if cfg!(target_os = "macos") { this.resident } else { 0 };
        // Zero means that the system would not say.
        if system.available_memory() > 0 {
            this.pages = system.available_memory().saturating_sub(own);
        }
        #[cfg(target_os = "linux")]
        {
            this.pages = this.pages.min(super::cgroup::room().unwrap_or(u64::MAX));
            this.addresses = address_space().saturating_sub(this.mapped);
        }
        this
    }

    /// The room for a new allocation, beside `promised` bytes that are allocated and not yet touched.
    pub fn room_beside(&self, promised: u64) -> u64 {
        self.pages.saturating_sub(promised).min(self.addresses)
    }

    /// The room that there would be if this process let go of everything.
    pub fn room_if_empty(&self) -> u64 {
        self.pages.saturating_add(self.resident).min(self.addresses.saturating_add(self.mapped))
    }
}

/// The limit that `ulimit -v` sets.
#[cfg(target_os = "linux")]
fn address_space() -> u64 {
    let mut limit = libc::rlimit { rlim_cur: 0, rlim_max: 0 };
    // SAFETY: `limit` is valid for the write.
    if unsafe { libc::getrlimit(libc::RLIMIT_AS, &mut limit) } == 0 { limit.rlim_cur } else { u64::MAX }
}
