//! A solver's process group: the system calls that start, watch, signal and reap it.
//!
//! Invariant: the leader is reaped only after the last signal. Until then its id cannot be reused,
//! so a signal reaches no stranger.

use std::io;
use std::os::unix::process::{CommandExt, ExitStatusExt};
use std::process::{ChildStderr, ChildStdout, Command, ExitStatus, Stdio};

const BYTES_PER_MB: f64 = 1024.0 * 1024.0;
const MAXRSS_UNIT_BYTES: f64 = if cfg!(target_os = "macos") { 1.0 } else { 1024.0 };

#[derive(Clone, Copy, Default)]
pub struct Usage {
    /// User and system seconds.
    pub cpu: f64,
    pub memory_mb: f64,
}

impl Usage {
    pub fn max(self, other: Self) -> Self {
        Self { cpu: self.cpu.max(other.cpu), memory_mb: self.memory_mb.max(other.memory_mb) }
    }
}

pub struct Group {
    leader: libc::pid_t,
}

impl Group {
    #[allow(clippy::zombie_processes, reason = "`reap` waits, to get the resource usage")]
    pub fn spawn(command: &mut Command) -> io::Result<(Self, ChildStdout, ChildStderr)> {
        command.process_group(0).stdin(Stdio::null()).stdout(Stdio::piped()).stderr(Stdio::piped());
        let child = command.spawn()?;
        let group = Self { leader: child.id() as libc::pid_t };
        Ok((group, child.stdout.expect("piped"), child.stderr.expect("piped")))
    }

    /// Has the kernel end the leader after this much CPU time, even if this tool is killed first.
    pub fn cap_cpu(&self, seconds: f64) {
        #[cfg(target_os = "linux")]
        {
            let seconds = seconds.ceil() as libc::rlim_t;
            let limit = libc::rlimit { rlim_cur: seconds, rlim_max: seconds };
            // SAFETY: the new limit is a live value, and a null pointer declines the old one.
            unsafe { libc::prlimit(self.leader, libc::RLIMIT_CPU, &limit, std::ptr::null_mut()) };
        }
        #[cfg(not(target_os = "linux"))]
        let _ = seconds;
    }

    pub fn signal(&self, signal: libc::c_int) {
        // SAFETY: neither call takes a pointer. The second reaches a leader that left its group.
        unsafe {
            if libc::killpg(self.leader, signal) != 0 || signal == libc::SIGKILL {
                libc::kill(self.leader, signal);
            }
        }
    }

    /// Blocks until the leader has ended, and leaves it to be reaped.
    pub fn await_exit(&self) -> io::Result<()> {
        let mut info = std::mem::MaybeUninit::<libc::siginfo_t>::zeroed();
        let (id, flags) = (self.leader as libc::id_t, libc::WEXITED | libc::WNOWAIT);
        // SAFETY: `info` has room for what the call writes.
        retry(|| unsafe { libc::waitid(libc::P_PID, id, info.as_mut_ptr(), flags) })
    }

    /// Kills what is left of the group. The usage covers the leader and the children that it
    /// waited for, to the microsecond.
    pub fn reap(self) -> io::Result<(ExitStatus, Usage)> {
        self.signal(libc::SIGKILL);
        let mut status = 0;
        // SAFETY: `rusage` holds only integers, so all zeros is a valid value.
        let mut usage: libc::rusage = unsafe { std::mem::zeroed() };
        // SAFETY: both pointers refer to live values of the right types.
        retry(|| unsafe { libc::wait4(self.leader, &mut status, 0, &mut usage) })?;
        let seconds = |time: libc::timeval| time.tv_sec as f64 + time.tv_usec as f64 * 1e-6;
        let usage = Usage {
            cpu: seconds(usage.ru_utime) + seconds(usage.ru_stime),
            memory_mb: usage.ru_maxrss as f64 * MAXRSS_UNIT_BYTES / BYTES_PER_MB,
        };
        Ok((ExitStatus::from_raw(status), usage))
    }

    /// What all members use at this moment, to the clock tick, or `None` where there is no `/proc`.
    pub fn sample(&self) -> Option<Usage> {
        if !cfg!(target_os = "linux") {
            return None;
        }
        // SAFETY: `sysconf` takes no pointers.
        let [hertz, page] = [libc::_SC_CLK_TCK, libc::_SC_PAGESIZE]
            .map(|name| unsafe { libc::sysconf(name) } as f64);
        let members = (std::fs::read_dir("/proc").ok()?)
            .filter_map(|entry| entry.ok()?.file_name().to_str()?.parse().ok())
            // SAFETY: `getpgid` takes no pointers.
            .filter(|&pid| unsafe { libc::getpgid(pid) } == self.leader);
        let mut usage = Usage::default();
        for (ticks, pages) in members.filter_map(ticks_and_pages) {
            usage.cpu += ticks / hertz;
            usage.memory_mb += pages * page / BYTES_PER_MB;
        }
        Some(usage)
    }
}

/// The CPU time of a process with its reaped children, and its resident size.
fn ticks_and_pages(pid: libc::pid_t) -> Option<(f64, f64)> {
    let stat = std::fs::read(format!("/proc/{pid}/stat")).ok()?;
    let stat = String::from_utf8_lossy(&stat);
    // proc(5) numbers the fields from 1. The second is the name, which may hold anything.
    let fields: Vec<&str> = stat.rsplit_once(')')?.1.split_whitespace().collect();
    let field = |number: usize| fields.get(number - 3)?.parse::<f64>().ok();
    Some(((14..=17).map(field).sum::<Option<f64>>()?, field(24)?))
}

fn retry(mut call: impl FnMut() -> libc::c_int) -> io::Result<()> {
    while call() < 0 {
        let error = io::Error::last_os_error();
        if error.kind() != io::ErrorKind::Interrupted {
            return Err(error);
        }
    }
    Ok(())
}
