//! What the columns of a table of requests or windows mean.

use msc_text::{Quantity, Term, Vocabulary};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Field {
    Name,
    /// The ends.
    First,
    Second,
    /// The ends too, or the times if other columns have those.
    From,
    To,
    FirstTerminal,
    SecondTerminal,
    Repeat,
    Option,
    Start,
    End,
    /// Of a window.
    Length,
    Every,
    Within,
    Duration,
    MaxDuration,
    Weight,
    Band,
    Setup,
    FirstSetup,
    SecondSetup,
    Teardown,
    FirstTeardown,
    SecondTeardown,
    /// What says nothing of a request, and is passed over without a word.
    Remark,
}

const OF_SCAN: &str = "scan contact pass request link";

const fn time(field: Field, names: &'static str) -> Term<Field> {
    Term::new(field, names).before(OF_SCAN).after("time").measures(&[Quantity::Time])
}

const fn moment(field: Field, names: &'static str) -> Term<Field> {
    time(field, names).before("window access pass contact utc").after("time date utc utcg gmt z")
}

pub(crate) const FIELDS: Vocabulary<Field> = Vocabulary::new(&[
    Term::new(Field::Name, "link request name task job id label").before(OF_SCAN).after("name id"),
    Term::new(Field::First, "satellite spacecraft sat source node fromnode objectname norad noradcatid satellites")
        .after("name id a"),
    Term::new(
        Field::Second,
        "station stations target partner destination site tonode nodeb satelliteb satb gs facility",
    )
    .before("ground")
    .after("name id"),
    moment(Field::From, "from"),
    moment(Field::To, "to"),
    Term::new(Field::FirstTerminal, "fromterminal satelliteterminal sourceterminal"),
    Term::new(Field::SecondTerminal, "toterminal stationterminal targetterminal"),
    Term::new(Field::Repeat, "repeat"),
    Term::new(Field::Option, "option"),
    moment(Field::Start, "start after earliest earlieststart notbefore begin opens open aos rise"),
    moment(Field::End, "end before latest latestend notafter deadline due stop until closes close los set"),
    time(Field::Length, "length windowlength"),
    time(Field::Every, "every period interval repeatevery repeatinterval cadence"),
    time(Field::Within, "within"),
    time(Field::Duration, "duration minduration minimumduration dwell"),
    time(Field::MaxDuration, "maxduration maximumduration durationmax"),
    Term::new(Field::Weight, "weight worth value priority"),
    Term::new(Field::Band, "band").before("frequency rf"),
    time(Field::Setup, "setup"),
    time(Field::FirstSetup, "fromsetup satellitesetup"),
    time(Field::SecondSetup, "tosetup stationsetup"),
    time(Field::Teardown, "teardown"),
    time(Field::FirstTeardown, "fromteardown satelliteteardown"),
    time(Field::SecondTeardown, "toteardown stationteardown"),
    Term::new(Field::Remark, "comment comments note notes remark remarks description access"),
    Term::new(Field::Remark, "elevation elev el").before("peak max maximum").measures(&[Quantity::Angle]),
    Term::new(Field::Remark, "azimuth").before("start peak end"),
]);

/// The names that messages suggest.
pub(crate) const KNOWN: &str = "name from to start end every within duration max_duration weight band setup teardown";
