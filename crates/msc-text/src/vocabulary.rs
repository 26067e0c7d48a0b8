//! What columns mean, going by their names. A reader lists its terms, and a further spelling is a word in that list.
//!
//! Names are compared [folded](crate::fold). One matches a term if it is one of the term's names, perhaps between words
//! that change nothing, and perhaps with a unit at its end: `station_height_in_ft` is `station`, `height`, `in ft`.

use crate::unit::{Quantity, Unit};

/// What it adds to a rank that a name has further words, and that its unit is not the first of its kind.
const STEP: usize = 100;

/// The terms of one kind of file.
///
/// ```
/// use msc_text::{Quantity, Term, Vocabulary, fold};
///
/// const BOXES: Vocabulary<char> = Vocabulary::new(&[
///     Term::new('w', "width breadth").before("box outer").measures(&[Quantity::Length]),
///     Term::new('n', "name label"),
/// ]);
/// let meaning = BOXES.meaning(&fold("Outer_Width_mm")).unwrap();
/// assert_eq!((meaning.role, meaning.unit.unwrap().name()), ('w', "mm"));
/// ```
#[derive(Clone, Copy, Debug)]
pub struct Vocabulary<R: 'static>(&'static [Term<R>]);

/// The names of one role. Each list of words has blanks between them.
#[derive(Clone, Copy, Debug)]
pub struct Term<R> {
    role: R,
    names: &'static str,
    before: &'static str,
    after: &'static str,
    quantities: &'static [Quantity],
}

/// What a name says of its column.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Meaning<R> {
    /// The role of the term that it matches.
    pub role: R,
    /// Of two columns in one role, the one of lower rank is the better. A bare name has its place in the term's list.
    pub rank: usize,
    /// The unit that the name ends in.
    pub unit: Option<Unit>,
}

/// What stands before and after a term's name in a longer one: `stop` and nothing in `stop_lat`.
pub type Qualifier<'a> = (&'a str, &'a str);

impl<R: Copy> Term<R> {
    /// A role and its names, the best first.
    pub const fn new(role: R, names: &'static str) -> Self {
        Self { role, names, before: "", after: "", quantities: &[] }
    }

    /// Allows any number of these words before the name, or with `*` anything.
    pub const fn before(self, words: &'static str) -> Self {
        Self { before: words, ..self }
    }

    /// The same, after the name.
    pub const fn after(self, words: &'static str) -> Self {
        Self { after: words, ..self }
    }

    /// Allows a unit of one of these quantities at the end.
    pub const fn measures(self, quantities: &'static [Quantity]) -> Self {
        Self { quantities, ..self }
    }

    /// Each place where one of the names stands in `stem`, with that name's rank.
    fn within<'a>(&self, stem: &'a str) -> impl Iterator<Item = (usize, Qualifier<'a>)> {
        self.names.split_ascii_whitespace().enumerate().flat_map(move |(rank, word)| {
            stem.match_indices(word).map(move |(at, _)| (rank, (&stem[..at], &stem[at + word.len()..])))
        })
    }

    fn rank(&self, stem: &str) -> Option<usize> {
        if self.before == "*" {
            return self.within(stem).find(|(_, (_, after))| is_of(after, self.after)).map(|(rank, _)| rank);
        }
        let begins = |word| stem.strip_prefix(word).is_some_and(|after| is_of(after, self.after));
        let mut rests = self.before.split_ascii_whitespace().filter_map(|word| stem.strip_prefix(word));
        self.names.split_ascii_whitespace().position(begins).or_else(|| rests.find_map(|rest| self.rank(rest)))
    }

    /// Each way to take one of this term's units off the end of a name.
    fn stems<'a>(&self, name: &'a str) -> impl Iterator<Item = (&'a str, usize, Unit)> {
        self.quantities.iter().flat_map(move |&quantity| Unit::suffixes(name, quantity))
    }
}

impl<R: Copy + PartialEq> Vocabulary<R> {
    /// Of two terms that match a name equally well, the earlier holds.
    pub const fn new(terms: &'static [Term<R>]) -> Self {
        Self(terms)
    }

    /// The meaning of a folded name.
    pub fn meaning(&self, name: &str) -> Option<Meaning<R>> {
        if !name.starts_with(char::is_alphabetic) {
            return None;
        }
        let bare = |term: &Term<R>| {
            let rank = term.names.split_ascii_whitespace().position(|known| known == name)?;
            Some(Meaning { role: term.role, rank, unit: None })
        };
        let worded = |term: &Term<R>| Some(Meaning { role: term.role, rank: STEP + term.rank(name)?, unit: None });
        let measured = |term: &Term<R>| {
            term.stems(name).find_map(|(stem, place, unit)| {
                let rank = term.rank(stem).or_else(|| term.rank(stem.strip_suffix("in")?))?;
                Some(Meaning { role: term.role, rank: STEP * (1 + place) + rank, unit: Some(unit) })
            })
        };
        let terms = || self.0.iter();
        terms().find_map(bare).or_else(|| terms().find_map(measured)).or_else(|| terms().find_map(worded))
    }

    /// The role of a folded name.
    pub fn role(&self, name: &str) -> Option<R> {
        self.meaning(name).map(|meaning| meaning.role)
    }

    /// Which of these folded names is the best for a role.
    pub fn position(&self, names: &[impl AsRef<str>], role: R) -> Option<usize> {
        let rank = |name: &str| self.meaning(name).filter(|meaning| meaning.role == role).map(|meaning| meaning.rank);
        names
            .iter()
            .enumerate()
            .filter_map(|(index, name)| Some((rank(name.as_ref())?, index)))
            .min()
            .map(|best| best.1)
    }

    /// Each way to read a folded name as a role with any qualifier, and the unit that it then ends in.
    pub fn qualifiers<'a>(&self, name: &'a str, role: R) -> Vec<(Qualifier<'a>, Option<Unit>)> {
        let mut found = Vec::new();
        for term in self.0.iter().filter(|term| term.role == role) {
            for (stem, unit) in term.stems(name).map(|(stem, _, unit)| (stem, Some(unit))).chain([(name, None)]) {
                found.extend(term.within(stem).map(|(_, qualifier)| (qualifier, unit.clone())));
            }
        }
        found
    }

    /// The pairs of these folded names that are two roles under one qualifier, as `stop_lat` and `stop_lon` are.
    ///
    /// A name alone proves little, as `flat` shows. Two that differ in just the role do.
    pub fn pairs<'a>(&self, names: &[&'a str], roles: [R; 2]) -> Vec<(Qualifier<'a>, [usize; 2])> {
        const MOST_NAMES: usize = 1000;
        let [firsts, seconds] = roles.map(|role| -> Vec<_> {
            let each = |(index, name): (usize, &&'a str)| {
                self.qualifiers(name, role).into_iter().map(move |(qualifier, _)| (qualifier, index))
            };
            names.iter().enumerate().take(MOST_NAMES).flat_map(each).collect()
        });
        let mut pairs = Vec::<(Qualifier<'a>, [usize; 2])>::new();
        for (qualifier, a) in firsts {
            let pair = seconds.iter().find(|other| other.0 == qualifier).map(|&(_, b)| [a, b]);
            pairs.extend(pair.filter(|pair| pairs.iter().all(|known| known.1 != *pair)).map(|pair| (qualifier, pair)));
        }
        pairs
    }
}

/// Whether a text is a run of these words.
fn is_of(text: &str, words: &str) -> bool {
    text.is_empty()
        || words == "*"
        || words.split_ascii_whitespace().filter_map(|word| text.strip_prefix(word)).any(|rest| is_of(rest, words))
}
