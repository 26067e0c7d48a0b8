//! A table with a window in each row. It restricts the links that there are, or else makes them.

use std::collections::{BTreeMap, HashMap, HashSet};

use msc_scenario::{Demand, Place, Scenario, Seconds, Terms, nearest_name};
use msc_text::{Fault, ImportError, Report, Source, counted, listed, quoted};

use super::columns::Field;
use super::directory::loosely;
use super::header::Kind;
use super::rows::{Context, warn_of_priority};
use super::sheet::{Sheet, with_file};
use crate::options::import::ImportOptions;

type Window = [Seconds; 2];

/// A band, and the two terminals that alone have it, each as its node and its position there.
pub(crate) type Band = (String, [(usize, usize); 2]);

/// A row, or one of the pairs of nodes that it names.
pub(crate) struct Row {
    index: usize,
    /// `None` for a window of a link, whichever nodes serve it.
    pair: Option<[usize; 2]>,
    pub(crate) window: Window,
    /// The least length of a scan.
    duration: Option<Seconds>,
}

pub(crate) fn read(
    source: &Source,
    given: Vec<Demand>,
    import: &ImportOptions,
    context: Context<'_>,
    report: &mut Report,
) -> Result<Vec<Demand>, ImportError> {
    with_file(source, Kind::Windows, import, report, |sheet, report| {
        let rows = rows(sheet, context, report)?;
        if given.is_empty() {
            Ok(links(&rows, sheet, context, false)?.0)
        } else {
            restrict(given, &rows, sheet, context, report)
        }
    })
}

pub(crate) fn rows(sheet: &Sheet, context: Context<'_>, report: &mut Report) -> Result<Vec<Row>, Fault> {
    warn_of_priority(sheet, report);
    let unused = listed([Field::Every, Field::Within].into_iter().filter_map(|field| sheet.heading(field)).map(quoted));
    if !unused.is_empty() {
        report.warn(format!("these columns are for requests, and are not used: {unused}"));
    }
    let mut rows = Vec::new();
    for (index, [from, until]) in sheet.stretches(context.start, report)?.into_iter().enumerate() {
        let (from, duration) =
            (from.ok_or_else(|| sheet.missing(Field::Start, index))?, sheet.length(Field::Duration, index)?);
        let length = sheet.length(Field::Length, index)?.or(duration.filter(|_| !sheet.has(Field::End)));
        let window =
            [from, until.or(length.map(|length| from + length)).ok_or_else(|| sheet.missing(Field::End, index))?];
        if window[1] < window[0] {
            return Err(sheet.fault(index, "the window ends before it begins"));
        } else if sheet.text(Field::Name, index).is_some()
            && [Field::First, Field::Second].iter().all(|&end| sheet.text(end, index).is_none())
        {
            rows.push(Row { index, pair: None, window, duration });
            continue;
        }
        let [firsts, seconds] = context.ends(sheet, index)?.map(|end| context.directory.members(&end));
        if rows.len() + firsts.len() * seconds.len() > Scenario::MAX_OPPORTUNITIES {
            return Err(sheet.fault(
                index,
                format_args!("there are more than the limit of {} windows", Scenario::MAX_OPPORTUNITIES),
            ));
        }
        let pairs = firsts.iter().flat_map(|&a| seconds.iter().map(move |&b| [a, b])).filter(|[a, b]| a != b);
        rows.extend(pairs.map(|pair| Row { index, pair: Some(pair), window, duration }));
    }
    // In the reports of other tools, the duration is that of the window.
    let is_length =
        |row: &Row| row.duration.is_some_and(|duration| (row.window[1] - row.window[0] - duration).get().abs() <= 1.0);
    if !sheet.has(Field::Length) && rows.iter().all(is_length) {
        report.note("the durations are those of the windows; --duration sets that of the scans");
        rows.iter_mut().for_each(|row| row.duration = None);
    }
    Ok(rows)
}

