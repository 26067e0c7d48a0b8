//! What a person sees during a search: one live line on a terminal, or a log line per improvement.

use std::sync::{Arc, Mutex, PoisonError};
use std::time::{Duration, Instant};

use indicatif::{ProgressBar, ProgressState, ProgressStyle};
use msc_model::{Degrees, Objective, Options, Progress};

use crate::console;

/// The live line. It draws nothing unless standard error is a terminal, and is wiped when dropped.
pub(crate) struct LiveLine(ProgressBar);

impl LiveLine {
    /// Shows the progress of a search with the returned options. The clock runs from `began`.
    pub(crate) fn attach(options: Options, began: Instant, limit: Option<Duration>) -> (Self, Options) {
        let bar = ProgressBar::new_spinner();
        if bar.is_hidden() {
            return (Self(bar), options);
        }
        // The search only stores its latest step. The bar's own thread does the drawing.
        let latest = Arc::new(Mutex::new(None::<Progress>));
        let (shown, objective) = (Arc::clone(&latest), options.objective());
        let limit = limit.map(|limit| format!("/{}", limit.as_secs_f64())).unwrap_or_default();
        let line = move |_: &ProgressState, out: &mut dyn std::fmt::Write| {
            let step = *shown.lock().unwrap_or_else(PoisonError::into_inner);
            let figures = step.map_or_else(|| "starting".to_owned(), |step| figures(&step, objective));
            let _ = write!(out, "{:.1}{limit} s  {figures}", began.elapsed().as_secs_f64());
        };
        let style = ProgressStyle::with_template("{spinner:.cyan} {line}").expect("the template is well formed");
        bar.set_style(style.with_key("line", line));
        bar.enable_steady_tick(Duration::from_millis(100));
        let store = move |step: &Progress| *latest.lock().unwrap_or_else(PoisonError::into_inner) = Some(*step);
        (Self(bar), options.with_progress(store))
    }
}

impl Drop for LiveLine {
    fn drop(&mut self) {
        self.0.finish_and_clear();
    }
}

/// Options that log each improvement, and the method that found it, to standard error.
pub(crate) fn logged(options: Options, began: Instant) -> Options {
    let objective = options.objective();
    options.with_progress(move |step| {
        let seconds = began.elapsed().as_secs_f64();
        let source = if step.windows.is_some() { String::new() } else { format!("  {}", step.source) };
        console::log(format_args!("{seconds:8.3} s  {}{source}", figures(step, objective)));
    })
}

/// How far the bound is below the value, in percent of the value.
pub(crate) fn gap(value: f64, bound: f64) -> f64 {
    if value > bound { 100.0 * (value - bound) / value } else { 0.0 }
}

fn figures(step: &Progress, objective: Objective) -> String {
    if let Some(share) = step.windows {
        return format!("finding windows {:3.0}%", (100.0 * share).floor());
    }
    let bound = step.lower_bound.get();
    let worth =
        step.worth.zip(step.worth_bound).map(|(worth, bound)| format!("worth {worth:.3}  at most {bound:.3}  "));
    let scanned = step.scanned.map(|links| format!("  scanned {links}")).unwrap_or_default();
    let value = match step.value.map(Degrees::get) {
        Some(value) => format!("{value:.3}  bound {bound:.3}  gap {:.2}%", gap(value, bound)),
        None => format!("-  bound {bound:.3}"),
    };
    format!("{}{objective} {value}{scanned}", worth.unwrap_or_default())
}
