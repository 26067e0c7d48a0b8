//! Ctrl-C, and the SIGTERM of `timeout`, Slurm or `docker stop`, end the search and keep its result.

use std::sync::OnceLock;
use std::time::{Duration, Instant};

use anyhow::Result;
use msc_model::Cancel;

use crate::console;

/// The handle that the first signal cancels. Another, a second or more later, ends the process.
pub(crate) fn cancel_on_signal() -> Cancel {
    static HANDLE: OnceLock<Cancel> = OnceLock::new();
    HANDLE.get_or_init(install).clone()
}

fn install() -> Cancel {
    let cancel = Cancel::new();
    let (handle, mut first) = (cancel.clone(), None);
    let installed = on_signal(move |signal| {
        handle.cancel();
        // A double press, or a wrapper that passes the signal on, must not cost the result.
        if first.get_or_insert_with(Instant::now).elapsed() >= Duration::from_secs(1) {
            std::process::exit(128 + signal);
        }
    });
    if let Err(error) = installed {
        console::warn(format_args!("Ctrl-C will not save the best schedule: {error}"));
    }
    cancel
}

/// SIGHUP is left alone: a handler for it would undo `nohup`.
#[cfg(unix)]
fn on_signal(handler: impl FnMut(i32) + Send + 'static) -> Result<()> {
    use signal_hook::consts::{SIGINT, SIGTERM};

    let mut signals = signal_hook::iterator::Signals::new([SIGINT, SIGTERM])?;
    std::thread::Builder::new().spawn(move || signals.forever().for_each(handler))?;
    Ok(())
}

#[cfg(not(unix))]
fn on_signal(mut handler: impl FnMut(i32) + Send + 'static) -> Result<()> {
    const SIGINT: i32 = 2;
    Ok(ctrlc::set_handler(move || handler(SIGINT))?)
}
