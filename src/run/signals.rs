//! The signals that ask a run to end.

use std::ffi::c_int;
use std::sync::Arc;
use std::sync::atomic::{AtomicUsize, Ordering};
use std::{fs, io};

use signal_hook::consts::{SIGHUP, SIGINT, SIGTERM};
use signal_hook::flag;

/// Notes such a signal, so that the run can end its report in good order.
pub struct Interrupt(Arc<AtomicUsize>);

impl Interrupt {
    /// A second Ctrl-C ends the process at once. The other signals do not, since `timeout` and a closing terminal
    /// send theirs twice.
    pub fn watch() -> io::Result<Self> {
        let (status, pressed) = (Arc::default(), Arc::default());
        flag::register_conditional_shutdown(SIGINT, exit_status(SIGINT).into(), Arc::clone(&pressed))?;
        flag::register(SIGINT, pressed)?;
        for signal in watched() {
            flag::register_usize(signal, Arc::clone(&status), exit_status(signal).into())?;
        }
        Ok(Self(status))
    }

    /// The status to exit with, once a signal has come.
    pub fn status(&self) -> Option<u8> {
        u8::try_from(self.0.load(Ordering::Relaxed)).ok().filter(|&status| status != 0)
    }
}

/// Lets the signals end a worker, which has inherited its parent's handlers.
pub fn restore_defaults() -> io::Result<()> {
    watched()
        .try_for_each(|signal| flag::register_conditional_default(signal, Arc::new(true.into())).map(drop))
}

/// A run under `nohup` must outlive its terminal.
fn watched() -> impl Iterator<Item = c_int> {
    [SIGINT, SIGTERM].into_iter().chain((!is_ignored(SIGHUP)).then_some(SIGHUP))
}

/// False on a system that does not tell.
fn is_ignored(signal: c_int) -> bool {
    let status = fs::read_to_string("/proc/self/status").unwrap_or_default();
    let mask =
        status.lines().find_map(|line| u128::from_str_radix(line.strip_prefix("SigIgn:")?.trim(), 16).ok());
    mask.is_some_and(|mask| mask & (1 << (signal - 1)) != 0)
}

/// As a shell reports a command that the signal ended.
fn exit_status(signal: c_int) -> u8 {
    128 + signal as u8
}
