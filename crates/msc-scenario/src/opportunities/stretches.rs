//! Sets of times, as lists of closed stretches in order.

pub(super) type Stretch = [f64; 2];

/// The parts of a list of stretches that lie within another stretch.
pub(super) fn within(list: &[Stretch], [from, until]: Stretch) -> impl Iterator<Item = Stretch> {
    let later = &list[list.partition_point(|stretch| stretch[1] < from)..];
    let meeting = later.iter().take_while(move |stretch| stretch[0] <= until && from <= until);
    meeting.map(move |stretch| [stretch[0].max(from), stretch[1].min(until)])
}

pub(super) fn common(one: &[Stretch], other: &[Stretch]) -> Vec<Stretch> {
    one.iter().flat_map(|&stretch| within(other, stretch)).collect()
}

/// Adds later stretches to a list. The first becomes one with the list's last if they touch.
pub(super) fn append(list: &mut Vec<Stretch>, mut later: &[Stretch]) {
    if let (Some(last), [first, rest @ ..]) = (list.last_mut(), later)
        && first[0] <= last[1]
    {
        (last[1], later) = (first[1], rest);
    }
    list.extend_from_slice(later);
}

/// The times that are in any of these stretches.
pub(super) fn union(mut stretches: Vec<Stretch>) -> Vec<Stretch> {
    stretches.sort_by(|a, b| a[0].total_cmp(&b[0]));
    stretches.dedup_by(|later, earlier| {
        let meets = later[0] <= earlier[1];
        earlier[1] = if meets { earlier[1].max(later[1]) } else { earlier[1] };
        meets
    });
    stretches
}

/// All time but the insides of these stretches. It is split even at one that has no length.
pub(super) fn outside(mut blocked: Vec<Stretch>) -> Vec<Stretch> {
    blocked.sort_by(|a, b| a[0].total_cmp(&b[0]));
    let (mut free, mut since) = (Vec::new(), f64::NEG_INFINITY);
    for [from, until] in blocked {
        free.extend((since <= from).then_some([since, from]));
        since = since.max(until);
    }
    free.push([since, f64::INFINITY]);
    free
}