/// A link for each name and repeat, or without names for each pair of nodes.
///
/// Nodes without places have nothing else to say which terminal sees what. So with `by_terminal`, two terminals whose
/// windows are not those of their nodes' other terminals get a band of their own.
pub(crate) fn links(
    rows: &[Row],
    sheet: &Sheet,
    context: Context<'_>,
    by_terminal: bool,
) -> Result<(Vec<Demand>, Vec<Band>), Fault> {
    /// The terms between two nodes, and the windows of each pair of their terminals.
    type Way = ([usize; 2], Terms, BTreeMap<[Option<usize>; 2], Vec<Window>>);
    let directory = context.directory;
    let (mut requests, mut known, mut repeating) =
        (Vec::<(String, usize, Vec<Way>)>::new(), HashMap::new(), HashSet::new());
    for row in rows {
        let pair = row.pair.ok_or_else(|| sheet.missing(Field::First, row.index))?;
        let [a, b] = pair.map(|v| directory.label(v));
        let name = sheet.text(Field::Name, row.index).map_or_else(|| format!("{a} - {b}"), str::to_owned);
        let repeat = sheet.index(Field::Repeat, row.index)?.unwrap_or(0);
        repeating.extend((repeat > 0).then(|| name.clone()));
        let number = *known.entry((name.clone(), repeat)).or_insert(requests.len());
        requests.resize(requests.len().max(number + 1), (name, repeat, Vec::new()));
        let (ways, terms) =
            (&mut requests[number].2, context.terms(sheet, row.index, pair.map(|v| directory.end(v)), row.duration)?);
        let way = ways.iter().position(|way| way.0 == pair && way.1 == terms).unwrap_or(ways.len());
        ways.resize(ways.len().max(way + 1), (pair, terms, BTreeMap::new()));
        let terminals =
            [sheet.terminal(Field::FirstTerminal, row.index)?, sheet.terminal(Field::SecondTerminal, row.index)?];
        ways[way].2.entry(if by_terminal { terminals } else { [None; 2] }).or_default().push(row.window);
    }
    let each_pair = |(pair, _, windows): &Way| -> Vec<([usize; 2], Vec<Window>)> {
        let [firsts, seconds] = pair.map(|v| directory.nodes[v].terminals().len());
        let of = |own: [usize; 2]| {
            let listed = windows
                .iter()
                .filter(|(named, _)| (0..2).all(|side| named[side].is_none_or(|index| index == own[side])));
            (own, merged(listed.flat_map(|(_, windows)| windows).copied().collect()))
        };
        (0..firsts).flat_map(|a| (0..seconds).map(move |b| [a, b])).map(of).collect()
    };
    let differs = |way: &Way| each_pair(way).windows(2).any(|two| two[0].1 != two[1].1);
    let needs_bands = by_terminal && requests.iter().flat_map(|request| &request.2).any(differs);
    let (mut links, mut bands) = (Vec::new(), BTreeMap::new());
    for (name, repeat, ways) in &requests {
        let mut options = Vec::new();
        for way @ (pair, terms, windows) in ways {
            if !(needs_bands && (terms.band().is_some() || differs(way))) {
                options.push(terms.clone().with_windows(merged(windows.values().flatten().copied().collect())));
                continue;
            }
            for (own, windows) in each_pair(way).into_iter().filter(|(_, windows)| !windows.is_empty()) {
                let terminals = [0, 1].map(|side| (pair[side], own[side]));
                let band = terminals.map(|(v, index)| format!("{}/{index}", directory.label(v))).join(" - ");
                options.push(terms.clone().with_windows(windows).with_band(&band));
                bands.insert(band, terminals);
            }
        }
        let name = if repeating.contains(name) { format!("{name} #{repeat}") } else { name.clone() };
        links.extend(
            demand(options)
                .map(|link| context.options.every.into_iter().fold(link.with_name(name), Demand::with_every)),
        );
    }
    Ok((links, bands.into_iter().collect()))
}

