//! Periods of time, each as its start and its end.

/// The same times in order, with the periods joined that touch or overlap.
pub(crate) fn merged(mut periods: Vec<[f64; 2]>) -> Vec<[f64; 2]> {
    periods.sort_by(|a, b| a[0].total_cmp(&b[0]));
    periods.dedup_by(|next, last| {
        let joins = next[0] <= last[1];
        if joins {
            last[1] = last[1].max(next[1]);
        }
        joins
    });
    periods
}