/// The links, each only between the nodes and within the windows of its rows: those with its name, and those without
/// a name between nodes that it allows. One without a row stays as it is, unless its nodes have no places.
pub(crate) fn restrict(
    links: Vec<Demand>,
    rows: &[Row],
    sheet: &Sheet,
    context: Context<'_>,
    report: &mut Report,
) -> Result<Vec<Demand>, Fault> {
    let directory = context.directory;
    let names: Vec<_> =
        links.iter().enumerate().map(|(e, link)| link.name().map_or_else(|| e.to_string(), str::to_owned)).collect();
    let keys: Vec<_> = names.iter().map(|name| loosely(name)).collect();
    let known: HashSet<_> = keys.iter().collect();
    let mut windows = HashMap::<_, Vec<&Row>>::new();
    for row in rows {
        let name = sheet.text(Field::Name, row.index);
        if let Some(name) = name.filter(|name| !known.contains(&loosely(name))) {
            let nearest = nearest_name(name, names.iter().map(String::as_str)).unwrap_or_default();
            return Err(sheet.fault(
                row.index,
                format_args!("no link is called {}; the nearest name is {}", quoted(name), quoted(nearest)),
            ));
        }
        windows.entry((name.map(loosely), row.pair.map(|[a, b]| [a.min(b), a.max(b)]))).or_default().push(row);
    }
    let is_placeless = directory.nodes.iter().any(|node| *node.place() == Place::Nowhere);
    let (mut restricted, mut used, mut free) = (Vec::new(), HashSet::new(), 0);
    for (link, key) in links.into_iter().zip(keys) {
        let (mut options, mut is_listed) = (Vec::new(), false);
        for (option, terms) in link.options().iter().enumerate() {
            let mut within = |pair: Option<[usize; 2]>| -> Result<Vec<Window>, Fault> {
                let mut found = Vec::new();
                for row in [Some(key.clone()), None].into_iter().filter_map(|name| windows.get(&(name, pair))).flatten()
                {
                    used.insert(row.index);
                    is_listed = true;
                    found.extend(
                        sheet.index(Field::Option, row.index)?.is_none_or(|own| own == option).then_some(row.window),
                    );
                }
                Ok(common(merged(found), terms.windows()))
            };
            let anywhere = within(None)?;
            options.extend((!anywhere.is_empty()).then(|| terms.clone().with_windows(anywhere)));
            let [firsts, seconds] = terms.ends().each_ref().map(|end| directory.members(end));
            for [a, b] in firsts.iter().flat_map(|&a| seconds.iter().map(move |&b| [a, b])) {
                let found = within(Some([a.min(b), a.max(b)]))?;
                options.extend(
                    (!found.is_empty())
                        .then(|| terms.clone().with_ends(directory.end(a), directory.end(b)).with_windows(found)),
                );
            }
        }
        free += usize::from(!is_listed);
        restricted.push(match demand(options) {
            Some(new) => timed_as(new, &link),
            None if is_listed || is_placeless => {
                link.map_options(
                    |terms| if is_listed || terms.windows().is_none() { terms.with_windows([]) } else { terms },
                )
            }
            None => link,
        });
    }
    if let Some(first) = rows.iter().find(|row| !used.contains(&row.index)) {
        let cause = format!(
            "no link is between these nodes, so the row is not used ({} in all)",
            counted(sheet.len() - used.len(), "row")
        );
        report.warn(sheet.fault(first.index, cause).to_string());
    }
    if free > 0 {
        let fate = if is_placeless {
            "such a link has no window, unless it has its own"
        } else {
            "such a link is not restricted"
        };
        report.note(format!("there is no row for {}; {fate}", counted(free, "link")));
    }
    Ok(restricted)
}

fn demand(options: Vec<Terms>) -> Option<Demand> {
    let mut options = options.into_iter();
    options.next().map(|first| options.fold(Demand::new(first), Demand::with_option))
}

/// The link with the name and times of another.
fn timed_as(link: Demand, other: &Demand) -> Demand {
    let link = other.name().into_iter().fold(link.with_after(other.after()), Demand::with_name);
    let link =
        other.every().into_iter().fold(other.before().into_iter().fold(link, Demand::with_before), Demand::with_every);
    other.within().into_iter().fold(link, Demand::with_within)
}

/// In order, with those that meet joined.
fn merged(mut windows: Vec<Window>) -> Vec<Window> {
    windows.sort_by(|a, b| a[0].get().total_cmp(&b[0].get()));
    windows.dedup_by(|next, last| {
        let meets = next[0] <= last[1];
        last[1] = if meets && next[1] > last[1] { next[1] } else { last[1] };
        meets
    });
    windows
}

/// The parts of the windows that lie within a link's own, if it has any.
fn common(windows: Vec<Window>, own: Option<&[Window]>) -> Vec<Window> {
    let Some(own) = own else { return windows };
    let both = |a: Window, b: &Window| [a[0].get().max(b[0].get()), a[1].get().min(b[1].get())].map(Seconds::new);
    windows
        .into_iter()
        .flat_map(|a| own.iter().map(move |b| both(a, b)))
        .filter(|[from, until]| from <= until)
        .collect()
}
